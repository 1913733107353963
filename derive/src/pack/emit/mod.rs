//! Turns the model into an implementation. Each form of type has a file, which gives the bodies.

mod enumeration;
mod object;
mod parts;
mod slots;
mod transparent;
mod union;
mod unmanaged;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{ExprPath, parse_quote};

use super::attrs::Form;
use super::model::{Body, Model};
use super::{Side, bounds};
use crate::common::attrs::Setting;
use parts::Emitter;

/// The bodies of `Pack`. They see `self`, and `__writer`, `__span` or `__levels`.
struct PackBodies {
    /// Statements, which may use `?`.
    careful: TokenStream,
    /// Statements, which may use `?`.
    flat: TokenStream,
    /// An `Option<usize>`, if the size is not simply that of `FLAT`.
    size: Option<TokenStream>,
}

/// The bodies of `Unpack`. They see `__reader` or `__input`, and may use `?`.
struct UnpackBodies {
    /// An expression of type `Self`.
    careful: TokenStream,
    /// An expression of type `Self`.
    flat: TokenStream,
    /// Statements over `self`, careful and flat, if there is anything to reuse.
    in_place: Option<(TokenStream, TokenStream)>,
    /// An expression of type `Self`, if the type has an obvious default.
    missing: Option<TokenStream>,
}

/// One form of type, for the side that the emitter is on.
trait Emit {
    fn shape(&self, e: &Emitter) -> TokenStream;
    /// `None` if there is no flat path.
    fn flat(&self, e: &Emitter) -> Option<TokenStream>;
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
    let form: &dyn Emit = match (&model.body, model.form()) {
        (Body::Enum(backed), _) => backed,
        (Body::Union(cases), _) => &union::Union(cases),
        (Body::Struct(record), Some(Form::Unmanaged | Form::Pod)) => &unmanaged::Unmanaged(record),
        (Body::Struct(record), Some(Form::VersionTolerant | Form::Circular)) => {
            &slots::Slotted(record)
        }
        (Body::Struct(record), Some(Form::Transparent)) => &transparent::Transparent(record),
        (Body::Struct(record), _) => &object::Object(record),
    };
    // The flat path may run again after it gives up, and a hook must run once.
    let flat = form.flat(&e).filter(|_| !e.has_hooks());
    let methods = match side {
        Side::Pack => pack_methods(&e, form.pack(&e), flat.is_some()),
        Side::Unpack => unpack_methods(&e, form.unpack(&e), flat.is_some()),
    };
    let flat = match flat {
        Some(flat) => quote!(const FLAT: __p::Flat = #flat;),
        None => quote!(
            const POINTEE_FLAT: __p::Flat = __p::Flat::NONE;
        ),
    };
    let (shape, items, beside) = (form.shape(&e), form.items(&e), form.beside(&e));
    let (krate, name, the_trait) = (&model.crate_path, &model.input.ident, e.the_trait());
    let generics = bounds::generics(model, side, &e.de);
    let (impl_generics, _, where_clause) = generics.split_for_impl();
    let (_, type_generics, _) = model.input.generics.split_for_impl();
    quote! {
        const _: () = {
            use #krate as __spanpack;
            use __spanpack::__private as __p;

            #beside

            #[automatically_derived]
            #[allow(deprecated, unreachable_code, clippy::all, clippy::pedantic)]
            impl #impl_generics #the_trait for #name #type_generics #where_clause {
                const SHAPE: __spanpack::Shape = #shape;
                #flat
                #items
                #methods
            }
        };
    }
}

/// Calls a hook, which may refuse.
fn hook(e: &Emitter, hook: &Setting<ExprPath>, argument: TokenStream) -> Option<TokenStream> {
    let (function, name) = (hook.get()?, e.type_name());
    let call = quote_spanned!(function.span()=> __p::HookOutcome::verdict);
    Some(quote!(#call(#function(#argument), __hook_start, #name)))
}

fn inline_flat() -> TokenStream {
    // Inlined everywhere, a debug build's frames would use up the limit on stack.
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}

fn pack_methods(e: &Emitter, bodies: PackBodies, has_flat: bool) -> TokenStream {
    let PackBodies { careful, flat, size } = bodies;
    let (attrs, inline_flat) = (&e.model.attrs, inline_flat());
    let start = e.has_hooks().then(|| quote!(let __hook_start = __writer.position();));
    let before = hook(e, &attrs.before_pack, quote!(self)).into_iter();
    let after = hook(e, &attrs.after_pack, quote!(self)).into_iter();
    let flat = has_flat.then(|| {
        quote! {
            #inline_flat
            fn pack_flat(&self, __span: &mut __p::Span<'_>) -> __p::Option<()> {
                #flat
                __p::Some(())
            }
        }
    });
    let size = size.filter(|_| !e.has_hooks()).into_iter();
    quote! {
        #[inline]
        fn pack<__B: __p::BufMut>(&self, __writer: &mut __spanpack::Writer<'_, __B>) -> __spanpack::Result<()> {
            #start
            #(#before?;)*
            #careful
            #(#after?;)*
            __p::Ok(())
        }

        #flat

        #(
            #[inline]
            fn packed_size(&self, __levels: usize) -> __p::Option<usize> {
                #size
            }
        )*
    }
}

fn unpack_methods(e: &Emitter, bodies: UnpackBodies, has_flat: bool) -> TokenStream {
    let UnpackBodies { careful, flat, in_place, missing } = bodies;
    let (attrs, de, inline_flat) = (&e.model.attrs, &e.de, inline_flat());
    let start = e.has_hooks().then(|| quote!(let __hook_start = __reader.position();));
    let before = hook(e, &attrs.before_unpack, quote!()).map(|call| quote!(#call?;));
    let after = |value| hook(e, &attrs.after_unpack, value);
    let finish = |value: TokenStream, ok: TokenStream, question: TokenStream| match after(quote!(
        &mut __value
    )) {
        Some(call) => quote!(let mut __value = #value; #call #question; #ok(__value)),
        None => quote!(#ok(#value)),
    };
    let careful = finish(careful, quote!(__p::Ok), quote!(?));
    let missing = missing.map(|value| {
        let start = attrs.after_unpack.is_set().then(|| quote!(let __hook_start = 0;));
        let value = finish(value, quote!(__p::Some), quote!(.ok()?));
        quote!(fn when_missing() -> __p::Option<Self> { #start #value })
    });
    let in_place = in_place.filter(|_| e.model.repr_packed.is_none()).map(|(careful, flat)| {
        let after = after(quote!(self)).into_iter();
        let flat = has_flat.then(|| {
            quote! {
                #inline_flat
                fn unpack_flat_in_place(&mut self, __input: &mut __p::Input<'_, #de>) -> __p::Option<()> {
                    #flat
                    __p::Some(())
                }
            }
        });
        quote! {
            #[inline]
            fn unpack_in_place(&mut self, __reader: &mut __spanpack::Reader<#de>) -> __spanpack::Result<()> {
                #start
                #before
                #careful
                #(#after?;)*
                __p::Ok(())
            }

            #flat
        }
    });
    let flat = has_flat.then(|| {
        quote! {
            #inline_flat
            fn unpack_flat(__input: &mut __p::Input<'_, #de>) -> __p::Option<Self> {
                __p::Some(#flat)
            }
        }
    });
    quote! {
        #[inline]
        fn unpack(__reader: &mut __spanpack::Reader<#de>) -> __spanpack::Result<Self> {
            #start
            #before
            #careful
        }

        #flat
        #in_place
        #missing
    }
}
