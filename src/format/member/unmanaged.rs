//! Unmanaged structs, whose fields lie at offsets.

use bytes::BufMut;

use super::{Name, named};
use crate::error::error;
use crate::format::{Pack, Shape, Unpack};
use crate::wire::{Input, Reader, Span, Writer};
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
    Span::over(
        image.get_mut(offset..)?,
        #[inline(always)]
        |span| value.pack_flat(span),
    )
}

/// Reads a field of the unmanaged value that is next, and does not move.
#[inline(always)]
pub fn get_at<'de, T: Unpack<'de>>(input: &mut Input<'_, 'de>, offset: usize) -> Option<T> {
    input.peek_at(
        offset,
        #[inline(always)]
        |input| T::unpack_flat(input),
    )
}

/// Whether a type can be a field of an unmanaged struct.
pub const fn is_unmanaged(shape: Shape) -> bool {
    shape.is_unmanaged()
}

/// Checks that an unmanaged value is whole, and gives its position.
#[inline]
pub fn begin_unmanaged(reader: &Reader<'_>, size: usize, name: Name) -> Result<usize> {
    named(reader.require(size).map(|()| reader.position()), name)
}

/// The witness of a `pod` struct. Asking for its shape runs the checks of its layout.
pub const fn pod_image<T: bytemuck::Pod>(_checked: Shape) -> Option<crate::wire::Image<T>> {
    crate::wire::Image::POD
}

/// Reads a Pod value.
#[inline]
pub fn read_pod<T: bytemuck::Pod>(reader: &mut Reader<'_>) -> Result<T> {
    let mut value = T::zeroed();
    reader.read_into(bytemuck::bytes_of_mut(&mut value)).map(|()| value)
}
