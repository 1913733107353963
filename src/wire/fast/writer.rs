//! The fast path's view of the sink: contiguous room, filled from the front.

#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::NonNull;
use core::slice;

use super::write_detour::WriteFallback;
use super::{TextMode, give_up};
use crate::limits::depth::FastDepth;
use crate::wire::text::scan;

/// Room that has not been written yet.
///
/// Invariants:
/// 1. `next` points to `room` bytes that only this writer may touch.
/// 2. The bytes from `start` up to `next` are initialised, and are this writer's too.
/// 3. Of the copies of a writer that have a `fallback`, at most one has any of either.
/// 4. `'s` is invariant and new for each call, so no code can swap in another writer for this one.
pub struct FastWriter<'s> {
    next: NonNull<u8>,
    room: usize,
    /// Where the writer began, or went on after its last detour.
    start: NonNull<u8>,
    /// The position of `start` in the output.
    start_position: usize,
    /// The part of that position that is lengths which are still to be widened.
    growth: usize,
    /// Where the lengths of the outermost unfinished version-tolerant object lie, not counting the
    /// growth. A detour must keep the bytes from there on out of the sink.
    pub(super) held_start: usize,
    /// Whether a detour may do so. If not, such an object takes no detours.
    pub(super) may_hold: bool,
    pub(crate) depth: FastDepth,
    pub(super) text_mode: TextMode,
    /// Where detours go. Without it, an unusual part makes the whole value give up.
    pub(super) fallback: Option<NonNull<dyn WriteFallback + 's>>,
    brand: PhantomData<fn(&'s ()) -> &'s ()>,
}

pub(super) const NOT_HELD: usize = usize::MAX;

/// The contiguous room ahead in some output.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub(super) bytes: NonNull<[MaybeUninit<u8>]>,
    /// The position of their start.
    pub(super) position: usize,
    pub(super) growth: usize,
}

impl FastWriter<'_> {
    /// Runs `write` on `room`, with no detours, and gives the bytes at its front that it has written.
    #[inline(always)]
    pub(crate) fn run(
        room: &mut [MaybeUninit<u8>],
        depth: FastDepth,
        text_mode: TextMode,
        write: impl FnOnce(&mut FastWriter<'_>) -> Option<()>,
    ) -> Option<&mut [u8]> {
        let room = Room { bytes: room.into(), position: 0, growth: 0 };
        // SAFETY: the room is borrowed for the whole call.
        let mut out = unsafe { FastWriter::new(room, depth, text_mode, None) };
        write(&mut out)?;
        let written = out.position();
        // SAFETY: the writer has stayed within the room, has initialised all that it has passed
        // (2), and is not used again.
        unsafe {
            core::hint::assert_unchecked(written <= room.bytes.len());
            Some(slice::from_raw_parts_mut(room.bytes.as_ptr().cast(), written))
        }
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
    /// # Safety
    /// The room must be this writer's alone until `fallback` is next used, and must be the room of
    /// that fallback's `Writer`. Nothing else may use `fallback` while this writer does.
    #[inline(always)]
    pub(super) unsafe fn new(
        room: Room,
        depth: FastDepth,
        text_mode: TextMode,
        fallback: Option<NonNull<dyn WriteFallback + 's>>,
    ) -> Self {
        Self {
            next: room.bytes.cast(),
            room: room.bytes.len(),
            start: room.bytes.cast(),
            start_position: room.position,
            growth: room.growth,
            held_start: NOT_HELD,
            may_hold: true,
            depth,
            text_mode,
            fallback,
            brand: PhantomData,
        }
    }

    /// Goes on in `room`, after a detour.
    ///
    /// # Safety
    /// As for [`Self::new`].
    #[inline(always)]
    pub(super) unsafe fn move_to(&mut self, room: Room) {
        (self.start, self.next, self.room) =
            (room.bytes.cast(), room.bytes.cast(), room.bytes.len());
        (self.start_position, self.growth) = (room.position, room.growth);
    }

    /// Gives up all access to the output, and keeps the position.
    #[inline(always)]
    pub(super) fn let_go(&mut self) {
        (self.start_position, self.start, self.room) = (self.position(), self.next, 0);
    }

    /// The number of bytes written so far.
    #[inline(always)]
    pub fn position(&self) -> usize {
        self.start_position.wrapping_add(self.next.addr().get() - self.start.addr().get())
    }

    #[inline(always)]
    pub(crate) fn room(&self) -> usize {
        self.room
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
            let mut part = Self { next, room: size, start: next, fallback: None, ..*self };
            // SAFETY: the part lies within the room.
            next = unsafe { next.add(size) };
            write(item, &mut part).filter(|()| part.next == next)?;
        }
        // SAFETY: the parts were the first `len` bytes of the room, and each one was filled.
        unsafe { self.advance(len) };
        Some(())
    }

    /// Runs `write` on a copy of this writer. If it gives up, this writer is left with no room (3).
    #[inline(always)]
    pub(crate) fn descend(&mut self, write: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let mut copy = Self { ..*self };
        self.let_go();
        write(&mut copy).map(|()| self.catch_up(&copy))
    }

    #[inline(always)]
    fn catch_up(&mut self, copy: &Self) {
        (self.start, self.next, self.room) = (copy.start, copy.next, copy.room);
        (self.start_position, self.growth) = (copy.start_position, copy.growth);
    }

    /// Like `descend`, but `write` runs in a function that is not inlined. Only the copy passed to
    /// that function lies in memory, so the writers on both sides can stay in registers.
    #[inline(always)]
    pub(crate) fn descend_in_call(
        &mut self,
        write: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        #[inline(never)]
        fn call<'s>(
            out: &mut FastWriter<'s>,
            write: impl FnOnce(&mut FastWriter<'s>) -> Option<()>,
        ) -> Option<()> {
            // `out` is the copy of `descend`, which nothing uses after a failure.
            let mut copy = FastWriter { ..*out };
            write(&mut copy).map(|()| out.catch_up(&copy))
        }
        self.descend(
            #[inline(always)]
            |out| call(out, write),
        )
    }

    /// Runs `write` on a copy that takes no detours, and tells whether it succeeded. If it did not,
    /// this writer stands where it stood.
    #[inline(always)]
    pub(super) fn with_room_or_not(&mut self, write: impl FnOnce(&mut Self) -> Option<()>) -> bool {
        let mut copy = Self { fallback: None, ..*self };
        write(&mut copy).map(|()| (self.next, self.room) = (copy.next, copy.room)).is_some()
    }

    /// Makes detours hold the bytes from here on, until this copy of the writer ends. It gives their
    /// position without the growth, which is where they lie in the output.
    #[inline(always)]
    pub(super) fn hold(&mut self) -> usize {
        let held_start = self.position().wrapping_sub(self.growth);
        self.held_start = self.held_start.min(held_start);
        self.fallback = self.fallback.filter(|_| self.may_hold);
        held_start
    }

    /// Whether a detour from here would leave the bytes at `held_start` to an earlier hold.
    #[inline(always)]
    pub(super) fn is_held_by_outer_object(&self, held_start: usize) -> bool {
        self.fallback.is_some() && self.held_start < held_start
    }

    /// The bytes from `position` on, unless a detour has been taken since.
    #[inline(always)]
    pub(super) fn written_since(&mut self, position: usize) -> Option<&mut [u8]> {
        let len = self.position().wrapping_sub(position);
        let is_at_hand = len <= self.next.addr().get() - self.start.addr().get();
        // SAFETY: they lie between `start` and `next` (2), and the result borrows the writer.
        is_at_hand.then(|| unsafe { slice::from_raw_parts_mut(self.next.sub(len).as_ptr(), len) })
    }
}
