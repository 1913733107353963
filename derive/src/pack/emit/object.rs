//! A plain object: a member count, and then the members. A union's cases have this form by default.

use proc_macro2::TokenStream;
use quote::quote;

use super::members::Members;
use super::parts::{Emitter, each_member};
use super::{PackBodies, UnpackBodies};
use crate::pack::model::Record;

pub(super) struct Object<'a>(pub(super) &'a Record<'a>);

/// Emits the condition that the data has the member at this position.
fn is_present(position: usize) -> TokenStream {
    let position = position as u8;
    quote!(__count > #position)
}

/// Emits the number of bytes that the fast path checks for before this member. It is 0 for the
/// first member, whose bytes are checked together with the header.
fn run(position: usize) -> TokenStream {
    if position == 0 { quote!(0) } else { quote!(__runs[#position]) }
}

impl Object<'_> {
    fn count(&self) -> u8 {
        self.0.members.len() as u8
    }

    /// A run is a series of fixed-size members that one bounds check covers. This gives the
    /// statement that declares `__runs`, which has the bytes to check for before each member, and
    /// an expression for the size of the first run.
    fn runs(&self, e: &Emitter) -> (TokenStream, TokenStream) {
        let fasts = e.items(self.0, "FAST");
        if fasts.is_empty() {
            return (TokenStream::new(), quote!(0));
        }
        (quote!(let __runs = const { __p::FastPath::runs([#(#fasts),*]) };), quote!(__runs[0]))
    }
}

impl Members for Object<'_> {
    fn fast_constant(&self, e: &Emitter) -> TokenStream {
        let fasts = e.items(self.0, "FAST");
        quote!(__p::FastPath::object(&[#(#fasts),*]))
    }

    fn pack_bound(&self, e: &Emitter) -> PackBodies {
        let (record, count, name) = (self.0, self.count(), e.record_name(self.0));
        let (runs, first_run) = self.runs(e);
        let general = each_member(record, |position, field| e.write(record, position, field));
        let fast =
            each_member(record, |position, field| e.write_fast(position, field, run(position)));
        let sizes =
            record.members.iter().enumerate().map(|(position, field)| e.size(position, field));
        PackBodies {
            general: quote!(__p::begin_write(__writer, #count, #name)?; #general __p::end_write(__writer);),
            fast: quote!(#runs __p::put_header(__out, #count, #first_run)?; #fast),
            size: Some(quote! {
                let __levels = __levels.checked_sub(1)?;
                __p::Some(1usize #(.wrapping_add(#sizes))*)
            }),
        }
    }

    fn unpack_bound(&self, e: &Emitter) -> UnpackBodies {
        let (record, count, name) = (self.0, self.count(), e.record_name(self.0));
        let (runs, first_run) = self.runs(e);
        let begin = match e.model.is_value_type() {
            true => quote!(let __count = __p::begin_read_value(__reader, #count, #name)?;),
            false => quote!(let __count = __p::begin_read(__reader, #count, #name)?;),
        };
        let begin_fast = quote!(#runs __p::take_header(__input, #count, #first_run)?;);
        let general =
            e.construct(record, |position, field| e.read(record, field, is_present(position)));
        let fast = e.construct(record, |position, field| e.read_fast(field, run(position)));
        let in_place = each_member(record, |position, field| {
            e.read_in_place(record, position, field, is_present(position))
        });
        let fast_in_place = each_member(record, |position, field| {
            e.read_fast_in_place(position, field, run(position))
        });
        let reset = e.reset_skipped(record);
        UnpackBodies {
            general: quote!({ #begin let __object = #general; __p::end_read(__reader); __object }),
            fast: quote!({ #begin_fast #fast }),
            in_place: Some((
                quote!(#begin #in_place #reset __p::end_read(__reader);),
                quote!(#begin_fast #fast_in_place #reset),
            )),
            missing: None,
        }
    }
}
