//! A lane is one thread's own part of a pool, with a slot for one chunk of every size.
//!
//! A thread-local cache would be a little faster still, but no other thread could count or free its
//! chunks. A lane costs its thread one atomic exchange to take a small chunk, and none to give it
//! back.

#![allow(unsafe_code)]

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;
use core::ptr::{self, NonNull};
use core::sync::atomic::AtomicPtr;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::linked::SegmentList;
use super::size_class::{CLASSES, SizeClass};

/// The state of a slot that has no share of the pool's byte limit, and so cannot hold anything.
const CLOSED: usize = 0;
/// The state of an empty slot that has reserved its share of the pool's byte limit.
const OPEN: usize = 1;

/// A place for one allocation. It holds `CLOSED`, `OPEN`, or the address of an allocation that the
/// slot owns.
///
/// Only the lane's thread opens or fills a slot. If that rule were broken, an allocation could be
/// leaked, but it could never be handed out twice.
struct Slot(AtomicPtr<u8>);

/// Whether other threads may close an open, empty slot to reclaim its share of the pool's limit.
/// That is useful because the slot's chunk may have moved to another thread for good.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Share {
    /// No other thread closes the empty slot, so the lane's thread fills it with a plain store.
    Permanent,
    /// Another thread may close the empty slot, so filling it takes a compare-and-exchange.
    Revocable,
}

/// Who empties a slot.
#[derive(Clone, Copy)]
pub(super) enum Taker {
    /// The lane's thread, which will soon give something back, and so leaves the slot open.
    Owner,
    /// Any thread. It closes the slot, and must give the slot's share back to the pool.
    Other,
}

impl Slot {
    #[inline(always)]
    fn state(&self) -> usize {
        self.0.load(Relaxed).addr()
    }

    #[inline(always)]
    fn take(&self, taker: Taker) -> Option<NonNull<u8>> {
        let full = Some(self.0.load(Relaxed)).filter(|full| full.addr() > OPEN)?;
        let left =
            ptr::without_provenance_mut(if matches!(taker, Taker::Owner) { OPEN } else { CLOSED });
        NonNull::new(self.0.compare_exchange(full, left, Acquire, Relaxed).ok()?)
    }

    /// Tries to store `allocation`, and returns whether the slot now owns it. A closed slot is
    /// opened first if `get_share` returns true. Only the lane's thread may call this.
    #[inline(always)]
    fn fill(&self, allocation: *mut u8, share: Share, get_share: impl FnOnce() -> bool) -> bool {
        match self.state() {
            OPEN if share == Share::Revocable => return self.replace_open(allocation),
            OPEN => {}
            CLOSED if get_share() => {}
            _ => return false,
        }
        self.0.store(allocation, Release);
        true
    }

    #[inline(always)]
    fn replace_open(&self, new: *mut u8) -> bool {
        self.0.compare_exchange(ptr::without_provenance_mut(OPEN), new, Release, Relaxed).is_ok()
    }

    /// Closes the slot if it is open and empty, and returns whether it did.
    fn revoke(&self) -> bool {
        self.state() == OPEN && self.replace_open(ptr::without_provenance_mut(CLOSED))
    }
}

/// One thread's slots in a pool. It is aligned so that two lanes never share a cache line.
///
/// Invariant: a full slot of `chunks` holds the allocation of a `Vec<u8>` of that class's size, and
/// a full `segment_list` holds a `Box<SegmentList>`.
#[repr(align(128))]
pub(super) struct Lane {
    chunks: [Slot; CLASSES],
    segment_list: Slot,
}

impl Lane {
    pub(super) const fn new() -> Self {
        const fn closed() -> Slot {
            Slot(AtomicPtr::new(ptr::without_provenance_mut(CLOSED)))
        }
        Self { chunks: [const { closed() }; CLASSES], segment_list: closed() }
    }

    #[inline(always)]
    pub(super) fn take_chunk(&self, class: SizeClass, taker: Taker) -> Option<Vec<u8>> {
        let start = self.chunks.get(class.index())?.take(taker)?;
        // SAFETY: by the invariant of `Lane`, the slot held the allocation of a `Vec<u8>` of this
        // class's size. The atomic exchange in `take` has made this call its only owner.
        Some(unsafe { Vec::from_raw_parts(start.as_ptr(), 0, class.size()) })
    }

    /// Stores `chunk` in the slot for `class`. Returns it as the error if its capacity is not that
    /// class's size, or if the slot cannot take it. Only the lane's thread may call this.
    #[inline(always)]
    pub(super) fn put_chunk(
        &self,
        class: SizeClass,
        chunk: Vec<u8>,
        share: Share,
        get_share: impl FnOnce() -> bool,
    ) -> Result<(), Vec<u8>> {
        let mut chunk = ManuallyDrop::new(chunk);
        let slot = self.chunks.get(class.index()).filter(|_| chunk.capacity() == class.size());
        match slot {
            Some(slot) if slot.fill(chunk.as_mut_ptr(), share, get_share) => Ok(()),
            _ => Err(ManuallyDrop::into_inner(chunk)),
        }
    }

    /// Closes the slot for `class` if it is open and empty, and returns whether it did. The slot's
    /// share must be revocable.
    pub(super) fn revoke_chunk_slot(&self, class: SizeClass) -> bool {
        self.chunks[class.index()].revoke()
    }

    pub(super) fn has_chunk(&self, class: SizeClass) -> bool {
        self.chunks[class.index()].state() > OPEN
    }

    #[inline]
    pub(super) fn take_segment_list(&self, taker: Taker) -> Option<Box<SegmentList>> {
        // SAFETY: by the invariant of `Lane`, the slot held a `Box<SegmentList>`. The atomic
        // exchange in `take` has made this call its only owner.
        self.segment_list.take(taker).map(|list| unsafe { Box::from_raw(list.as_ptr().cast()) })
    }

    /// Stores `list` in its slot, or returns it as the error if the slot cannot take it. Only the
    /// lane's thread may call this.
    #[inline]
    pub(super) fn put_segment_list(
        &self,
        list: Box<SegmentList>,
        get_share: impl FnOnce() -> bool,
    ) -> Result<(), Box<SegmentList>> {
        let list = Box::into_raw(list);
        if self.segment_list.fill(list.cast(), Share::Revocable, get_share) {
            return Ok(());
        }
        // SAFETY: the slot did not take the pointer, so this call is still the box's only owner.
        Err(unsafe { Box::from_raw(list) })
    }

    pub(super) fn revoke_segment_list_slot(&self) -> bool {
        self.segment_list.revoke()
    }

    pub(super) fn has_segment_list(&self) -> bool {
        self.segment_list.state() > OPEN
    }
}

impl Drop for Lane {
    fn drop(&mut self) {
        SizeClass::all().for_each(|class| drop(self.take_chunk(class, Taker::Other)));
        self.take_segment_list(Taker::Other);
    }
}
