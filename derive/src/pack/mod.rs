//! `#[derive(Pack, Unpack, Describe)]`.

mod attrs;
mod bounds;
mod check;
mod emit;
mod model;

use proc_macro2::TokenStream;
use syn::{Data, DataEnum, DeriveInput};

use crate::common::backed_enum::BackedEnum;
use crate::common::errors::Errors;
use attrs::{TypeAttrs, VariantAttrs};
use model::{Body, Case, Model, Record};

/// Which of the two traits is being derived.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Pack,
    Unpack,
}

pub(crate) fn expand_pack(input: &DeriveInput) -> syn::Result<TokenStream> {
    Ok(emit::implementation(&checked_model(input)?, Side::Pack))
}

pub(crate) fn expand_unpack(input: &DeriveInput) -> syn::Result<TokenStream> {
    Ok(emit::implementation(&checked_model(input)?, Side::Unpack))
}

pub(crate) fn expand_describe(input: &DeriveInput) -> syn::Result<TokenStream> {
    Ok(emit::description(&checked_model(input)?))
}

/// Builds the model of a type and checks it. The error holds every mistake, in the order found.
fn checked_model(input: &DeriveInput) -> syn::Result<Model<'_>> {
    let mut errors = Errors::default();
    let attrs = TypeAttrs::parse(&input.attrs, &mut errors);
    let body = match &input.data {
        Data::Struct(data) => Body::Struct(Record::of_struct(&attrs, &data.fields, &mut errors)),
        Data::Enum(data) => checked_enum_body(input, data, &attrs, &mut errors),
        Data::Union(data) => {
            let message = "a Rust `union` does not know which field it holds; use an enum";
            return Err(syn::Error::new_spanned(data.union_token, message));
        }
    };
    let model = Model::new(input, attrs, body);
    check::model(&model, &mut errors);
    errors.finish().map(|()| model)
}

/// Builds the body of an enum. The variants' attributes are checked on the way, because the model
/// does not keep them.
fn checked_enum_body<'a>(
    input: &DeriveInput,
    data: &'a DataEnum,
    attrs: &TypeAttrs,
    errors: &mut Errors,
) -> Body<'a> {
    let variants: Vec<_> =
        data.variants.iter().map(|v| (v, VariantAttrs::parse(&v.attrs, errors))).collect();
    let is_union = model::is_union(attrs, &variants);
    check::variants(&variants, is_union, errors);
    if !is_union {
        let is_other: Vec<bool> = variants.iter().map(|(_, attrs)| attrs.other.is_set()).collect();
        return Body::Enum(BackedEnum::new(input, data, "pack", &is_other, errors));
    }
    let cases = variants.iter().enumerate().map(|(position, (variant, attrs))| {
        let case = Case::new(position, variant, attrs, errors);
        check::transparent(&case.record, &attrs.transparent, errors);
        case
    });
    Body::Union(cases.collect())
}
