//! Helpers for the code that `#[derive(PacketSpan)]` generates.

mod measure;
mod nesting;
mod output;
mod show;

pub use alloc::vec::Vec;

pub use super::list::{list, size_of_elements, whole_elements, write_list};
pub use crate::__packet_stored_as as stored_as;
pub use crate::primitives::BitRange;
pub use measure::*;
pub use nesting::*;
pub use output::*;
pub use show::*;

use super::{Error, ErrorKind};

/// Where an error occurred: the packet's name and the field's name. The field's name is empty if
/// the error concerns the packet as a whole.
#[derive(PartialEq, Eq, Hash)]
pub struct Site(pub &'static str, pub &'static str);

/// Reads `bytes` as UTF-8 text. If `padded` is set, trailing NUL bytes are removed first.
#[inline]
pub fn read_text<'a>(
    mut bytes: &'a [u8],
    padded: bool,
    site: &'static Site,
    offset: usize,
) -> Result<&'a str, Error> {
    while let (true, [text @ .., 0]) = (padded, bytes) {
        bytes = text;
    }
    core::str::from_utf8(bytes).map_err(|_| Error::new(ErrorKind::InvalidText, site, offset))
}

/// Implements `Field` for a `BitField` that is stored as an integer.
#[doc(hidden)]
#[macro_export]
macro_rules! __packet_stored_as {
    ($type:ty, $integer:ty) => {
        impl $crate::packet::Field for $type {
            const SIZE: usize = <$integer as $crate::packet::Field>::SIZE;

            #[inline(always)]
            fn read(bytes: &[u8]) -> Self {
                let stored = <$integer as $crate::packet::Field>::read(bytes);
                $crate::packet::BitField::from_raw(stored as u64)
            }

            #[inline(always)]
            fn write(&self, bytes: &mut [u8]) {
                let stored = $crate::packet::BitField::to_raw(self) as $integer;
                $crate::packet::Field::write(&stored, bytes);
            }

            #[inline(always)]
            fn read_le(bytes: &[u8]) -> Self {
                let stored = <$integer as $crate::packet::Field>::read_le(bytes);
                $crate::packet::BitField::from_raw(stored as u64)
            }

            #[inline(always)]
            fn write_le(&self, bytes: &mut [u8]) {
                let stored = $crate::packet::BitField::to_raw(self) as $integer;
                $crate::packet::Field::write_le(&stored, bytes);
            }
        }
    };
}
