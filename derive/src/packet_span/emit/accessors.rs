//! Getters and setters.
//!
//! They are always inlined. Only then can the compiler merge the `match` that decodes an enum with
//! the caller's comparison, and drop a bounds check that the constructor has already made.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;

use super::super::model::{Field, Kind, Size};
use super::{Emitter, docs};

impl Emitter<'_> {
    pub(super) fn accessors(&self) -> TokenStream {
        let Self { packet, span, span_mut, .. } = self;
        let getters = packet.fields.iter().map(|field| self.getter(field, "a"));
        let reborrowing_getters = packet.fields.iter().map(|field| self.getter(field, "_"));
        let setters = packet.fields.iter().map(|field| self.setters(field));
        // The names are the user's, so lints on the names of methods do not apply.
        let allow = quote! {
            #[allow(dead_code, clippy::wrong_self_convention, clippy::len_without_is_empty)]
            #[allow(clippy::should_implement_trait, clippy::misnamed_getters)]
        };
        quote! {
            #allow
            impl<'a> #span<'a> { #(#getters)* }

            #allow
            impl<'a> #span_mut<'a> { #(#reborrowing_getters)* #(#setters)* }
        }
    }

    fn getter(&self, field: &Field, lifetime: &str) -> TokenStream {
        let (name, syn::Field { vis, attrs, .. }) = (field.name, field.source);
        let documented = attrs.iter().any(|attr| attr.path().is_ident("doc"));
        let summary = if documented { String::new() } else { format!("Reads `{}`.", name.unraw()) };
        let (docs, value) = (docs(&summary, attrs), self.read(field));
        let borrow = (lifetime == "a").then(|| quote!('a));
        let ty = match field.kind {
            Kind::Blob => quote!(&#borrow [u8]),
            Kind::Text => self.result(quote!(&#borrow str)),
            Kind::List(element) => {
                let (public, lifetime) = (&self.public, lifetime_named(lifetime));
                quote!(#public::FieldList<#lifetime, #element>)
            }
            Kind::Nested => {
                let (inner, lifetime) = (self.as_nestable(field), lifetime_named(lifetime));
                quote!(#inner::Span<#lifetime>)
            }
            _ => self.field_type(field, lifetime),
        };
        quote! {
            #docs
            #[inline(always)]
            #vis fn #name(&self) -> #ty {
                let (__bytes, __marks) = (&*self.bytes, self.marks);
                #value
            }
        }
    }

    fn setters(&self, field: &Field) -> TokenStream {
        let Self { public, support, .. } = self;
        let (name, syn::Field { vis, attrs, .. }) = (field.name.unraw(), field.source);
        let (place, start, site) = (self.place(field), &field.start, self.site(Some(field)));
        let method = |method: String, summary: String, signature, body| {
            let (method, docs) = (format_ident!("{method}"), docs(&summary, attrs));
            quote! {
                #docs
                #[inline(always)]
                #vis fn #method #signature {
                    let (__marks, __bytes) = (self.marks, &mut *self.bytes);
                    #body
                }
            }
        };
        let set = |note: &str, ty: TokenStream, returns: TokenStream, body: TokenStream| {
            let signature = quote!((&mut self, value: #ty) #returns);
            method(format!("set_{name}"), format!("Sets `{name}`{note}."), signature, body)
        };
        let (ty, fallible) = (self.field_type(field, "_"), self.result(quote!(())));
        let (fallible, same_size) = (quote!(-> #fallible), " to a value of the same size");
        let copy =
            |value, padded| quote!(#support::copy(&mut #place, #value, #padded, #site, #start));
        match field.kind {
            Kind::Value | Kind::Bits(_) => {
                let note =
                    if self.bits(field).is_some() { " to the low bits of `value`" } else { "" };
                set(note, ty, quote!(), self.store(field, &quote!(&value), &quote!(&mut #place)))
            }
            Kind::Text => {
                let padded = matches!(field.size, Size::Constant(_));
                let note = if padded { ", padded with NULs" } else { same_size };
                set(note, quote!(&str), fallible, copy(quote!(value.as_bytes()), padded))
            }
            Kind::Variable => {
                let body = quote! {
                    let __target = &mut #place;
                    #support::same_size(__target.len(), #public::VariableField::size(&value), #site, #start)?;
                    #public::VariableField::write(&value, __target);
                    ::core::result::Result::Ok(())
                };
                set(same_size, ty, fallible, body)
            }
            Kind::List(element) => {
                let little_endian = field.little_endian;
                let body =
                    quote!(#support::write_list(&mut #place, value, #little_endian, #site, #start));
                set(" to as many elements as it has", quote!(&[#element]), fallible, body)
            }
            Kind::Nested => {
                let (inner, marks) = (self.as_nestable(field), self.inner_marks(field));
                let (summary, signature) = (
                    format!("Gives `{name}`, to change in place."),
                    quote!((&mut self) -> #inner::SpanMut<'_>),
                );
                method(
                    format!("{name}_mut"),
                    summary,
                    signature,
                    quote!(#inner::view_mut(&mut #place, &#marks)),
                )
            }
            Kind::Blob => {
                let set = set(same_size, quote!(&[u8]), fallible, copy(quote!(value), false));
                let summary = format!("Gives `{name}`, to change in place.");
                let signature = quote!((&mut self) -> &mut [u8]);
                let borrow = method(format!("{name}_mut"), summary, signature, quote!(&mut #place));
                // Every span has an `into_bytes` already. A field may still be called `bytes`, but
                // it gets no `into_` method.
                let consume = (name != "bytes").then(|| {
                    let summary = format!("Gives `{name}` for as long as the buffer is borrowed.");
                    let signature = quote!((self) -> &'a mut [u8]);
                    method(format!("into_{name}"), summary, signature, quote!(&mut #place))
                });
                quote!(#set #borrow #consume)
            }
        }
    }
}

fn lifetime_named(name: &str) -> syn::Lifetime {
    syn::Lifetime::new(&format!("'{name}"), proc_macro2::Span::call_site())
}
