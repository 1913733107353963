//! Version-tolerant and circular objects: a slot count, a length for each slot, and the members.

use proc_macro2::TokenStream;
use quote::quote;

use super::members::Members;
use super::methods::inline_fast;
use super::parts::{Emitter, Path, each_member};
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

/// Emits the `Step` of a member. Any member may be absent, so none begins a run.
fn step(position: usize) -> TokenStream {
    quote!(__p::Step { run: 0, ..__steps[#position] })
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

    /// Like `member`, for the fast path. `read` gets the member's `Path`.
    fn fast_member(
        &self,
        e: &Emitter,
        position: usize,
        read: impl FnOnce(&Path) -> TokenStream,
    ) -> TokenStream {
        let field = &self.0.members[position];
        let (slot, name) = (field.slot, e.field_name(self.0, field));
        let read = read(&Path::Fast(step(position)));
        quote!({
            let __is_present = __slots.begin_member(__input, #slot)?;
            let __read = { #read };
            __slots.end_member(__input, #slot, #name)?;
            __read
        })
    }

    /// Declares `__steps`, and `__is_open`, which says whether any member may take a detour.
    fn declare_steps(&self, e: &Emitter) -> TokenStream {
        let (steps, fast) = (e.declare_steps(self.0), self.fast_constant(e));
        quote!(#steps let __is_open = const { #fast.is_open() };)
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
            let (write, slot) = (e.write_fast(record, position, field, step(position)), field.slot);
            quote!(#write __slots.end_member(__out, #slot);)
        });
        let sizes: Vec<_> = record
            .members
            .iter()
            .enumerate()
            .map(|(position, field)| e.size(position, field))
            .collect();
        let (slots, used_slots) = (usize::from(self.count()), record.members.iter().map(slot));
        let (steps, inline) = (self.declare_steps(e), inline_fast());
        PackBodies {
            general: quote! {
                let __measure = |__levels: usize| __p::Some([#(#sizes),*]);
                #[allow(unused_mut)]
                let mut __slots = __p::named(__p::SlotWriter::begin(__writer, &[#(#used_slots),*], #owner, __measure), #name)?;
                #general
                __p::named(__slots.end(__writer), #name)?;
            },
            fast: quote! {
                #steps
                __p::FastSlotWriter::<#slots>::write(__out, __is_open, #name, #inline |__slots, __out| {
                    #fast
                    __p::Some(())
                })?;
            },
            size: Some(quote! {
                let __levels = __levels.checked_sub(1)?;
                __p::Some((1 + #slots) #(.wrapping_add(__p::slot_size(#sizes)))*)
            }),
        }
    }

    fn unpack_bound(&self, e: &Emitter) -> UnpackBodies {
        let (record, reset, is_present) =
            (self.0, e.reset_skipped(self.0), || quote!(__is_present));
        let general = e.construct(record, |position, field| {
            self.member(e, position, e.read(&Path::General, record, field, is_present()))
        });
        let in_place = each_member(record, |position, _| {
            self.member(
                e,
                position,
                e.read_in_place(&Path::General, record, position, is_present()),
            )
        });
        let in_place = self.framed(e, in_place);
        let (steps, slots) = (self.declare_steps(e), usize::from(self.count()));
        let begin_fast = quote! {
            #steps
            #[allow(unused_mut)]
            let mut __slots = __p::FastSlotReader::<#slots>::begin(__input, __is_open)?;
        };
        let fast = e.construct(record, |position, field| {
            self.fast_member(e, position, |path| e.read(path, record, field, is_present()))
        });
        let fast_in_place = each_member(record, |position, _| {
            self.fast_member(e, position, |path| {
                e.read_in_place(path, record, position, is_present())
            })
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
