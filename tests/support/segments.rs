//! Sinks and sources that are cut at awkward places.

use std::collections::VecDeque;

use spanpack::bytes::buf::UninitSlice;
use spanpack::bytes::{Buf, BufMut};

/// A `Buf` whose segments are separate allocations, each freed once it has been read.
pub struct Segments {
    parts: VecDeque<Vec<u8>>,
    read: usize,
    remaining: usize,
}

impl Segments {
    pub fn of_size(bytes: &[u8], size: usize) -> Self {
        Self::of_sizes(bytes, &[size])
    }

    /// Segments of these sizes, over and over. None may be zero.
    pub fn of_sizes(bytes: &[u8], sizes: &[usize]) -> Self {
        let mut rest = bytes;
        let parts = sizes.iter().cycle().map_while(|&size| {
            let part;
            (part, rest) = rest.split_at(size.min(rest.len()));
            (!part.is_empty()).then(|| part.to_vec())
        });
        Self { parts: parts.collect(), read: 0, remaining: bytes.len() }
    }
}

impl Buf for Segments {
    fn remaining(&self) -> usize {
        self.remaining
    }

    fn chunk(&self) -> &[u8] {
        self.parts.front().map_or(&[], |part| &part[self.read..])
    }

    fn advance(&mut self, count: usize) {
        self.remaining -= count;
        self.read += count;
        while self.parts.front().is_some_and(|part| self.read >= part.len()) {
            self.read -= self.parts.pop_front().unwrap().len();
        }
    }
}

/// A `BufMut` that offers a few dirty bytes at a time, in a new allocation each time.
pub struct Trickle {
    pub written: Vec<u8>,
    chunk: Vec<u8>,
}

impl Trickle {
    pub fn of_size(size: usize) -> Self {
        Self { written: Vec::new(), chunk: vec![0xEE; size] }
    }
}

// SAFETY: the chunk is initialised memory that is never empty, and it changes only on an advance.
#[allow(unsafe_code)]
unsafe impl BufMut for Trickle {
    fn remaining_mut(&self) -> usize {
        usize::MAX
    }

    fn chunk_mut(&mut self) -> &mut UninitSlice {
        UninitSlice::new(&mut self.chunk)
    }

    unsafe fn advance_mut(&mut self, count: usize) {
        self.written.extend_from_slice(&self.chunk[..count]);
        self.chunk = vec![0xEE; self.chunk.len()];
    }
}
