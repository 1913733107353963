//! Frames that wait to be written.

use bytes::{Buf, BufMut};

use super::Framing;
use crate::buffer::LinkedBuffer;
use crate::error::error;
use crate::{Error, Options, Pack, Result};

#[derive(Debug)]
pub(in crate::io) struct Outbox {
    pub(in crate::io) buffer: LinkedBuffer,
    pub(in crate::io) framing: Framing,
    pub(in crate::io) max_queued_len: usize,
}

impl Outbox {
    pub(in crate::io) fn new(options: &Options) -> Self {
        let buffer = LinkedBuffer::with_pool(options.pool.clone());
        Self { buffer, framing: Framing::new(options), max_queued_len: 128 << 20 }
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
            // Counted as it arrives, since a `Buf` may misstate its length.
            let start = buffer.len();
            buffer.put(payload);
            Ok(buffer.len() - start)
        })
    }

    #[inline]
    fn check_room(&self) -> Result<()> {
        if self.buffer.len() <= self.max_queued_len { Ok(()) } else { Err(self.full()) }
    }

    #[cold]
    fn full(&self) -> Error {
        let (queued, limit) = (self.buffer.len(), self.max_queued_len);
        error!(
            QueueFull,
            "{queued} bytes wait to be sent, over the limit of {limit}; flush them, or raise it with `FrameWriter::with_max_queued_len`"
        )
    }
}

impl Options {
    /// A buffer that holds the value as one frame.
    pub(in crate::io) fn buffer_frame<T: Pack + ?Sized>(&self, value: &T) -> Result<LinkedBuffer> {
        let mut outbox = Outbox::new(self);
        outbox.queue(&[], value).map(|()| outbox.buffer)
    }

    /// A buffer that holds the value alone.
    pub(in crate::io) fn buffer_value<T: Pack + ?Sized>(&self, value: &T) -> Result<LinkedBuffer> {
        let mut buffer = LinkedBuffer::with_pool(self.pool.clone());
        self.serialize_buf(&mut buffer, value).map(|_| buffer)
    }
}
