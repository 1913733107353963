//! The handle to a pool of chunks.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::sync::atomic::Ordering::Relaxed;

use super::handle::{self, Handle};
use super::linked::SegmentList;
use super::size_class::{LARGEST_CHUNK, SizeClass};
use super::store::ChunkStore;

/// A lock-free store of byte chunks, bounded in bytes. Clones are handles to the same store.
///
/// Chunk sizes are the powers of two from 256 bytes to 1 MiB. A returned chunk is freed if keeping
/// it would exceed the bound. Each thread has its own slot for one chunk of every size. These slots
/// count against the bound, and any thread can trim them.
///
/// ```
/// use spanpack::buffer::{LinkedBuffer, Pool};
///
/// let pool = Pool::new(4 << 20);
/// let mut buffer = LinkedBuffer::with_pool(pool.clone());
/// spanpack::serialize_buf(&mut buffer, "hello")?;
/// drop(buffer);
/// assert_eq!(pool.stats().kept_bytes, 4096);
/// pool.trim_to(0);
/// assert_eq!(pool.stats().kept_bytes, 0);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Pool {
    /// `None` is the shared pool, whose handles need no reference count.
    own: Option<Handle>,
}

/// A snapshot of a [`Pool`]'s counters. Other threads may change them while they are being read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PoolStats {
    /// The bytes that the pool currently keeps for reuse.
    pub kept_bytes: usize,
    /// Chunks that were allocated because the pool had none of the size.
    pub allocated_chunks: usize,
    /// Chunks that were freed on their return because the pool was full.
    pub discarded_chunks: usize,
}

impl Pool {
    /// A pool of your own, which keeps at most `max_bytes`.
    ///
    /// Keep the returned handle alive for as long as threads clone the pool, as they do for each
    /// buffer. While it lives, the threads use separate reference counts and do not contend.
    pub fn new(max_bytes: usize) -> Self {
        Self { own: Some(handle::new(max_bytes)) }
    }

    /// The pool of the whole process, which keeps at most 32 MiB, or nothing without `std`.
    pub const fn shared() -> Self {
        Self { own: None }
    }

    /// Returns the pool's current statistics.
    pub fn stats(&self) -> PoolStats {
        self.store().map_or_else(PoolStats::default, |store| PoolStats {
            kept_bytes: store.kept_bytes(),
            allocated_chunks: store.allocated.load(Relaxed),
            discarded_chunks: store.discarded.load(Relaxed),
        })
    }

    /// Frees idle chunks, the largest first, until the pool keeps at most `bytes`.
    pub fn trim_to(&self, bytes: usize) {
        if let Some(store) = self.store() {
            store.trim_to(bytes);
        }
    }

    #[inline]
    fn store(&self) -> Option<&ChunkStore> {
        self.own.as_deref().or_else(shared_store)
    }

    /// Returns an empty chunk with room for `at_least` bytes. A request above the largest size
    /// class gets a newly allocated `Vec`.
    #[inline(always)]
    pub(crate) fn take(&self, at_least: usize) -> Vec<u8> {
        match (SizeClass::holding(at_least), self.store()) {
            (Some(class), Some(store)) => store.take(class),
            (class, _) => Vec::with_capacity(class.map_or(at_least, SizeClass::size)),
        }
    }

    /// Returns a chunk to the pool. Any `Vec` is accepted, but it is freed unless its capacity is
    /// exactly that of a size class.
    #[inline]
    pub(crate) fn give(&self, chunk: Vec<u8>) {
        if let Some(class) = SizeClass::of(chunk.capacity()) {
            if let Some(store) = self.store() {
                store.give(class, chunk);
            }
        }
    }

    /// Makes room for `more` bytes in a chunk that has to stay contiguous. If the chunk has to
    /// grow, its capacity at least doubles.
    pub(crate) fn reserve(&self, chunk: &mut Vec<u8>, more: usize) {
        if chunk.capacity() - chunk.len() >= more {
            return;
        }
        if chunk.capacity() > LARGEST_CHUNK {
            return chunk.reserve(more);
        }
        self.move_to_larger(chunk, chunk.len().saturating_add(more).max(2 * chunk.capacity()));
    }

    /// Grows a chunk so that it can hold `size` bytes in total. Above the largest size class, it
    /// asks for exactly that capacity and no more.
    #[cfg(feature = "std")]
    pub(crate) fn try_grow(
        &self,
        chunk: &mut Vec<u8>,
        size: usize,
    ) -> Result<(), alloc::collections::TryReserveError> {
        if chunk.capacity() > LARGEST_CHUNK {
            return chunk.try_reserve_exact(size - chunk.len());
        }
        self.move_to_larger(chunk, size);
        Ok(())
    }

    fn move_to_larger(&self, chunk: &mut Vec<u8>, size: usize) {
        let mut larger = self.take(size);
        larger.extend_from_slice(chunk);
        self.give(core::mem::replace(chunk, larger));
    }

    /// An empty list of segments, so that a fresh buffer links chunks without allocating.
    pub(super) fn take_segment_list(&self) -> Box<SegmentList> {
        self.store()
            .and_then(ChunkStore::take_segment_list)
            .unwrap_or_else(ChunkStore::new_segment_list)
    }

    pub(super) fn give_segment_list(&self, list: Box<SegmentList>) {
        if let Some(store) = self.store() {
            store.give_segment_list(list);
        }
    }
}

#[cfg(feature = "std")]
#[inline]
fn shared_store<'a>() -> Option<&'a ChunkStore> {
    static SHARED: std::sync::OnceLock<ChunkStore> = std::sync::OnceLock::new();
    Some(SHARED.get_or_init(|| ChunkStore::new(32 << 20)))
}

#[cfg(not(feature = "std"))]
fn shared_store<'a>() -> Option<&'a ChunkStore> {
    None
}

impl fmt::Debug for Pool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pool = f.debug_struct("Pool");
        pool.field("shared", &self.own.is_none()).field("stats", &self.stats()).finish()
    }
}
