//! A type as the derive sees it.

use syn::{Data, DataEnum, DeriveInput, Fields, Lifetime, Path, Variant};

use super::attrs::{TypeAttrs, VariantAttrs};
use super::record::{Field, Record};
use super::spelling::Borrows;
use crate::common::backed_enum::BackedEnum;
use crate::common::errors::Errors;

pub(super) struct Model<'a> {
    pub(super) input: &'a DeriveInput,
    pub(super) attrs: TypeAttrs,
    pub(super) shape: Shape<'a>,
}

pub(super) enum Shape<'a> {
    /// A type with the `with` key, whose codec at this path reads and writes the whole value.
    Custom(Path),
    Struct(Record<'a>),
    /// An enum that stands for an integer.
    Integer(BackedEnum<'a>),
    /// An enum with fields, which are written after the discriminant. The `DataEnum` is a copy of
    /// the enum without the fields, from which the discriminants are worked out.
    Tagged(DataEnum, Vec<Record<'a>>),
}

impl<'a> Model<'a> {
    pub(super) fn new(input: &'a DeriveInput, errors: &mut Errors) -> Self {
        let attrs = TypeAttrs::parse(&input.attrs, errors);
        let shape = match (attrs.with.get(), &input.data) {
            (Some(codec), _) => Shape::Custom(codec.clone()),
            (None, Data::Struct(data)) => {
                Shape::Struct(Record::new(None, false, &data.fields, errors))
            }
            (None, Data::Enum(data)) => enum_shape(input, data, errors),
            (None, Data::Union(data)) => {
                errors.at(data.union_token, "a union has no layout; use a struct or an enum");
                Shape::Struct(Record::default())
            }
        };
        Self { input, attrs, shape }
    }

    pub(super) fn is_enum(&self) -> bool {
        matches!(self.shape, Shape::Integer(_) | Shape::Tagged(..))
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

    /// The lifetime of the input, if the type borrows from it.
    ///
    /// Only a reference or the `borrow` key counts as borrowing. A lifetime in a field's type is
    /// not enough, since that type may only hold a `PhantomData`.
    pub(super) fn borrowed_lifetime(&self) -> Option<&'a Lifetime> {
        let borrows = |field: &Field| {
            field.attrs.borrow.is_set()
                || Borrows::of(field.ty).has_reference
                    && field.attrs.among("with skip").next().is_none()
        };
        let first = self.input.generics.lifetimes().next();
        first.map(|first| &first.lifetime).filter(|_| self.fields().any(borrows))
    }

    /// Whether this field is read as a `BorrowedLayout`.
    pub(super) fn is_borrowed(&self, field: &Field) -> bool {
        self.borrowed_lifetime().is_some() && Borrows::of(field.ty).has_lifetime
    }
}

fn enum_shape<'a>(input: &DeriveInput, data: &'a DataEnum, errors: &mut Errors) -> Shape<'a> {
    let is_other: Vec<bool> = data
        .variants
        .iter()
        .map(|variant| VariantAttrs::parse(&variant.attrs, errors).other.is_set())
        .collect();
    let marked = || data.variants.iter().zip(is_other.iter().copied());
    if data.variants.is_empty() {
        errors.at(&input.ident, "an enum with no variants can never be read; add one");
    }
    if marked()
        .all(|(variant, is_other)| variant.fields.is_empty() || is_other && !has_data(variant))
    {
        return Shape::Integer(BackedEnum::new(input, data, "layout", &is_other, errors));
    }
    let mut tags = data.clone();
    for tag in &mut tags.variants {
        (tag.attrs, tag.fields) = (Vec::new(), Fields::Unit);
    }
    BackedEnum::new(input, &tags, "layout", &vec![false; is_other.len()], errors);
    let record = |(variant, is_other): (&'a Variant, bool)| {
        Record::new(Some(&variant.ident), is_other, &variant.fields, errors)
    };
    Shape::Tagged(tags, marked().map(record).collect())
}

/// Whether an `other` variant holds more than the unknown value.
fn has_data(other: &Variant) -> bool {
    let has_keys =
        |field: &syn::Field| field.attrs.iter().any(|attr| attr.path().is_ident("layout"));
    other.fields.len() > 1 || other.fields.iter().any(has_keys)
}
