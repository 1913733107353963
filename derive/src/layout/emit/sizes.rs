//! The sizes that are known without reading: that of a whole type, and that of what follows a
//! `rest`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::super::lengths::{self, Unit};
use super::super::model::{Model, Shape};
use super::super::plan::{self, Action, Step};
use super::super::record::{Field, Record};
use super::super::spelling;
use super::context::Context;

/// Emits the type's `FIXED_SIZE`, an `Option<usize>`. A constant or padding has a known size only
/// if it is a literal, since any other expression might not be `const`.
pub(super) fn fixed_size(model: &Model) -> TokenStream {
    let known = |size: usize| quote!(::core::option::Option::Some(#size));
    let (fieldless, unknown) = (Record::default(), quote!(::core::option::Option::None));
    let (record, tag) = match (model.attrs.size.get(), &model.shape) {
        (Some(size), _) => return spelling::literal_number(size).map_or(unknown, known),
        (_, Shape::Struct(record)) => (record, None),
        (_, Shape::Integer(_)) if !model.attrs.varint.is_set() => {
            (&fieldless, Some(quote!(<__Backing as __binary::WriteLayout>::FIXED_SIZE)))
        }
        _ => return unknown,
    };
    let size = |step: &Step| match &step.action {
        Action::Constant(constant) => spelling::size_of_literal(constant).map(known),
        Action::Pad(len) => spelling::literal_number(len).map(known),
        Action::Align(_) | Action::Condition(..) => None,
        Action::Run(run) => Some(known(plan::run_len(run))),
        Action::Field(field) => match lengths::length(record, field, Unit::Bytes) {
            Some(size) => spelling::literal_number(&size).map(known),
            None if lengths::length(record, field, Unit::Elements).is_some() => None,
            None => size_by_type(field),
        },
        _ => Some(known(0)),
    };
    let sizes: Option<Vec<_>> =
        plan::head(model).iter().chain(&plan::body(model, record)).map(size).collect();
    let tag = tag.iter();
    sizes.map_or(unknown, |sizes| quote!(__support::total_size(&[#(#tag,)* #(#sizes),*])))
}

/// Emits the `FIXED_SIZE` of the field's type, or gives `None` if a key changes the field's size.
fn size_by_type(field: &Field) -> Option<TokenStream> {
    let ty = field.attrs.repr.get().unwrap_or(field.ty);
    let has_own_size = field
        .attrs
        .among("prefix byte_prefix count terminator rest varint tag with")
        .next()
        .is_some();
    (!has_own_size).then(|| quote!(<#ty as __binary::WriteLayout>::FIXED_SIZE))
}

impl Context<'_> {
    /// Emits a `&[usize]` of the sizes of the steps that follow a `rest` field, so that reading
    /// knows where that field ends. The code may return an error from the generated function.
    pub(super) fn trailer(&self, steps: &[Step]) -> TokenStream {
        let size = |step: &Step| {
            let size = match &step.action {
                Action::Constant(constant) => quote!(__support::size_of_magic(&(#constant))),
                Action::Pad(len) => {
                    let len = self.padding(len);
                    quote!(#len? as ::core::primitive::usize)
                }
                Action::Run(run) => {
                    let len = plan::run_len(run);
                    quote!(#len)
                }
                Action::Field(field) => self.size_in_trailer(field),
                _ => return None,
            };
            let condition = step
                .owner
                .and_then(|field| field.attrs.when.get())
                .map(|when| self.condition(when));
            Some(condition.map_or(size.clone(), |holds| quote!(if #holds? { #size } else { 0 })))
        };
        let sizes = steps.iter().filter_map(size);
        quote!(&[#(#sizes),*])
    }

    fn size_in_trailer(&self, field: &Field) -> TokenStream {
        if let Some(size) = field.attrs.size.get() {
            let size = self.length(size);
            return quote!(#size?);
        }
        let size = size_by_type(field).unwrap_or(quote!(::core::option::Option::None));
        let message = "this follows a `rest`, so it needs a fixed size; give it `size = ...`, or give the `rest` field a length";
        let value =
            quote_spanned!(field.ty.span()=> ::core::option::Option::expect(#size, #message));
        self.at_compile_time(quote!(::core::primitive::usize), value)
    }
}
