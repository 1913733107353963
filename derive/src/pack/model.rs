//! The model of a type: what its declaration and attributes mean in MemoryPack's terms.

use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{
    DeriveInput, Fields, GenericArgument, Ident, LitInt, Member, Meta, Path, PathArguments, Type,
    Variant,
};

use super::attrs::{FieldAttrs, Form, Tag, TypeAttrs, VariantAttrs};
use crate::common::attrs::crate_path;
use crate::common::backed_enum::{BackedEnum, repr_items};
use crate::common::errors::Errors;

pub(super) struct Model<'a> {
    pub(super) input: &'a DeriveInput,
    pub(super) attrs: TypeAttrs,
    pub(super) crate_path: Path,
    /// The `N` of `#[repr(packed(N))]`. Code cannot take references to such a struct's fields.
    pub(super) repr_packed: Option<usize>,
    pub(super) body: Body<'a>,
}

pub(super) enum Body<'a> {
    Struct(Record<'a>),
    Enum(BackedEnum<'a>),
    Union(Vec<Case<'a>>),
}

/// One variant of an enum that is written as a union.
pub(super) struct Case<'a> {
    pub(super) syntax: &'a Variant,
    pub(super) tag: Tag,
    pub(super) record: Record<'a>,
}

/// What is written around a record's members, unless the record is written as raw memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Envelope {
    /// The number of members comes first, as in a plain object.
    Object,
    /// The number of slots and the length of each come first, as in a version-tolerant object.
    Slots,
    /// Nothing is added: the record has the bytes of its only member.
    Transparent,
}

/// A struct, or a variant of a union.
#[derive(Clone)]
pub(super) struct Record<'a> {
    pub(super) variant: Option<&'a Ident>,
    pub(super) envelope: Envelope,
    /// The fields that are written, in their order on the wire.
    pub(super) members: Vec<Field<'a>>,
    pub(super) skipped: Vec<Field<'a>>,
}

#[derive(Clone)]
pub(super) struct Field<'a> {
    pub(super) syntax: &'a syn::Field,
    pub(super) member: Member,
    pub(super) attrs: FieldAttrs,
    /// Its position among all the fields, as they are declared.
    pub(super) index: usize,
    /// Its `order`, or else its position among the members.
    pub(super) slot: usize,
}

impl<'a> Model<'a> {
    pub(super) fn new(input: &'a DeriveInput, attrs: TypeAttrs, body: Body<'a>) -> Self {
        let crate_path = crate_path(&attrs.krate);
        Self { input, attrs, crate_path, repr_packed: repr_packed(input), body }
    }

    pub(super) fn form(&self) -> Option<Form> {
        self.attrs.form.get().copied()
    }

    /// Whether the type is a C# struct that may be written as an object. Such an object is never
    /// null.
    pub(super) fn is_value_type(&self) -> bool {
        matches!(self.form(), Some(Form::ValueType | Form::Struct))
    }

    pub(super) fn records(&self) -> Vec<&Record<'a>> {
        match &self.body {
            Body::Struct(record) => vec![record],
            Body::Enum(_) => Vec::new(),
            Body::Union(cases) => cases.iter().map(|case| &case.record).collect(),
        }
    }
}

fn repr_packed(input: &DeriveInput) -> Option<usize> {
    match repr_items(&input.attrs).find(|item| item.path().is_ident("packed"))? {
        Meta::List(list) => list.parse_args::<LitInt>().ok()?.base10_parse().ok(),
        _ => Some(1),
    }
}

/// Whether an enum is written as a union, with a tag and then fields, rather than as an integer.
pub(super) fn is_union(attrs: &TypeAttrs, variants: &[(&Variant, VariantAttrs)]) -> bool {
    let has_fields =
        variants.iter().any(|(variant, attrs)| !variant.fields.is_empty() && !attrs.other.is_set());
    has_fields || attrs.form.get() == Some(&Form::Union)
}

impl<'a> Case<'a> {
    /// `position` is the variant's place in the enum, which is its tag unless `tag` gives another.
    pub(super) fn new(
        position: usize,
        variant: &'a Variant,
        attrs: &VariantAttrs,
        errors: &mut Errors,
    ) -> Self {
        let envelope = Envelope::new(attrs.transparent.is_set(), attrs.version_tolerant.is_set());
        let record = Record::new(Some(&variant.ident), envelope, &variant.fields, errors);
        let tag = attrs.tag.get().cloned().unwrap_or(Tag::Number(position as u16));
        Self { syntax: variant, tag, record }
    }
}

impl Envelope {
    fn new(is_transparent: bool, has_slots: bool) -> Self {
        match (is_transparent, has_slots) {
            (true, _) => Self::Transparent,
            (false, true) => Self::Slots,
            (false, false) => Self::Object,
        }
    }
}

impl<'a> Record<'a> {
    pub(super) fn of_struct(attrs: &TypeAttrs, fields: &'a Fields, errors: &mut Errors) -> Self {
        let form = attrs.form.get().copied();
        let has_slots = attrs.version_tolerant.is_set() || form == Some(Form::Circular);
        let envelope = Envelope::new(form == Some(Form::Transparent), has_slots);
        Self::new(None, envelope, fields, errors)
    }

    fn new(
        variant: Option<&'a Ident>,
        envelope: Envelope,
        fields: &'a Fields,
        errors: &mut Errors,
    ) -> Self {
        let all =
            fields.iter().zip(fields.members()).enumerate().map(|(index, (syntax, member))| {
                Field {
                    index,
                    syntax,
                    member,
                    attrs: FieldAttrs::parse(&syntax.attrs, errors),
                    slot: 0,
                }
            });
        let (skipped, mut members): (Vec<_>, Vec<_>) = all.partition(Field::is_skipped);
        for (position, field) in members.iter_mut().enumerate() {
            field.slot = field.attrs.order.get().copied().unwrap_or(position);
        }
        members.sort_by_key(|field| field.slot);
        Self { variant, envelope, members, skipped }
    }

    /// The members, and then the skipped fields.
    pub(super) fn fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.members.iter().chain(&self.skipped)
    }

    /// A copy of the record with its members in the order of raw memory: by `offset`, and then as
    /// declared. `order` has no effect there.
    pub(super) fn in_memory_order(&self) -> Self {
        let mut record = self.clone();
        record.members.sort_by_key(|field| (field.attrs.offset.get().copied(), field.index));
        record
    }

    /// The only field of a variant such as `V(T)`. If `T` is an object, it is written directly as
    /// the union's case, with no second object around it.
    pub(super) fn newtype_field(&self) -> Option<&Field<'a>> {
        match (self.envelope, &self.members[..], &self.skipped[..]) {
            (Envelope::Object, [field], [])
                if self.variant.is_some() && field.syntax.ident.is_none() =>
            {
                Some(field)
            }
            _ => None,
        }
    }
}

impl Field<'_> {
    /// Whether the field is left off the wire. A `PhantomData` has no counterpart in C#, so it is
    /// skipped unless it has an `order` or a `with`.
    fn is_skipped(&self) -> bool {
        let is_marker = named_type(&self.syntax.ty).is_some_and(|(name, _)| name == "PhantomData");
        self.attrs.skip.is_set()
            || is_marker && !self.attrs.order.is_set() && !self.attrs.with.is_set()
    }

    pub(super) fn name(&self) -> String {
        match &self.member {
            Member::Named(name) => name.unraw().to_string(),
            Member::Unnamed(index) => index.to_token_stream().to_string(),
        }
    }
}

/// The last name in a type's path, and the types among its arguments.
pub(super) fn named_type(ty: &Type) -> Option<(String, Vec<&Type>)> {
    let last = match ty {
        Type::Group(group) => return named_type(&group.elem),
        Type::Path(path) => path.path.segments.last()?,
        _ => return None,
    };
    let arguments = match &last.arguments {
        PathArguments::AngleBracketed(arguments) => arguments.args.iter().collect(),
        _ => Vec::new(),
    };
    let types = arguments.into_iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    Some((last.ident.to_string(), types.collect()))
}

/// The `Option`s and `Vec`s around a `Cow`, from the outside in; `None` if it is no such type.
pub(super) fn layers_around_cow(ty: &Type) -> Option<Vec<String>> {
    match named_type(ty)? {
        (name, _) if name == "Cow" => Some(Vec::new()),
        (name, inner) if name == "Option" || name == "Vec" => {
            Some([vec![name], layers_around_cow(inner.first()?)?].concat())
        }
        _ => None,
    }
}
