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

    /// Runs `read`, which sees `__is_present`, and checks that the member took exactly its length.
    fn member(&self, e: &Emitter, position: usize, read: TokenStream) -> TokenStream {
        let name = e.field_name(self.0, &self.0.members[position]);
        quote!({
            let __is_present = __slots.begin_member(__reader, #position)?;
            let __read = { #read };
            __slots.end_member(__reader, #position, #name)?;
            __read
        })
    }

    /// The same on the fast path: `present` if the data has the member, or else `absent`.
    fn fast_member(field: &Field, present: TokenStream, absent: TokenStream) -> TokenStream {
        let slot = slot(field);
        quote! {
            if __slots.begin_member(__input, #slot)? {
                let __read = { #present };
                __slots.end_member(__input)?;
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
            let read = e.read_in_place(record, position, field, quote!(true));
            let absent = named_default(position, field);
            self.member(e, position, quote!(if __is_present { #read } else { #absent }))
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

    fn fast(&self, e: &Emitter) -> Option<TokenStream> {
        let fasts = e.items(self.0, "FAST");
        (!is_circular(e)).then(|| quote!(__p::FastPath::object(&[#(#fasts),*]).varying()))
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
        let general = each(record, |position, field| {
            let (write, slot, name) =
                (e.write(record, position, field), slot(field), e.field_name(record, field));
            quote!(#write __p::named(__slots.end_member(__writer, #slot), #name)?;)
        });
        let fast = each(record, |position, field| {
            let (write, slot) = (e.write_fast(position, field, quote!(0)), field.slot);
            quote!(#write __slots.end_member(__out, #slot);)
        });
        let sizes =
            record.members.iter().enumerate().map(|(position, field)| e.size(position, field));
        let slots = usize::from(count);
        let bodies = PackBodies {
            general: quote! {
                #[allow(unused_mut)]
                let mut __slots = __p::named(__p::SlotWriter::begin(__writer, #count, #circular), #name)?;
                #general
                __p::named(__slots.end(__writer), #name)?;
            },
            fast: quote! {
                #[allow(unused_mut)]
                let mut __slots = __p::FastSlotWriter::<#slots>::begin(__out)?;
                #fast
                __slots.end(__out)?;
            },
            size: (!circular).then(|| {
                quote! {
                    let __levels = __levels.checked_sub(1)?;
                    __p::Some((1 + #slots) #(.wrapping_add(__p::slot_size(#sizes)))*)
                }
            }),
        };
        bodies.of_struct(e, record)
    }

    fn unpack(&self, e: &Emitter) -> UnpackBodies {
        let (record, count, reset) = (self.0, self.count(), reset_skipped(self.0));
        if is_circular(e) {
            let bodies = UnpackBodies {
                general: self.unpack_circular(e),
                fast: TokenStream::new(),
                in_place: None,
                missing: None,
            };
            return bodies.of_struct(e, record);
        }
        let general = construct(record, |position, field| {
            self.member(e, position, e.read(record, field, quote!(__is_present)))
        });
        let in_place = each(record, |position, field| {
            self.member(e, position, e.read_in_place(record, position, field, quote!(__is_present)))
        });
        let in_place = self.framed(e, in_place);
        let begin_fast = quote! {
            #[allow(unused_mut)]
            let mut __slots = __p::FastSlotReader::begin(__input, #count)?;
        };
        let missing = |field: &Field| {
            let ty = e.wire_type(field);
            let own = e.unwrap(field, quote!(__p::take_default::<#ty>()?));
            if field.attrs.default.is_set() { default(field) } else { own }
        };
        let fast = construct(record, |_, field| {
            Self::fast_member(field, e.read_fast(field, quote!(0)), missing(field))
        });
        let fast_in_place = each(record, |position, field| {
            let (binding, missing) = (binding(position), missing(field));
            Self::fast_member(
                field,
                e.read_fast_in_place(position, field, quote!(0)),
                quote!(*#binding = #missing;),
            )
        });
        let bodies = UnpackBodies {
            general: self.framed(e, general),
            fast: quote!({ #begin_fast let __object = #fast; __slots.end(__input)?; __object }),
            in_place: Some((
                quote!(#in_place; #reset),
                quote!(#begin_fast #fast_in_place __slots.end(__input)?; #reset),
            )),
            missing: None,
        };
        bodies.of_struct(e, record)
    }
}
