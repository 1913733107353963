//! The fast path's view of the sink: contiguous room, filled from the front.

#![allow(unsafe_code)]

use core::cell::Cell;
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
/// 2. So are the bytes before `next`, back to the position `shared.start`, and they are initialised.
/// 3. Of the copies of a writer that share a fallback, at most one has any room, and none is ahead
///    of that one.
/// 4. `'s` is invariant and new for each call, so no code can swap in another writer for this one.
pub struct FastWriter<'s> {
    next: NonNull<u8>,
    room: usize,
    /// The position of the room's end in the output.
    pub(super) end: usize,
    pub(crate) depth: FastDepth,
    pub(super) shared: &'s Shared<'s>,
    brand: PhantomData<fn(&'s ()) -> &'s ()>,
}

/// What is seldom changed, and so need not be copied from call to call.
pub(super) struct Shared<'s> {
    pub(super) text_mode: TextMode,
    /// Where detours go. Without it, an unusual part makes the whole value give up.
    pub(super) fallback: Option<NonNull<dyn WriteFallback + 's>>,
    /// The position at which the room began, as of the last detour.
    pub(super) start: Cell<usize>,
    /// A writer's `end`, on its way to or from a call that is not inlined.
    pub(super) end: Cell<usize>,
    /// The part of a position that is lengths which are still to be widened.
    pub(super) growth: Cell<usize>,
    /// Where the lengths of the outermost unfinished version-tolerant object lie, not counting the
    /// growth. A detour must keep the bytes from there on out of the sink. It is 0 if there is no
    /// such object, since lengths come after a header.
    pub(super) held_start: Cell<usize>,
    /// Whether a detour may do so. If not, such an object takes no detours.
    pub(super) may_hold: bool,
}

impl<'s> Shared<'s> {
    /// For room at the start of the output.
    #[inline(always)]
    pub(super) fn new(
        text_mode: TextMode,
        fallback: Option<NonNull<dyn WriteFallback + 's>>,
    ) -> Self {
        let [start, end, growth, held_start] = [0; 4].map(Cell::new);
        Self { text_mode, fallback, start, end, growth, held_start, may_hold: true }
    }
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
        let (shared, room) = (Shared::new(text_mode, None), NonNull::from(room));
        // SAFETY: the room is borrowed for the whole call.
        let mut out = unsafe { FastWriter::new(room, room.len(), depth, &shared) };
        write(&mut out)?;
        let written = out.position();
        // SAFETY: the writer has stayed within the room, has initialised all that it has passed
        // (2), and is not used again.
        unsafe {
            core::hint::assert_unchecked(written <= room.len());
            Some(slice::from_raw_parts_mut(room.as_ptr().cast(), written))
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
    /// `end` and `shared` must have the room's positions. The room must be this writer's alone until the
    /// fallback is next used, and must be the room of that fallback's `Writer`. Nothing else may use
    /// the fallback while this writer does.
    #[inline(always)]
    pub(super) unsafe fn new(
        room: NonNull<[MaybeUninit<u8>]>,
        end: usize,
        depth: FastDepth,
        shared: &'s Shared<'s>,
    ) -> Self {
        Self { next: room.cast(), room: room.len(), end, depth, shared, brand: PhantomData }
    }

    /// Gives the room away, and keeps the position.
    #[inline(always)]
    pub(super) fn take_room(&mut self) -> NonNull<[MaybeUninit<u8>]> {
        self.end = self.position();
        NonNull::slice_from_raw_parts(self.next.cast(), core::mem::take(&mut self.room))
    }

    /// The number of bytes written so far.
    #[inline(always)]
    pub fn position(&self) -> usize {
        self.end.wrapping_sub(self.room)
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
        /// Inlined late, it tells the optimiser that items and room do not overlap, so copies merge.
        ///
        /// # Safety
        /// The room must have `size` bytes for each item.
        #[inline]
        unsafe fn fill<T>(
            room: &mut [MaybeUninit<u8>],
            items: &[T],
            size: usize,
            depth: FastDepth,
            write: impl Fn(&T, &mut FastWriter<'_>) -> Option<()>,
        ) -> Option<()> {
            let mut next = room.as_mut_ptr();
            for item in items {
                // SAFETY: it is the caller's promise.
                let part = unsafe { slice::from_raw_parts_mut(next, size) };
                next = next.wrapping_add(size);
                let written = FastWriter::run(
                    part,
                    depth,
                    TextMode::UNUSED,
                    #[inline(always)]
                    |part| write(item, part),
                )?;
                (written.len() == size).then_some(())?;
            }
            Some(())
        }
        let (len, depth) = (items.len().checked_mul(size)?, self.depth);
        self.expect(len)?;
        // SAFETY: `len` bytes fit.
        unsafe { fill(self.unwritten(), items, size, depth, write) }?;
        // SAFETY: the parts were the first `len` bytes of the room, and each one was filled.
        unsafe { self.advance(len) };
        Some(())
    }

    /// Runs `write` in a function that is not inlined, to and from which the cursor travels in
    /// registers. If it gives up, this writer is left with no room (3).
    #[inline(always)]
    pub(crate) fn in_a_call(&mut self, write: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        type Room = NonNull<[MaybeUninit<u8>]>;

        /// # Safety
        /// As for `FastWriter::new`.
        #[inline(never)]
        unsafe fn call<'s>(
            room: Room,
            depth: FastDepth,
            shared: &'s Shared<'s>,
            write: impl FnOnce(&mut FastWriter<'s>) -> Option<()>,
        ) -> Option<Room> {
            // SAFETY: it is the caller's promise.
            let mut out = unsafe { FastWriter::new(room, shared.end.get(), depth, shared) };
            write(&mut out)?;
            shared.end.set(out.end);
            Some(out.take_room())
        }
        self.shared.end.set(self.end);
        // SAFETY: the call gets this writer's room, and hands back the room that it ends with.
        unsafe {
            let room = call(self.take_room(), self.depth, self.shared, write)?;
            *self = Self::new(room, self.shared.end.get(), self.depth, self.shared);
        }
        Some(())
    }

    /// The bytes from `position` on, unless a detour has been taken since.
    #[inline(always)]
    pub(super) fn written_since(&mut self, position: usize) -> Option<&mut [u8]> {
        let len = self.position().checked_sub(position)?;
        let is_at_hand = position >= self.shared.start.get();
        // SAFETY: they lie before `next`, and not before the start (2). They borrow the writer.
        is_at_hand.then(|| unsafe { slice::from_raw_parts_mut(self.next.sub(len).as_ptr(), len) })
    }
}
