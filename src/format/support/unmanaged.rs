//! Unmanaged structs, whose fields lie at offsets.

use bytes::BufMut;

use super::{Name, named};
use crate::error::error;
use crate::format::{Pack, Shape, Unpack};
use crate::wire::{FastReader, FastWriter, Reader, Writer};
use crate::{Error, Result};

/// Writes zeros up to `offset` in the unmanaged value that began at `start`.
#[inline]
pub fn pad<B: BufMut>(writer: &mut Writer<'_, B>, start: usize, offset: usize) -> Result<()> {
    let padding = (start + offset).checked_sub(writer.position());
    writer.write_zeros(padding.ok_or_else(larger_than_shape)?)
}

/// Skips up to `offset` in the unmanaged value that began at `start`.
#[inline]
pub fn skip_padding(reader: &mut Reader<'_>, start: usize, offset: usize) -> Result<()> {
    let padding = (start + offset).checked_sub(reader.position());
    reader.skip(padding.ok_or_else(|| reader.here(larger_than_shape()))?)
}

#[cold]
fn larger_than_shape() -> Error {
    error!(InvalidLength, "a hand-written formatter took more bytes than its `SHAPE` says")
}

/// Writes a field of an unmanaged value into that value's zeroed bytes.
#[inline(always)]
pub fn put_at<T: Pack + ?Sized>(image: &mut [u8], offset: usize, value: &T) -> Option<()> {
    FastWriter::run_over(
        image.get_mut(offset..)?,
        #[inline(always)]
        |out| value.pack_fast(out),
    )
}

/// Reads a field of the unmanaged value that is next, and does not move.
#[inline(always)]
pub fn get_at<'de, T: Unpack<'de>>(input: &mut FastReader<'_, 'de>, offset: usize) -> Option<T> {
    input.peek_at(
        offset,
        #[inline(always)]
        |input| T::unpack_fast(input),
    )
}

/// Whether a type can be a field of an unmanaged struct.
pub const fn is_unmanaged(shape: Shape) -> bool {
    shape.is_unmanaged()
}

/// Checks that the input has all `size` bytes of an unmanaged value, and returns its position.
#[inline]
pub fn begin_unmanaged(reader: &Reader<'_>, size: usize, name: Name) -> Result<usize> {
    named(reader.require(size).map(|()| reader.position()), name)
}

/// Returns the witness of a `pod` struct unchanged. The shape is an argument only because
/// evaluating it runs the compile-time checks of the struct's layout.
pub const fn checked_witness<W: Copy>(witness: W, _checked: Shape) -> W {
    witness
}

/// Reads a Pod value.
#[inline]
pub fn read_pod<T: bytemuck::Pod>(reader: &mut Reader<'_>) -> Result<T> {
    let mut value = T::zeroed();
    reader.read_into(bytemuck::bytes_of_mut(&mut value)).map(|()| value)
}
