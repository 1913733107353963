//! Hand-laid binary formats: cursors, bits and a layout derive.
#![cfg_attr(all(feature = "derive", feature = "std"), doc = "")]
#![cfg_attr(all(feature = "derive", feature = "std"), doc = include_str!("../../docs/binary.md"))]

mod at_offset;
#[cfg(feature = "base64")]
pub mod base64;
mod bits;
pub mod checksum;
mod errors;
#[cfg(feature = "hex")]
pub mod hex;
mod int24;
mod layout;
mod limits;
mod magic;
mod number;
#[cfg(any(feature = "base64", feature = "hex"))]
mod pasted;
mod reader;
pub mod sink;
pub mod source;
#[cfg(feature = "std")]
mod streams;
mod style;
#[doc(hidden)]
pub mod support;
mod text;
mod types;
mod varint;
#[cfg(feature = "std")]
mod window;
mod writer;

pub use at_offset::AtOffset;
pub use bits::Bits;
pub use int24::{I24, U24};
pub use layout::{Layout, WriteLayout};
pub use magic::Magic;
pub use number::Number;
pub use reader::Reader;
pub use sink::Sink;
pub use source::Source;
#[cfg(feature = "derive")]
pub use spanpack_derive::Layout;
#[cfg(feature = "tokio")]
pub use streams::{AsyncPeekBinary, AsyncReadBinary, AsyncReader, AsyncWriteBinary};
#[cfg(feature = "std")]
pub use streams::{PeekBinary, ReadBinary, WriteBinary};
pub use style::{ByteOrder, Encoding, Length, Prefix};
pub use varint::Varint;
#[cfg(feature = "std")]
pub use window::Window;
pub use writer::Writer;

/// The bytes from `position` to the next multiple of `alignment`.
#[inline]
fn gap_to_multiple(position: u64, alignment: u64) -> crate::Result<u64> {
    match position.checked_rem(alignment) {
        Some(0) => Ok(0),
        Some(past) => Ok(alignment - past),
        None => {
            Err(errors::at(position, crate::ErrorKind::InvalidValue, "an alignment cannot be 0"))
        }
    }
}
