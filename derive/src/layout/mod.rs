//! `#[derive(Layout)]`, which reads and writes a binary format that the user lays out by hand.
//!
//! `attrs` parses the keys, `model` and `record` hold the type, and `check` refuses what cannot
//! work. `plan` puts a type's parts in order, and `emit` turns that one plan into code for each
//! direction.

mod attrs;
mod bounds;
mod casts;
mod check;
mod checksums;
mod emit;
mod lengths;
mod model;
mod plan;
mod record;
mod spelling;

use crate::common::errors::Errors;

pub(crate) fn expand(input: &syn::DeriveInput) -> syn::Result<proc_macro2::TokenStream> {
    let mut errors = Errors::default();
    let model = model::Model::new(input, &mut errors);
    check::check(&model, &mut errors);
    errors.finish()?;
    Ok(emit::implementations(&model))
}
