//! The cursor that writes.

mod lengths;
mod moves;
mod sized;
#[cfg(feature = "std")]
mod stream;

use alloc::vec::Vec;
use core::borrow::BorrowMut;

use super::limits::Nesting;
use super::sink::{Growing, Sink, Slice};
use super::style::{Style, cursor_settings};
use super::{Varint, WriteLayout, varint};
use crate::Result;

/// Writes numbers, text and whole layouts to a growing buffer, a slice or a stream.
///
/// It starts little-endian, with UTF-8 text, varint prefixes and a fill byte of 0. Writes chain.
/// After an error, a part of the value that failed may have been written.
///
/// ```
/// use spanpack::binary::Writer;
///
/// let mut writer = Writer::new();
/// writer.write(9u8)?.write([3u8, 2, 1])?.write(2i16)?;
/// assert_eq!(writer.into_inner(), [9, 3, 2, 1, 2, 0]);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("BinaryWriter", "LayoutWriter"))]
pub struct Writer<S = Growing> {
    pub(super) sink: S,
    pub(super) style: Style,
    nesting: Nesting,
    fill: u8,
    max_padding: u64,
}

impl Writer {
    /// Writes to a new buffer.
    #[inline]
    pub fn new() -> Self {
        Self::from_vec(Vec::new())
    }
}

impl Default for Writer {
    fn default() -> Self {
        Self::new()
    }
}

impl<B: BorrowMut<Vec<u8>>> Writer<Growing<B>> {
    /// Appends to a `Vec<u8>` or a `&mut Vec<u8>`. Positions count from its first byte.
    #[inline]
    pub fn from_vec(buffer: B) -> Self {
        Self::over(Growing::new(buffer))
    }

    /// The whole buffer, wherever the position is.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        self.sink.buffer.borrow()
    }

    /// Gives the buffer back.
    #[inline]
    pub fn into_inner(self) -> B {
        self.sink.buffer
    }
}

impl<'a> Writer<Slice<'a>> {
    /// Writes over a slice, from its start. A write past its end is an error.
    #[inline]
    pub fn from_slice(bytes: &'a mut [u8]) -> Self {
        Self::over(Slice { bytes, position: 0 })
    }

    /// How many bytes there is room for.
    #[inline]
    pub fn remaining(&self) -> usize {
        self.sink.bytes.len() - self.sink.position
    }

    /// The part of the slice before the position.
    #[inline]
    pub fn into_written(self) -> &'a mut [u8] {
        &mut self.sink.bytes[..self.sink.position]
    }
}

/// Evaluates `$write`, counting one level of nesting if `$nests` is true. This is a macro because a
/// closure would cost a debug build an extra stack frame at each level.
macro_rules! write_level {
    ($writer:ident, $nests:expr, $write:expr) => {{
        if !$nests {
            return $write;
        }
        let start = $writer.position();
        $writer.nesting.enter("Writer", start)?;
        let written = $write;
        $writer.nesting.leave();
        written.map_err(|error| error.at(start))
    }};
}

impl<S: Sink> Writer<S> {
    #[inline]
    fn over(sink: S) -> Self {
        let (style, nesting) = Default::default();
        Self { sink, style, nesting, fill: 0, max_padding: 16 << 20 }
    }

    cursor_settings!();

    /// Starts with this byte for padding, and for the gap that a jump past the end leaves.
    #[must_use]
    pub fn with_fill(mut self, byte: u8) -> Self {
        self.fill = byte;
        self
    }

    /// Changes the fill byte from here on.
    pub fn set_fill(&mut self, byte: u8) -> &mut Self {
        self.fill = byte;
        self
    }

    /// Sets how many bytes one pad, jump or padded text may fill. The default is 16 MiB.
    #[must_use]
    pub fn with_max_padding(mut self, bytes: u64) -> Self {
        self.max_padding = bytes;
        self
    }

    /// The offset of the next byte.
    #[inline]
    pub fn position(&self) -> u64 {
        self.sink.position()
    }

    /// Writes a number, a string, a list or a derived struct, by value or by reference.
    ///
    /// An array has no prefix. A slice or a `Vec` has one, even of bytes: for bare bytes, use
    /// [`write_bytes`](Self::write_bytes).
    #[inline(always)]
    pub fn write<T: WriteLayout>(&mut self, value: T) -> Result<&mut Self> {
        self.write_part(&value)?;
        Ok(self)
    }

    /// Writes bytes as they are, with no prefix.
    #[inline(always)]
    pub fn write_bytes(&mut self, bytes: impl AsRef<[u8]>) -> Result<&mut Self> {
        self.sink.put(bytes.as_ref())?;
        Ok(self)
    }

    /// Writes a 7-bit varint.
    #[inline]
    pub fn write_varint(&mut self, value: impl Varint) -> Result<&mut Self> {
        match value.to_unsigned() {
            small @ ..0x80 => self.write_bytes([small as u8]),
            _ => self.write_bytes(varint::encode(value)),
        }
    }

    #[inline(always)]
    pub(super) fn write_part<T: WriteLayout + ?Sized>(&mut self, value: &T) -> Result<()> {
        write_level!(self, T::NESTS, value.write_to(self))
    }

    /// Like `write_part`, but the part is written by `write` and not by its `WriteLayout`.
    #[inline(always)]
    pub(super) fn write_part_by(
        &mut self,
        nests: bool,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        write_level!(self, nests, write(self))
    }
}
