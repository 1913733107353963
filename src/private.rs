//! What only derived code needs. Nothing here is covered by the promise of compatibility.

pub use core::default::Default;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{Err, Ok};

pub use alloc::vec::Vec;
pub use bytemuck::{Pod, Zeroable, bytes_of, pod_read_unaligned};
pub use bytes::BufMut;

pub use crate::__pack_as_bytes as pack_as_bytes;
pub use crate::binary::support as binary;
pub use crate::format::layout::Layout;
pub use crate::format::member::*;
pub use crate::format::shared::{self, CellKind, PointerKind};
pub use crate::format::with::adapter::With;
pub use crate::format::{Borrow, Flat};
pub use crate::packet::support as packet;
pub use crate::wire::slots::{FlatSlotReader, FlatSlotWriter, SlotReader, SlotWriter};
pub use crate::wire::{Image, Input, Span};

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

        impl<'de: 'a, 'a> $crate::Unpack<'de> for $span<'a> {
            const SHAPE: $crate::Shape = $crate::Shape::COLLECTION;

            #[inline]
            fn unpack(reader: &mut $crate::Reader<'de>) -> $crate::Result<Self> {
                let start = reader.position() as u64;
                Self::new(reader.read::<&[u8]>()?).map_err(|error| {
                    $crate::Error::new($crate::ErrorKind::InvalidValue, error).at(start)
                })
            }
        }
    };
}
