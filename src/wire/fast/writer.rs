//! The fast path's view of the sink: contiguous room, filled from the front.

#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::NonNull;
use core::slice;

use bytes::BufMut;

use super::{TextMode, give_up};
use crate::limits::depth::FastDepth;
use crate::wire::text::scan;

/// Room that has not been written yet.
///
/// Invariants:
/// 1. `next` points to `room` bytes that only this writer may touch.
/// 2. The room shrinks from the front, and every byte that it has ever lost is initialised.
/// 3. `'s` is invariant and new for each call, so no code can swap in another writer for this one.
pub struct FastWriter<'s> {
    next: NonNull<u8>,
    room: usize,
    pub(crate) depth: FastDepth,
    pub(super) text_mode: TextMode,
    /// After the fast path gives up: the room that was left at the start of the innermost `descend`
    /// call that failed.
    room_at_setback: usize,
    brand: PhantomData<fn(&'s ()) -> &'s ()>,
}

/// A place that a writer has passed.
#[derive(Clone, Copy)]
pub(crate) struct Mark<'s> {
    next: NonNull<u8>,
    room: usize,
    brand: PhantomData<fn(&'s ()) -> &'s ()>,
}

impl FastWriter<'_> {
    /// Runs `write` on `room`, and gives the bytes at its front that it has written.
    #[inline(always)]
    pub(crate) fn run(
        room: &mut [MaybeUninit<u8>],
        depth: FastDepth,
        text_mode: TextMode,
        write: impl FnOnce(&mut FastWriter<'_>) -> Option<()>,
    ) -> Option<&mut [u8]> {
        let (len, start) = (room.len(), NonNull::from(room).cast());
        let mut out = FastWriter {
            next: start,
            room: len,
            depth,
            text_mode,
            room_at_setback: len,
            brand: PhantomData,
        };
        write(&mut out)?;
        // SAFETY: the writer has stayed within the room, has initialised all that it has passed
        // (2), and is not used again.
        unsafe {
            let written = out.next.offset_from(start) as usize;
            core::hint::assert_unchecked(written <= len);
            Some(slice::from_raw_parts_mut(start.as_ptr(), written))
        }
    }

    /// Runs `write` on the sink's current chunk, and keeps the bytes if it succeeds.
    #[inline(always)]
    pub(crate) fn run_on_sink(
        sink: &mut impl BufMut,
        depth: FastDepth,
        text_mode: TextMode,
        write: impl FnOnce(&mut FastWriter<'_>) -> Option<()>,
    ) -> Option<usize> {
        // SAFETY: a writer neither reads its room nor writes uninitialised bytes to it.
        let room = unsafe { sink.chunk_mut().as_uninit_slice_mut() };
        let written = Self::run(room, depth, text_mode, write)?.len();
        // SAFETY: that many bytes at the front of the chunk are initialised.
        unsafe { sink.advance_mut(written) };
        Some(written)
    }

    /// Runs `write`, which needs no nesting and writes no text, on bytes that are initialised.
    #[inline(always)]
    pub(crate) fn run_over(
        bytes: &mut [u8],
        write: impl FnOnce(&mut FastWriter<'_>) -> Option<()>,
    ) -> Option<()> {
        // SAFETY: the layouts are the same, and a writer writes no uninitialised byte.
        let room = unsafe { &mut *(core::ptr::from_mut(bytes) as *mut [MaybeUninit<u8>]) };
        Self::run(room, FastDepth::NONE, TextMode::UNUSED, write).map(drop)
    }
}

impl<'s> FastWriter<'s> {
    #[inline(always)]
    pub(crate) fn room(&self) -> usize {
        self.room
    }

    /// Takes back what was written after `mark`, so that a caller can keep the values before it.
    #[inline(always)]
    pub(crate) fn rewind(&mut self, mark: Mark<'s>) {
        (self.next, self.room) = (mark.next, mark.room);
    }

    #[inline(always)]
    pub(crate) fn room_at_setback(&self) -> usize {
        self.room_at_setback
    }

    /// Gives up unless `len` bytes fit. It lets the optimiser drop the checks of the writes that
    /// add up to `len`.
    #[inline(always)]
    pub fn expect(&self, len: usize) -> Option<()> {
        if len <= self.room { Some(()) } else { give_up() }
    }

    /// All the room, to be filled from the front before a call of [`Self::advance`].
    #[inline(always)]
    pub(super) fn unwritten(&mut self) -> &mut [MaybeUninit<u8>] {
        // SAFETY: `next` points to `room` bytes that only this writer may touch (1).
        unsafe { slice::from_raw_parts_mut(self.next.as_ptr().cast(), self.room) }
    }

    /// # Safety
    /// The first `len` bytes of the room must exist and be initialised.
    #[inline(always)]
    pub(super) unsafe fn advance(&mut self, len: usize) {
        // SAFETY: it stays within the room.
        (self.next, self.room) = unsafe { (self.next.add(len), self.room.unchecked_sub(len)) };
    }

    /// Writes bytes whose number is a constant.
    #[inline(always)]
    pub fn put(&mut self, bytes: &[u8]) -> Option<()> {
        if bytes.len() > self.room {
            return give_up();
        }
        // SAFETY: they fit the room, which no reference to other bytes can overlap (1).
        unsafe {
            bytes.as_ptr().copy_to_nonoverlapping(self.next.as_ptr(), bytes.len());
            self.advance(bytes.len());
        }
        Some(())
    }

    /// Writes a collection's count, and then the bytes of all its elements.
    #[inline(always)]
    pub(crate) fn put_counted(&mut self, count: u32, bytes: &[u8]) -> Option<()> {
        self.expect(4 + bytes.len())?;
        let to = self.next.as_ptr();
        // SAFETY: the count and the bytes fit the room, and are initialised before it advances.
        unsafe {
            to.cast::<u32>().write_unaligned(count.to_le());
            scan::copy(bytes, slice::from_raw_parts_mut(to.add(4).cast(), bytes.len()));
            self.advance(4 + bytes.len());
        }
        Some(())
    }

    /// Writes `len` zeros, which the caller may overwrite.
    #[inline(always)]
    pub fn zeros(&mut self, len: usize) -> Option<&mut [u8]> {
        self.expect(len)?;
        let start = self.next.as_ptr();
        // SAFETY: they fit the room, and are initialised first. The result borrows the writer.
        unsafe {
            start.write_bytes(0, len);
            self.advance(len);
            Some(slice::from_raw_parts_mut(start, len))
        }
    }

    /// Writes items that take exactly `size` bytes each, with one check of the room for all.
    #[inline(always)]
    pub(crate) fn put_each<T>(
        &mut self,
        items: &[T],
        size: usize,
        write: impl Fn(&T, &mut FastWriter<'_>) -> Option<()>,
    ) -> Option<()> {
        let len = items.len().checked_mul(size)?;
        self.expect(len)?;
        let mut next = self.next;
        for item in items {
            let mut part = FastWriter { next, room: size, brand: PhantomData, ..*self };
            write(item, &mut part).filter(|()| part.room == 0)?;
            next = part.next;
        }
        // SAFETY: the parts were the first `len` bytes of the room, and each one was filled.
        unsafe { self.advance(len) };
        Some(())
    }

    /// Runs `write` at another depth, on a copy of this writer.
    #[inline(always)]
    pub(crate) fn descend(
        &mut self,
        depth: FastDepth,
        write: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        let mut copy = Self { depth, room_at_setback: self.room, ..*self };
        let outcome = write(&mut copy);
        self.catch_up(&copy, outcome)
    }

    /// Like `descend`, but `write` runs in a function that is not inlined. Only the copy passed to
    /// that function lies in memory, so the writers on both sides can stay in registers.
    #[inline(always)]
    pub(crate) fn descend_in_call(
        &mut self,
        depth: FastDepth,
        write: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        #[inline(never)]
        fn call<'s>(
            out: &mut FastWriter<'s>,
            write: impl FnOnce(&mut FastWriter<'s>) -> Option<()>,
        ) -> Option<()> {
            out.descend(out.depth, write)
        }
        self.descend(
            depth,
            #[inline(always)]
            |out| call(out, write),
        )
    }

    /// Takes over the progress of a copy that succeeded. Of one that gave up it takes only
    /// `room_at_setback`, since keeping the exact position ready at every check would cost
    /// registers.
    #[inline(always)]
    fn catch_up(&mut self, copy: &Self, outcome: Option<()>) -> Option<()> {
        match outcome {
            Some(()) => (self.next, self.room) = (copy.next, copy.room),
            None => self.room_at_setback = copy.room_at_setback,
        }
        outcome
    }

    #[inline(always)]
    pub(crate) fn mark(&self) -> Mark<'s> {
        Mark { next: self.next, room: self.room, brand: PhantomData }
    }

    /// Replaces the first `N` bytes that were written after `mark`.
    #[inline(always)]
    pub(super) fn overwrite<const N: usize>(
        &mut self,
        mark: Mark<'s>,
        bytes: [u8; N],
    ) -> Option<()> {
        if mark.room < N {
            return give_up();
        }
        // SAFETY: the mark is this writer's (3), whose room went on for that many bytes from there.
        unsafe { mark.next.cast::<[u8; N]>().write(bytes) };
        Some(())
    }

    /// The bytes that were written after `mark`.
    #[inline(always)]
    pub(super) fn written_since(&mut self, mark: Mark<'s>) -> &mut [u8] {
        let len = mark.room.saturating_sub(self.room);
        // SAFETY: the mark is this writer's (3), which has since initialised that many bytes (2).
        unsafe { slice::from_raw_parts_mut(mark.next.as_ptr(), len) }
    }
}
