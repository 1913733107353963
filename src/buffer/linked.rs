//! The linked buffer and the upkeep of its chunks.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::{fmt, mem};

use bytes::Bytes;

use super::Pool;
use super::size_class::LARGEST_CHUNK;

const FIRST_CHUNK: usize = 4 << 10;

pub(super) type SegmentList = VecDeque<Segment>;

/// A part of the buffer that takes no more bytes. It is never empty.
pub(super) enum Segment {
    Pooled(Vec<u8>),
    Shared(Bytes),
}

impl Segment {
    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        match self {
            Self::Pooled(chunk) => chunk,
            Self::Shared(bytes) => bytes,
        }
    }
}

/// A queue of bytes in pooled chunks, which are linked and never regrown or copied.
///
/// Chunks double from 4 KiB to 1 MiB, and go back to their [`Pool`] when they have been read or the
/// buffer is dropped. It is a [`BufMut`](bytes::BufMut) and a [`Buf`](bytes::Buf). A large
/// [`Bytes`] that is `put` into it is linked in without a copy.
///
/// ```
/// use spanpack::buffer::LinkedBuffer;
/// use spanpack::bytes::{Buf, BufMut};
///
/// let mut buffer = LinkedBuffer::new();
/// buffer.put_u8(9);
/// spanpack::serialize_buf(&mut buffer, &7u16)?;
/// assert_eq!(buffer.to_vec(), [9, 7, 0]);
/// assert_eq!(buffer.get_u8(), 9);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[derive(Default)]
pub struct LinkedBuffer {
    /// The segments before the tail. A buffer that has only ever had one chunk has no list.
    #[allow(
        clippy::box_collection,
        reason = "one word is quicker to make, and fits a slot of the pool"
    )]
    sealed: Option<Box<SegmentList>>,
    /// The total length of the segments in `sealed`, including bytes that have already been read.
    pub(super) sealed_len: usize,
    /// The chunk being written, which follows `sealed`.
    pub(super) tail: Vec<u8>,
    /// How many bytes have been read from the first segment, or from the tail if there is none.
    pub(super) read: usize,
    pub(super) pool: Pool,
}

impl LinkedBuffer {
    /// An empty buffer on the shared pool. It takes no chunk until it is written to.
    pub const fn new() -> Self {
        Self::with_pool(Pool::shared())
    }

    /// An empty buffer on this pool.
    pub const fn with_pool(pool: Pool) -> Self {
        Self { sealed: None, sealed_len: 0, tail: Vec::new(), read: 0, pool }
    }

    /// The number of unread bytes.
    #[inline]
    pub fn len(&self) -> usize {
        self.sealed_len + self.tail.len() - self.read
    }

    /// Whether there are no unread bytes.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Iterates over the unread bytes, one contiguous slice at a time. No slice is empty.
    pub fn chunks(&self) -> impl Iterator<Item = &[u8]> {
        let mut read = self.read;
        let all = self
            .sealed
            .iter()
            .flat_map(|list| list.iter())
            .map(Segment::bytes)
            .chain([&self.tail[..]]);
        all.map(move |chunk| &chunk[mem::take(&mut read)..]).filter(|chunk| !chunk.is_empty())
    }

    /// Copies the unread bytes to a `Vec` of exactly their size.
    pub fn to_vec(&self) -> Vec<u8> {
        let mut copy = Vec::with_capacity(self.len());
        self.chunks().for_each(|chunk| copy.extend_from_slice(chunk));
        copy
    }

    /// Empties the buffer. It keeps its largest chunk for later writes, and returns the others to
    /// the pool.
    #[inline]
    pub fn clear(&mut self) {
        if self.has_segments() {
            self.give_back_sealed();
        }
        self.tail.clear();
        self.read = 0;
    }

    /// Removes all segments, keeps the largest chunk as the tail, and returns the rest to the pool.
    /// Among chunks of equal size it keeps the earliest, so that the next message of the same size
    /// reuses the same memory.
    #[inline(never)]
    fn give_back_sealed(&mut self) {
        while let Some(segment) = self.pop_last_segment() {
            if let Segment::Pooled(mut chunk) = segment {
                if chunk.capacity() >= self.tail.capacity() {
                    mem::swap(&mut chunk, &mut self.tail);
                }
                self.pool.give(chunk);
            }
        }
    }

    /// Keeps the first `len` unread bytes and drops the rest.
    pub fn truncate(&mut self, len: usize) {
        if len == 0 {
            return self.clear();
        }
        let end = self.read.saturating_add(len);
        while end < self.sealed_len {
            self.pool.give(mem::take(&mut self.tail));
            let Some(last) = self.pop_last_segment() else { break };
            match last {
                Segment::Pooled(chunk) => self.tail = chunk,
                Segment::Shared(bytes) if end > self.sealed_len => {
                    self.seal(Segment::Shared(bytes.slice(..end - self.sealed_len)));
                }
                Segment::Shared(_) => {}
            }
        }
        self.tail.truncate(end - self.sealed_len);
    }

    /// Overwrites unread bytes from `offset` on, for example to fill in a length that is known only
    /// afterwards. The old bytes must be in the buffer's own chunks, not in a linked `Bytes`.
    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn overwrite(&mut self, offset: usize, bytes: &[u8]) {
        match (self.read + offset).checked_sub(self.sealed_len) {
            Some(start) => self.tail[start..start + bytes.len()].copy_from_slice(bytes),
            None => self.overwrite_sealed(self.read + offset, bytes),
        }
    }

    /// Overwrites a range that starts before the tail. It walks the segments from the back, so the
    /// cost depends on the size of the last message and not on that of the whole queue.
    #[cfg(feature = "std")]
    #[cold]
    fn overwrite_sealed(&mut self, start: usize, bytes: &[u8]) {
        let patch = |chunk: &mut [u8], chunk_start: usize| {
            let from = start.max(chunk_start);
            let to = (start + bytes.len()).min(chunk_start + chunk.len());
            if from < to {
                chunk[from - chunk_start..to - chunk_start]
                    .copy_from_slice(&bytes[from - start..to - start]);
            }
        };
        let mut chunk_start = self.sealed_len;
        patch(&mut self.tail, chunk_start);
        for segment in self.sealed.iter_mut().flat_map(|list| list.iter_mut()).rev() {
            chunk_start -= segment.bytes().len();
            if let Segment::Pooled(chunk) = segment {
                patch(chunk, chunk_start);
            }
            if chunk_start <= start {
                break;
            }
        }
    }

    /// Empties the buffer, and returns all its chunks and its segment list to the pool.
    #[inline]
    fn release(&mut self) {
        if self.sealed.is_some() {
            self.give_back_segment_list();
        }
        self.read = 0;
        self.pool.give(mem::take(&mut self.tail));
    }

    #[inline(never)]
    fn give_back_segment_list(&mut self) {
        let Some(mut list) = self.sealed.take() else { return };
        self.sealed_len = 0;
        while let Some(segment) = list.pop_back() {
            if let Segment::Pooled(chunk) = segment {
                self.pool.give(chunk);
            }
        }
        self.pool.give_segment_list(list);
    }

    /// If the buffer is empty, swaps any larger storage for one small chunk. Keeping that chunk
    /// saves a connection that sends one message at a time from going to the pool for each.
    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn shrink_if_empty(&mut self) {
        const IDLE_CHUNK: usize = 2 << 10;
        if self.is_empty() && (self.tail.capacity() > IDLE_CHUNK || self.sealed.is_some()) {
            self.release();
            self.tail = self.pool.take(IDLE_CHUNK);
        }
    }

    /// Seals the tail as a segment and starts a new tail. The new one has room for `wanted` bytes,
    /// unless that is more than the largest chunk size.
    #[inline(always)]
    pub(super) fn grow(&mut self, wanted: usize) {
        if self.tail.capacity() == 0 && wanted <= FIRST_CHUNK {
            self.take_first_chunk()
        } else {
            self.take_next_chunk(wanted)
        }
    }

    /// This is separate from `take_next_chunk` so that its size class is a compile-time constant.
    #[inline(never)]
    fn take_first_chunk(&mut self) {
        // The old tail has no allocation, so forgetting it leaks nothing.
        let chunk = self.pool.take(FIRST_CHUNK);
        mem::forget(mem::replace(&mut self.tail, chunk));
    }

    #[cold]
    #[inline(never)]
    fn take_next_chunk(&mut self, wanted: usize) {
        let size = (2 * self.tail.capacity()).max(wanted).clamp(FIRST_CHUNK, LARGEST_CHUNK);
        self.seal_tail();
        self.tail = self.pool.take(size);
    }

    pub(super) fn seal_tail(&mut self) {
        match mem::take(&mut self.tail) {
            chunk if chunk.is_empty() => self.pool.give(chunk),
            chunk => self.seal(Segment::Pooled(chunk)),
        }
    }

    pub(super) fn seal(&mut self, segment: Segment) {
        self.sealed_len += segment.bytes().len();
        self.sealed.get_or_insert_with(|| self.pool.take_segment_list()).push_back(segment);
    }

    /// Whether any bytes lie before the tail.
    #[inline]
    pub(super) fn has_segments(&self) -> bool {
        self.sealed_len > 0
    }

    #[inline]
    pub(super) fn first_segment(&self) -> Option<&Segment> {
        self.sealed.as_ref()?.front()
    }

    fn pop_last_segment(&mut self) -> Option<Segment> {
        self.sealed.as_mut()?.pop_back().inspect(|last| self.sealed_len -= last.bytes().len())
    }

    pub(super) fn drop_first_segment(&mut self) {
        let Some(first) = self.sealed.as_mut().and_then(|list| list.pop_front()) else { return };
        self.sealed_len -= first.bytes().len();
        self.read = 0;
        if let Segment::Pooled(chunk) = first {
            self.pool.give(chunk);
        }
    }
}

impl Drop for LinkedBuffer {
    #[inline]
    fn drop(&mut self) {
        self.release();
    }
}

impl fmt::Debug for LinkedBuffer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut buffer = f.debug_struct("LinkedBuffer");
        buffer.field("len", &self.len()).field("chunks", &self.chunks().count()).finish()
    }
}
