//! Implements `Integer` for an enum without fields, or for the discriminants of an enum with them.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::DeriveInput;
use syn::ext::IdentExt;

use super::super::model::{Model, Shape};
use crate::common::backed_enum::BackedEnum;
use crate::common::errors::Errors;

/// The name of the generated enum that has a tagged enum's variants without their fields. Error
/// messages show this name.
pub(super) fn tag_name(input: &DeriveInput) -> Ident {
    format_ident!("__{}", input.ident.unraw())
}

/// Emits the implementation of `Integer`, if the type is an enum. `header` and `ty` are what goes
/// before and after the trait's name in an `impl` for the type.
pub(super) fn integer_impls(model: &Model, header: &TokenStream, ty: &TokenStream) -> TokenStream {
    match &model.shape {
        Shape::Integer(backed) => integer(backed, header, ty),
        Shape::Tagged(tags, _) => {
            let none_is_other = vec![false; tags.variants.len()];
            let backed = BackedEnum::new(
                model.input,
                tags,
                "layout",
                &none_is_other,
                &mut Errors::default(),
            );
            let (name, variants) =
                (tag_name(model.input), tags.variants.iter().map(|tag| &tag.ident));
            let integer = integer(&backed, &quote!(#[automatically_derived] impl), &quote!(#name));
            quote! {
                #[allow(non_camel_case_types, clippy::enum_variant_names, clippy::upper_case_acronyms)]
                enum #name { #(#variants),* }
                #integer
            }
        }
        Shape::Custom(_) | Shape::Struct(_) => TokenStream::new(),
    }
}

fn integer(backed: &BackedEnum, header: &TokenStream, ty: &TokenStream) -> TokenStream {
    let (backing, constants) = (&backed.backing, backed.constants());
    let to_integer = backed.to_integer(&quote!(self));
    let to_variant =
        backed.to_variant(&quote!(<#backing as __support::Integer>::from_integer(__wide)?));
    let values = backed.known_variants().map(|(_, constant)| constant);
    quote! {
        #constants
        type __Backing = #backing;

        #header __support::Integer for #ty {
            const REFUSAL: __spanpack::ErrorKind = __spanpack::ErrorKind::UnknownVariant;
            const MOST_BITS: ::core::primitive::u32 = #backing::BITS;
            // An enum with no `#[repr]` is backed by `i32`, but its bit field has a sign only if it
            // needs one.
            const IS_SIGNED: ::core::primitive::bool = __support::any_negative(&[#(#values as ::core::primitive::i128),*]);

            #[inline]
            fn to_integer(&self) -> ::core::primitive::i128 {
                ::core::convert::From::from(#to_integer)
            }

            #[inline]
            fn from_integer(__wide: ::core::primitive::i128) -> ::core::option::Option<Self> {
                #to_variant
            }
        }
    }
}
