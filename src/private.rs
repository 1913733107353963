//! What only derived code needs. Nothing here is covered by the promise of compatibility.

pub use core::default::Default;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{Err, Ok};

pub use alloc::vec::Vec;
pub use bytemuck::{Pod, Zeroable, bytes_of, pod_read_unaligned};
pub use bytes::BufMut;

pub use crate::binary::support as binary;
pub use crate::dotnet::as_object::{PackAsObject, UnpackAsObject};
pub use crate::format::layout::Layout;
pub use crate::format::shared::{self, CellKind, PointerKind};
pub use crate::format::support::*;
pub use crate::format::with::adapter::With;
pub use crate::format::{Borrow, FastPath, Step};
pub use crate::interop::spans::read_span;
pub use crate::packet::support as packet;
pub use crate::primitives::{arithmetic, method_guards};
pub use crate::whole_value::{deserialize_fast, serialize_fast};
pub use crate::wire::fast::{FastSlotReader, FastSlotWriter};
pub use crate::wire::slots::{SlotOwner, SlotReader, SlotWriter};
pub use crate::wire::text::masked::{use_masks, uses_masks};
pub use crate::wire::{BytesWitness, FastReader, FastWriter, PodWitness};
pub use crate::{__if_schema as if_schema, __pack_as_bytes as pack_as_bytes};

/// The parts of schemas that derived code and the `spanpack` command use.
#[cfg(feature = "schema")]
pub mod schema {
    pub use crate::schema::derived::*;

    /// The model, for the command.
    pub mod model {
        pub use crate::schema::model::*;
    }

    /// The rules of the format, for the command.
    pub mod wire {
        pub use crate::schema::wire::*;
    }
}

/// Keeps these items only if spanpack has the feature `schema`. A `cfg` in an exported macro would
/// ask about the features of the crate that calls it.
#[cfg(feature = "schema")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_schema {
    ($($item:item)*) => { $($item)* };
}

#[cfg(not(feature = "schema"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_schema {
    ($($item:item)*) => {};
}
