//! What only derived code needs. Nothing here is covered by the promise of compatibility.

pub use core::default::Default;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{Err, Ok};

pub use alloc::vec::Vec;
pub use bytemuck::{Pod, Zeroable, bytes_of, pod_read_unaligned};
pub use bytes::BufMut;

pub use crate::binary::support as binary;
pub use crate::dotnet::as_object::{PackAsObject, UnpackAsObject};
use crate::error::{Counted, error};
pub use crate::format::layout::Layout;
pub use crate::format::member::*;
pub use crate::format::shared::{self, CellKind, PointerKind};
pub use crate::format::with::adapter::With;
pub use crate::format::{Borrow, FastPath};
pub use crate::front::{deserialize_fast, serialize_fast};
pub use crate::packet::support as packet;
pub use crate::primitives::arithmetic;
pub use crate::wire::fast::slots::{FastSlotReader, FastSlotWriter};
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

/// Reads a `byte[]` as a packet span, which must cover it: bytes left out could not be written back.
#[inline]
pub fn read_span<'de, T>(
    reader: &mut crate::Reader<'de>,
    new: impl FnOnce(&'de [u8]) -> Result<T, crate::packet::Error>,
    len: impl FnOnce(&T) -> usize,
) -> crate::Result<T> {
    let start = reader.position() as u64;
    let bytes: &[u8] = reader.read()?;
    let span = new(bytes).map_err(|cause| error!(InvalidValue, "{cause}").at(start))?;
    match bytes.len() - len(&span) {
        0 => Ok(span),
        left => {
            Err(error!(TrailingBytes, "the array has {} after the packet", Counted(left, "byte"))
                .at(start))
        }
    }
}

/// Gives a read-only packet span the bytes of a `byte[]`.
#[doc(hidden)]
#[macro_export]
macro_rules! __pack_as_bytes {
    ($span:ident) => {
        impl $crate::Pack for $span<'_> {
            const SHAPE: $crate::Shape = $crate::Shape::COLLECTION;

            #[inline]
            fn pack<__B: $crate::__private::BufMut>(
                &self,
                writer: &mut $crate::Writer<'_, __B>,
            ) -> $crate::Result<()> {
                writer.write::<[u8]>(self.as_bytes())
            }
        }

        $crate::__private::if_schema! {
            impl $crate::Describe for $span<'_> {
                fn describe(schema: &mut $crate::Schema) -> $crate::schema::Description {
                    schema.bytes_of::<[u8]>()
                }
            }
        }

        impl<'de: 'a, 'a> $crate::Unpack<'de> for $span<'a> {
            const SHAPE: $crate::Shape = $crate::Shape::COLLECTION;

            #[inline]
            fn unpack(reader: &mut $crate::Reader<'de>) -> $crate::Result<Self> {
                $crate::__private::read_span(
                    reader,
                    |bytes| Self::new(bytes),
                    |span| span.as_bytes().len(),
                )
            }
        }
    };
}
