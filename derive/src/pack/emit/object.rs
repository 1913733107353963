//! A plain object: a member count, and then the members. A union's cases have this form by default.

use proc_macro2::TokenStream;
use quote::quote;

use super::members::Members;
use super::parts::{Emitter, Path, each_member};
use super::{PackBodies, UnpackBodies};
use crate::pack::model::Record;

pub(super) struct Object<'a>(pub(super) &'a Record<'a>);

/// Emits the condition that the data has the member at this position.
fn is_present(position: usize) -> TokenStream {
    let position = position as u8;
    quote!(__count > #position)
}

/// Emits the `Step` of the member at this position.
fn step(position: usize) -> TokenStream {
    quote!(__steps[#position])
}

impl Object<'_> {
    fn count(&self) -> u8 {
        self.0.members.len() as u8
    }

    /// Gives the statement that declares `__steps`, and an expression for the bytes that are checked
    /// for together with the header.
    fn steps(&self, e: &Emitter) -> (TokenStream, TokenStream) {
        if self.0.members.is_empty() {
            return (TokenStream::new(), quote!(0));
        }
        (e.declare_steps(self.0), quote!(__steps[0].run))
    }
}

impl Members for Object<'_> {
    fn fast_constant(&self, e: &Emitter) -> TokenStream {
        let fasts = e.items(self.0, "FAST");
        quote!(__p::FastPath::object(&[#(#fasts),*]))
    }

    fn pack_bound(&self, e: &Emitter) -> PackBodies {
        let (record, count, name) = (self.0, self.count(), e.record_name(self.0));
        let (steps, first_run) = self.steps(e);
        let general = each_member(record, |position, field| e.write(record, position, field));
        let fast = each_member(record, |position, field| {
            e.write_fast(record, position, field, step(position))
        });
        let sizes =
            record.members.iter().enumerate().map(|(position, field)| e.size(position, field));
        PackBodies {
            general: quote!(__p::begin_write(__writer, #count, #name)?; #general __p::end_write(__writer);),
            fast: quote!(#steps __p::begin_put(__out, #count, #first_run)?; #fast __p::end_put(__out);),
            size: Some(quote! {
                let __levels = __levels.checked_sub(1)?;
                __p::Some(1usize #(.wrapping_add(#sizes))*)
            }),
        }
    }

    fn unpack_bound(&self, e: &Emitter) -> UnpackBodies {
        let (record, count, name) = (self.0, self.count(), e.record_name(self.0));
        let (steps, first_run) = self.steps(e);
        let begin = match e.model.is_value_type() {
            true => quote!(let __count = __p::begin_read_value(__reader, #count, #name)?;),
            false => quote!(let __count = __p::begin_read(__reader, #count, #name)?;),
        };
        let begin_fast =
            quote!(#steps let __count = __p::begin_take(__input, #count, #first_run)?;);
        let bodies = |begin: TokenStream, path: fn(usize) -> Path, end: TokenStream| {
            let object = e.construct(record, |position, field| {
                e.read(&path(position), record, field, is_present(position))
            });
            let members = each_member(record, |position, _| {
                e.read_in_place(&path(position), record, position, is_present(position))
            });
            let reset = e.reset_skipped(record);
            (
                quote!({ #begin let __object = #object; #end __object }),
                quote!(#begin #members #reset #end),
            )
        };
        let (general, in_place) =
            bodies(begin, |_| Path::General, quote!(__p::end_read(__reader);));
        let (fast, fast_in_place) = bodies(
            begin_fast,
            |position| Path::Fast(step(position)),
            quote!(__p::end_take(__input);),
        );
        UnpackBodies { general, fast, in_place: Some((in_place, fast_in_place)), missing: None }
    }
}
