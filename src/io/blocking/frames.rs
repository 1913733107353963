//! Receiving and sending frames.

use std::io::{Read, Write};

use super::read::read_once;
use crate::buffer::LinkedBuffer;
use crate::io::Frame;
use crate::io::common_methods::{frame_reader_calls, frame_writer_calls};
use crate::io::engine::{Demand, Outbox, Receiver};
use crate::{Pack, Result, Unpack, UnpackOwned};

/// Receives frames from a blocking stream. One read of the stream can bring in many frames.
///
/// If the stream ends between frames, a call returns `None`. After a frame fails to decode, the
/// next one can still be read. A frame that is too long or cut short gives the same error at every
/// later call.
///
/// ```
/// let mut reader = spanpack::io::blocking::FrameReader::new(&[2, 0, 0, 0, 7, 0][..]);
/// assert_eq!(reader.recv::<u16>()?, Some(7));
/// assert_eq!(reader.recv::<u16>()?, None);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[derive(Debug)]
pub struct FrameReader<R> {
    stream: R,
    receiver: Receiver,
}

frame_reader_calls!();

impl<R: Read> FrameReader<R> {
    /// Receives a value. A large `Bytes` in it may share its frame's memory instead of copying.
    #[inline]
    pub fn recv<T: UnpackOwned>(&mut self) -> Result<Option<T>> {
        self.fill()?.map(|len| self.receiver.take_payload(len).decode()).transpose()
    }

    /// Receives a value that may borrow from the reader: from its buffer, and from an
    /// [arena](crate::Arena) of its own. The next call frees the frame's memory.
    #[inline]
    pub fn recv_ref<'a, T: Unpack<'a>>(&'a mut self) -> Result<Option<T>> {
        self.fill()?.map(|len| self.receiver.take_payload(len).decode_ref()).transpose()
    }

    /// Receives into an existing value, reusing its allocations. Returns `false` if the stream ends
    /// between frames.
    #[inline]
    pub fn recv_in_place<T: UnpackOwned>(&mut self, value: &mut T) -> Result<bool> {
        let Some(len) = self.fill()? else { return Ok(false) };
        self.receiver.take_payload(len).decode_in_place(value).map(|()| true)
    }

    /// Receives a frame without decoding it. An error therefore comes from the stream or the
    /// framing, and never from the contents of a message.
    #[inline]
    pub fn recv_frame(&mut self) -> Result<Option<Frame<'_>>> {
        Ok(self.fill()?.map(|len| self.receiver.take_frame(len)))
    }

    #[inline]
    fn fill(&mut self) -> Result<Option<usize>> {
        fill(&mut self.receiver, &mut self.stream, false)
    }
}

/// Reads until the inbox holds a whole frame, and returns its length with the header, or `None` if
/// the stream ends between frames. With `exact`, no byte after the frame is read.
#[inline]
pub(super) fn fill(
    receiver: &mut Receiver,
    stream: &mut (impl Read + ?Sized),
    exact: bool,
) -> Result<Option<usize>> {
    let mut len = receiver.needed()?;
    while receiver.inbox.len() < len {
        if !read_once(&mut receiver.inbox, stream, Demand { len, exact })? {
            return receiver.ended(len);
        }
        len = receiver.framing.measure(receiver.inbox.unread())?;
    }
    Ok(Some(len))
}

/// Sends frames to a blocking stream. One vectored write can carry many queued frames.
///
/// Dropping it drops the frames that were not flushed.
///
/// ```
/// let mut writer = spanpack::io::blocking::FrameWriter::new(Vec::new());
/// writer.queue(&7u8)?;
/// writer.send(&9u8)?;
/// assert_eq!(writer.into_inner(), [1, 0, 0, 0, 7, 1, 0, 0, 0, 9]);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[derive(Debug)]
pub struct FrameWriter<W> {
    stream: W,
    outbox: Outbox,
}

frame_writer_calls!();

impl<W: Write> FrameWriter<W> {
    /// Writes all that is queued, gives its memory back, and flushes the stream.
    ///
    /// If it fails, the bytes that were not written stay queued.
    pub fn flush(&mut self) -> Result<()> {
        self.outbox.is_stream_unflushed = self.needs_flush();
        flush(&mut self.outbox.buffer, &mut self.stream)?;
        self.outbox.is_stream_unflushed = false;
        Ok(())
    }

    /// [`queue`](Self::queue) and then [`flush`](Self::flush).
    pub fn send<T: Pack + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.queue(value)?;
        self.flush()
    }
}

pub(super) fn flush(buffer: &mut LinkedBuffer, stream: &mut (impl Write + ?Sized)) -> Result<()> {
    buffer.write_to_blocking(stream)?;
    buffer.shrink_if_empty();
    Ok(stream.flush()?)
}
