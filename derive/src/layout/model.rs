//! A type as the derive sees it, and the rules between its attributes.

use quote::{ToTokens, format_ident};
use syn::ext::IdentExt;
use syn::{Data, DataEnum, DeriveInput, Fields, Ident, Member, Path, Type};

use super::attrs::{self, FieldAttrs, TypeAttrs};
use super::checksums::Checksum;
use super::lengths;
use crate::common::backed_enum::BackedEnum;
use crate::common::errors::Errors;

/// The keys that each say how a field is stored, so that it can have only one.
const FORMS: &[&str] =
    &["prefix", "size", "count", "terminator", "rest", "varint", "repr", "with", "checksum"];

pub(super) struct Model<'a> {
    pub(super) input: &'a DeriveInput,
    pub(super) attrs: TypeAttrs,
    pub(super) shape: Shape<'a>,
}

pub(super) enum Shape<'a> {
    /// The type's own `with` does it all.
    Custom(Path),
    Struct(Record<'a>),
    /// An enum that stands for an integer.
    Integer(BackedEnum<'a>),
    /// An enum with fields, after its discriminant. The `DataEnum` is a copy without the fields.
    Tagged(DataEnum, Vec<Record<'a>>),
}

/// The fields of a struct or of a variant.
#[derive(Default)]
pub(super) struct Record<'a> {
    pub(super) variant: Option<&'a Ident>,
    pub(super) fields: Vec<Field<'a>>,
    pub(super) checksums: Vec<Checksum>,
}

pub(super) struct Field<'a> {
    pub(super) member: Member,
    pub(super) name: String,
    /// What an error's path calls it.
    pub(super) label: String,
    /// The variable that holds it.
    pub(super) local: Ident,
    pub(super) ty: &'a Type,
    pub(super) attrs: FieldAttrs,
}

impl<'a> Model<'a> {
    pub(super) fn new(input: &'a DeriveInput, errors: &mut Errors) -> Self {
        let attrs = TypeAttrs::parse(&input.attrs, errors);
        let shape = match (attrs.with.get(), &input.data) {
            (Some(codec), _) => {
                attrs.delimiter.refuse(errors, "`with` lays the fields out; remove `delimiter`");
                Shape::Custom(codec.clone())
            }
            (None, Data::Struct(data)) => Shape::Struct(Record::new(None, &data.fields, errors)),
            (None, Data::Enum(data)) => enum_shape(input, data, errors),
            (None, Data::Union(data)) => {
                errors.at(data.union_token, "a union has no layout; use a struct or an enum");
                Shape::Struct(Record::default())
            }
        };
        let model = Self { input, attrs, shape };
        if model.fields().any(|field| field.attrs.rest.is_set()) {
            model.attrs.end.refuse(errors, "a `rest` field leaves nothing for `end`; remove one");
        }
        model
    }

    pub(super) fn records(&self) -> &[Record<'a>] {
        match &self.shape {
            Shape::Struct(record) => std::slice::from_ref(record),
            Shape::Tagged(_, records) => records,
            Shape::Custom(_) | Shape::Integer(_) => &[],
        }
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.records().iter().flat_map(|record| &record.fields)
    }
}

fn enum_shape<'a>(input: &DeriveInput, data: &'a DataEnum, errors: &mut Errors) -> Shape<'a> {
    let other: Vec<_> = data.variants.iter().map(|v| attrs::is_other(&v.attrs, errors)).collect();
    let marked = || data.variants.iter().zip(&other);
    if data.variants.is_empty() {
        errors.at(&input.ident, "an enum with no variants can never be read; add one");
    }
    if marked().all(|(variant, &other)| other || variant.fields.is_empty()) {
        return Shape::Integer(BackedEnum::new(input, data, "layout", &other, errors));
    }
    for (variant, _) in marked().filter(|(_, other)| **other) {
        errors.at(&variant.ident, "nothing says how long an unknown variant's fields are, so an enum with fields has no `other`; remove the mark");
    }
    let mut tags = data.clone();
    for tag in &mut tags.variants {
        (tag.attrs, tag.fields) = (Vec::new(), Fields::Unit);
    }
    BackedEnum::new(input, &tags, "layout", &vec![false; other.len()], errors);
    let records = data.variants.iter().map(|v| Record::new(Some(&v.ident), &v.fields, errors));
    Shape::Tagged(tags, records.collect())
}

impl<'a> Record<'a> {
    fn new(variant: Option<&'a Ident>, fields: &'a Fields, errors: &mut Errors) -> Self {
        let fields =
            fields.iter().zip(fields.members()).enumerate().map(|(index, (field, member))| {
                let name =
                    field.ident.as_ref().map_or(index.to_string(), |name| name.unraw().to_string());
                let label =
                    variant.map_or(name.clone(), |variant| format!("{}.{name}", variant.unraw()));
                let attrs = FieldAttrs::parse(&field.attrs, errors);
                check_keys(&attrs, errors);
                Field {
                    member,
                    name,
                    label,
                    local: format_ident!("__field{index}"),
                    ty: &field.ty,
                    attrs,
                }
            });
        let mut record = Self { variant, fields: fields.collect(), checksums: Vec::new() };
        for (index, Field { attrs, .. }) in record.fields.iter().enumerate() {
            if record.fields[index + 1..].iter().any(|later| !later.attrs.skip.is_set()) {
                attrs.rest.refuse(errors, "`rest` leaves nothing for the fields after it; move this field last, or give it a length");
            }
            for length in [attrs.size.get(), attrs.count.get()].into_iter().flatten() {
                lengths::check(length, &record.fields, index, errors);
            }
            match attrs.checksum.get().map(|function| (function.clone(), record.range(index))) {
                Some((function, Ok(over))) => {
                    record.checksums.push(Checksum { field: index, function, over })
                }
                Some((_, Err(error))) => errors.push(error),
                None => {}
            }
        }
        record.checksums.sort_by_key(Checksum::turn);
        record.check_checksums(errors);
        record
    }
}

fn check_keys(attrs: &FieldAttrs, errors: &mut Errors) {
    let name = |key: &Path| key.to_token_stream().to_string();
    if attrs.skip.is_set() {
        for key in attrs.keys.iter().filter(|key| !key.is_ident("skip")) {
            errors
                .at(key, format!("a skipped field has no bytes; remove `{}` or `skip`", name(key)));
        }
        return;
    }
    let mut forms = attrs.keys.iter().filter(|key| FORMS.iter().any(|form| key.is_ident(form)));
    if let (Some(first), Some(second)) = (forms.next(), forms.next()) {
        errors.at(
            second,
            format!(
                "`{}` and `{}` both say how this field is stored; keep one",
                name(first),
                name(second)
            ),
        );
    }
    if !attrs.size.is_set() {
        attrs.fill.refuse(errors, "`fill` pads text to a size; add `size = ...`");
    }
    if !attrs.checksum.is_set() {
        attrs.over.refuse(errors, "`over` is what a checksum covers; add `checksum = ...`");
    }
    if attrs.rest.is_set() {
        attrs.after.refuse(errors, "`rest` leaves nothing for a constant after it; remove one");
        attrs.pad_after.refuse(errors, "`rest` leaves nothing for padding after it; remove one");
    }
}
