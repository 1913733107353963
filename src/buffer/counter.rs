//! A sink that keeps nothing, for measuring a value by writing it.

#![allow(unsafe_code)]

use core::mem::MaybeUninit;

use bytes::BufMut;
use bytes::buf::UninitSlice;

/// It gives the same room again and again, until a `Vec` could hold no more.
pub(crate) struct ByteCounter {
    room: [MaybeUninit<u8>; 4096],
    left: usize,
}

impl ByteCounter {
    pub(crate) fn new() -> Self {
        Self { room: [MaybeUninit::uninit(); 4096], left: isize::MAX as usize }
    }
}

// SAFETY: the chunk is empty only when nothing is left, and no code reads what it held before.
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
