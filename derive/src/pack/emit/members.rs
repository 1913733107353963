//! The interface that the three envelopes implement, so that structs and unions' variants can share
//! their code.

use proc_macro2::TokenStream;
use quote::quote;

use super::parts::Emitter;
use super::{PackBodies, UnpackBodies};
use crate::pack::model::Record;

/// Emits the code that writes and reads a record's members. The caller must first bind each member
/// to its [local](super::parts::binding).
pub(super) trait Members {
    fn fast_constant(&self, e: &Emitter) -> TokenStream;
    fn pack_bound(&self, e: &Emitter) -> PackBodies;
    /// Only the bodies that read in place need the members bound. The others build a new value.
    fn unpack_bound(&self, e: &Emitter) -> UnpackBodies;
}

impl PackBodies {
    /// Starts each body with the statement that binds the struct's members to locals.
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
    /// Starts each body that reads in place with the statement that binds the struct's members.
    pub(super) fn of_struct(self, e: &Emitter, record: &Record) -> Self {
        let bind = e.bind(record);
        let in_place =
            self.in_place.map(|(general, fast)| (quote!(#bind #general), quote!(#bind #fast)));
        Self { in_place, ..self }
    }
}
