//! Chooses the code for a record's members by its [`Envelope`], and emits a struct from that code.

use proc_macro2::TokenStream;
use quote::quote;

use super::members::Members;
use super::object::Object;
use super::parts::Emitter;
use super::slots::Slotted;
use super::transparent::Transparent;
use super::{Emit, PackBodies, UnpackBodies};
use crate::pack::model::{Envelope, Record};

/// The implementation of [`Members`] for this record's envelope.
pub(super) fn members<'a>(record: &'a Record) -> Box<dyn Members + 'a> {
    match record.envelope {
        Envelope::Object => Box::new(Object(record)),
        Envelope::Slots => Box::new(Slotted(record)),
        Envelope::Transparent => Box::new(Transparent(record)),
    }
}

/// A struct that is neither raw memory nor circular.
pub(super) struct Enveloped<'a>(pub(super) &'a Record<'a>);

impl Emit for Enveloped<'_> {
    fn shape(&self, e: &Emitter) -> TokenStream {
        match self.0.envelope {
            Envelope::Transparent => e.item(&self.0.members[0], "SHAPE"),
            _ if e.model.is_value_type() => quote!(__spanpack::Shape::VALUE),
            _ => quote!(__spanpack::Shape::OBJECT),
        }
    }

    fn fast(&self, e: &Emitter) -> Option<TokenStream> {
        let fast = members(self.0).fast_constant(e);
        if !e.model.is_value_type() || self.0.envelope != Envelope::Slots {
            return Some(fast);
        }
        let fasts = e.items(self.0, "FAST");
        Some(quote!(#fast.with_default_of(&[#(#fasts),*])))
    }

    fn pack(&self, e: &Emitter) -> PackBodies {
        members(self.0).pack_bound(e).of_struct(e, self.0)
    }

    fn unpack(&self, e: &Emitter) -> UnpackBodies {
        let is_class = self.0.envelope != Envelope::Transparent && !e.model.is_value_type();
        let missing = (!is_class).then(|| e.all_missing(self.0));
        UnpackBodies { missing, ..members(self.0).unpack_bound(e).of_struct(e, self.0) }
    }
}
