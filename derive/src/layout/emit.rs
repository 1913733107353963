//! The trait implementations, and the pieces that reading and writing both use.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{DataEnum, DeriveInput};

use super::attrs::Style;
use super::model::{Field, Model, Record, Shape};
use super::{bounds, primitives, read, write};
use crate::common::attrs::crate_path;
use crate::common::backed_enum::BackedEnum;
use crate::common::byte_order::ByteOrder;
use crate::common::errors::Errors;

pub(super) fn implementations(model: &Model) -> TokenStream {
    let name = &model.input.ident;
    let krate = crate_path(&model.attrs.krate);
    let generics = bounds::generics(model);
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let (read, write) = (read::body(model), write::body(model));
    let integer = match &model.shape {
        Shape::Integer(backed) => {
            integer(backed, quote!(impl #parameters), quote!(#name #arguments #bounds))
        }
        Shape::Tagged(tags, _) => tag_enum(model.input, tags),
        Shape::Custom(_) | Shape::Struct(_) => TokenStream::new(),
    };
    // Limits need no checking for a type whose fields plainly cannot recurse, or cannot allocate.
    let has_codec = matches!(model.shape, Shape::Custom(_))
        || model.fields().any(|field| field.attrs.with.is_set());
    let types = model.fields().map(|field| field.ty);
    let nests = quote!(#has_codec #(| __support::Probe::<#types>::NESTS)*);
    let allocates = has_codec || model.fields().any(|field| primitives::size(field.ty).is_none());
    quote! {
        const _: () = {
            use #krate as __spanpack;
            #[allow(unused_imports)]
            use __spanpack::{__private::binary as __support, binary as __binary};
            #[allow(unused_imports)]
            use __support::MayNest as _;

            #integer

            #[automatically_derived]
            impl #parameters __binary::WriteLayout for #name #arguments #bounds {
                const NESTS: ::core::primitive::bool = #nests;

                #[inline]
                fn write_to<__S: __binary::Sink>(
                    &self,
                    __cursor: &mut __binary::Writer<__S>,
                ) -> __spanpack::Result<()> {
                    #write
                }
            }

            #[automatically_derived]
            impl #parameters __binary::Layout for #name #arguments #bounds {
                const ALLOCATES: ::core::primitive::bool = #allocates;

                #[inline]
                fn read_from<__S: __binary::Source>(
                    __cursor: &mut __binary::Reader<__S>,
                ) -> __spanpack::Result<Self> {
                    #read
                }
            }
        };
    }
}

fn integer(backed: &BackedEnum, header: TokenStream, target: TokenStream) -> TokenStream {
    let (backing, constants) = (&backed.backing, backed.constants());
    let to_integer = backed.to_integer(&quote!(self));
    let to_variant =
        backed.to_variant(&quote!(<#backing as __support::Integer>::from_integer(__wide)?));
    quote! {
        #constants
        type __Backing = #backing;

        #[automatically_derived]
        #header __support::Integer for #target {
            const REFUSAL: __spanpack::ErrorKind = __spanpack::ErrorKind::UnknownVariant;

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

/// The name of the enum of a tagged enum's discriminants. Errors show it.
pub(super) fn tag_name(input: &DeriveInput) -> Ident {
    format_ident!("__{}", input.ident.unraw())
}

fn tag_enum(input: &DeriveInput, tags: &DataEnum) -> TokenStream {
    let none_is_other = vec![false; tags.variants.len()];
    let backed = BackedEnum::new(input, tags, "layout", &none_is_other, &mut Errors::default());
    let name = tag_name(input);
    let variants = tags.variants.iter().map(|tag| &tag.ident);
    let integer = integer(&backed, quote!(impl), quote!(#name));
    quote! {
        #[allow(non_camel_case_types, clippy::enum_variant_names, clippy::upper_case_acronyms)]
        enum #name { #(#variants),* }
        #integer
    }
}

/// `Self { name: local, .. }` or `Self::Variant { .. }`: an expression and a pattern alike.
pub(super) fn with_locals(record: &Record) -> TokenStream {
    let variant = record.variant.map(|variant| quote!(::#variant));
    let fields = record.fields.iter().map(|Field { member, local, .. }| quote!(#member: #local));
    quote!(Self #variant { #(#fields),* })
}

/// Unwraps a `Result`, adding the field to an error's path.
pub(super) fn in_field(model: &Model, label: &str, result: TokenStream) -> TokenStream {
    let owner = model.input.ident.unraw().to_string();
    quote!(#result.map_err(|__error| __error.in_field(#owner, #label))?)
}

/// `call`, after naming the trait. Reading and writing then report a type that lacks it in the same
/// words, which the compiler prints once.
pub(super) fn requiring_layout(ty: &syn::Type, call: TokenStream) -> TokenStream {
    quote!({ let _ = <#ty as __binary::Layout>::ALLOCATES; #call })
}

/// Gives the error of a user's codec the position at which the codec began.
pub(super) fn at_position(result: TokenStream) -> TokenStream {
    quote! {
        let __at = __cursor.position();
        #result.map_err(|__error| __spanpack::Error::at(__error, __at))
    }
}

pub(super) fn byte_order(order: ByteOrder) -> TokenStream {
    match order {
        ByteOrder::Big => quote!(__binary::ByteOrder::Big),
        ByteOrder::Little => quote!(__binary::ByteOrder::Little),
    }
}

/// A field's own byte order, or else `inherited`.
pub(super) fn order_of(field: &Field, inherited: TokenStream) -> TokenStream {
    field.attrs.style.order.get().map_or(inherited, |order| byte_order(*order))
}

/// Runs `body` through the support function `apply`, under a field's choices.
///
/// Its `prefix` is for the field alone and not for the elements, so it is no part of them.
pub(super) fn styled_field(apply: TokenStream, field: &Field, body: TokenStream) -> TokenStream {
    styled(apply, &field.attrs.style, None, body)
}

/// Runs `body` through the support functions that a type's choices and checksums call for.
pub(super) fn styled_type(
    model: &Model,
    apply: TokenStream,
    hold: TokenStream,
    mut body: TokenStream,
) -> TokenStream {
    if model.records().iter().any(|record| !record.checksums.is_empty()) {
        body = quote!(__support::#hold(__cursor, |__cursor| { #body }));
    }
    let style = &model.attrs.style;
    if style.order.is_set() || style.encoding.is_set() || style.prefix.is_set() {
        body = styled(apply, style, style.prefix.get(), body);
    }
    body
}

fn styled(
    apply: TokenStream,
    style: &Style,
    prefix: Option<&Ident>,
    body: TokenStream,
) -> TokenStream {
    let choices = [
        style.order.get().map(|order| byte_order(*order)),
        style.encoding.get().map(|encoding| quote!(__binary::Encoding::#encoding)),
        prefix.map(|prefix| quote!(__binary::Prefix::#prefix)),
    ];
    let choices = choices.map(|choice| match choice {
        Some(choice) => quote!(::core::option::Option::Some(#choice)),
        None => quote!(::core::option::Option::None),
    });
    quote!(__support::#apply(__cursor, __support::Choices(#(#choices),*), |__cursor| { #body }))
}

/// Repeats `code` for each byte order as `__order`, so that a run branches once and not per field.
pub(super) fn for_each_order(order: TokenStream, code: TokenStream) -> TokenStream {
    let [big, little] = [ByteOrder::Big, ByteOrder::Little].map(byte_order);
    quote!(if #order == #big { let __order = #big; #code } else { let __order = #little; #code })
}

/// The range of each field in a run's bytes.
pub(super) fn ranges<'a>(
    run: &'a [(&Field, usize)],
) -> impl Iterator<Item = (&'a Field<'a>, TokenStream)> {
    run.iter().scan(0, |end, &(field, size)| {
        let start = std::mem::replace(end, *end + size);
        let end = *end;
        Some((field, quote!(#start..#end)))
    })
}
