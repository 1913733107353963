//! The layout derive.
//!
//! `attrs` parses, `model` checks, `plan` puts a type's parts in order, and `read` and `write` emit
//! that one plan in each direction.

mod attrs;
mod bounds;
mod checksums;
mod emit;
mod lengths;
mod model;
mod plan;
mod primitives;
mod read;
mod write;

use crate::common::errors::Errors;

pub(crate) fn expand(input: &syn::DeriveInput) -> syn::Result<proc_macro2::TokenStream> {
    let mut errors = Errors::default();
    let model = model::Model::new(input, &mut errors);
    errors.finish()?;
    Ok(emit::implementations(&model))
}
