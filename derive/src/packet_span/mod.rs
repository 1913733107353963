//! `#[derive(PacketSpan)]`: spans for a struct, and a field type for an enum.

mod attrs;
mod emit;
mod enums;
mod extent;
mod model;

use proc_macro2::TokenStream;
use syn::{Data, DeriveInput, Fields};

pub(crate) fn expand(input: &DeriveInput) -> syn::Result<TokenStream> {
    match &input.data {
        Data::Enum(data) => enums::expand(input, data),
        Data::Struct(data) if matches!(data.fields, Fields::Named(_)) => {
            Ok(emit::packet(&model::Packet::new(input, &data.fields)?))
        }
        _ => Err(syn::Error::new_spanned(
            &input.ident,
            "a span's accessors are named after fields; use a struct with named fields",
        )),
    }
}
