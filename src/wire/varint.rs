//! MemoryPack's varints: a small value, or a type code and then a number of that type.

use core::ops::Deref;

use bytes::BufMut;

use super::{Reader, Writer};
use crate::Result;
use crate::error::error;

/// The largest value that takes one byte.
pub(super) const MAX_SINGLE: usize = 127;
const MIN_SINGLE: i128 = -120;

const U8: u8 = 0x87;
const I8: u8 = 0x86;
const U16: u8 = 0x85;
const I16: u8 = 0x84;
const U32: u8 = 0x83;
const I32: u8 = 0x82;
const U64: u8 = 0x81;
const I64: u8 = 0x80;

/// An integer of 8 to 64 bits. Its type, as in C#, decides the varint form that is written.
pub trait Varint: Copy + Into<i128> + TryFrom<i128> {
    /// The type codes that C# tries for this type, in order.
    const CODES: &[u8];
}

macro_rules! varints {
    ($($integer:ty => $codes:expr,)*) => {$(
        impl Varint for $integer {
            const CODES: &[u8] = &$codes;
        }
    )*};
}

varints! {
    u8 => [U8],
    u16 => [U16],
    u32 => [U16, U32],
    u64 => [U16, U32, U64],
    i8 => [I8],
    i16 => [I8, I16],
    i32 => [I8, I16, I32],
    i64 => [I8, I16, I32, I64],
}

const fn width(code: u8) -> usize {
    1 << ((U8 - code) / 2)
}

/// What the low bytes of `value` mean after this type code.
fn as_type(code: u8, value: i128) -> i128 {
    let unused = 128 - 8 * width(code);
    let is_signed = code % 2 == 0;
    if is_signed {
        value << unused >> unused
    } else {
        ((value as u128) << unused >> unused) as i128
    }
}

pub(super) struct Encoded {
    bytes: [u8; 9],
    len: usize,
}

impl Deref for Encoded {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[..self.len]
    }
}

#[inline]
pub(super) fn encode<T: Varint>(value: T) -> Encoded {
    let value: i128 = value.into();
    let mut bytes = [value as u8; 9];
    if (MIN_SINGLE..=MAX_SINGLE as i128).contains(&value) {
        return Encoded { bytes, len: 1 };
    }
    let fitting = T::CODES.iter().copied().find(|&code| as_type(code, value) == value);
    bytes[0] = fitting.unwrap_or(I64);
    bytes[1..].copy_from_slice(&(value as u64).to_le_bytes());
    Encoded { bytes, len: 1 + width(bytes[0]) }
}

/// The bytes that a member's length takes. C# writes it as an `int`.
#[inline(always)]
pub(crate) const fn length_size(len: usize) -> usize {
    match len {
        ..=MAX_SINGLE => 1,
        _ if len <= i16::MAX as usize => 1 + width(I16),
        _ => 1 + width(I32),
    }
}

/// Writes a member's length, which fits an `i32`, at the start of `bytes`, and tells how many it
/// took.
#[inline(always)]
pub(super) fn write_length(len: usize, bytes: &mut [u8]) -> usize {
    let ([a, b, c, d], size) = ((len as u32).to_le_bytes(), length_size(len));
    match size {
        1 => bytes[0] = a,
        3 => bytes[..3].copy_from_slice(&[I16, a, b]),
        _ => bytes[..5].copy_from_slice(&[I32, a, b, c, d]),
    }
    size
}

/// Reads a member's length that is under 2¹⁵ from the start of `bytes`, and returns it with the
/// bytes after it.
#[inline(always)]
pub(super) fn split_short_length(bytes: &[u8]) -> Option<(u16, &[u8])> {
    match *bytes {
        [len @ ..0x80, ref rest @ ..] => Some((len.into(), rest)),
        [I16, low, high @ ..0x80, ref rest @ ..] => Some((u16::from_le_bytes([low, high]), rest)),
        _ => None,
    }
}

impl<B: BufMut> Writer<'_, B> {
    /// Writes an integer of 8 to 64 bits as C#'s `WriteVarInt` does for the same type.
    pub fn write_varint(&mut self, value: impl Varint) -> Result<()> {
        self.write_bytes(&encode(value))
    }
}

impl Reader<'_> {
    /// Reads a varint of any form into an integer of 8 to 64 bits that can hold it.
    #[inline]
    pub fn read_varint<T: Varint>(&mut self) -> Result<T> {
        let start = self.position();
        let [first] = self.read_array()?;
        let value = match first {
            I64..=U8 => self.read_varint_body(first)?,
            _ => i128::from(first as i8),
        };
        T::try_from(value).map_err(|_| out_of_range(value, core::any::type_name::<T>(), start))
    }

    #[inline(never)]
    fn read_varint_body(&mut self, code: u8) -> Result<i128> {
        let mut bytes = [0; 16];
        self.read_into(&mut bytes[..width(code)])?;
        Ok(as_type(code, i128::from_le_bytes(bytes)))
    }
}

#[cold]
fn out_of_range(value: i128, type_name: &str, start: usize) -> crate::Error {
    error!(InvalidValue, "the varint {value} does not fit `{type_name}`").at(start as u64)
}
