//! An enum that stands for an integer, with at most one variant that keeps unknown values.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, DataEnum, DeriveInput, Fields, Ident, Meta, Token, Variant};

use super::errors::Errors;

const INTEGERS: [&str; 8] = ["u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64"];

pub(crate) struct BackedEnum<'a> {
    /// The integer type: that of `#[repr]`, or `i32` as in C#.
    pub(crate) backing: Ident,
    /// Whether `#[repr]` named the integer type.
    pub(crate) declared: bool,
    /// The variant that keeps unknown values.
    pub(crate) other: Option<&'a Ident>,
    variants: Vec<&'a Variant>,
}

/// The items of the `#[repr(...)]` attributes.
pub(crate) fn repr_items(attrs: &[Attribute]) -> impl Iterator<Item = Meta> {
    let list = syn::punctuated::Punctuated::<Meta, Token![,]>::parse_terminated;
    attrs
        .iter()
        .filter(|attr| attr.path().is_ident("repr"))
        .filter_map(move |attr| attr.parse_args_with(list).ok())
        .flatten()
}

impl<'a> BackedEnum<'a> {
    /// `is_other` tells, for each variant, whether it is marked `#[<attribute>(other)]`.
    pub(crate) fn new(
        input: &DeriveInput,
        data: &'a DataEnum,
        attribute: &str,
        is_other: &[bool],
        errors: &mut Errors,
    ) -> Self {
        let declared = declared_backing(&input.attrs, errors);
        let backing = declared.clone().unwrap_or_else(|| format_ident!("i32"));
        let mut other = None;
        for (variant, &marked) in data.variants.iter().zip(is_other) {
            let name = &variant.ident;
            let holds_one = matches!(&variant.fields, Fields::Unnamed(f) if f.unnamed.len() == 1);
            if marked && !holds_one {
                errors.at(
                    name,
                    format!("this variant keeps the unknown value: write `{name}({backing})`"),
                );
            } else if marked && other.replace(name).is_some() {
                errors.at(name, "only one variant can be `other`; remove the mark from this one");
            } else if !marked && !variant.fields.is_empty() {
                errors.at(
                    &variant.fields,
                    format!("an enum that stands for an integer has no fields; remove them, or mark this variant `#[{attribute}(other)]` to keep unknown values"),
                );
            }
        }
        Self {
            backing,
            declared: declared.is_some(),
            other,
            variants: data.variants.iter().collect(),
        }
    }

    /// Constants for the discriminants, which [`Self::to_integer`] and [`Self::to_variant`] need in
    /// scope. They are counted as the compiler counts them, since `as` cannot cast an enum that has
    /// an `other` variant.
    pub(crate) fn constants(&self) -> TokenStream {
        let backing = &self.backing;
        let written_as = if self.declared { quote!(#backing) } else { quote!(isize) };
        // A variant with no discriminant is counted from the last variant that has one. Defining
        // each constant from the one before it would exceed the compiler's limit on recursion.
        let mut last_valued = None;
        let constants = self.variants.iter().enumerate().map(|(index, variant)| {
            let name = constant(index);
            let wide = match (&variant.discriminant, last_valued) {
                (Some((_, value)), _) => {
                    last_valued = Some(index);
                    quote!({ let value: #written_as = #value; value as i128 })
                }
                (None, Some(valued)) => {
                    let (base, steps) = (constant(valued), (index - valued) as i128);
                    quote!(#base as i128 + #steps)
                }
                (None, None) => (index as i128).to_token_stream(),
            };
            let message =
                format!("this value does not fit `{backing}`; give the enum a wider `#[repr]`");
            let fits = quote!(wide as #backing as i128 == wide);
            let fits = quote_spanned!(variant.span()=> ::core::assert!(#fits, #message););
            quote! {
                #[allow(dead_code, clippy::unnecessary_cast)]
                const #name: #backing = {
                    let wide: i128 = #wide;
                    #fits
                    wide as #backing
                };
            }
        });
        quote!(#(#constants)*)
    }

    /// Emits an expression that converts `value`, a `&Self`, to the backing integer.
    pub(crate) fn to_integer(&self, value: &TokenStream) -> TokenStream {
        let known = self.known().map(|(name, constant)| quote!(Self::#name { .. } => #constant,));
        let other = self.other.map(|name| quote!(Self::#name(__integer) => __integer,));
        quote!(match *#value { #(#known)* #other })
    }

    /// Emits an expression that converts `integer` to an `Option<Self>`. The result is never `None`
    /// if there is an `other` variant.
    pub(crate) fn to_variant(&self, integer: &TokenStream) -> TokenStream {
        let some = quote!(::core::option::Option::Some);
        let known =
            self.known().map(|(name, constant)| quote!(#constant => #some(Self::#name {}),));
        let unknown = match self.other {
            Some(name) => quote!(__integer => #some(Self::#name(__integer))),
            None => quote!(_ => ::core::option::Option::None),
        };
        quote!(match #integer { #(#known)* #[allow(unreachable_patterns)] #unknown })
    }

    /// Every variant except `other`, each with the name of its [constant](Self::constants).
    pub(crate) fn known_variants(&self) -> impl Iterator<Item = (&Variant, Ident)> {
        let all = self.variants.iter().enumerate().map(|(index, &v)| (v, constant(index)));
        all.filter(|(variant, _)| Some(&variant.ident) != self.other)
    }

    fn known(&self) -> impl Iterator<Item = (&Ident, Ident)> {
        self.known_variants().map(|(variant, constant)| (&variant.ident, constant))
    }
}

fn constant(index: usize) -> Ident {
    format_ident!("__DISCRIMINANT_{index}")
}

fn declared_backing(attrs: &[Attribute], errors: &mut Errors) -> Option<Ident> {
    let mut names = repr_items(attrs).filter_map(|item| item.path().get_ident().cloned());
    let integer = names.find(|name| name.to_string().starts_with(['u', 'i']))?;
    if !INTEGERS.iter().any(|name| integer == name) {
        errors.at(&integer, "use an integer of 8 to 64 bits here, such as `u8` or `i32`");
    }
    Some(integer)
}
