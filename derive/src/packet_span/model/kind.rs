//! What a field holds, judged by its type and its keys.

use syn::{GenericArgument, PathArguments, Type};

use super::super::attrs::{BitRange, FieldAttrs};
use crate::common::errors::Errors;

#[derive(Clone, Copy)]
pub(in super::super) enum Kind<'a> {
    /// A type that implements `Field`, or with `repr`, a `BitField` that is stored as that integer.
    Value,
    Bits(BitRange),
    Blob,
    Text,
    /// A type that implements `VariableField`, and so measures its own size.
    Variable,
    /// A list of elements of this type, which implements `Field`.
    List(&'a Type),
    /// Another packet's struct.
    Nested,
}

impl<'a> Kind<'a> {
    pub(super) fn new(ty: &'a Type, attrs: &FieldAttrs, errors: &mut Errors) -> Self {
        let kind = match (attrs.bits.get(), slice_kind(ty)) {
            _ if attrs.variable.is_set() => Self::Variable,
            _ if attrs.nested.is_set() => Self::Nested,
            (_, Some(kind)) => kind,
            (Some(bits), None) => Self::Bits(*bits),
            (None, None) => Self::Value,
        };
        if !matches!(kind, Self::Value | Self::Bits(_)) {
            attrs.bits.refuse(errors, "bits hold an integer, a bool, an enum or flags; use one");
            attrs.repr.refuse(errors, "`repr` is for an enum or flags; remove it");
            attrs.equals.refuse(errors, "`equals` is for a value of constant size; remove it");
        }
        if matches!(kind, Self::Value | Self::Bits(_) | Self::Variable) {
            let message = "`size` is for bytes, text, a list or a `nested` packet; remove it, as this type knows its size";
            attrs.size.refuse(errors, message);
        }
        if !matches!(kind, Self::Blob | Self::List(_)) {
            attrs.count.refuse(errors, "`count` is for a list, such as a `&[u32]`; remove it");
        } else if attrs.size.is_set() {
            attrs
                .count
                .refuse(errors, "`size` and `count` both say how long this field is; keep one");
        }
        if attrs.variable.is_set() {
            attrs.nested.refuse(errors, "a field is `variable` or `nested`; keep one");
        }
        if let Some(repr) = attrs.repr.get() {
            if !matches!(repr.to_string().strip_prefix(['u', 'i']), Some("8" | "16" | "32" | "64"))
            {
                errors.at(repr, "use an integer of 8 to 64 bits here, such as `u8` or `i32`");
            }
        }
        kind
    }
}

/// Recognises bytes, text and lists, borrowed or owned.
fn slice_kind(ty: &Type) -> Option<Kind<'_>> {
    match ty {
        Type::Group(inner) => slice_kind(&inner.elem),
        Type::Reference(reference) => slice_kind(&reference.elem),
        Type::Slice(slice) => Some(list_of(&slice.elem)),
        Type::Path(path) => {
            let last = path.path.segments.last()?;
            match (last.ident.to_string().as_str(), type_argument(&last.arguments)) {
                ("str" | "String", None) => Some(Kind::Text),
                ("Bytes" | "BytesMut", None) => Some(Kind::Blob),
                ("Vec", Some(element)) => Some(list_of(element)),
                ("Box" | "Cow" | "Rc" | "Arc", Some(inner)) => slice_kind(inner),
                _ => None,
            }
        }
        _ => None,
    }
}

fn type_argument(arguments: &PathArguments) -> Option<&Type> {
    let PathArguments::AngleBracketed(list) = arguments else { return None };
    list.args.iter().find_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    })
}

fn list_of(element: &Type) -> Kind<'_> {
    if quote::quote!(#element).to_string() == "u8" { Kind::Blob } else { Kind::List(element) }
}
