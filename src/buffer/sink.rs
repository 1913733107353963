//! Writing to the linked buffer.

#![allow(unsafe_code)]

use core::any::type_name;

use bytes::buf::UninitSlice;
use bytes::{Buf, BufMut, Bytes};

use super::linked::{LinkedBuffer, Segment};

/// A `Bytes` of this size or more is linked into the buffer without a copy. A smaller one is
/// cheaper to copy.
pub(crate) const LINK_THRESHOLD: usize = 4 << 10;

impl LinkedBuffer {
    #[inline]
    fn room_in_tail(&self) -> usize {
        self.tail.capacity() - self.tail.len()
    }

    #[inline(never)]
    fn put_across_chunks(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            if self.room_in_tail() == 0 {
                self.grow(bytes.len());
            }
            let (now, later) = bytes.split_at(bytes.len().min(self.room_in_tail()));
            self.tail.extend_from_slice(now);
            bytes = later;
        }
    }
}

// SAFETY: `chunk_mut` is the tail's spare capacity, never empty, and stays the same memory until
// the buffer is next written to. It is write-only, so a chunk's old contents cannot be seen.
unsafe impl BufMut for LinkedBuffer {
    #[inline]
    fn remaining_mut(&self) -> usize {
        isize::MAX as usize - self.len()
    }

    #[inline]
    fn chunk_mut(&mut self) -> &mut UninitSlice {
        if self.room_in_tail() == 0 {
            self.grow(1);
        }
        self.tail.spare_capacity_mut().into()
    }

    #[inline]
    unsafe fn advance_mut(&mut self, count: usize) {
        assert!(count <= self.room_in_tail(), "advanced past the end of the chunk");
        // SAFETY: the bytes are within the capacity, and the caller has initialised them.
        unsafe { self.tail.set_len(self.tail.len() + count) }
    }

    #[inline]
    fn put_slice(&mut self, bytes: &[u8]) {
        if bytes.len() <= self.room_in_tail() {
            self.tail.extend_from_slice(bytes);
        } else {
            self.put_across_chunks(bytes);
        }
    }

    fn put<T: Buf>(&mut self, mut source: T) {
        // Only a `Bytes` is worth linking: `copy_to_bytes` is free on it, but allocates on a slice.
        // Types are compared by name because `TypeId` would need `T: 'static`. A wrong match would
        // cost only speed, since both branches append the same bytes.
        let is_bytes = type_name::<T>() == type_name::<Bytes>();
        if is_bytes && source.remaining() >= LINK_THRESHOLD {
            self.seal_tail();
            return self.seal(Segment::Shared(source.copy_to_bytes(source.remaining())));
        }
        while !source.chunk().is_empty() {
            let chunk = source.chunk();
            self.put_slice(chunk);
            source.advance(chunk.len());
        }
    }
}

#[cfg(feature = "std")]
impl std::io::Write for LinkedBuffer {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.put_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
