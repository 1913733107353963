//! The cursor that reads.

mod lengths;
mod moves;
mod sized;
#[cfg(feature = "std")]
mod stream;

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::limits::{Memory, Nesting};
use super::source::{Slice, Source};
use super::style::{Style, cursor_settings};
use super::{Layout, Magic, Number, Varint, errors, number, varint};
use crate::limits::{depth, stack};
use crate::{ErrorKind, Result};

/// Reads numbers, text and whole layouts from a slice or a stream.
///
/// It starts little-endian, with UTF-8 text and varint prefixes. Slices and streams give the same
/// values and the same errors. After an error the position may be inside the value that failed.
///
/// ```
/// use spanpack::binary::{ByteOrder, Length, Reader};
///
/// let mut reader = Reader::new(b"GIF\x01\x02\x01\x02name\0");
/// reader.expect("GIF")?;
/// assert_eq!(reader.read::<u16>()?, 0x0201);
/// assert_eq!(reader.set_byte_order(ByteOrder::Big).read::<u16>()?, 0x0102);
/// assert_eq!(reader.read_text(Length::Terminated(0))?, "name");
/// reader.finish()?;
/// # Ok::<(), spanpack::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("BinaryReader", "LayoutReader"))]
pub struct Reader<S> {
    pub(super) source: S,
    pub(super) style: Style,
    pub(super) nesting: Nesting,
    pub(super) memory: Memory,
}

/// A place in the input, with all that a reader needs to go on from there.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "tokio"), expect(dead_code, reason = "only `AsyncReader` goes on"))]
pub struct Bookmark {
    pub(super) position: u64,
    pub(super) style: Style,
    pub(super) nesting: Nesting,
}

impl<'a> Reader<Slice<'a>> {
    /// Reads bytes in memory.
    #[inline]
    pub fn new(bytes: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self::over(Slice::new(bytes.as_ref()))
    }

    /// How many bytes are left.
    #[inline]
    pub fn remaining(&self) -> usize {
        self.source.rest.len()
    }

    /// Reads `len` bytes without copying them.
    #[inline]
    pub fn borrow_bytes(&mut self, len: usize) -> Result<&'a [u8]> {
        self.source.borrow(len)
    }
}

/// Evaluates `$read`, counting one level of nesting if `$nests` is true. This is a macro because a
/// closure would cost a debug build an extra stack frame at each level.
macro_rules! read_level {
    ($reader:ident, $type:ty, $nests:expr, $read:expr) => {{
        if const { stack::is_checked_at_each_level::<$type>() } {
            depth::check_room_for_field::<$type>().map_err(|error| error.at($reader.position()))?;
        }
        if !$nests {
            return $read;
        }
        let start = $reader.position();
        $reader.nesting.enter("Reader", start)?;
        let value = $read;
        $reader.nesting.leave();
        value.map_err(|error| error.at(start))
    }};
}

impl<S: Source> Reader<S> {
    #[inline]
    pub(super) fn over(source: S) -> Self {
        let (style, nesting, memory) = Default::default();
        Self { source, style, nesting, memory }
    }

    cursor_settings!();

    /// Sets how many bytes of heap one value may take. The default is the larger of 256 MiB and 32
    /// times the bytes read for that value.
    #[must_use]
    pub fn with_max_memory(mut self, bytes: usize) -> Self {
        self.memory.set_limit(bytes);
        self
    }

    /// The offset of the next byte.
    #[inline]
    pub fn position(&self) -> u64 {
        self.source.position()
    }

    /// Reads a number, a string, a list, a derived struct, or any other [`Layout`].
    #[inline(always)]
    pub fn read<T: Layout>(&mut self) -> Result<T> {
        if T::ALLOCATES { self.budgeted(Self::read_part) } else { self.read_part() }
    }

    /// Reads a 7-bit varint.
    #[inline]
    pub fn read_varint<T: Varint>(&mut self) -> Result<T> {
        let mut decoder = varint::Decoder::default();
        loop {
            let byte = self.source.take(1)?[0];
            match decoder.push(byte) {
                Ok(None) => {}
                Ok(Some(value)) => return Ok(value),
                Err(error) => return Err(error.at(self.position() - 1)),
            }
        }
    }

    /// Reads `len` bytes.
    pub fn read_bytes(&mut self, len: usize) -> Result<Vec<u8>> {
        self.budgeted(|reader| reader.take_for_heap(len).map(<[u8]>::to_vec))
    }

    /// Fills `numbers`, in bulk and without allocating a list.
    #[inline]
    pub fn read_into<T: Number>(&mut self, numbers: &mut [T]) -> Result<()> {
        let bytes = self.source.take(numbers.len() * T::SIZE)?;
        number::load_all(numbers, bytes, self.style.order);
        Ok(())
    }

    /// Consumes `magic`, which must come next. If other bytes come, nothing is consumed, and the
    /// error has the offset of the first byte that differs.
    #[inline]
    pub fn expect(&mut self, magic: impl Magic) -> Result<&mut Self> {
        let magic = magic.spell(self.style.order);
        let magic = magic.as_ref();
        let position = self.position();
        if let Some(differs) = self.first_difference(magic)? {
            let ahead = self.source.ahead();
            return Err(match ahead.get(..=differs) {
                Some(found) => errors::mismatch(position, magic, found),
                None => errors::cut_short(position, magic.len() as u64, differs as u64),
            });
        }
        self.source.take(magic.len())?;
        Ok(self)
    }

    /// Consumes `magic` if it comes next, and says whether it did.
    #[inline]
    pub fn match_magic(&mut self, magic: impl Magic) -> Result<bool> {
        let magic = magic.spell(self.style.order);
        let matches = self.first_difference(magic.as_ref())?.is_none();
        if matches {
            self.source.take(magic.as_ref().len())?;
        }
        Ok(matches)
    }

    /// Whether the input has ended. On a stream this peeks at a byte, and may wait for it.
    #[inline]
    pub fn is_at_end(&mut self) -> Result<bool> {
        Ok(self.source.look(1)?.is_empty())
    }

    /// Checks that the input has ended, and fails if any bytes are left.
    #[inline]
    pub fn finish(&mut self) -> Result<()> {
        if self.is_at_end()? {
            return Ok(());
        }
        Err(errors::at(self.position(), ErrorKind::TrailingBytes, "bytes are left after the value"))
    }

    /// Returns the offset at which the input first differs from `magic`, or `None` if it matches.
    /// It asks for one byte at a time, so that it never waits on a socket once the answer is known.
    #[inline]
    fn first_difference(&mut self, magic: &[u8]) -> Result<Option<usize>> {
        if self.source.ahead().starts_with(magic) {
            return Ok(None);
        }
        for (index, byte) in magic.iter().enumerate() {
            if self.source.look(index + 1)?.get(index) != Some(byte) {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// Reads a part of a larger value. The part is charged to that value's memory budget.
    #[inline(always)]
    pub(super) fn read_part<T: Layout>(&mut self) -> Result<T> {
        read_level!(self, T, T::NESTS, T::read_from(self))
    }

    /// Like `read_part`, but the part is read by `read` and not by its `Layout`.
    #[inline(always)]
    pub(super) fn read_part_by<T>(
        &mut self,
        nests: bool,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        read_level!(self, T, nests, read(self))
    }

    #[inline(always)]
    pub(super) fn bookmark(&self, position: u64) -> Bookmark {
        Bookmark { position, style: self.style, nesting: self.nesting }
    }

    /// Runs `read`, which reads the first of `count` remaining values of `T`. If it fails, the
    /// source is told where that value began, so that an async reader can resume there.
    #[inline(always)]
    pub(super) fn resumably<T: Layout, Output>(
        &mut self,
        count: Option<usize>,
        read: impl FnOnce(&mut Self) -> Result<Output>,
    ) -> Result<Output> {
        // Save the style now, because a hand-written codec that fails may leave it changed.
        let (position, style) = (self.position(), self.style);
        read(self).inspect_err(|_| {
            self.source.stopped_in_values::<T>(Bookmark { style, ..self.bookmark(position) }, count)
        })
    }

    /// Checks that the stack has room for the copies of a `T` that `read` makes, and then runs it.
    #[inline(always)]
    pub(super) fn with_room_for<T, Output>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<Output>,
    ) -> Result<Output> {
        self.nesting.check_room_for::<T>(self.position())?;
        stack::with_copies_of::<T, _>(
            #[inline(always)]
            || read(self),
        )
    }

    /// Runs `read`, and moves its value to the heap.
    #[inline(always)]
    pub(super) fn boxed<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<Box<T>> {
        self.charge(size_of::<T>())?;
        self.with_room_for::<T, _>(|reader| read(reader).map(Box::new))
    }

    /// Gives `read` a fresh budget of memory, unless it is part of a value that has one.
    #[inline(always)]
    pub(super) fn budgeted<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.memory.start;
        if outer.is_none() && self.nesting.level() == 0 {
            (self.memory.start, self.memory.used) = (Some(self.position()), 0);
        }
        let value = read(self);
        self.memory.start = outer;
        value
    }

    /// Counts `bytes` of heap against the memory limit of the value being read.
    #[inline]
    pub(super) fn charge(&mut self, bytes: usize) -> Result<()> {
        self.memory.charge(bytes, self.source.position(), 0)
    }

    /// Consumes `len` bytes that the caller will copy to the heap, and counts them against the
    /// memory limit first.
    #[inline(always)]
    pub(super) fn take_for_heap(&mut self, len: usize) -> Result<&[u8]> {
        self.memory.charge(len, self.source.position(), len)?;
        self.source.take(len)
    }
}
