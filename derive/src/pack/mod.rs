//! `#[derive(Pack, Unpack, Describe)]`.

mod attrs;
mod bounds;
mod check;
mod emit;
mod model;

use proc_macro2::TokenStream;
use syn::DeriveInput;

use model::Model;

/// Which of the two traits is being derived.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Pack,
    Unpack,
}

pub(crate) fn expand_pack(input: &DeriveInput) -> syn::Result<TokenStream> {
    Ok(emit::implementation(&Model::new(input)?, Side::Pack))
}

pub(crate) fn expand_unpack(input: &DeriveInput) -> syn::Result<TokenStream> {
    Ok(emit::implementation(&Model::new(input)?, Side::Unpack))
}

pub(crate) fn expand_describe(input: &DeriveInput) -> syn::Result<TokenStream> {
    Ok(emit::description(&Model::new(input)?))
}
