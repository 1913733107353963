//! The general path's reader.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use bytes::{Buf, Bytes};

use super::graph::Read;
use super::source::Source;
use super::text::masked;
use super::text::utf16::Filling;
use super::{Budget, Options, vec_builder};
use crate::buffer::{LINK_THRESHOLD, Region};
use crate::error::{Counted, error};
use crate::limits::depth::Depth;
use crate::{Error, Result};

/// Reads MemoryPack values from a slice, or from the segments of a `Buf`.
///
/// A hand-written [`Unpack`](crate::Unpack) gets one. Make your own to read several values in a
/// row; they share the limits and one table of circular objects. End with
/// [`finish`](Self::finish): a reader that is just dropped counts as failed, and empties its
/// circular objects so that no cycle leaks.
///
/// ```
/// let mut reader = spanpack::Reader::new(&[7, 2, 0, 0, 0, 1, 3, 9]);
/// assert_eq!(reader.read::<u8>()?, 7);
/// assert_eq!(reader.read::<&[u8]>()?, [1, 3]);
/// assert_eq!(reader.finish()?, 7);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[doc(alias("MemoryPackReader", "PayloadReader"))]
pub struct Reader<'de> {
    pub(super) source: Source<'de>,
    pub(crate) depth: Depth,
    pub(crate) budget: Budget,
    /// The bytes of temporary memory that maps and sets may still use to track their entries while
    /// they are read in place.
    pub(crate) scratch_left: usize,
    max_memory: usize,
    strong_cycles: bool,
    #[cfg(feature = "brotli")]
    pub(crate) decompression: super::allowance::Allowance,
    pub(super) graph: Option<Box<Read>>,
    pub(crate) arena: Option<&'de Region>,
    /// The error of a detour, while the fast path is left.
    pub(super) fault: Option<Error>,
}

impl<'de> Reader<'de> {
    /// A reader of a slice, with the default options. Values may borrow from the slice.
    #[inline]
    pub fn new(bytes: &'de [u8]) -> Self {
        Self::with_options(bytes, Options::DEFAULT)
    }

    /// A reader of a slice. Values may borrow from the slice.
    #[inline]
    pub fn with_options(bytes: &'de [u8], options: &Options) -> Self {
        Self::from_source(Source::from_slice(bytes), options)
    }

    /// A reader of a `Buf` in any number of segments, which it advances. Nothing can borrow from
    /// it.
    pub fn from_buf(buf: &'de mut impl Buf, options: &Options) -> Self {
        Self::from_source(Source::from_segments(buf), options)
    }

    #[inline]
    fn from_source(source: Source<'de>, options: &Options) -> Self {
        masked::detect();
        let max_memory = options.memory_limit(source.remaining());
        Self {
            depth: options.depth(),
            budget: Budget::new(max_memory),
            scratch_left: max_memory,
            max_memory,
            strong_cycles: options.strong_cycles,
            #[cfg(feature = "brotli")]
            decompression: super::allowance::Allowance::new(
                options.max_decompressed_len,
                source.remaining(),
            ),
            graph: None,
            arena: None,
            fault: None,
            source,
        }
    }

    /// The number of bytes read so far.
    #[inline]
    pub fn position(&self) -> usize {
        self.source.position()
    }

    /// The number of bytes left.
    #[inline]
    pub fn remaining(&self) -> usize {
        self.source.remaining()
    }

    /// Fills `bytes` from the input.
    #[inline]
    pub fn read_into(&mut self, bytes: &mut [u8]) -> Result<()> {
        match self.source.take(bytes.len()) {
            Some(taken) => bytes.copy_from_slice(taken),
            None => self.read_across_segments(bytes)?,
        }
        Ok(())
    }

    /// Passes over `len` bytes.
    #[inline]
    pub fn skip(&mut self, len: usize) -> Result<()> {
        match self.source.take(len) {
            Some(_) => Ok(()),
            None => self.each_part(len, &mut |_| ()),
        }
    }

    /// Counts `bytes` against the limit on memory. A hand-written formatter calls it before it
    /// allocates by a number from the input.
    #[inline]
    pub fn charge(&mut self, bytes: usize) -> Result<()> {
        self.budget.memory =
            self.budget.memory.checked_sub(bytes).ok_or_else(|| self.over_budget(bytes))?;
        Ok(())
    }

    /// Runs `read` one level deeper, or fails at the limit on nesting.
    ///
    /// A hand-written formatter of a type that can contain itself must read its contents inside
    /// this call, so that deep input cannot overflow the stack.
    #[inline]
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.enter()?;
        let outcome = read(self);
        self.depth.leave();
        outcome
    }

    /// Accepts what was read, and tells how many bytes that was. Bytes may be left.
    #[inline]
    pub fn finish(mut self) -> Result<usize> {
        self.complete()
    }

    /// Does the work of `finish` without consuming the reader.
    #[inline]
    pub(crate) fn complete(&mut self) -> Result<usize> {
        self.take_fault()?;
        if let Some(graph) = &mut self.graph {
            graph.accept(self.depth.max_levels(), self.strong_cycles)?;
        }
        Ok(self.position())
    }

    #[inline]
    pub(crate) fn enter(&mut self) -> Result<()> {
        self.depth.enter("Options").map_err(|error| self.here(error))
    }

    /// Gives an error this position, unless it has one.
    #[cold]
    pub(crate) fn here(&self, error: Error) -> Error {
        error.at(self.position() as u64)
    }

    #[inline]
    pub(crate) fn read_array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = [0; N];
        self.read_into(&mut bytes).map(|()| bytes)
    }

    /// The next byte, which stays unread.
    #[inline]
    pub(crate) fn peek(&mut self) -> Result<u8> {
        self.span().first().copied().ok_or_else(|| self.ended(1))
    }

    /// The contiguous bytes ahead. The slice is empty only at the end of the input.
    #[inline]
    pub(crate) fn span(&mut self) -> &[u8] {
        self.source.refill();
        self.source.span()
    }

    /// Fails unless `len` bytes are left.
    #[inline]
    pub(crate) fn require(&self, len: usize) -> Result<()> {
        if len <= self.remaining() { Ok(()) } else { Err(self.ended(len)) }
    }

    /// Takes bytes if they are contiguous.
    #[inline]
    pub(crate) fn take_contiguous(&mut self, len: usize) -> Option<&[u8]> {
        self.source.take(len)
    }

    /// Takes bytes that stay borrowed for as long as the input lives. Returns `None` if the input
    /// is in segments.
    #[inline]
    pub(crate) fn lend(&mut self, len: usize) -> Result<Option<&'de [u8]>> {
        self.require(len).map(|()| self.source.lend(len))
    }

    pub(crate) fn can_lend(&self) -> bool {
        self.source.can_lend()
    }

    /// Appends `len` bytes, which the caller has charged, to `bytes`.
    pub(crate) fn read_to_vec(&mut self, len: usize, bytes: &mut Vec<u8>) -> Result<()> {
        self.require(len)?;
        self.reserve(bytes, len)?;
        self.each_part(len, &mut |part| bytes.extend_from_slice(part))
    }

    /// Reads `len` bytes, which the caller has charged, without a copy if the input allows it.
    pub(crate) fn read_shared(&mut self, len: usize) -> Result<Bytes> {
        let shared = if len >= LINK_THRESHOLD { self.source.take_shared(len) } else { None };
        if let Some(shared) = shared {
            return Ok(shared);
        }
        let mut bytes = Vec::new();
        self.read_to_vec(len, &mut bytes).map(|()| bytes.into())
    }

    /// Moves the bytes that are left, which the caller has charged, to `arena`.
    pub(crate) fn copy_to_arena<'a>(&mut self, arena: &'a Region) -> Result<&'a [u8]> {
        let len = self.remaining();
        let mut copy = Filling::new(arena.allocate(len).ok_or_else(|| self.out_of_memory())?);
        self.each_part(len, &mut |part| copy.push(part)).map(|()| copy.into_bytes())
    }

    /// Makes room for `more` elements, which the caller has charged. It can still fail, because the
    /// memory limit may be higher than what the allocator can give.
    #[inline]
    pub(crate) fn reserve<T>(&self, list: &mut Vec<T>, more: usize) -> Result<()> {
        vec_builder::reserve_exact(list, more).ok_or_else(|| self.out_of_memory())
    }

    #[cold]
    pub(crate) fn out_of_memory(&self) -> Error {
        self.here(error!(MemoryLimit, "the allocator has no memory for this value"))
    }

    /// Shows `visit` the next `len` bytes, a segment at a time.
    #[inline(never)]
    pub(crate) fn each_part(&mut self, len: usize, visit: &mut dyn FnMut(&[u8])) -> Result<()> {
        self.require(len)?;
        let mut left = len;
        while left > 0 {
            let now = self.span().len().min(left);
            if now == 0 {
                return Err(
                    self.here(error!(UnexpectedEnd, "the `Buf` has fewer bytes than it claims"))
                );
            }
            visit(self.source.take(now).unwrap_or_default());
            left -= now;
        }
        Ok(())
    }

    #[cold]
    fn read_across_segments(&mut self, mut bytes: &mut [u8]) -> Result<()> {
        self.each_part(bytes.len(), &mut |part| bytes::BufMut::put_slice(&mut bytes, part))
    }

    /// Runs `read` on other bytes, such as decompressed ones, under this reader's limits and with
    /// its circular objects.
    #[cfg(any(feature = "brotli", feature = "schema"))]
    pub(crate) fn within<'inner, T>(
        &mut self,
        bytes: &'inner [u8],
        read: impl FnOnce(&mut Reader<'inner>) -> Result<T>,
    ) -> Result<T> {
        let mut inner = Reader {
            source: Source::from_slice(bytes),
            graph: self.graph.take(),
            arena: None,
            fault: None,
            ..*self
        };
        let outcome = read(&mut inner).and_then(|value| match inner.remaining() {
            0 => Ok(value),
            left => {
                let left = Counted(left, "byte");
                Err(inner.here(error!(
                    TrailingBytes,
                    "the decompressed data has {left} after the value"
                )))
            }
        });
        self.budget = inner.budget;
        #[cfg(feature = "brotli")]
        {
            self.decompression = inner.decompression;
        }
        self.graph = inner.graph.take();
        outcome
    }

    #[cold]
    #[inline(never)]
    fn ended(&self, needed: usize) -> Error {
        let (needed, left) = (Counted(needed, "byte"), self.remaining());
        self.here(error!(
            UnexpectedEnd,
            "the input ends too soon: the value needs {needed}, with {left} left"
        ))
    }

    #[cold]
    #[inline(never)]
    fn over_budget(&self, bytes: usize) -> Error {
        let (bytes, limit) = (Counted(bytes, "more byte"), self.max_memory);
        self.here(error!(
            MemoryLimit,
            "allocating {bytes} passes the memory limit of {limit}; `Options::with_max_memory` raises it"
        ))
    }
}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut reader = f.debug_struct("Reader");
        reader.field("position", &self.position()).field("remaining", &self.remaining());
        reader.finish_non_exhaustive()
    }
}
