//! The memory of an arena: pooled chunks that are handed out in pieces, and taken back all at once.

#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::alloc::Layout;
use core::cell::Cell;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::ptr::NonNull;
use core::{fmt, iter, slice};

use super::Pool;
use super::size_class::LARGEST_CHUNK;

const FIRST_CHUNK: usize = 4 << 10;
/// Chunks stop doubling at this size, so that a region takes little more than it hands out.
const USUAL_CHUNK: usize = 64 << 10;
/// The most bytes of chunks that a reset keeps.
const MOST_KEPT: usize = 2 << 20;

/// The start of each chunk. It links the chunks, so that their list needs no allocation.
#[derive(Clone, Copy)]
#[repr(C, packed)]
struct Header {
    below: Option<NonNull<Header>>,
    size: usize,
}

/// A stack of chunks, which it owns.
///
/// Invariant: each link is the allocation of a `Vec<u8>`, and starts with a `Header` that has its
/// capacity.
struct Chunks(Cell<Option<NonNull<Header>>>);

impl Chunks {
    const fn new() -> Self {
        Self(Cell::new(None))
    }

    fn push(&self, chunk: Vec<u8>) {
        assert!(chunk.capacity() >= size_of::<Header>());
        let mut chunk = ManuallyDrop::new(chunk);
        let start = chunk.as_mut_ptr().cast::<Header>();
        // SAFETY: the chunk has room for a header, which needs no alignment.
        unsafe { start.write(Header { below: self.0.get(), size: chunk.capacity() }) };
        self.0.set(NonNull::new(start));
    }

    fn pop(&self) -> Option<Vec<u8>> {
        let (start, header) = self.headers().next()?;
        self.0.set(header.below);
        // SAFETY: it is such an allocation, and the stack has just given it up.
        Some(unsafe { Vec::from_raw_parts(start.as_ptr(), 0, header.size) })
    }

    /// The start and the header of each chunk, from the top down.
    #[inline]
    fn headers(&self) -> impl Iterator<Item = (NonNull<u8>, Header)> {
        // SAFETY: each link starts with a header, and no caller pops while it iterates.
        let read = |link: NonNull<Header>| (link.cast(), unsafe { link.read() });
        iter::successors(self.0.get().map(read), move |(_, header)| header.below.map(read))
    }

    fn bytes(&self) -> usize {
        self.headers().map(|(_, header)| header.size).sum()
    }
}

/// Hands out memory through a shared reference. It runs no destructors.
///
/// Invariants:
/// 1. The top chunk of `used` is free from the end of its header up to `free_end`, and is handed
///    out from there downwards. With no such chunk, `free_end` is null.
/// 2. A chunk leaves `used` only through `&mut self`, when nothing that was handed out is alive.
pub(crate) struct Region {
    free_end: Cell<*mut u8>,
    used: Chunks,
    /// The chunks that a reset has kept, in the order in which they were last used. The same
    /// requests therefore fit them again.
    spare: Chunks,
    pool: Pool,
}

// SAFETY: it owns its chunks, and cannot move while any of their memory is lent out.
unsafe impl Send for Region {}

impl Region {
    pub(crate) const fn new(pool: Pool) -> Self {
        let free_end = Cell::new(core::ptr::null_mut());
        Self { free_end, used: Chunks::new(), spare: Chunks::new(), pool }
    }

    /// Room for `count` values, or `None` if the allocator has no memory.
    #[inline(always)]
    #[allow(clippy::mut_from_ref, reason = "each call gives out other memory")]
    pub(crate) fn allocate<T>(&self, count: usize) -> Option<&mut [MaybeUninit<T>]> {
        let layout = Layout::array::<T>(count).ok()?;
        let start = match self.cut(layout) {
            Some(start) => start,
            None => self.cut_from_next_chunk(layout)?,
        };
        // SAFETY: the piece has that layout, is no longer free (1), and stays while `self` is
        // borrowed (2).
        Some(unsafe { slice::from_raw_parts_mut(start.as_ptr().cast(), count) })
    }

    /// Takes a piece from the top chunk, if it fits.
    #[inline(always)]
    fn cut(&self, layout: Layout) -> Option<NonNull<u8>> {
        let free_start = self.used.0.get().map_or(0, |top| top.addr().get()) + size_of::<Header>();
        let free_end = self.free_end.get();
        let start = free_end.addr().checked_sub(layout.size())? & !(layout.align() - 1);
        if start < free_start {
            return None;
        }
        self.free_end.set(free_end.with_addr(start));
        // SAFETY: it is at least `free_start`, which is not zero.
        Some(unsafe { NonNull::new_unchecked(free_end.with_addr(start)) })
    }

    #[cold]
    #[inline(never)]
    fn cut_from_next_chunk(&self, layout: Layout) -> Option<NonNull<u8>> {
        loop {
            self.used.push(self.spare.pop().or_else(|| self.new_chunk(layout))?);
            self.free_top_chunk();
            if let Some(start) = self.cut(layout) {
                return Some(start);
            }
        }
    }

    fn new_chunk(&self, layout: Layout) -> Option<Vec<u8>> {
        let needed = layout.size().checked_add(size_of::<Header>() + layout.align())?;
        if needed > LARGEST_CHUNK {
            let mut chunk = Vec::new();
            return chunk.try_reserve_exact(needed).ok().map(|()| chunk);
        }
        let last = self.used.headers().next().map_or(0, |(_, header)| header.size);
        Some(self.pool.take(last.saturating_mul(2).clamp(FIRST_CHUNK, USUAL_CHUNK).max(needed)))
    }

    /// Makes all of the top chunk free. Nothing that is alive may lie in it.
    #[inline]
    fn free_top_chunk(&self) {
        let end = |(start, header): (NonNull<u8>, Header)| start.as_ptr().wrapping_add(header.size);
        self.free_end.set(self.used.headers().next().map_or(core::ptr::null_mut(), end));
    }

    /// Takes back all that was handed out, and keeps up to [`MOST_KEPT`] bytes of chunks for reuse.
    #[inline]
    pub(crate) fn reset(&mut self) {
        let is_large = |Header { below, size }| below.is_some() || size > LARGEST_CHUNK;
        if self.used.headers().next().is_some_and(|(_, header)| is_large(header)) {
            self.keep_latest_chunks();
        }
        self.free_top_chunk();
    }

    /// The other chunks are freed, since the pool would go on holding what a huge message took.
    #[cold]
    #[inline(never)]
    fn keep_latest_chunks(&mut self) {
        let mut room = MOST_KEPT.saturating_sub(self.spare.bytes());
        while let Some(chunk) = self.used.pop() {
            if let Some(left) = room.checked_sub(chunk.capacity()) {
                room = left;
                self.spare.push(chunk);
            }
        }
    }

    /// Resets the region, and gives the chunks that it would keep to the pool.
    #[inline]
    pub(crate) fn release(&mut self) {
        if self.used.0.get().is_some() || self.spare.0.get().is_some() {
            self.give_back_chunks();
        }
    }

    #[inline(never)]
    fn give_back_chunks(&mut self) {
        self.keep_latest_chunks();
        self.free_top_chunk();
        iter::from_fn(|| self.spare.pop()).for_each(|chunk| self.pool.give(chunk));
    }
}

impl Drop for Region {
    fn drop(&mut self) {
        self.release();
    }
}

impl fmt::Debug for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} bytes", self.used.bytes() + self.spare.bytes())
    }
}
