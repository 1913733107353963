//! The handle to a pool of chunks.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::sync::atomic::Ordering::Relaxed;

use super::linked::Spine;
use super::shelves::{LARGEST_CHUNK, SMALLEST_CHUNK, Shelves};

/// A lock-free store of byte chunks, bounded in bytes. Clones are handles to the same store.
///
/// Chunks come in powers of two from 256 bytes to 1 MiB. One that does not fit the bound when it
/// comes back is freed.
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
    own: Option<Arc<Shelves>>,
}

/// What a [`Pool`] holds and has done. Other threads may be changing the figures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PoolStats {
    /// Bytes that wait in the pool.
    pub kept_bytes: usize,
    /// Chunks that were allocated because the pool had none of the size.
    pub allocated_chunks: usize,
    /// Chunks that were freed on their return because the pool was full.
    pub discarded_chunks: usize,
}

impl Pool {
    /// A pool of your own, which keeps at most `max_bytes`.
    ///
    /// From 8 MiB on, it sets 1 MiB aside so that threads do not contend for small chunks.
    pub fn new(max_bytes: usize) -> Self {
        Self { own: Some(Arc::new(Shelves::new(max_bytes))) }
    }

    /// The pool of the whole process, which keeps at most 32 MiB, or nothing without `std`.
    pub const fn shared() -> Self {
        Self { own: None }
    }

    /// The pool's figures.
    pub fn stats(&self) -> PoolStats {
        self.shelves().map_or_else(PoolStats::default, |shelves| PoolStats {
            kept_bytes: shelves.kept_bytes(),
            allocated_chunks: shelves.allocated.load(Relaxed),
            discarded_chunks: shelves.discarded.load(Relaxed),
        })
    }

    /// Frees waiting chunks, the largest first, until at most `bytes` are kept.
    pub fn trim_to(&self, bytes: usize) {
        if let Some(shelves) = self.shelves() {
            shelves.trim_to(bytes);
        }
    }

    #[inline]
    fn shelves(&self) -> Option<&Shelves> {
        self.own.as_deref().or_else(shared_shelves)
    }

    /// An empty chunk with room for `at_least` bytes. Past the largest class it is a plain `Vec`.
    #[inline]
    pub(crate) fn take(&self, at_least: usize) -> Vec<u8> {
        if at_least > LARGEST_CHUNK {
            return Vec::with_capacity(at_least);
        }
        let size = at_least.max(SMALLEST_CHUNK).next_power_of_two();
        let Some(shelves) = self.shelves() else { return Vec::with_capacity(size) };
        shelves.take(size).unwrap_or_else(|| {
            shelves.allocated.fetch_add(1, Relaxed);
            Vec::with_capacity(size)
        })
    }

    /// Takes any `Vec` back; it is kept only if its capacity is that of a class.
    #[inline]
    pub(crate) fn give(&self, mut chunk: Vec<u8>) {
        let size = chunk.capacity();
        if size.is_power_of_two() && (SMALLEST_CHUNK..=LARGEST_CHUNK).contains(&size) {
            if let Some(shelves) = self.shelves() {
                chunk.clear();
                shelves.give(chunk);
            }
        }
    }

    /// Makes room for `more` bytes in a chunk that has to stay contiguous, at least doubling it.
    pub(crate) fn reserve(&self, chunk: &mut Vec<u8>, more: usize) {
        if chunk.capacity() - chunk.len() >= more {
            return;
        }
        if chunk.capacity() > LARGEST_CHUNK {
            return chunk.reserve(more);
        }
        self.move_to_larger(chunk, chunk.len().saturating_add(more).max(2 * chunk.capacity()));
    }

    /// Gives a chunk room for `size` bytes in all, and past the largest class for no more.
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
    pub(super) fn take_spine(&self) -> Spine {
        self.shelves().and_then(Shelves::take_spine).unwrap_or_else(|| Spine::with_capacity(16))
    }

    pub(super) fn give_spine(&self, spine: Spine) {
        if let Some(shelves) = self.shelves() {
            shelves.give_spine(spine);
        }
    }
}

#[cfg(feature = "std")]
#[inline]
fn shared_shelves<'a>() -> Option<&'a Shelves> {
    static SHARED: std::sync::OnceLock<Shelves> = std::sync::OnceLock::new();
    Some(SHARED.get_or_init(|| Shelves::new(32 << 20)))
}

#[cfg(not(feature = "std"))]
fn shared_shelves<'a>() -> Option<&'a Shelves> {
    None
}

impl fmt::Debug for Pool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pool = f.debug_struct("Pool");
        pool.field("shared", &self.own.is_none()).field("stats", &self.stats()).finish()
    }
}
