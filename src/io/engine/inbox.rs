//! The read buffer: bytes that have arrived and are not yet used. They lie in one pooled chunk,
//! which grows and shrinks with the amount that it holds.

use alloc::vec::Vec;
use core::ops::Range;
use core::{fmt, mem};
use std::sync::{Mutex, PoisonError};

use bytes::Bytes;
#[cfg(feature = "tokio")]
use bytes::buf::Limit;

use crate::Result;
use crate::buffer::{Pool, Region};
use crate::error::error;

/// The smallest read size, and the largest chunk that is kept while the inbox is nearly empty.
const QUIET_READ: usize = 4 << 10;
/// Reads double up to this while the stream keeps filling them.
const BUSY_READ: usize = 64 << 10;

/// What the caller wants from a read. `len` is the total number of unread bytes that it is waiting
/// for, which is always more than the inbox holds.
#[derive(Clone, Copy)]
pub(in crate::io) struct Demand {
    pub(in crate::io) len: usize,
    /// Whether later bytes must stay in the stream.
    pub(in crate::io) exact: bool,
}

impl Demand {
    pub(in crate::io) const ANY: Self = Self { len: usize::MAX, exact: false };
}

pub(in crate::io) struct Inbox {
    /// The unread bytes are `chunk[start..end]`. The chunk is longer than `end` if a blocking read
    /// zeroed more room than it filled.
    chunk: Vec<u8>,
    start: usize,
    end: usize,
    next_read: usize,
    last_read_was_full: bool,
    pool: Pool,
    /// For the lists of the last frame that was borrowed from. The mutex is never locked: it only
    /// keeps the inbox `Sync`.
    arena: Mutex<Region>,
    #[cfg(feature = "tokio")]
    pub(in crate::io) pace: crate::pace::Pace,
}

impl Inbox {
    pub(in crate::io) fn new(pool: &Pool) -> Self {
        Self {
            chunk: Vec::new(),
            start: 0,
            end: 0,
            next_read: QUIET_READ,
            last_read_was_full: false,
            pool: pool.clone(),
            arena: Mutex::new(Region::new(pool.clone())),
            #[cfg(feature = "tokio")]
            pace: crate::pace::Pace::new(),
        }
    }

    #[inline]
    pub(in crate::io) fn len(&self) -> usize {
        self.end - self.start
    }

    #[inline]
    pub(in crate::io) fn unread(&self) -> &[u8] {
        &self.chunk[self.start..self.end]
    }

    /// Marks bytes as read. They stay where they are until the next read or `tidy`.
    #[inline]
    pub(in crate::io) fn consume(&mut self, len: usize) -> Range<usize> {
        self.start += len;
        self.start - len..self.start
    }

    #[inline]
    pub(in crate::io) fn consumed(&self, range: Range<usize>) -> &[u8] {
        &self.chunk[range]
    }

    /// Consumed bytes, and an empty arena for a value that borrows from them.
    #[inline]
    pub(super) fn consumed_with_arena(&mut self, range: Range<usize>) -> (&[u8], &Region) {
        let arena = unlocked(&mut self.arena);
        arena.reset();
        (&self.chunk[range], arena)
    }

    pub(in crate::io) fn move_consumed(&mut self, range: Range<usize>, to: usize) {
        self.chunk.copy_within(range, to);
    }

    /// Turns the chunk into a `Bytes`, so that `len` consumed bytes can be shared without a copy,
    /// and moves the unread bytes to a new chunk. Returns `None` if copying the `len` bytes is
    /// cheaper than that move, or if they would keep a far larger chunk alive.
    pub(super) fn share(&mut self, len: usize) -> Option<Bytes> {
        let is_worth_it = len > self.chunk.capacity() / 4 && len > self.len();
        is_worth_it.then(|| {
            let chunk = self.replace_chunk(self.len());
            self.pool.freeze(chunk)
        })
    }

    /// Gives a large chunk back if it is empty or nearly so.
    #[inline]
    pub(in crate::io) fn tidy(&mut self) {
        self.shrink_below(self.chunk.capacity() / 16);
    }

    #[inline]
    fn shrink_below(&mut self, few: usize) {
        let (len, capacity) = (self.len(), self.chunk.capacity());
        if len <= few.max(QUIET_READ) && capacity > QUIET_READ {
            self.move_to(len);
        }
    }

    #[inline(never)]
    fn move_to(&mut self, size: usize) {
        unlocked(&mut self.arena).release();
        let old = self.replace_chunk(size);
        self.pool.give(old);
    }

    fn replace_chunk(&mut self, size: usize) -> Vec<u8> {
        let mut chunk = if size == 0 { Vec::new() } else { self.pool.take(size.max(QUIET_READ)) };
        chunk.extend_from_slice(self.unread());
        (self.start, self.end) = (0, chunk.len());
        mem::replace(&mut self.chunk, chunk)
    }

    /// Makes room for a read, and returns its size. Beyond `read_size`, a chunk grows only when it
    /// is full, and then at most doubles, so a peer cannot take memory just by claiming a long
    /// frame.
    fn make_room(&mut self, demand: Demand, read_size: usize) -> Result<usize> {
        // The read may wait for long, and an idle link should hold little.
        unlocked(&mut self.arena).release();
        let (len, capacity) = (self.len(), self.chunk.capacity());
        if self.start > 0 && capacity >= read_size {
            if len > 0 {
                self.chunk.copy_within(self.start..self.end, 0);
            }
            (self.start, self.end) = (0, len);
        }
        if capacity < read_size {
            self.move_to(read_size);
        } else if len == capacity {
            let size = demand.len.min(len.saturating_mul(2));
            self.pool.try_grow(&mut self.chunk, size).map_err(|_| {
                error!(MemoryLimit, "the allocator has no memory for {size} bytes of the stream")
            })?;
        }
        let room = self.chunk.capacity() - len;
        Ok(if demand.exact { room.min(demand.len - len) } else { room })
    }

    /// Takes in the `count` bytes that a read put into `room` bytes. It gives `false` if there were
    /// none, which is the end of the stream.
    pub(in crate::io) fn note_read(&mut self, count: usize, room: usize) -> bool {
        self.end += count;
        self.last_read_was_full = count == room;
        let growth = if self.last_read_was_full { count } else { 1 };
        self.next_read = (count + growth).clamp(QUIET_READ, BUSY_READ);
        if count == 0 {
            self.tidy();
        }
        count > 0
    }

    /// Zeroed room for a blocking read, which [`Self::note_read`] must follow.
    pub(in crate::io) fn zeroed_room(&mut self, demand: Demand) -> Result<&mut [u8]> {
        // The chunk is held for as long as the read blocks, so ask for a large one only if more
        // bytes seem to be on their way.
        let is_busy = self.last_read_was_full && self.len() > 0;
        let room = self.make_room(demand, if is_busy { self.next_read } else { QUIET_READ })?;
        if self.chunk.len() < self.end + room {
            self.chunk.resize(self.end + room, 0);
        }
        Ok(&mut self.chunk[self.end..][..room])
    }

    /// Room for an async read, which is not zeroed first. [`Self::note_read`] must follow.
    #[cfg(feature = "tokio")]
    pub(in crate::io) fn unfilled_room(&mut self, demand: Demand) -> Result<Limit<&mut Vec<u8>>> {
        let room = self.make_room(demand, self.next_read)?.min(self.pace.room());
        self.chunk.truncate(self.end);
        Ok(bytes::BufMut::limit(&mut self.chunk, room))
    }

    /// Gives a mostly empty chunk back when a read brings nothing, since the wait may be long.
    #[cfg(feature = "tokio")]
    pub(in crate::io) fn note_stall(&mut self) {
        self.shrink_below(self.chunk.capacity() / 4);
    }
}

#[inline]
fn unlocked(arena: &mut Mutex<Region>) -> &mut Region {
    arena.get_mut().unwrap_or_else(PoisonError::into_inner)
}

impl Drop for Inbox {
    fn drop(&mut self) {
        self.pool.give(mem::take(&mut self.chunk));
    }
}

impl fmt::Debug for Inbox {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut inbox = f.debug_struct("Inbox");
        inbox.field("unread", &self.len()).field("capacity", &self.chunk.capacity()).finish()
    }
}
