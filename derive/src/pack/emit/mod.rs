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
    // The fast path may run again after it gives up, and a hook must run once.
    let fast = form.fast(&e).filter(|_| !e.has_hooks());
    let methods = match side {
        Side::Pack => pack_methods(&e, form.pack(&e), fast.is_some()),
        Side::Unpack => unpack_methods(&e, form.unpack(&e), fast.is_some()),
    };
    let fast = match fast {
        Some(fast) => quote!(const FAST: __p::FastPath = #fast;),
        None => quote!(
            const FAST_BEHIND_POINTER: __p::FastPath = __p::FastPath::NONE;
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
                #fast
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

fn inline_fast() -> TokenStream {
    // Inlined everywhere, a debug build's frames would use up the limit on stack.
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}

fn pack_methods(e: &Emitter, bodies: PackBodies, has_fast: bool) -> TokenStream {
    let PackBodies { general, fast, size } = bodies;
    let (attrs, inline_fast) = (&e.model.attrs, inline_fast());
    let start = e.has_hooks().then(|| quote!(let __hook_start = __writer.position();));
    let before = hook(e, &attrs.before_pack, quote!(self)).into_iter();
    let after = hook(e, &attrs.after_pack, quote!(self)).into_iter();
    let fast = has_fast.then(|| {
        quote! {
            #inline_fast
            fn pack_fast(&self, __out: &mut __p::FastWriter<'_>) -> __p::Option<()> {
                #fast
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
            #general
            #(#after?;)*
            __p::Ok(())
        }

        #fast

        #(
            #[inline]
            fn packed_size(&self, __levels: usize) -> __p::Option<usize> {
                #size
            }
        )*
    }
}

fn unpack_methods(e: &Emitter, bodies: UnpackBodies, has_fast: bool) -> TokenStream {
    let UnpackBodies { general, fast, in_place, missing } = bodies;
    let (attrs, de, inline_fast) = (&e.model.attrs, &e.de, inline_fast());
    let start = e.has_hooks().then(|| quote!(let __hook_start = __reader.position();));
    let before = hook(e, &attrs.before_unpack, quote!()).map(|call| quote!(#call?;));
    let after = |value| hook(e, &attrs.after_unpack, value);
    let finish = |value: TokenStream, ok: TokenStream, question: TokenStream| match after(quote!(
        &mut __value
    )) {
        Some(call) => quote!(let mut __value = #value; #call #question; #ok(__value)),
        None => quote!(#ok(#value)),
    };
    let general = finish(general, quote!(__p::Ok), quote!(?));
    let missing = missing.map(|value| {
        let start = attrs.after_unpack.is_set().then(|| quote!(let __hook_start = 0;));
        let value = finish(value, quote!(__p::Some), quote!(.ok()?));
        quote!(fn when_missing() -> __p::Option<Self> { #start #value })
    });
    let in_place = in_place.filter(|_| e.model.repr_packed.is_none()).map(|(general, fast)| {
        let after = after(quote!(self)).into_iter();
        let fast = has_fast.then(|| {
            quote! {
                #inline_fast
                fn unpack_fast_in_place(&mut self, __input: &mut __p::FastReader<'_, #de>) -> __p::Option<()> {
                    #fast
                    __p::Some(())
                }
            }
        });
        quote! {
            #[inline]
            fn unpack_in_place(&mut self, __reader: &mut __spanpack::Reader<#de>) -> __spanpack::Result<()> {
                #start
                #before
                #general
                #(#after?;)*
                __p::Ok(())
            }

            #fast
        }
    });
    let fast = has_fast.then(|| {
        quote! {
            #inline_fast
            fn unpack_fast(__input: &mut __p::FastReader<'_, #de>) -> __p::Option<Self> {
                __p::Some(#fast)
            }
        }
    });
    quote! {
        #[inline]
        fn unpack(__reader: &mut __spanpack::Reader<#de>) -> __spanpack::Result<Self> {
            #start
            #before
            #general
        }

        #fast
        #in_place
        #missing
    }
}
