//! Wraps the bodies of any form of type in the traits' methods, and adds the calls of its hooks.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ExprPath;
use syn::spanned::Spanned;

use super::parts::Emitter;
use super::{PackBodies, UnpackBodies};
use crate::common::attrs::Setting;

/// Emits the call of a hook, if it is set. The call gives a `Result`, since a hook may refuse the
/// value.
fn hook(e: &Emitter, hook: &Setting<ExprPath>, argument: TokenStream) -> Option<TokenStream> {
    let (function, name) = (hook.get()?, e.type_name());
    let call = quote_spanned!(function.span()=> __p::HookOutcome::verdict);
    Some(quote!(#call(#function(#argument), __hook_start, #name)))
}

pub(super) fn inline_fast() -> TokenStream {
    // Inlining is forced only in release builds. In a debug build it would make frames so large
    // that they use up the limit on stack.
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}

pub(super) fn pack(e: &Emitter, bodies: PackBodies, has_fast: bool) -> TokenStream {
    let PackBodies { general, fast, size } = bodies;
    let (attrs, inline_fast) = (&e.model.attrs, inline_fast());
    let prelude = e.require_trait();
    let before = hook(e, &attrs.before_pack, quote!(self));
    let after = hook(e, &attrs.after_pack, quote!(self));
    let fast = has_fast.then(|| {
        let body = match e.has_hooks() {
            false => fast,
            true => {
                let (before, after) = (before.iter(), after.iter());
                quote! {
                    __out.require_detours()?;
                    let __hook_start = __out.position();
                    #(__p::put_verdict(__out, #before)?;)*
                    __p::put_between_hooks(
                        __out,
                        #inline_fast |__out| { #fast __p::Some(()) },
                        |__writer| { #general __p::Ok(()) },
                    )?;
                    #(__p::put_verdict(__out, #after)?;)*
                }
            }
        };
        quote! {
            #inline_fast
            fn pack_fast(&self, __out: &mut __p::FastWriter<'_>) -> __p::Option<()> {
                #prelude
                #body
                __p::Some(())
            }
        }
    });
    let start = e.has_hooks().then(|| quote!(let __hook_start = __writer.position();));
    let (before, after) = (before.iter(), after.iter());
    let size = size.filter(|_| !e.has_hooks()).into_iter();
    quote! {
        #[inline]
        fn pack<__B: __p::BufMut>(&self, __writer: &mut __spanpack::Writer<'_, __B>) -> __spanpack::Result<()> {
            #prelude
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

/// Emits an expression for the fast path of a value, between its hooks if it has any. `value` is
/// what `after_unpack` gets.
fn fast_with_hooks(
    e: &Emitter,
    fast: &TokenStream,
    general: &TokenStream,
    value: TokenStream,
) -> TokenStream {
    if !e.has_hooks() {
        return quote!({ #fast });
    }
    let (attrs, inline_fast) = (&e.model.attrs, inline_fast());
    let before = hook(e, &attrs.before_unpack, quote!()).into_iter();
    let after = hook(e, &attrs.after_unpack, value).into_iter();
    // The fast path may have used up some of the defaults before it gave up.
    let defaults = e.declare_defaults();
    quote!({
        __input.require_detours()?;
        let __hook_start = __input.position();
        #(__p::take_verdict(__input, #before)?;)*
        #[allow(unused_mut)]
        let mut __value = match __p::take_between_hooks(__input, #inline_fast |__input| __p::Some({ #fast })) {
            __p::Ok(__value) => __value,
            __p::Err(__mark) => __p::read_between_hooks(__input, __mark, |__reader| { #defaults __p::Ok({ #general }) })?,
        };
        #(__p::take_verdict(__input, #after)?;)*
        __value
    })
}

pub(super) fn unpack(e: &Emitter, bodies: UnpackBodies, has_fast: bool) -> TokenStream {
    let UnpackBodies { general, fast, in_place, missing } = bodies;
    let (attrs, de, inline_fast) = (&e.model.attrs, &e.de, inline_fast());
    let (required, defaults) = (e.require_trait(), e.declare_defaults());
    let prelude = quote!(#required #defaults);
    let start = e.has_hooks().then(|| quote!(let __hook_start = __reader.position();));
    let before = hook(e, &attrs.before_unpack, quote!()).map(|call| quote!(#call?;));
    let after = |value| hook(e, &attrs.after_unpack, value);
    let finish = |value: TokenStream, ok: TokenStream, question: TokenStream| match after(quote!(
        &mut __value
    )) {
        Some(call) => quote!(let mut __value = #value; #call #question; #ok(__value)),
        None => quote!(#ok(#value)),
    };
    let fast = has_fast.then(|| {
        let value = fast_with_hooks(e, &fast, &general, quote!(&mut __value));
        quote! {
            #inline_fast
            fn unpack_fast(__input: &mut __p::FastReader<'_, #de>) -> __p::Option<Self> {
                #prelude
                __p::Some(#value)
            }
        }
    });
    let general = finish(general, quote!(__p::Ok), quote!(?));
    let missing = missing.map(|value| {
        let start = attrs.after_unpack.is_set().then(|| quote!(let __hook_start = 0;));
        let value = finish(value, quote!(__p::Some), quote!(.ok()?));
        quote!(fn when_missing() -> __p::Option<Self> { #defaults #start #value })
    });
    let in_place = in_place.filter(|_| e.model.repr_packed.is_none()).map(|(general, fast)| {
        let after = after(quote!(self)).into_iter();
        let fast = has_fast.then(|| {
            let body = fast_with_hooks(e, &fast, &general, quote!(self));
            quote! {
                #inline_fast
                fn unpack_fast_in_place(&mut self, __input: &mut __p::FastReader<'_, #de>) -> __p::Option<()> {
                    #prelude
                    __p::Some(#body)
                }
            }
        });
        quote! {
            #[inline]
            fn unpack_in_place(&mut self, __reader: &mut __spanpack::Reader<#de>) -> __spanpack::Result<()> {
                #prelude
                #start
                #before
                #general
                #(#after?;)*
                __p::Ok(())
            }

            #fast
        }
    });
    quote! {
        #[inline]
        fn unpack(__reader: &mut __spanpack::Reader<#de>) -> __spanpack::Result<Self> {
            #prelude
            #start
            #before
            #general
        }

        #fast
        #in_place
        #missing
    }
}
