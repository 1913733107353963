//! A transparent struct or variant, which is written as its one field with nothing around it.

use proc_macro2::TokenStream;
use quote::quote;

use super::members::Members;
use super::parts::{Emitter, Path};
use super::{PackBodies, UnpackBodies};
use crate::pack::model::{Field, Record};

pub(super) struct Transparent<'a>(pub(super) &'a Record<'a>);

impl Transparent<'_> {
    fn field(&self) -> &Field<'_> {
        &self.0.members[0]
    }

    /// Emits the condition that the type counts against the limit on nesting. Without that, it
    /// could recurse through a list and never pass an object, which is what normally counts.
    fn is_own_level(&self, e: &Emitter) -> TokenStream {
        let (shape, fast) = (e.item(self.field(), "SHAPE"), e.item(self.field(), "FAST"));
        quote!(const { __p::is_own_level(#shape, #fast) })
    }

    /// Emits code that evaluates `body` one level of nesting deeper, if the type counts as a level.
    fn in_level(&self, e: &Emitter, cursor: TokenStream, body: TokenStream) -> TokenStream {
        let is_own_level = self.is_own_level(e);
        quote!({
            let __enter = #is_own_level;
            __p::Nesting::enter_if(#cursor, __enter)?;
            let __inner = { #body };
            __p::Nesting::leave_if(#cursor, __enter);
            __inner
        })
    }

    /// Like `in_level`, for the fast path.
    fn in_fast_level(&self, e: &Emitter, cursor: TokenStream, body: TokenStream) -> TokenStream {
        let is_own_level = self.is_own_level(e);
        quote!({
            __p::FastNesting::enter_if(#cursor, #is_own_level);
            let __inner = { #body };
            __p::FastNesting::leave_if(#cursor, #is_own_level);
            __inner
        })
    }
}

impl Members for Transparent<'_> {
    fn fast_constant(&self, e: &Emitter) -> TokenStream {
        let (shape, fast) = (e.item(self.field(), "SHAPE"), e.item(self.field(), "FAST"));
        quote!(__p::transparent_fast(#shape, #fast))
    }

    fn pack_bound(&self, e: &Emitter) -> PackBodies {
        let (field, is_own_level) = (self.field(), self.is_own_level(e));
        let (general, size) =
            (self.in_level(e, quote!(__writer), e.write(self.0, 0, field)), e.size(0, field));
        let fast = e.write_fast(self.0, 0, field, e.only_step(field));
        let fast = self.in_fast_level(e, quote!(__out), fast);
        PackBodies {
            general: quote!(#general;),
            fast: quote!(#fast;),
            size: Some(quote! {
                let __levels = __levels.checked_sub(usize::from(#is_own_level))?;
                __p::Some(#size)
            }),
        }
    }

    fn unpack_bound(&self, e: &Emitter) -> UnpackBodies {
        let (record, field, reset) = (self.0, self.field(), e.reset_skipped(self.0));
        let fast = Path::Fast(e.only_step(field));
        let new = |path| e.construct(record, |_, field| e.read(path, record, field, quote!(true)));
        let over = |path| e.read_in_place(path, record, 0, quote!(true));
        let in_place = self.in_level(e, quote!(__reader), over(&Path::General));
        let fast_in_place = self.in_fast_level(e, quote!(__input), over(&fast));
        UnpackBodies {
            general: self.in_level(e, quote!(__reader), new(&Path::General)),
            fast: self.in_fast_level(e, quote!(__input), new(&fast)),
            in_place: Some((quote!(#in_place; #reset), quote!(#fast_in_place; #reset))),
            missing: None,
        }
    }
}
