//! A sink that keeps nothing, for measuring a value by writing it.

#![allow(unsafe_code)]

use core::mem::MaybeUninit;

use bytes::BufMut;
use bytes::buf::UninitSlice;

/// A `BufMut` that counts bytes and discards them. It hands out the same scratch space for every
/// write, and is full after `isize::MAX` bytes, the most that a `Vec` could hold.
pub(crate) struct ByteCounter {
    room: [MaybeUninit<u8>; 4096],
    left: usize,
}

impl ByteCounter {
    pub(crate) fn new() -> Self {
        Self { room: [MaybeUninit::uninit(); 4096], left: isize::MAX as usize }
    }
}

// SAFETY: `chunk_mut` returns an empty slice only when `remaining_mut` is zero, and no code reads
// what was written to the scratch space before.
unsafe impl BufMut for ByteCounter {
    fn remaining_mut(&self) -> usize {
        self.left
    }

    fn chunk_mut(&mut self) -> &mut UninitSlice {
        let len = self.room.len().min(self.left);
        UninitSlice::uninit(&mut self.room[..len])
    }

    unsafe fn advance_mut(&mut self, count: usize) {
        self.left -= count;
    }

    fn put_slice(&mut self, bytes: &[u8]) {
        self.left -= bytes.len();
    }
}
