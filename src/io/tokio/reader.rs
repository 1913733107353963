//! Receiving frames.

use core::future::poll_fn;
use core::task::{Context, Poll, ready};

use tokio::io::AsyncRead;

use crate::io::Frame;
use crate::io::engine::{Demand, Receiver};
use crate::io::twins::frame_reader_calls;
use crate::{Result, Unpack, UnpackOwned};

/// Receives frames from a tokio stream, many to a read.
///
/// An end between frames is `None`. A frame that fails to decode leaves the next one readable. One
/// that is over-long or cut short gives its error again at every call.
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

impl<R: AsyncRead + Unpin> FrameReader<R> {
    /// Receives a value. A large `Bytes` in it may share its frame's memory instead of copying.
    ///
    /// Cancelling it loses nothing: the bytes that have arrived wait for the next call.
    #[inline]
    pub async fn recv<T: UnpackOwned>(&mut self) -> Result<Option<T>> {
        let Some(len) = self.fill().await? else { return Ok(None) };
        self.receiver.take_payload(len).decode().map(Some)
    }

    /// Receives a value that may borrow from the reader. The next call frees the frame's memory.
    ///
    /// Cancelling it loses nothing.
    #[inline]
    pub async fn recv_ref<'a, T: Unpack<'a>>(&'a mut self) -> Result<Option<T>> {
        let Some(len) = self.fill().await? else { return Ok(None) };
        self.receiver.take_payload(len).decode_ref().map(Some)
    }

    /// Receives over an old value, reusing its allocations, and gives `false` at a clean end.
    ///
    /// Cancelling it loses nothing, and leaves the value as it was. The future holds the value, so
    /// for one that is not `Send`, use [`Frame::decode_in_place`].
    #[inline]
    pub async fn recv_in_place<T: UnpackOwned>(&mut self, value: &mut T) -> Result<bool> {
        let Some(len) = self.fill().await? else { return Ok(false) };
        self.receiver.take_payload(len).decode_in_place(value).map(|()| true)
    }

    /// Receives a frame without decoding it, so any error is the link's and not a message's.
    ///
    /// Cancelling it loses nothing.
    #[inline]
    pub async fn recv_frame(&mut self) -> Result<Option<Frame<'_>>> {
        Ok(self.fill().await?.map(|len| self.receiver.take_frame(len)))
    }

    #[inline]
    fn fill(&mut self) -> impl Future<Output = Result<Option<usize>>> {
        fill(&mut self.receiver, &mut self.stream, false)
    }
}

/// Reads until a frame is whole, and gives its length.
#[inline]
pub(in crate::io) fn fill(
    receiver: &mut Receiver,
    stream: &mut (impl AsyncRead + Unpin + ?Sized),
    exact: bool,
) -> impl Future<Output = Result<Option<usize>>> {
    poll_fn(
        #[inline(always)]
        move |context| match receiver.needed()? {
            len if len <= receiver.inbox.len() => Poll::Ready(Ok(Some(len))),
            len => poll_rest(receiver, context, stream, Demand { len, exact }),
        },
    )
}

#[inline(never)]
fn poll_rest(
    receiver: &mut Receiver,
    context: &mut Context<'_>,
    stream: &mut (impl AsyncRead + Unpin + ?Sized),
    mut demand: Demand,
) -> Poll<Result<Option<usize>>> {
    while receiver.inbox.len() < demand.len {
        if !ready!(receiver.inbox.poll_read(context, stream, demand))? {
            return Poll::Ready(receiver.ended(demand.len));
        }
        demand.len = receiver.framing.measure(receiver.inbox.unread())?;
    }
    Poll::Ready(Ok(Some(demand.len)))
}
