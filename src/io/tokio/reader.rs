//! Receiving frames.

use core::future::poll_fn;
use core::task::{Poll, ready};

use tokio::io::AsyncRead;

use super::read::poll_read_once;
use crate::io::Frame;
use crate::io::common_methods::frame_reader_calls;
use crate::io::engine::{Demand, Receiver};
use crate::{Result, Unpack, UnpackOwned};

/// Receives frames from a tokio stream. One read of the stream can bring in many frames.
///
/// If the stream ends between frames, a call returns `None`. After a frame fails to decode, the
/// next one can still be read. A frame that is too long or cut short gives the same error at every
/// later call. Frames that are already buffered also spend tokio's cooperative budget, so a loop
/// over a flood of them yields to other tasks.
///
/// ```
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> spanpack::Result<()> {
/// let mut reader = spanpack::io::FrameReader::new(&[2, 0, 0, 0, 7, 0][..]);
/// assert_eq!(reader.recv::<u16>().await?, Some(7));
/// assert_eq!(reader.recv::<u16>().await?, None);
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct FrameReader<R> {
    stream: R,
    receiver: Receiver,
}

frame_reader_calls!();

/// Evaluates to the length of the next frame, or to `None` at a clean end. Most frames are already
/// buffered, and a macro avoids building a future for those.
macro_rules! next_frame {
    ($reader:ident) => {{
        let pace = &mut $reader.receiver.inbox.pace;
        if !pace.try_message() {
            poll_fn(|context| pace.poll_message(context)).await;
        }
        match $reader.receiver.whole_frame() {
            None => fill(&mut $reader.receiver, &mut $reader.stream, false).await?,
            whole => whole,
        }
    }};
}

impl<R: AsyncRead + Unpin> FrameReader<R> {
    /// Receives a value. A large `Bytes` in it may share its frame's memory instead of copying.
    ///
    /// Cancelling it loses nothing: the bytes that have arrived wait for the next call.
    #[inline]
    pub async fn recv<T: UnpackOwned>(&mut self) -> Result<Option<T>> {
        let Some(len) = next_frame!(self) else { return Ok(None) };
        self.receiver.take_payload(len).decode().map(Some)
    }

    /// Receives a value that may borrow from the reader: from its buffer, and from an
    /// [arena](crate::Arena) of its own. The next call frees the frame's memory.
    ///
    /// Cancelling it loses nothing.
    #[inline]
    pub async fn recv_ref<'a, T: Unpack<'a>>(&'a mut self) -> Result<Option<T>> {
        let Some(len) = next_frame!(self) else { return Ok(None) };
        self.receiver.take_payload(len).decode_ref().map(Some)
    }

    /// Receives into an existing value, reusing its allocations. Returns `false` if the stream ends
    /// between frames.
    ///
    /// Cancelling it loses nothing, and leaves the value as it was. The future holds the value, so
    /// for one that is not `Send`, use [`Frame::decode_in_place`].
    #[inline]
    pub async fn recv_in_place<T: UnpackOwned>(&mut self, value: &mut T) -> Result<bool> {
        let Some(len) = next_frame!(self) else { return Ok(false) };
        self.receiver.take_payload(len).decode_in_place(value).map(|()| true)
    }

    /// Receives a frame without decoding it. An error therefore comes from the stream or the
    /// framing, and never from the contents of a message.
    ///
    /// Cancelling it loses nothing.
    #[inline]
    pub async fn recv_frame(&mut self) -> Result<Option<Frame<'_>>> {
        Ok(next_frame!(self).map(|len| self.receiver.take_frame(len)))
    }
}

/// Reads until the inbox holds a whole frame, and returns its length with the header, or `None` if
/// the stream ends between frames. With `exact`, no byte after the frame is read.
pub(in crate::io) fn fill(
    receiver: &mut Receiver,
    stream: &mut (impl AsyncRead + Unpin + ?Sized),
    exact: bool,
) -> impl Future<Output = Result<Option<usize>>> {
    poll_fn(move |context| {
        loop {
            let len = receiver.framing.measure(receiver.inbox.unread())?;
            if len <= receiver.inbox.len() {
                return Poll::Ready(Ok(Some(len)));
            }
            if !ready!(poll_read_once(&mut receiver.inbox, context, stream, Demand { len, exact }))?
            {
                return Poll::Ready(receiver.ended(len));
            }
        }
    })
}
