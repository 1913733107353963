//! Frames that wait to be written.

use bytes::{Buf, BufMut};

use super::Framing;
use crate::buffer::LinkedBuffer;
use crate::error::{Counted, error};
use crate::{Error, Options, Pack, Result};

#[derive(Debug)]
pub(in crate::io) struct Outbox {
    pub(in crate::io) buffer: LinkedBuffer,
    pub(in crate::io) framing: Framing,
    pub(in crate::io) max_queued_len: usize,
    /// Whether bytes may have been written to the stream since its own `flush` last completed. A
    /// stream that encrypts or buffers may still hold them.
    pub(in crate::io) is_stream_unflushed: bool,
}

impl Outbox {
    pub(in crate::io) fn new(options: &Options) -> Self {
        let buffer = LinkedBuffer::with_pool(options.pool.clone());
        Self {
            buffer,
            framing: Framing::new(options),
            max_queued_len: 128 << 20,
            is_stream_unflushed: false,
        }
    }

    #[inline]
    pub(in crate::io) fn queue<T: Pack + ?Sized>(&mut self, tag: &[u8], value: &T) -> Result<()> {
        self.check_room()?;
        let options = &self.framing.options;
        self.framing.write(&mut self.buffer, tag, |buffer| options.serialize_buf(buffer, value))
    }

    #[inline]
    pub(in crate::io) fn queue_payload(&mut self, tag: &[u8], payload: impl Buf) -> Result<()> {
        self.check_room()?;
        self.framing.write(&mut self.buffer, tag, |buffer| {
            // Measure what was appended, because a `Buf` may misstate its length.
            let start = buffer.len();
            buffer.put(payload);
            Ok(buffer.len() - start)
        })
    }

    pub(in crate::io) fn needs_flush(&self) -> bool {
        !self.buffer.is_empty() || self.is_stream_unflushed
    }

    #[inline]
    fn check_room(&self) -> Result<()> {
        if self.buffer.len() <= self.max_queued_len { Ok(()) } else { Err(self.full()) }
    }

    #[cold]
    fn full(&self) -> Error {
        let (queued, limit) = (Counted(self.buffer.len(), "byte"), self.max_queued_len);
        error!(
            QueueFull,
            "the queue holds {queued}, over the limit of {limit}; flush it, or raise the limit with `FrameWriter::with_max_queued_len`"
        )
    }
}

impl Options {
    /// A buffer that holds the value as one frame.
    pub(in crate::io) fn buffer_frame<T: Pack + ?Sized>(&self, value: &T) -> Result<LinkedBuffer> {
        let mut outbox = Outbox::new(self);
        outbox.queue(&[], value).map(|()| outbox.buffer)
    }

    /// Encodes the value into a new buffer, with no frame header.
    #[cfg(feature = "tokio")]
    pub(in crate::io) fn buffer_value<T: Pack + ?Sized>(&self, value: &T) -> Result<LinkedBuffer> {
        let mut buffer = LinkedBuffer::with_pool(self.pool.clone());
        self.serialize_sparing_memory(&mut buffer, value).map(|_| buffer)
    }
}
