//! `#[derive(PacketSpan)]` on an enum, which lets the enum be the type of a packet's field.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{DataEnum, DeriveInput};

use super::attrs::{EnumAttrs, VariantAttrs};
use crate::common::attrs::crate_path;
use crate::common::backed_enum::BackedEnum;
use crate::common::errors::Errors;

pub(super) fn expand(input: &DeriveInput, data: &DataEnum) -> syn::Result<TokenStream> {
    let mut errors = Errors::default();
    let krate = EnumAttrs::parse(&input.attrs, &mut errors).krate;
    let is_other: Vec<bool> = data
        .variants
        .iter()
        .map(|variant| VariantAttrs::parse(&variant.attrs, &mut errors).other.is_set())
        .collect();
    let backed = BackedEnum::new(input, data, "span", &is_other, &mut errors);
    let (name, backing, other) = (&input.ident, &backed.backing, backed.other);
    if !is_other.contains(&true) {
        let fix = format!("add a variant `#[span(other)] Other({backing})`");
        errors.at(name, format!("a packet can hold any value, and a getter cannot fail; {fix}"));
    }
    errors.finish()?;

    let krate = crate_path(&krate);
    let constants = backed.constants();
    let to_integer = backed.to_integer(&quote!(self));
    let to_variant = backed.to_variant(&quote!(__raw as #backing));
    Ok(quote! {
        const _: () = {
            #constants

            #[automatically_derived]
            impl #krate::packet::BitField for #name {
                const BITS: u32 = #backing::BITS;

                #[inline(always)]
                fn from_raw(__raw: u64) -> Self {
                    ::core::option::Option::unwrap_or(#to_variant, Self::#other(__raw as #backing))
                }

                #[inline(always)]
                fn to_raw(&self) -> u64 {
                    let __integer: #backing = #to_integer;
                    __integer as u64
                }
            }

            #krate::__private::packet::stored_as!(#name, #backing);
        };
    })
}
