//! The 7-bit varints of .NET's `BinaryWriter`.

use super::number::Encoded;
use super::support::Integer;
use crate::{Error, ErrorKind, Result};

/// An integer of 16 to 64 bits that can be written seven bits a byte, low bits first.
///
/// A negative number is written as its two's complement, and so takes the most bytes. `i32` is
/// .NET's `Write7BitEncodedInt`, and `i64` is `Write7BitEncodedInt64`.
pub trait Varint: Unsigned + Copy + Send {}

/// An integer's bits as an unsigned number.
pub trait Unsigned: Integer {
    const WIDTH: u32;
    fn to_unsigned(self) -> u64;
    fn from_unsigned(bits: u64) -> Self;
}

macro_rules! varints {
    ($($type:ty as $unsigned:ty),*) => {$(
        impl Varint for $type {}

        impl Unsigned for $type {
            const WIDTH: u32 = Self::BITS;

            #[inline]
            fn to_unsigned(self) -> u64 {
                self as $unsigned as u64
            }

            #[inline]
            fn from_unsigned(bits: u64) -> Self {
                bits as Self
            }
        }
    )*};
}
varints!(u16 as u16, i16 as u16, u32 as u32, i32 as u32, u64 as u64, i64 as u64);

#[inline]
pub(super) fn encode(value: impl Varint) -> Encoded {
    let mut bits = value.to_unsigned();
    let mut encoded = Encoded::default();
    while bits >= 0x80 {
        encoded.bytes[encoded.len] = bits as u8 | 0x80;
        encoded.len += 1;
        bits >>= 7;
    }
    encoded.bytes[encoded.len] = bits as u8;
    encoded.len += 1;
    encoded
}

/// Decodes a byte at a time, so that blocking and async streams can share it.
#[derive(Default)]
pub(super) struct Decoder {
    bits: u64,
    shift: u32,
}

impl Decoder {
    /// Adds one byte. Returns the number if that byte was its last, and `None` if more follow.
    #[inline]
    pub(super) fn push<T: Varint>(&mut self, byte: u8) -> Result<Option<T>> {
        let room = T::WIDTH - self.shift;
        if room <= 7 && byte >> room != 0 {
            return Err(overflow(T::WIDTH));
        }
        self.bits |= u64::from(byte & 0x7F) << self.shift;
        self.shift += 7;
        Ok((byte < 0x80).then(|| T::from_unsigned(self.bits)))
    }
}

#[cold]
#[inline(never)]
fn overflow(width: u32) -> Error {
    Error::new(ErrorKind::InvalidValue, format_args!("a varint has more than {width} bits"))
}
