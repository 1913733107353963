//! A circular object: a version-tolerant one that has an id, and keeps its identity behind a
//! pointer.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::members::Members;
use super::parts::{Emitter, Path, binding, each_member};
use super::slots::Slotted;
use super::{Emit, PackBodies, UnpackBodies};
use crate::pack::Side;
use crate::pack::model::{Field, Record};

pub(super) struct Circular<'a>(pub(super) &'a Record<'a>);

impl Emit for Circular<'_> {
    fn shape(&self, _e: &Emitter) -> TokenStream {
        quote!(__p::CIRCULAR)
    }

    fn fast(&self, _e: &Emitter) -> Option<TokenStream> {
        None
    }

    fn items(&self, e: &Emitter) -> TokenStream {
        let de = &e.de;
        match e.side {
            Side::Pack => quote! {
                fn pack_shared<__P: __p::PointerKind, __B: __p::BufMut>(
                    __this: &__P::To<Self>,
                    __writer: &mut __spanpack::Writer<'_, __B>,
                ) -> __spanpack::Result<()> {
                    __p::shared::pack::<__P, Self, __B>(__this, __writer)
                }

                fn pack_shared_cell<__P: __p::PointerKind, __C: __p::CellKind, __B: __p::BufMut>(
                    __this: &__P::To<__C::Of<Self>>,
                    __writer: &mut __spanpack::Writer<'_, __B>,
                ) -> __spanpack::Result<()> {
                    __p::shared::pack_cell::<__P, __C, Self, __B>(__this, __writer)
                }
            },
            Side::Unpack => quote! {
                fn unpack_shared<__P: __p::PointerKind>(
                    __reader: &mut __spanpack::Reader<#de>,
                    __strong: bool,
                ) -> __spanpack::Result<__P::To<Self>> {
                    __p::shared::unpack::<__P, Self>(__reader, __strong)
                }

                fn unpack_shared_cell<__P: __p::PointerKind, __C: __p::CellKind>(
                    __reader: &mut __spanpack::Reader<#de>,
                    __strong: bool,
                ) -> __spanpack::Result<__P::To<__C::Of<Self>>> {
                    __p::shared::unpack_cell::<__P, __C, Self>(__reader, __strong)
                }
            },
        }
    }

    fn pack(&self, e: &Emitter) -> PackBodies {
        PackBodies { size: None, ..Slotted(self.0).pack_bound(e) }.of_struct(e, self.0)
    }

    /// As in C#, absent members keep the values that the object was made with.
    fn unpack(&self, e: &Emitter) -> UnpackBodies {
        let (record, slotted) = (self.0, Slotted(self.0));
        let named_default = |position, field: &Field| {
            let (binding, default) = (binding(position), e.default(field));
            if field.attrs.default.is_set() { quote!(*#binding = #default;) } else { quote!() }
        };
        let members = each_member(record, |position, field| {
            let read = e.read_in_place(&Path::General, record, position, quote!(true));
            let absent = named_default(position, field);
            slotted.member(e, position, quote!(if __is_present { #read } else { #absent }))
        });
        let skipped = record
            .skipped
            .iter()
            .zip(record.members.len()..)
            .map(|(field, at)| named_default(at, field));
        let (pattern, name) = (e.pattern(record), &e.model.input.ident);
        let made = quote_spanned!(name.span()=> <Self as __p::Default>::default());
        let body = quote!(let mut __made = #made; let #pattern = &mut __made; #members #(#skipped)* __made);
        UnpackBodies {
            general: slotted.framed(e, body),
            fast: TokenStream::new(),
            in_place: None,
            missing: None,
        }
    }
}
