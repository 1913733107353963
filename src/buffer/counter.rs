//! A sink that keeps nothing, for measuring a value by writing it.

#![allow(unsafe_code)]

use core::mem::MaybeUninit;

use bytes::BufMut;
use bytes::buf::UninitSlice;

/// The writer does the counting; this only gives it the same room again and again.
pub(crate) struct ByteCounter([MaybeUninit<u8>; 4096]);

impl ByteCounter {
    pub(crate) fn new() -> Self {
        Self([MaybeUninit::uninit(); 4096])
    }
}

// SAFETY: the chunk is never empty, and nothing ever reads it.
unsafe impl BufMut for ByteCounter {
    fn remaining_mut(&self) -> usize {
        usize::MAX
    }

    fn chunk_mut(&mut self) -> &mut UninitSlice {
        UninitSlice::uninit(&mut self.0)
    }

    unsafe fn advance_mut(&mut self, _count: usize) {}

    fn put_slice(&mut self, _bytes: &[u8]) {}
}
