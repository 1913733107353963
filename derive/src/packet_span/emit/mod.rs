//! Turns the model into code.
//!
//! Expressions for a field expect the packet's `__bytes` and `__marks` in scope.

mod accessors;
mod format;
mod measure;
mod nesting;
mod spans;
mod values;
mod write;

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Attribute, Ident};

use super::model::{Field, Packet};

/// The packet, and the names that all its code uses.
struct Emitter<'a> {
    packet: &'a Packet<'a>,
    span: Ident,
    span_mut: Ident,
    /// The path of `spanpack::packet`.
    public: TokenStream,
    support: TokenStream,
}

pub(super) fn packet(packet: &Packet) -> TokenStream {
    let (krate, name) = (&packet.krate, &packet.input.ident);
    let emitter = Emitter {
        packet,
        span: format_ident!("{name}Span"),
        span_mut: format_ident!("{name}SpanMut"),
        public: quote!(#krate::packet),
        support: quote!(#krate::__private::packet),
    };
    let span = &emitter.span;
    let pack = packet.attrs.pack.get().map(|()| quote!(#krate::__private::pack_as_bytes!(#span);));
    let parts = [
        emitter.spans(),
        emitter.assertions(),
        emitter.measure(),
        emitter.accessors(),
        emitter.formatting(),
        emitter.write(),
        emitter.nestable(),
    ];
    quote!(#(#parts)* #pack)
}

impl Emitter<'_> {
    /// Names the packet and one of its fields in an error.
    fn site(&self, field: Option<&Field>) -> TokenStream {
        let (support, packet) = (&self.support, self.packet.input.ident.unraw().to_string());
        let field = field.map(|field| field.name.unraw().to_string()).unwrap_or_default();
        quote!(&#support::Site(#packet, #field))
    }

    fn result(&self, value: impl ToTokens) -> TokenStream {
        let public = &self.public;
        quote!(::core::result::Result<#value, #public::Error>)
    }

    /// The field's type, with the struct's lifetime called `lifetime` (`a`, `_`).
    fn field_type(&self, field: &Field, lifetime: &str) -> TokenStream {
        let tokens = field.source.ty.to_token_stream();
        match self.packet.input.generics.lifetimes().next() {
            Some(param) => rename_lifetime(tokens, &param.lifetime.ident, lifetime),
            None => tokens,
        }
    }
}

fn rename_lifetime(tokens: TokenStream, from: &Ident, to: &str) -> TokenStream {
    let mut after_tick = false;
    let rename = |token: TokenTree| {
        let is_tick = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        match (std::mem::replace(&mut after_tick, is_tick), token) {
            (true, TokenTree::Ident(name)) if name == *from => format_ident!("{to}").into(),
            (_, TokenTree::Group(group)) => {
                Group::new(group.delimiter(), rename_lifetime(group.stream(), from, to)).into()
            }
            (_, token) => token,
        }
    };
    tokens.into_iter().map(rename).collect()
}

/// A summary line, then the user's doc comments.
fn docs(summary: &str, attrs: &[Attribute]) -> TokenStream {
    let carried = attrs.iter().filter(|attr| attr.path().is_ident("doc"));
    let summary = (!summary.is_empty()).then(|| format!(" {summary}")).into_iter();
    quote!(#(#[doc = #summary] #[doc = ""])* #(#carried)*)
}
