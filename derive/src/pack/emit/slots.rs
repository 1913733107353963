//! Version-tolerant and circular objects: a slot count, a length for each slot, and the members.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::parts::{Emitter, binding, construct, default, each, reset_skipped};
use super::{Emit, PackBodies, UnpackBodies};
use crate::pack::Side;
use crate::pack::attrs::Form;
use crate::pack::model::{Field, Record};

pub(super) struct Slotted<'a>(pub(super) &'a Record<'a>);

fn is_circular(e: &Emitter) -> bool {
    e.model.form() == Some(Form::Circular)
}

fn slot(field: &Field) -> u8 {
    field.slot as u8
}

impl Slotted<'_> {
    fn count(&self) -> u8 {
        self.0.members.last().map_or(0, |field| slot(field) + 1)
    }

    /// Runs `body` between the reading of the lengths and the skipping of the last unknown members.
    fn framed(&self, e: &Emitter, body: TokenStream) -> TokenStream {
        let (name, circular, slots) =
            (e.type_name(), is_circular(e), self.0.members.iter().map(slot));
        quote!({
            let __slots = __p::named(__p::SlotReader::begin(__reader, &[#(#slots),*], #circular), #name)?;
            let __object = { #body };
            __p::named(__slots.end(__reader), #name)?;
            __object
        })
    }

    /// `present` if the data has the member, which must then take exactly its length; else `absent`.
    fn member(
        &self,
        e: &Emitter,
        position: usize,
        present: TokenStream,
        absent: TokenStream,
    ) -> TokenStream {
        let name = e.field_name(self.0, &self.0.members[position]);
        quote! {
            if __slots.begin_member(__reader, #position)? {
                let __read = { #present };
                __slots.end_member(__reader, #position, #name)?;
                __read
            } else {
                #absent
            }
        }
    }

    /// As in C#, a circular object's absent members keep the values that it was made with.
    fn unpack_circular(&self, e: &Emitter) -> TokenStream {
        let (record, pattern, name) = (self.0, e.pattern(self.0), &e.model.input.ident);
        let named_default = |position, field: &Field| {
            let (binding, default) = (binding(position), default(field));
            if field.attrs.default.is_set() { quote!(*#binding = #default;) } else { quote!() }
        };
        let members = each(record, |position, field| {
            self.member(
                e,
                position,
                e.read_in_place(record, position, field),
                named_default(position, field),
            )
        });
        let skipped = record
            .skipped
            .iter()
            .zip(record.members.len()..)
            .map(|(field, at)| named_default(at, field));
        let fresh = quote_spanned!(name.span()=> <Self as __p::Default>::default());
        self.framed(e, quote!(let mut __fresh = #fresh; let #pattern = &mut __fresh; #members #(#skipped)* __fresh))
    }
}

impl Emit for Slotted<'_> {
    fn shape(&self, e: &Emitter) -> TokenStream {
        if is_circular(e) { quote!(__p::CIRCULAR) } else { quote!(__spanpack::Shape::OBJECT) }
    }

    fn flat(&self, e: &Emitter) -> Option<TokenStream> {
        let flats = e.items(self.0, "FLAT");
        (!is_circular(e)).then(|| quote!(__p::Flat::object(&[#(#flats),*]).varying()))
    }

    fn items(&self, e: &Emitter) -> TokenStream {
        let de = &e.de;
        match e.side {
            _ if !is_circular(e) => TokenStream::new(),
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
        let (record, count, name, circular) = (self.0, self.count(), e.type_name(), is_circular(e));
        let careful = each(record, |position, field| {
            let (write, slot, name) =
                (e.write(record, position, field), slot(field), e.field_name(record, field));
            quote!(#write __p::named(__slots.end_member(__writer, #slot), #name)?;)
        });
        let flat = each(record, |position, field| {
            let (write, slot) = (e.write_flat(position, field), slot(field));
            quote!(#write __slots.end_member(__span, #slot)?;)
        });
        let sizes =
            record.members.iter().enumerate().map(|(position, field)| e.size(position, field));
        let header = 1 + usize::from(count);
        let bodies = PackBodies {
            careful: quote! {
                #[allow(unused_mut)]
                let mut __slots = __p::named(__p::SlotWriter::begin(__writer, #count, #circular), #name)?;
                #careful
                __p::named(__slots.end(__writer), #name)?;
            },
            flat: quote! {
                __p::put_header(__span, #count, #header - 1)?;
                #[allow(unused_mut)]
                let mut __slots = __p::FlatSlotWriter::begin(__span, #count)?;
                #flat
            },
            size: (!circular).then(|| {
                quote! {
                    let __levels = __levels.checked_sub(1)?;
                    __p::Some(#header #(.wrapping_add(__p::slot_size(#sizes)))*)
                }
            }),
        };
        bodies.of_struct(e, record)
    }

    fn unpack(&self, e: &Emitter) -> UnpackBodies {
        let (record, count, reset) = (self.0, self.count(), reset_skipped(self.0));
        if is_circular(e) {
            let bodies = UnpackBodies {
                careful: self.unpack_circular(e),
                flat: TokenStream::new(),
                in_place: None,
                missing: None,
            };
            return bodies.of_struct(e, record);
        }
        let careful = construct(record, |position, field| {
            self.member(e, position, e.read(record, field), e.missing(record, field))
        });
        let in_place = each(record, |position, field| {
            let (binding, missing) = (binding(position), e.missing(record, field));
            self.member(
                e,
                position,
                e.read_in_place(record, position, field),
                quote!(*#binding = #missing;),
            )
        });
        let in_place = self.framed(e, in_place);
        let begin_flat = quote! {
            __p::take_header(__input, #count, #count as usize)?;
            #[allow(unused_mut)]
            let mut __slots = __p::FlatSlotReader::begin(__input, #count)?;
        };
        let flat = construct(record, |_, field| {
            let (read, slot) = (e.read_flat(field), slot(field));
            quote!({ let __read = #read; __slots.end_member(__input, #slot)?; __read })
        });
        let flat_in_place = each(record, |position, field| {
            let (read, slot) = (e.read_flat_in_place(position, field), slot(field));
            quote!(#read __slots.end_member(__input, #slot)?;)
        });
        let bodies = UnpackBodies {
            careful: self.framed(e, careful),
            flat: quote!({ #begin_flat #flat }),
            in_place: Some((quote!(#in_place; #reset), quote!(#begin_flat #flat_in_place #reset))),
            missing: None,
        };
        bodies.of_struct(e, record)
    }
}
