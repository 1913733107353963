//! `#[pack(struct)]`: raw memory if no field holds references, and otherwise an object.
//!
//! Only the compiler can tell which, so both forms are emitted, and a constant chooses.

use proc_macro2::TokenStream;
use quote::quote;

use super::envelope::Enveloped;
use super::parts::Emitter;
use super::unmanaged::Unmanaged;
use super::{Emit, PackBodies, UnpackBodies};

pub(super) struct ByFields<'a> {
    pub(super) raw: Unmanaged<'a>,
    pub(super) object: Enveloped<'a>,
}

/// Emits a compile-time choice: `raw` if the struct turns out to be unmanaged, or else `object`.
fn either(e: &Emitter, raw: TokenStream, object: TokenStream) -> TokenStream {
    let the_trait = e.the_trait();
    quote!(if const { __p::is_unmanaged(<Self as #the_trait>::SHAPE) } { #raw } else { #object })
}

impl Emit for ByFields<'_> {
    fn shape(&self, e: &Emitter) -> TokenStream {
        self.raw.shape(e)
    }

    fn fast(&self, e: &Emitter) -> Option<TokenStream> {
        Some(either(e, self.raw.fast(e)?, self.object.fast(e)?))
    }

    fn outer_items(&self, e: &Emitter) -> TokenStream {
        self.raw.outer_items(e)
    }

    fn pack(&self, e: &Emitter) -> PackBodies {
        let (raw, object, the_trait) = (self.raw.pack(e), self.object.pack(e), e.the_trait());
        let raw_size = quote!(<Self as #the_trait>::FAST.size_within(__levels));
        PackBodies {
            general: either(e, raw.general, object.general),
            fast: either(e, raw.fast, object.fast),
            size: object.size.map(|size| either(e, raw_size, size)),
        }
    }

    fn unpack(&self, e: &Emitter) -> UnpackBodies {
        let (UnpackBodies { general, fast, .. }, object) =
            (self.raw.unpack(e), self.object.unpack(e));
        UnpackBodies {
            in_place: object.in_place.map(|(general_in_place, fast_in_place)| {
                (
                    either(e, quote!(*self = #general;), general_in_place),
                    either(e, quote!(*self = #fast;), fast_in_place),
                )
            }),
            general: either(e, general, object.general),
            fast: either(e, fast, object.fast),
            missing: object.missing,
        }
    }
}
