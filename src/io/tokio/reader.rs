//! Receiving frames.

use core::future::poll_fn;
use core::task::{Poll, ready};

use tokio::io::AsyncRead;

use super::read::poll_read_once;
use crate::io::Frame;
use crate::io::common_methods::frame_reader_calls;
use crate::io::engine::{Demand, Receiver};
use crate::{Result, Unpack, UnpackOwned};

/// Receives frames from a tokio stream, many to a read.
///
/// An end between frames is `None`. A frame that fails to decode leaves the next one readable. One
/// that is over-long or cut short gives its error again at every call. Buffered frames spend the task's
/// budget too, so a loop over a flood of them yields to other tasks.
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

/// The length of the next frame. Most are buffered already, and this makes no future for those.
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

    /// Receives a value that may borrow from the reader. The next call frees the frame's memory.
    ///
    /// Cancelling it loses nothing.
    #[inline]
    pub async fn recv_ref<'a, T: Unpack<'a>>(&'a mut self) -> Result<Option<T>> {
        let Some(len) = next_frame!(self) else { return Ok(None) };
        self.receiver.take_payload(len).decode_ref().map(Some)
    }

    /// Receives over an old value, reusing its allocations, and gives `false` at a clean end.
    ///
    /// Cancelling it loses nothing, and leaves the value as it was. The future holds the value, so
    /// for one that is not `Send`, use [`Frame::decode_in_place`].
    #[inline]
    pub async fn recv_in_place<T: UnpackOwned>(&mut self, value: &mut T) -> Result<bool> {
        let Some(len) = next_frame!(self) else { return Ok(false) };
        self.receiver.take_payload(len).decode_in_place(value).map(|()| true)
    }

    /// Receives a frame without decoding it, so any error is the link's and not a message's.
    ///
    /// Cancelling it loses nothing.
    #[inline]
    pub async fn recv_frame(&mut self) -> Result<Option<Frame<'_>>> {
        Ok(next_frame!(self).map(|len| self.receiver.take_frame(len)))
    }
}

/// Reads until a frame is whole, and gives its length.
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
