//! The trait implementations.
//!
//! The code of `read` and `write` expects its reader or writer as `__cursor`, and an enum's `Tag`
//! as `__tag`.

mod context;
mod enums;
mod read;
mod sizes;
mod style;
mod write;

use proc_macro2::TokenStream;
use quote::quote;

use super::model::{Model, Shape};
use super::{bounds, spelling};
use crate::common::attrs::crate_path;

pub(super) fn implementations(model: &Model) -> TokenStream {
    let (name, krate) = (&model.input.ident, crate_path(&model.attrs.krate));
    let generics = bounds::generics(model);
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let target = Target {
        header: quote!(#[automatically_derived] impl #parameters),
        ty: quote!(#name #arguments #bounds),
    };
    let integer = enums::integer_impls(model, &target.header, &target.ty);
    let (writing, reading) = (writing(model, &target), reading(model, &target));
    let borrowing = model.borrowed_lifetime().map(|lifetime| {
        let calls = borrowing_calls(&model.input.vis, lifetime);
        quote!(#[allow(dead_code)] impl #parameters #name #arguments #bounds { #calls })
    });
    quote! {
        const _: () = {
            use #krate as __spanpack;
            #[allow(unused_imports)]
            use __spanpack::{__private::binary as __support, binary as __binary};
            #[allow(unused_imports)]
            use __support::MayNest as _;

            #integer
            #writing
            #reading
            #borrowing
        };
    }
}

/// What comes before and after the name of a trait in its `impl`.
struct Target {
    header: TokenStream,
    ty: TokenStream,
}

fn has_codec(model: &Model) -> bool {
    matches!(model.shape, Shape::Custom(_)) || model.fields().any(|field| field.attrs.with.is_set())
}

/// Emits the `Tag` that says how an enum's discriminant is stored, for when no key on a field says
/// so.
fn own_tag(model: &Model) -> TokenStream {
    if model.attrs.varint.is_set() {
        quote!(__support::Tag::Varint)
    } else {
        quote!(__support::Tag::Fixed)
    }
}

fn writing(model: &Model, Target { header, ty }: &Target) -> TokenStream {
    // The depth of nesting is checked only if the type has a codec, or a field that may recurse.
    let (has_codec, types) = (has_codec(model), model.fields().map(|field| field.ty));
    let nests = quote!(#has_codec #(| __support::Probe::<#types>::NESTS)*);
    let (mut body, fixed_size) = (write::body(model), sizes::fixed_size(model));
    let signature = |name, more| quote!(fn #name<__S: __binary::Sink>(&self, __cursor: &mut __binary::Writer<__S>, #more) -> __spanpack::Result<()>);
    let tagged = model.is_enum().then(|| {
        let (tag, signature) =
            (own_tag(model), signature(quote!(write_tagged), quote!(__tag: __support::Tag)));
        let body = std::mem::replace(
            &mut body,
            quote!(__support::WriteTagged::write_tagged(self, __cursor, #tag)),
        );
        quote! {
            #header __support::WriteTagged for #ty {
                const IS_LEVEL: ::core::primitive::bool = <Self as __binary::WriteLayout>::NESTS;

                #[inline]
                #signature { #body }
            }
        }
    });
    let signature = signature(quote!(write_to), quote!());
    quote! {
        #tagged

        #header __binary::WriteLayout for #ty {
            const NESTS: ::core::primitive::bool = #nests;
            const FIXED_SIZE: ::core::option::Option<::core::primitive::usize> = #fixed_size;

            #[inline]
            #signature { #body }
        }
    }
}

fn reading(model: &Model, Target { header, ty }: &Target) -> TokenStream {
    // Reading sets up a budget of memory only if the type may allocate.
    let allocates = has_codec(model)
        || model.attrs.size.is_set()
        || model
            .fields()
            .any(|field| spelling::size(field.ty).is_none() || field.attrs.byte_prefix.is_set());
    let (layout, tagged, generics, source, constants) = match model.borrowed_lifetime() {
        Some(lifetime) => (
            quote!(__binary::BorrowedLayout<#lifetime>),
            quote!(__support::BorrowedTagged<#lifetime>),
            quote!(),
            quote!(__binary::source::Slice<#lifetime>),
            quote!(),
        ),
        None => (
            quote!(__binary::Layout),
            quote!(__support::Tagged),
            quote!(<__S: __binary::Source>),
            quote!(__S),
            quote!(const ALLOCATES: ::core::primitive::bool = #allocates;),
        ),
    };
    let signature = |name, more| quote!(fn #name #generics(__cursor: &mut __binary::Reader<#source>, #more) -> __spanpack::Result<Self>);
    let mut body = read::body(model);
    let tagged = model.is_enum().then(|| {
        let (tag, signature) =
            (own_tag(model), signature(quote!(read_tagged), quote!(__tag: __support::Tag)));
        let body =
            std::mem::replace(&mut body, quote!(<Self as #tagged>::read_tagged(__cursor, #tag)));
        quote!(#header #tagged for #ty { #[inline] #signature { #body } })
    });
    let signature = signature(quote!(read_from), quote!());
    quote! {
        #tagged

        #header #layout for #ty {
            #constants

            #[inline]
            #signature { #body }
        }
    }
}

/// Emits `from_bytes`, `from_prefix` and `to_bytes` for a type that borrows, and so cannot
/// implement `Layout`. They are inherent methods, so that the user needs no other import.
fn borrowing_calls(vis: &syn::Visibility, lifetime: &syn::Lifetime) -> TokenStream {
    let bytes = quote!(&#lifetime (impl ::core::convert::AsRef<[u8]> + ?::core::marker::Sized));
    quote! {
        /// Reads a value that takes all of `bytes`, and borrows from them.
        #[inline]
        #vis fn from_bytes(bytes: #bytes) -> __spanpack::Result<Self> {
            let mut reader = __binary::Reader::new(bytes);
            let value = reader.read_borrowed()?;
            reader.finish().map(|()| value)
        }

        /// Reads a value from the front of `bytes`, and says how many it took.
        #[inline]
        #vis fn from_prefix(bytes: #bytes) -> __spanpack::Result<(Self, usize)> {
            let mut reader = __binary::Reader::new(bytes);
            reader.read_borrowed().map(|value| (value, reader.position() as usize))
        }

        /// The value's bytes.
        #[inline]
        #vis fn to_bytes(&self) -> __spanpack::Result<__support::Vec<u8>> {
            __support::to_bytes(self)
        }
    }
}
