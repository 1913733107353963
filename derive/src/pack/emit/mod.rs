//! Turns the model into an implementation. Each form of type has a file, which gives the bodies.

mod by_fields;
mod circular;
mod defaults;
mod describe;
mod enumeration;
mod envelope;
mod members;
mod methods;
mod object;
mod parts;
mod slots;
mod transparent;
mod union;
mod unmanaged;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Generics, parse_quote};

use super::attrs::Form;
use super::model::{Body, Model};
use super::{Side, bounds};
pub(super) use describe::description;
use envelope::Enveloped;
use parts::Emitter;
use unmanaged::Unmanaged;

/// The bodies of `Pack`. They see `self`, and `__writer`, `__out` or `__levels`.
struct PackBodies {
    /// Statements, which may use `?`.
    general: TokenStream,
    /// Statements, which may use `?`.
    fast: TokenStream,
    /// An `Option<usize>`, if the size is not simply that of `FAST`.
    size: Option<TokenStream>,
}

/// The bodies of `Unpack`. They see `__reader` or `__input`, and may use `?`.
struct UnpackBodies {
    /// An expression of type `Self`.
    general: TokenStream,
    /// An expression of type `Self`.
    fast: TokenStream,
    /// Statements over `self`, general and fast, if there is anything to reuse.
    in_place: Option<(TokenStream, TokenStream)>,
    /// An expression of type `Self`, if the type has an obvious default.
    missing: Option<TokenStream>,
}

/// One form of type, for the side that the emitter is on.
trait Emit {
    fn shape(&self, e: &Emitter) -> TokenStream;
    /// `None` if there is no fast path.
    fn fast(&self, e: &Emitter) -> Option<TokenStream>;
    fn pack(&self, e: &Emitter) -> PackBodies;
    fn unpack(&self, e: &Emitter) -> UnpackBodies;

    /// Further items of the implementation.
    fn items(&self, _e: &Emitter) -> TokenStream {
        TokenStream::new()
    }

    /// Items beside the implementation.
    fn beside(&self, _e: &Emitter) -> TokenStream {
        TokenStream::new()
    }
}

pub(super) fn implementation(model: &Model, side: Side) -> TokenStream {
    // Users' own bounds say `'de`, unless the type has taken that name.
    let is_taken = model.input.generics.lifetimes().any(|own| own.lifetime.ident == "de");
    let e =
        Emitter { model, side, de: if is_taken { parse_quote!('__de) } else { parse_quote!('de) } };
    let items = match (&model.body, model.form()) {
        (Body::Enum(backed), _) => main_impl(&e, backed),
        (Body::Union(cases), _) => main_impl(&e, &union::Union(cases)),
        (Body::Struct(record), Some(Form::Unmanaged | Form::Pod)) => {
            main_impl(&e, &Unmanaged(&record.in_memory_order()))
        }
        (Body::Struct(record), Some(Form::Struct)) => {
            let raw = Unmanaged(&record.in_memory_order());
            let form = by_fields::ByFields { raw, object: Enveloped(record) };
            [main_impl(&e, &form), as_object_impl(&e, &form.object)].into_iter().collect()
        }
        (Body::Struct(record), Some(Form::Circular)) => main_impl(&e, &circular::Circular(record)),
        (Body::Struct(record), _) => main_impl(&e, &Enveloped(record)),
    };
    in_own_scope(model, items)
}

/// Puts `items` where they can name the crate, and where nothing that they declare can clash.
fn in_own_scope(model: &Model, items: TokenStream) -> TokenStream {
    let krate = &model.crate_path;
    quote! {
        const _: () = {
            use #krate as __spanpack;
            use __spanpack::__private as __p;

            #items
        };
    }
}

/// The implementation of `Pack` or `Unpack`.
fn main_impl(e: &Emitter, form: &dyn Emit) -> TokenStream {
    let (fast, methods) = fast_and_methods(e, form);
    let fast = match fast {
        Some(fast) => quote!(const FAST: __p::FastPath = #fast;),
        None => quote!(
            const FAST_BEHIND_POINTER: __p::FastPath = __p::FastPath::NONE;
        ),
    };
    let (shape, items, beside) = (form.shape(e), form.items(e), form.beside(e));
    let heading = heading(e, e.the_trait());
    quote! {
        #beside

        #heading {
            const SHAPE: __spanpack::Shape = #shape;
            #fast
            #items
            #methods
        }
    }
}

/// The implementation that `AsObject` calls.
fn as_object_impl(e: &Emitter, object: &dyn Emit) -> TokenStream {
    let ((fast, methods), de) = (fast_and_methods(e, object), &e.de);
    let heading = heading(
        e,
        match e.side {
            Side::Pack => quote!(__p::PackAsObject),
            Side::Unpack => quote!(__p::UnpackAsObject<#de>),
        },
    );
    let fast = fast.into_iter();
    quote!(#heading { #(const FAST: __p::FastPath = #fast;)* #methods })
}

fn fast_and_methods(e: &Emitter, form: &dyn Emit) -> (Option<TokenStream>, TokenStream) {
    // The fast path may run again after it gives up, and a hook must run once.
    let fast = form.fast(e).filter(|_| !e.has_hooks());
    let methods = match e.side {
        Side::Pack => methods::pack(e, form.pack(e), fast.is_some()),
        Side::Unpack => methods::unpack(e, form.unpack(e), fast.is_some()),
    };
    (fast, methods)
}

fn heading(e: &Emitter, the_trait: TokenStream) -> TokenStream {
    heading_with(e, &bounds::generics(e.model, e.side, &e.de), the_trait)
}

fn heading_with(e: &Emitter, generics: &Generics, the_trait: TokenStream) -> TokenStream {
    let (impl_generics, _, where_clause) = generics.split_for_impl();
    let (name, (_, type_generics, _)) =
        (&e.model.input.ident, e.model.input.generics.split_for_impl());
    quote! {
        #[automatically_derived]
        #[allow(deprecated, unreachable_code, clippy::all, clippy::pedantic)]
        impl #impl_generics #the_trait for #name #type_generics #where_clause
    }
}
