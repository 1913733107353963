//! An enum that stands for an integer.

use proc_macro2::TokenStream;
use quote::quote;

use super::parts::Emitter;
use super::{Emit, PackBodies, UnpackBodies};
use crate::common::backed_enum::BackedEnum;
use crate::pack::Side;

fn item(backed: &BackedEnum, e: &Emitter, item: TokenStream) -> TokenStream {
    let (backing, the_trait) = (&backed.backing, e.the_trait());
    quote!(<#backing as #the_trait>::#item)
}

impl Emit for BackedEnum<'_> {
    fn shape(&self, e: &Emitter) -> TokenStream {
        item(self, e, quote!(SHAPE))
    }

    fn fast(&self, e: &Emitter) -> Option<TokenStream> {
        Some(item(self, e, quote!(FAST)))
    }

    fn outer_items(&self, _e: &Emitter) -> TokenStream {
        self.constants()
    }

    fn items(&self, e: &Emitter) -> TokenStream {
        match e.side {
            Side::Unpack if self.other.is_none() => quote!(
                const EQUAL_IS_IDENTICAL: bool = true;
            ),
            _ => TokenStream::new(),
        }
    }

    fn pack(&self, e: &Emitter) -> PackBodies {
        let (backing, integer) = (&self.backing, self.to_integer(&quote!(self)));
        let (pack, pack_fast) = (item(self, e, quote!(pack)), item(self, e, quote!(pack_fast)));
        let integer = quote!(let __integer: #backing = #integer;);
        PackBodies {
            general: quote!(#integer #pack(&__integer, __writer)?;),
            fast: quote!(#integer #pack_fast(&__integer, __out)?;),
            size: None,
        }
    }

    fn unpack(&self, e: &Emitter) -> UnpackBodies {
        let (backing, name, variant) =
            (&self.backing, e.type_name(), self.to_variant(&quote!(__read)));
        let (unpack, unpack_fast) =
            (item(self, e, quote!(unpack)), item(self, e, quote!(unpack_fast)));
        let has_repr = self.declared;
        let read = if has_repr {
            quote!(#unpack(__reader))
        } else {
            quote!(__p::read_enum_without_repr(__reader))
        };
        UnpackBodies {
            general: quote!({
                let __start = __reader.position();
                let __read = __p::named(#read, #name)?;
                (#variant).ok_or_else(|| __p::unknown_value(__read.into(), #has_repr, __start, #name))?
            }),
            fast: quote!({ let __read = #unpack_fast(__input)?; (#variant)? }),
            in_place: None,
            missing: Some(quote!({ let __read: #backing = 0; (#variant)? })),
        }
    }
}
