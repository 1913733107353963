//! A collection's count and then its items, one at a time.

use std::io;

use bytes::BufMut;

use super::Inbox;
use super::faults::unframed_over_limit;
use super::framing::all_or_nothing;
use crate::buffer::LinkedBuffer;
use crate::error::{Counted, error};
use crate::wire::header::count_bytes;
use crate::{Error, ErrorKind, Options, Pack, Reader, Result, UnpackOwned, Writer};

/// Items are gathered up to this many bytes before a write.
const BATCH: usize = 32 << 10;

/// The end of an item is found only by decoding it, and a decode that runs out of bytes starts
/// again. To keep the time linear, the failed tries at one item may cover this many bytes in all,
/// plus `RETRY_BYTES_PER_BYTE` for each byte that has arrived.
const FREE_RETRY_BYTES: usize = 256 << 10;
const RETRY_BYTES_PER_BYTE: usize = 16;

#[derive(Debug)]
pub(in crate::io) struct ItemEncoder {
    pub(in crate::io) buffer: LinkedBuffer,
    options: Options,
    count: usize,
    written: usize,
    next_id: u32,
}

impl ItemEncoder {
    pub(in crate::io) fn new(count: usize, options: &Options) -> Result<Self> {
        let mut buffer = LinkedBuffer::with_pool(options.pool.clone());
        buffer.put_slice(&count_bytes(count)?);
        Ok(Self { buffer, options: options.clone(), count, written: 0, next_id: 0 })
    }

    /// Encodes an item into the buffer, which is left unchanged on an error. Returns whether enough
    /// bytes have gathered for a write.
    pub(in crate::io) fn push<T: Pack + ?Sized>(&mut self, item: &T) -> Result<bool> {
        let (count, index) = (self.count, self.written);
        if index == count {
            return Err(error!(InvalidLength, "there are more items than their count of {count}"));
        }
        let next_id = all_or_nothing(&mut self.buffer, |buffer| {
            let mut writer = Writer::with_options(buffer, &self.options);
            writer.set_next_id(self.next_id);
            writer.write(item)?;
            let next_id = writer.next_id();
            if writer.finish()? == 0 { Err(no_bytes_error()) } else { Ok(next_id) }
        });
        self.next_id = next_id.map_err(|error| error.in_element(index))?;
        self.written += 1;
        Ok(self.buffer.len() >= BATCH)
    }

    pub(in crate::io) fn check_complete(&self) -> Result<()> {
        match (self.count, self.written) {
            (count, written) if count == written => Ok(()),
            (count, written) => Err(error!(
                InvalidLength,
                "the count is {count}, and the writer was given {}",
                Counted(written, "item")
            )),
        }
    }
}

#[cold]
fn no_bytes_error() -> Error {
    error!(InvalidLength, "the item takes no bytes, so the count cannot be checked against it")
}

/// What an item reader must do next: yield a result to its caller, or read more bytes.
pub(in crate::io) enum Step<T> {
    Yield(Option<Result<T>>),
    Read,
}

#[derive(Debug)]
pub(in crate::io) struct ItemDecoder {
    pub(in crate::io) inbox: Inbox,
    options: Options,
    count: Option<usize>,
    index: usize,
    /// `wasted` is how many bytes the failed tries at the current item have covered. `retry_at` is
    /// how many bytes the inbox must hold before the next try.
    wasted: usize,
    retry_at: usize,
    stream_ended: bool,
    done: bool,
}

impl ItemDecoder {
    pub(in crate::io) fn new(options: &Options) -> Self {
        Self {
            inbox: Inbox::new(&options.pool),
            options: options.clone(),
            count: None,
            index: 0,
            wasted: 0,
            retry_at: 1,
            stream_ended: false,
            done: false,
        }
    }

    pub(in crate::io) fn declared_count(&self) -> Option<usize> {
        self.count
    }

    pub(in crate::io) fn step<T: UnpackOwned>(&mut self) -> Step<T> {
        if self.done {
            return Step::Yield(None);
        }
        self.try_step().unwrap_or_else(|error| {
            self.done = true;
            Step::Yield(Some(Err(error)))
        })
    }

    /// Records the outcome of the read that `step` asked for. Any error ends the items, except
    /// `WouldBlock` and `TimedOut`, after which the read can be tried again.
    pub(in crate::io) fn note_read(&mut self, outcome: Result<bool>) -> Result<()> {
        self.stream_ended = !outcome.inspect_err(|error| {
            let kind = error.io_error().map(io::Error::kind);
            self.done = !matches!(kind, Some(io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut));
        })?;
        Ok(())
    }

    fn try_step<T: UnpackOwned>(&mut self) -> Result<Step<T>> {
        let Some(count) = self.read_count()? else { return Ok(Step::Read) };
        let (index, len) = (self.index, self.inbox.len());
        if index == count && len > 0 {
            return Err(error!(
                TrailingBytes,
                "the stream goes on after its {}",
                Counted(count, "item")
            ));
        }
        if !self.stream_ended && len < self.retry_at {
            return Ok(Step::Read);
        }
        match len {
            0 if index == count => Ok(Step::Yield(None)),
            0 => Err(error!(
                UnexpectedEnd,
                "the stream ends after {index} of its {}",
                Counted(count, "item")
            )),
            _ => self.decode_item().map_err(|error| error.in_element(index)),
        }
    }

    /// Reads the count that precedes the items, or returns `None` if it has not arrived yet. A null
    /// collection (a count of -1) has no items, as in C#.
    fn read_count(&mut self) -> Result<Option<usize>> {
        if self.count.is_none() && (self.inbox.len() >= 4 || self.stream_ended) {
            let (count, len) = crate::deserialize_prefix::<i32>(self.inbox.unread())?;
            if count < -1 {
                return Err(error!(InvalidLength, "the count {count} is negative").at(0));
            }
            self.inbox.consume(len);
            self.count = Some(count.max(0) as usize);
        }
        Ok(self.count)
    }

    fn decode_item<T: UnpackOwned>(&mut self) -> Result<Step<T>> {
        let bytes = &self.inbox.unread()[..self.inbox.len().min(self.options.max_frame_len)];
        let mut reader = Reader::with_options(bytes, &self.options);
        let item = reader.read().map_err(|error| reader.here(error));
        let outcome = item.and_then(|item| Ok((item, reader.complete()?)));
        let work = work_done(reader);
        match outcome {
            Ok((_, 0)) => Err(no_bytes_error()),
            Ok((item, len)) => {
                self.inbox.consume(len);
                self.inbox.tidy();
                (self.index, self.wasted, self.retry_at) = (self.index + 1, 0, 1);
                Ok(Step::Yield(Some(Ok(item))))
            }
            Err(error) => self.plan_retry(error, work).map(|()| Step::Read),
        }
    }

    /// Decides how many bytes to wait for before decoding the item again. If more bytes cannot cure
    /// the error, it is returned instead.
    #[cold]
    fn plan_retry(&mut self, error: Error, work: usize) -> Result<()> {
        let (len, limit) = (self.inbox.len(), self.options.max_frame_len);
        let doubled = len.saturating_mul(2);
        let retry_at = match error.kind() {
            ErrorKind::UnexpectedEnd if len > limit => return Err(unframed_over_limit(limit)),
            _ if self.stream_ended || len > limit => return Err(error),
            ErrorKind::UnexpectedEnd => {
                self.wasted = self.wasted.saturating_add(work);
                self.wasted.saturating_sub(FREE_RETRY_BYTES) / RETRY_BYTES_PER_BYTE
            }
            // The default memory limit grows with the input, so more bytes may cure this.
            ErrorKind::MemoryLimit
                if self.options.memory_limit(len) < self.options.memory_limit(limit) =>
            {
                doubled
            }
            _ => return Err(error),
        };
        self.retry_at = retry_at.clamp(len + 1, doubled).min(limit.saturating_add(1));
        Ok(())
    }
}

/// Estimates how many bytes a try at decoding has covered. A formatter may look at bytes that it
/// does not consume, as Brotli's does, so a part of the unread bytes counts too.
#[inline]
fn work_done(reader: Reader<'_>) -> usize {
    let work = reader.position() + reader.remaining() / 16;
    #[cfg(feature = "brotli")]
    let work = work.saturating_add(reader.decompression.limit - reader.decompression.left);
    work
}
