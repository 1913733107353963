//! Uninitialised room that is filled from the front.

#![allow(unsafe_code)]

use core::mem::MaybeUninit;

use super::scan;

/// Invariant: the first `len` bytes of `room` are initialised. A push that does not fit panics.
pub(crate) struct Filling<'a> {
    room: &'a mut [MaybeUninit<u8>],
    len: usize,
}

impl<'a> Filling<'a> {
    #[inline(always)]
    pub(crate) fn new(room: &'a mut [MaybeUninit<u8>]) -> Self {
        Self { room, len: 0 }
    }

    #[inline(always)]
    pub(crate) fn bytes(&self) -> &[u8] {
        // SAFETY: by the invariant, the first `len` bytes of the room are initialised.
        unsafe { core::slice::from_raw_parts(self.room.as_ptr().cast(), self.len) }
    }

    #[inline(always)]
    pub(crate) fn into_bytes(self) -> &'a [u8] {
        // SAFETY: as in `bytes`.
        unsafe { core::slice::from_raw_parts(self.room.as_ptr().cast(), self.len) }
    }

    #[inline(always)]
    pub(super) fn room_left(&self) -> usize {
        self.room.len() - self.len
    }

    #[inline(always)]
    pub(super) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, bytes: &[u8]) {
        scan::copy(bytes, &mut self.room[self.len..][..bytes.len()]);
        self.len += bytes.len();
    }

    /// Stores all the bytes, and counts the first `kept`. The next push overwrites the others.
    #[inline(always)]
    pub(super) fn push_first<const N: usize>(&mut self, bytes: [u8; N], kept: usize) {
        assert!(N <= self.room_left() && kept <= N);
        // SAFETY: `N` bytes fit after `len`, and an array of bytes needs no alignment.
        unsafe { self.room.as_mut_ptr().add(self.len).cast::<[u8; N]>().write(bytes) };
        self.len += kept;
    }

    /// Pushes pieces that start at these offsets, and overlap or touch so that they leave no gap.
    #[inline(always)]
    pub(super) fn push_overlapping<const N: usize, const COUNT: usize>(
        &mut self,
        pieces: [[u8; N]; COUNT],
        starts: [usize; COUNT],
    ) {
        let mut end = 0;
        for (piece, start) in pieces.into_iter().zip(starts) {
            assert!(start <= end);
            self.room[self.len..][start..][..N].copy_from_slice(&piece.map(MaybeUninit::new));
            end = start + N;
        }
        self.len += end;
    }

    /// Runs `fill` on a copy of this value. If one of the two must be in memory for a call that is
    /// not inlined, the other can still stay in registers.
    #[inline(always)]
    pub(super) fn through_a_copy<T>(&mut self, fill: impl FnOnce(&mut Filling<'_>) -> T) -> T {
        let mut copy = Filling { room: &mut *self.room, len: self.len };
        let outcome = fill(&mut copy);
        self.len = copy.len;
        outcome
    }
}
