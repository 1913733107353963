//! Hand-laid binary formats: cursors, bits and a layout derive.
#![cfg_attr(all(feature = "derive", feature = "std"), doc = "")]
#![cfg_attr(all(feature = "derive", feature = "std"), doc = include_str!("../../docs/binary.md"))]

mod at_offset;
#[cfg(feature = "base64")]
pub mod base64;
mod bits;
mod borrowed;
pub mod checksum;
mod errors;
#[cfg(feature = "hex")]
pub mod hex;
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
pub use borrowed::BorrowedLayout;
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
pub use style::{Encoding, Length, Prefix};
pub use varint::Varint;
#[cfg(feature = "std")]
pub use window::Window;
pub use writer::Writer;

pub use crate::primitives::{ByteOrder, I24, I40, I48, I56, U24, U40, U48, U56};

/// What blocking code usually needs. Import this or `async_prelude`, and not `binary::*`.
///
/// A `Vec<u8>` or a slice is both a blocking and an async stream, so with both sets of traits in
/// scope a call such as `vec.write_number(...)` is ambiguous.
///
/// ```
/// # #[cfg(feature = "std")] {
/// use spanpack::binary::prelude::*;
///
/// let mut bytes = Vec::new();
/// bytes.write_number(0x0102u16, ByteOrder::Big).unwrap();
/// assert_eq!(bytes, [1, 2]);
/// # }
/// ```
pub mod prelude {
    pub use super::{AtOffset, Bits, ByteOrder, Encoding, Layout, Length, Prefix, Reader, Writer};
    #[cfg(feature = "std")]
    pub use super::{PeekBinary, ReadBinary, WriteBinary};
}

/// What [`prelude`] has, with the traits for tokio's streams in place of the blocking ones.
///
/// ```
/// use spanpack::binary::async_prelude::*;
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> spanpack::Result<()> {
/// let mut bytes = Vec::new();
/// bytes.write_number(0x0102u16, ByteOrder::Big).await?;
/// assert_eq!(bytes, [1, 2]);
/// # Ok(())
/// # }
/// ```
#[cfg(feature = "tokio")]
pub mod async_prelude {
    pub use super::{AsyncPeekBinary, AsyncReadBinary, AsyncReader, AsyncWriteBinary};
    pub use super::{AtOffset, Bits, ByteOrder, Encoding, Layout, Length, Prefix, Reader, Writer};
}

/// Returns how many bytes lie between `offset` and the next multiple of `alignment`. An alignment
/// of 0 is an error, which is reported at `position`.
#[inline]
fn gap_to_multiple(offset: u64, alignment: u64, position: u64) -> crate::Result<u64> {
    match offset.checked_rem(alignment) {
        Some(0) => Ok(0),
        Some(past) => Ok(alignment - past),
        None => {
            Err(errors::at(position, crate::ErrorKind::InvalidValue, "an alignment cannot be 0"))
        }
    }
}
