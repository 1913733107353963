//! Version-tolerant and circular objects: a slot count, a length for each slot, and the members.

use proc_macro2::TokenStream;
use quote::quote;

use super::members::Members;
use super::parts::{Emitter, binding, each_member};
use super::{PackBodies, UnpackBodies};
use crate::pack::attrs::Form;
use crate::pack::model::{Field, Record};

pub(super) struct Slotted<'a>(pub(super) &'a Record<'a>);

/// Emits the `SlotOwner` that says whether the type is a class, a struct or a circular object.
fn owner(e: &Emitter) -> TokenStream {
    match e.model.form() {
        Some(Form::Circular) => quote!(__p::SlotOwner::Circular),
        _ if e.model.is_value_type() => quote!(__p::SlotOwner::Struct),
        _ => quote!(__p::SlotOwner::Class),
    }
}

fn slot(field: &Field) -> u8 {
    field.slot as u8
}

impl Slotted<'_> {
    fn count(&self) -> u8 {
        self.0.members.last().map_or(0, |field| slot(field) + 1)
    }

    /// Emits code that reads the slots' lengths, runs `body`, and then skips any unknown members
    /// that are left.
    pub(super) fn framed(&self, e: &Emitter, body: TokenStream) -> TokenStream {
        let (name, owner, slots) =
            (e.record_name(self.0), owner(e), self.0.members.iter().map(slot));
        quote!({
            let __slots = __p::named(__p::SlotReader::begin(__reader, &[#(#slots),*], #owner), #name)?;
            let __object = { #body };
            __p::named(__slots.end(__reader), #name)?;
            __object
        })
    }

    /// Emits code that runs `read` for one member, and checks that it took exactly the length of
    /// its slot. `read` can use `__is_present`, which says whether the data has the member.
    pub(super) fn member(&self, e: &Emitter, position: usize, read: TokenStream) -> TokenStream {
        let name = e.field_name(self.0, &self.0.members[position]);
        quote!({
            let __is_present = __slots.begin_member(__reader, #position)?;
            let __read = { #read };
            __slots.end_member(__reader, #position, #name)?;
            __read
        })
    }

    /// Emits the fast path's code for one member: `present` if the data has the member, or else
    /// `absent`.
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
}

impl Members for Slotted<'_> {
    fn fast_constant(&self, e: &Emitter) -> TokenStream {
        let fasts = e.items(self.0, "FAST");
        quote!(__p::FastPath::object(&[#(#fasts),*]).varying())
    }

    fn pack_bound(&self, e: &Emitter) -> PackBodies {
        let (record, name, owner) = (self.0, e.record_name(self.0), owner(e));
        let general = each_member(record, |position, field| {
            let (write, slot, name) =
                (e.write(record, position, field), slot(field), e.field_name(record, field));
            quote!(#write __p::named(__slots.end_member(__writer, #slot), #name)?;)
        });
        let fast = each_member(record, |position, field| {
            let (write, slot) = (e.write_fast(position, field, quote!(0)), field.slot);
            quote!(#write __slots.end_member(__out, #slot);)
        });
        let sizes: Vec<_> = record
            .members
            .iter()
            .enumerate()
            .map(|(position, field)| e.size(position, field))
            .collect();
        let (slots, used_slots) = (usize::from(self.count()), record.members.iter().map(slot));
        PackBodies {
            general: quote! {
                let __measure = |__levels: usize| __p::Some([#(#sizes),*]);
                #[allow(unused_mut)]
                let mut __slots = __p::named(__p::SlotWriter::begin(__writer, &[#(#used_slots),*], #owner, __measure), #name)?;
                #general
                __p::named(__slots.end(__writer), #name)?;
            },
            fast: quote! {
                #[allow(unused_mut)]
                let mut __slots = __p::FastSlotWriter::<#slots>::begin(__out)?;
                #fast
                __slots.end(__out)?;
            },
            size: Some(quote! {
                let __levels = __levels.checked_sub(1)?;
                __p::Some((1 + #slots) #(.wrapping_add(__p::slot_size(#sizes)))*)
            }),
        }
    }

    fn unpack_bound(&self, e: &Emitter) -> UnpackBodies {
        let (record, count, reset) = (self.0, self.count(), e.reset_skipped(self.0));
        let general = e.construct(record, |position, field| {
            self.member(e, position, e.read(record, field, quote!(__is_present)))
        });
        let in_place = each_member(record, |position, field| {
            self.member(e, position, e.read_in_place(record, position, field, quote!(__is_present)))
        });
        let in_place = self.framed(e, in_place);
        let begin_fast = quote! {
            #[allow(unused_mut)]
            let mut __slots = __p::FastSlotReader::begin(__input, #count)?;
        };
        let missing = |field: &Field| {
            let ty = e.wire_type(field);
            let own = e.unwrap_formatter(field, quote!(__p::take_default::<#ty>()?));
            if e.has_default(field) { e.default(field) } else { own }
        };
        let fast = e.construct(record, |_, field| {
            Self::fast_member(field, e.read_fast(field, quote!(0)), missing(field))
        });
        let fast_in_place = each_member(record, |position, field| {
            let (binding, missing) = (binding(position), missing(field));
            Self::fast_member(
                field,
                e.read_fast_in_place(position, field, quote!(0)),
                quote!(*#binding = #missing;),
            )
        });
        UnpackBodies {
            general: self.framed(e, general),
            fast: quote!({ #begin_fast let __object = #fast; __slots.end(__input)?; __object }),
            in_place: Some((
                quote!(#in_place; #reset),
                quote!(#begin_fast #fast_in_place __slots.end(__input)?; #reset),
            )),
            missing: None,
        }
    }
}
