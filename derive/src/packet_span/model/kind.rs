//! What a field holds, judged by its type and its keys.

use syn::{GenericArgument, PathArguments, Type};

use super::super::attrs::{BitRange, FieldAttrs};
use crate::common::errors::Errors;

#[derive(Clone, Copy)]
pub(in super::super) enum Kind {
    /// A `Field`, or with `repr` a `BitField` stored as that integer.
    Value,
    Bits(BitRange),
    Blob,
    Text,
    /// A `VariableField`.
    Variable,
}

impl Kind {
    pub(super) fn new(ty: &Type, attrs: &FieldAttrs, errors: &mut Errors) -> Self {
        let kind = match (attrs.bits.get(), slice_kind(ty)) {
            _ if attrs.variable.is_set() => Self::Variable,
            (_, Some(kind)) => kind,
            (Some(bits), None) => Self::Bits(*bits),
            (None, None) => Self::Value,
        };
        if !matches!(kind, Self::Value | Self::Bits(_)) {
            attrs.bits.refuse(errors, "bits hold an integer, a bool, an enum or flags; use one");
            attrs.repr.refuse(errors, "`repr` is for an enum or flags; remove it");
            attrs.equals.refuse(errors, "`equals` is for a value of constant size; remove it");
        }
        if !matches!(kind, Self::Blob | Self::Text) {
            let message =
                "`size` is for a `&[u8]` or a `&str`; remove it, as this type knows its size";
            attrs.size.refuse(errors, message);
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

/// Recognises bytes and text, borrowed or owned.
fn slice_kind(ty: &Type) -> Option<Kind> {
    match ty {
        Type::Group(inner) => slice_kind(&inner.elem),
        Type::Reference(reference) => slice_kind(&reference.elem),
        Type::Slice(slice) => is_byte(&slice.elem).then_some(Kind::Blob),
        Type::Path(path) => {
            let last = path.path.segments.last()?;
            match (last.ident.to_string().as_str(), type_argument(&last.arguments)) {
                ("str" | "String", None) => Some(Kind::Text),
                ("Bytes" | "BytesMut", None) => Some(Kind::Blob),
                ("Vec", Some(element)) => is_byte(element).then_some(Kind::Blob),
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

fn is_byte(ty: &Type) -> bool {
    quote::quote!(#ty).to_string() == "u8"
}
