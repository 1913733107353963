//! A transparent struct or variant, which is written as its one field with nothing around it.

use proc_macro2::TokenStream;
use quote::quote;

use super::members::Members;
use super::parts::Emitter;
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
        PackBodies {
            general: quote!(#general;),
            fast: e.write_fast(0, field, quote!(0)),
            size: Some(quote! {
                let __levels = __levels.checked_sub(usize::from(#is_own_level))?;
                __p::Some(#size)
            }),
        }
    }

    fn unpack_bound(&self, e: &Emitter) -> UnpackBodies {
        let (record, field, reset) = (self.0, self.field(), e.reset_skipped(self.0));
        let in_place =
            self.in_level(e, quote!(__reader), e.read_in_place(record, 0, field, quote!(true)));
        let fast_in_place = e.read_fast_in_place(0, field, quote!(0));
        UnpackBodies {
            general: self.in_level(
                e,
                quote!(__reader),
                e.construct(record, |_, field| e.read(record, field, quote!(true))),
            ),
            fast: e.construct(record, |_, field| e.read_fast(field, quote!(0))),
            in_place: Some((quote!(#in_place; #reset), quote!(#fast_in_place #reset))),
            missing: None,
        }
    }
}
