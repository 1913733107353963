//! A `BufMut` that passes its bytes on to a blocking stream, and so holds only one chunk.

#![allow(unsafe_code)]

use alloc::vec::Vec;
use std::io::{self, Write};

use bytes::buf::UninitSlice;
use bytes::{Buf, BufMut};

use super::Pool;
use crate::Result;

const CHUNK: usize = 64 << 10;
/// When the chunk has less room than this, `chunk_mut` first writes it out to the stream.
const LEAST_ROOM: usize = 4 << 10;

/// Buffers writes to a stream. A `BufMut` cannot return an error, so after the stream fails the
/// sink saves the error and reports that it is full, which stops the encoder.
pub(crate) struct StreamSink<'a, W> {
    stream: W,
    chunk: Vec<u8>,
    pool: &'a Pool,
    failure: Option<io::Error>,
}

impl<'a, W: Write> StreamSink<'a, W> {
    pub(crate) fn new(stream: W, pool: &'a Pool) -> Self {
        Self { stream, chunk: pool.take(CHUNK), pool, failure: None }
    }

    /// Writes the remaining bytes if the encoder succeeded. If both the stream and the encoder
    /// failed, it returns the stream's error.
    pub(crate) fn finish(mut self, encoded: Result<usize>) -> Result<()> {
        if encoded.is_ok() {
            self.drain();
        }
        self.failure.take().map_or(encoded.map(drop), |failure| Err(failure.into()))
    }

    fn room(&self) -> usize {
        self.chunk.capacity() - self.chunk.len()
    }

    fn drain(&mut self) {
        let chunk = core::mem::take(&mut self.chunk);
        self.write(&chunk);
        self.chunk = chunk;
        self.chunk.clear();
    }

    fn write(&mut self, bytes: &[u8]) {
        if self.failure.is_none() {
            self.failure = self.stream.write_all(bytes).err();
        }
    }
}

// SAFETY: `chunk_mut` lends the front of the chunk's spare capacity, and `advance_mut` lengthens
// the chunk over it, as `Vec` itself does.
unsafe impl<W: Write> BufMut for StreamSink<'_, W> {
    fn remaining_mut(&self) -> usize {
        if self.failure.is_some() { 0 } else { isize::MAX as usize }
    }

    unsafe fn advance_mut(&mut self, count: usize) {
        // SAFETY: the caller has initialised that many bytes of the spare capacity.
        unsafe { self.chunk.advance_mut(count) };
    }

    fn chunk_mut(&mut self) -> &mut UninitSlice {
        if self.room() < LEAST_ROOM {
            self.drain();
        }
        let room = self.room().min(self.remaining_mut());
        (&mut self.chunk.spare_capacity_mut()[..room]).into()
    }

    fn put_slice(&mut self, bytes: &[u8]) {
        if bytes.len() > self.room() {
            self.drain();
        }
        if bytes.len() > self.room() {
            self.write(bytes)
        } else {
            self.chunk.extend_from_slice(bytes)
        }
    }

    fn put<T: Buf>(&mut self, mut source: T) {
        while source.has_remaining() {
            self.put_slice(source.chunk());
            source.advance(source.chunk().len());
        }
    }
}

impl<W> Drop for StreamSink<'_, W> {
    fn drop(&mut self) {
        self.pool.give(core::mem::take(&mut self.chunk));
    }
}
