//! The span of memory that the writer is filling, and how it gets the next one from any `BufMut`.

#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::NonNull;
use core::{mem, slice};

use bytes::Bytes;

use super::sink::Sink;
use crate::buffer::Pool;
use crate::error::{Counted, error};
use crate::{Error, Result};

/// A sink, and the span of it that is being filled.
///
/// A `BufMut` cannot be revisited once it has been advanced, so bytes that will be patched are
/// *held*: kept contiguous and uncommitted. If the sink's chunk runs out they move to `spill`.
///
/// Invariants:
/// 1. `start <= cursor <= end` bound one writable region: the front of the sink's last `chunk_mut`,
///    or the allocation of `spill` if that has a capacity, or nothing.
/// 2. `start..cursor` is initialised, and the sink has not been advanced over it.
/// 3. The sink and `spill` are not touched while the region points into them.
pub(super) struct Output<'a> {
    cursor: NonNull<u8>,
    end: NonNull<u8>,
    start: NonNull<u8>,
    /// The position of `start` in the output, which is the number of bytes handed to the sink.
    committed: usize,
    /// The position of the first held byte, which is never before `start`.
    held_from: Option<usize>,
    spill: Vec<u8>,
    pool: &'a Pool,
    /// A pointer, since moving a `&mut` would invalidate the region that was derived from it.
    sink: NonNull<dyn Sink + 'a>,
    borrow: PhantomData<&'a mut ()>,
}

impl<'a> Output<'a> {
    #[inline]
    pub(super) fn new(sink: &'a mut dyn Sink, pool: &'a Pool) -> Self {
        let nowhere = NonNull::slice_from_raw_parts(NonNull::dangling(), 0);
        // SAFETY: the sink is borrowed for `'a`, and the region is nothing.
        unsafe { Self::in_chunk(sink.into(), nowhere, pool) }
    }

    /// # Safety
    /// The sink must be the output's alone for `'a`, and `chunk` must be empty or its last chunk.
    #[inline]
    pub(super) unsafe fn in_chunk(
        sink: NonNull<dyn Sink + 'a>,
        chunk: NonNull<[MaybeUninit<u8>]>,
        pool: &'a Pool,
    ) -> Self {
        let start = chunk.cast();
        Self {
            cursor: start,
            // SAFETY: it is the end of the chunk.
            end: unsafe { start.add(chunk.len()) },
            start,
            committed: 0,
            held_from: None,
            spill: Vec::new(),
            pool,
            sink,
            borrow: PhantomData,
        }
    }

    #[inline(always)]
    fn filled(&self) -> usize {
        self.cursor.addr().get() - self.start.addr().get()
    }

    #[inline(always)]
    pub(super) fn room(&self) -> usize {
        self.end.addr().get() - self.cursor.addr().get()
    }

    #[inline(always)]
    pub(super) fn position(&self) -> usize {
        self.committed + self.filled()
    }

    /// The room that is left, which may be written until the output is next used mutably.
    #[inline(always)]
    pub(super) fn unfilled(&self) -> NonNull<[MaybeUninit<u8>]> {
        NonNull::slice_from_raw_parts(self.cursor.cast(), self.room())
    }

    /// # Safety
    /// The first `len` bytes of the room must exist and be initialised.
    #[inline(always)]
    pub(super) unsafe fn advance(&mut self, len: usize) {
        // SAFETY: it stays within the region, so (1) and (2) still hold.
        self.cursor = unsafe { self.cursor.add(len) };
    }

    #[inline(always)]
    fn put_in_span(&mut self, bytes: &[u8]) -> bool {
        let fits = bytes.len() <= self.room();
        if fits {
            // SAFETY: they fit the room, which is writable and ours alone (1, 3).
            unsafe {
                bytes.as_ptr().copy_to_nonoverlapping(self.cursor.as_ptr(), bytes.len());
                self.advance(bytes.len());
            }
        }
        fits
    }

    /// Writes bytes, in any number of the sink's chunks.
    #[inline]
    pub(super) fn put(&mut self, bytes: &[u8]) -> Result<()> {
        if self.put_in_span(bytes) { Ok(()) } else { self.put_past_span(bytes) }
    }

    #[cold]
    #[inline(never)]
    fn put_past_span(&mut self, bytes: &[u8]) -> Result<()> {
        if self.held_from.is_none() {
            return self.put_into_sink(bytes.len(), |sink| sink.put_slice(bytes));
        }
        self.grow_spill(bytes.len());
        if self.put_in_span(bytes) { Ok(()) } else { Err(sink_full(bytes.len(), 0)) }
    }

    /// Writes bytes that the sink may keep without a copy.
    pub(super) fn put_shared(&mut self, bytes: &Bytes) -> Result<()> {
        match self.held_from {
            Some(_) => self.put(bytes),
            None => self.put_into_sink(bytes.len(), |sink| sink.put_shared(bytes.clone())),
        }
    }

    /// Commits the span, and lets `put` write `len` bytes straight to the sink. The caller must not
    /// be holding any bytes, since committing would drop them.
    fn put_into_sink(&mut self, len: usize, put: impl FnOnce(&mut dyn Sink)) -> Result<()> {
        let sink = self.commit();
        if sink.remaining_mut() < len {
            return Err(sink_full(len, sink.remaining_mut()));
        }
        put(sink);
        self.committed += len;
        Ok(())
    }

    /// Asks the sink for a new span, if this one is used up and no bytes are held. Call it only
    /// when there is more to write, since a full `Vec` grows when it is asked.
    #[inline]
    pub(super) fn refill_if_empty(&mut self) {
        if self.room() == 0 && self.held_from.is_none() {
            self.refill();
        }
    }

    fn refill(&mut self) {
        let chunk = self.commit().chunk_mut();
        let (start, len) = (chunk.as_mut_ptr(), chunk.len());
        // SAFETY: the chunk is `len` writable bytes, and none is claimed to be initialised.
        unsafe { self.set_region(start, 0, len) };
    }

    /// # Safety
    /// `start` must point to `len` writable bytes that satisfy (1), the first `filled` initialised.
    #[inline]
    unsafe fn set_region(&mut self, start: *mut u8, filled: usize, len: usize) {
        // SAFETY: the caller's region is not null, and both offsets are within it.
        unsafe {
            self.start = NonNull::new_unchecked(start);
            self.cursor = self.start.add(filled);
            self.end = self.start.add(len);
        }
    }

    /// Forgets the region, and returns how many bytes had been written to it.
    #[inline]
    fn detach(&mut self) -> usize {
        let filled = self.filled();
        (self.start, self.cursor, self.end) =
            (NonNull::dangling(), NonNull::dangling(), NonNull::dangling());
        filled
    }

    /// Advances the sink over what was written, and returns the sink. Held bytes are dropped.
    pub(super) fn commit(&mut self) -> &mut (dyn Sink + 'a) {
        if let Some(held_from) = self.held_from.take() {
            self.rewind(held_from);
        }
        let filled = self.detach();
        self.committed += filled;
        // SAFETY: the sink is borrowed for `'a`, and no region points into it now (3).
        let sink = unsafe { self.sink.as_mut() };
        if self.spill.capacity() > 0 {
            self.pool.give(mem::take(&mut self.spill));
        } else if filled > 0 {
            // SAFETY: with no spill, those bytes are the initialised front of its chunk (1, 2).
            unsafe { sink.advance_mut(filled) };
        }
        sink
    }

    /// Drops the bytes from `position` on, as far as they are uncommitted.
    pub(super) fn rewind(&mut self, position: usize) {
        let kept = position.saturating_sub(self.committed).min(self.filled());
        // SAFETY: it lies between `start` and `cursor`.
        self.cursor = unsafe { self.start.add(kept) };
    }

    /// The uncommitted bytes from `position` on, which is all of them if they are held.
    #[inline(always)]
    pub(super) fn bytes_from(&mut self, position: usize) -> &mut [u8] {
        // SAFETY: `start..cursor` is initialised and ours alone (2, 3). Only bytes that were
        // written here are read back, never what the chunk held before.
        let filled = unsafe { slice::from_raw_parts_mut(self.start.as_ptr(), self.filled()) };
        filled.get_mut(position.wrapping_sub(self.committed)..).unwrap_or_default()
    }

    #[inline]
    pub(super) fn is_holding(&self) -> bool {
        self.held_from.is_some()
    }

    /// Holds the bytes from here on, unless some are held already.
    #[inline]
    pub(super) fn hold(&mut self) {
        if self.held_from.is_none() {
            self.refill_if_empty();
            self.held_from = Some(self.position());
        }
    }

    pub(super) fn held_from(&self) -> Option<usize> {
        self.held_from
    }

    /// Holds the bytes from an earlier position on. They must be uncommitted, and none held.
    pub(super) fn hold_from(&mut self, position: usize) {
        self.held_from = Some(position.max(self.committed));
    }

    /// Lets the held bytes go to the sink.
    #[inline]
    pub(super) fn release(&mut self) -> Result<()> {
        self.held_from = None;
        if self.spill.capacity() == 0 { Ok(()) } else { self.drain_spill() }
    }

    #[cold]
    #[inline(never)]
    fn drain_spill(&mut self) -> Result<()> {
        let spill = self.take_spill();
        let outcome = self.put_into_sink(spill.len(), |sink| sink.put_slice(&spill));
        self.pool.give(spill);
        outcome
    }

    /// Takes the spill buffer out, with the bytes written to it. The current region must be the
    /// spill's allocation.
    fn take_spill(&mut self) -> Vec<u8> {
        let filled = self.detach();
        // SAFETY: the region was the spill's allocation, with that many bytes initialised (1, 2).
        unsafe { self.spill.set_len(filled) };
        mem::take(&mut self.spill)
    }

    /// Moves the held bytes to a spill with room for `more`.
    fn grow_spill(&mut self, more: usize) {
        let held_from = self.held_from.unwrap_or(self.committed);
        let pool = self.pool;
        let mut spill = if self.spill.capacity() > 0 {
            self.take_spill()
        } else {
            let held = self.bytes_from(held_from);
            let mut spill = pool.take((2 * held.len()).saturating_add(more));
            spill.extend_from_slice(held);
            self.commit();
            self.held_from = Some(held_from);
            spill
        };
        pool.reserve(&mut spill, more);
        self.spill = spill;
        let (start, filled, len) =
            (self.spill.as_mut_ptr(), self.spill.len(), self.spill.capacity());
        // SAFETY: this is the spill's allocation, initialised up to its length.
        unsafe { self.set_region(start, filled, len) };
    }
}

impl Drop for Output<'_> {
    #[inline]
    fn drop(&mut self) {
        if self.filled() > 0 || self.spill.capacity() > 0 {
            self.commit();
        }
    }
}

#[cold]
fn sink_full(needed: usize, room: usize) -> Error {
    error!(
        SinkFull,
        "the sink is full: it has room for {room} of the next {}",
        Counted(needed, "byte")
    )
}
