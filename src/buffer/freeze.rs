//! Turns a pooled chunk into a `Bytes` that returns the chunk to its pool when it is dropped.

use alloc::vec::Vec;
use core::mem;

use bytes::Bytes;

use super::{LinkedBuffer, Pool};

/// `freeze` copies up to this many bytes to an allocation of their own size. A pooled chunk and its
/// `Loan` would be several times as large, and frozen messages are often kept by the thousand.
const LARGEST_COPY: usize = 1 << 10;

struct Loan {
    chunk: Vec<u8>,
    pool: Pool,
}

impl AsRef<[u8]> for Loan {
    fn as_ref(&self) -> &[u8] {
        &self.chunk
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        self.pool.give(mem::take(&mut self.chunk));
    }
}

impl Pool {
    /// Wraps a chunk in a `Bytes`. The chunk returns to this pool when the last clone is dropped.
    pub(crate) fn freeze(&self, chunk: Vec<u8>) -> Bytes {
        Bytes::from_owner(Loan { chunk, pool: self.clone() })
    }
}

impl LinkedBuffer {
    /// Takes the unread bytes as a cheaply cloned [`Bytes`], and leaves the buffer empty.
    ///
    /// Up to 1 KiB is copied to a plain `Bytes`. A longer result holds on to a pooled chunk, which
    /// returns to the pool when the last clone is dropped. If the bytes span several chunks, or
    /// fill at most a quarter of one, they are first copied to a chunk that suits their size.
    ///
    /// ```
    /// let mut buffer = spanpack::buffer::LinkedBuffer::new();
    /// spanpack::serialize_buf(&mut buffer, &7u16)?;
    /// let message = buffer.freeze();
    /// assert_eq!(message.clone(), [7, 0][..]);
    /// assert!(buffer.is_empty());
    /// # Ok::<(), spanpack::Error>(())
    /// ```
    pub fn freeze(&mut self) -> Bytes {
        let len = self.len();
        if len <= LARGEST_COPY {
            let copy = self.to_vec();
            self.clear();
            return copy.into();
        }
        let chunk =
            if len == self.tail.len() && !self.has_segments() && len > self.tail.capacity() / 4 {
                mem::take(&mut self.tail)
            } else {
                let mut chunk = self.pool.take(len);
                self.chunks().for_each(|bytes| chunk.extend_from_slice(bytes));
                chunk
            };
        self.clear();
        self.pool.freeze(chunk)
    }
}
