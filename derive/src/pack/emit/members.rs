//! What a struct and a union's variant have in common: members, in one of three envelopes.

use proc_macro2::TokenStream;
use quote::quote;

use super::parts::Emitter;
use super::{PackBodies, UnpackBodies};
use crate::pack::model::Record;

/// The code for a record's members, once a pattern has bound them.
pub(super) trait Members {
    fn fast_constant(&self, e: &Emitter) -> TokenStream;
    fn pack_bound(&self, e: &Emitter) -> PackBodies;
    /// Only the bodies that work in place use the bindings.
    fn unpack_bound(&self, e: &Emitter) -> UnpackBodies;
}

impl PackBodies {
    /// Binds a struct's members before each body.
    pub(super) fn of_struct(self, e: &Emitter, record: &Record) -> Self {
        let (Self { general, fast, size }, bind) = (self, e.bind(record));
        Self {
            general: quote!(#bind #general),
            fast: quote!(#bind #fast),
            size: size.map(|size| quote!(#bind #size)),
        }
    }
}

impl UnpackBodies {
    /// Binds a struct's members before each body that works in place.
    pub(super) fn of_struct(self, e: &Emitter, record: &Record) -> Self {
        let bind = e.bind(record);
        let in_place =
            self.in_place.map(|(general, fast)| (quote!(#bind #general), quote!(#bind #fast)));
        Self { in_place, ..self }
    }
}
