//! Each thread's own corner of a pool, with a slot for one chunk of every size.
//!
//! A thread-local cache would be a little faster still, but no other thread could count or free its
//! chunks. A lane costs its thread one atomic exchange to take a small chunk, and none to give it back.

#![allow(unsafe_code)]

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;
use core::ptr::{self, NonNull};
use core::sync::atomic::AtomicPtr;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::linked::SegmentList;
use super::size_class::{CLASSES, SizeClass};

/// The slot has no share of the pool's bound, and so can take nothing.
const CLOSED: usize = 0;
/// The slot has its share, and is empty.
const OPEN: usize = 1;

/// `CLOSED`, `OPEN`, or the address of an allocation that the slot owns.
///
/// Only the lane's thread opens or fills a slot. Were that broken, an allocation could be leaked, but
/// never be handed out twice.
struct Slot(AtomicPtr<u8>);

/// Whether other threads may close a slot that is open and empty, to get its share back. Its chunk
/// may have gone to another thread for good.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Share {
    /// They may not, so the lane's thread fills it with a plain store.
    Permanent,
    /// They may, so filling it takes an exchange.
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

    /// For the lane's thread. It tells whether the slot now owns the allocation. A closed slot is
    /// opened if `get_share` agrees.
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

    /// Closes it if it is open and empty, and tells whether it was.
    fn revoke(&self) -> bool {
        self.state() == OPEN && self.replace_open(ptr::without_provenance_mut(CLOSED))
    }
}

/// It is aligned so that two threads' lanes share no cache line.
///
/// Invariant: a full slot of `chunks` holds the allocation of a `Vec<u8>` of that class's size, and a
/// full `segment_list` holds a `Box<SegmentList>`.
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
        // SAFETY: it is the invariant, and the exchange has made this the only owner.
        Some(unsafe { Vec::from_raw_parts(start.as_ptr(), 0, class.size()) })
    }

    /// For the lane's thread. It gives the chunk back unless that is of `class` and there is room.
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

    /// Closes an open and empty slot whose share is revocable, and tells whether it did.
    pub(super) fn revoke_chunk_slot(&self, class: SizeClass) -> bool {
        self.chunks[class.index()].revoke()
    }

    pub(super) fn has_chunk(&self, class: SizeClass) -> bool {
        self.chunks[class.index()].state() > OPEN
    }

    #[inline]
    pub(super) fn take_segment_list(&self, taker: Taker) -> Option<Box<SegmentList>> {
        // SAFETY: it is the invariant, and the exchange has made this the only owner.
        self.segment_list.take(taker).map(|list| unsafe { Box::from_raw(list.as_ptr().cast()) })
    }

    /// For the lane's thread. It gives the list back unless there is room.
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
        // SAFETY: the slot has not taken it, so this is still its only owner.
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
