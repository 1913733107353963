//! Sending frames.

use tokio::io::{AsyncWrite, AsyncWriteExt};

use crate::buffer::LinkedBuffer;
use crate::io::common_methods::frame_writer_calls;
use crate::io::engine::Outbox;
use crate::{Pack, Result};

/// Sends frames to a tokio stream. One vectored write can carry many queued frames.
///
/// Dropping it drops the frames that were not flushed.
///
/// ```
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> spanpack::Result<()> {
/// let mut writer = spanpack::io::FrameWriter::new(Vec::new());
/// writer.queue(&7u8)?;
/// writer.queue(&9u8)?;
/// writer.flush().await?;
/// assert_eq!(writer.into_inner(), [1, 0, 0, 0, 7, 1, 0, 0, 0, 9]);
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct FrameWriter<W> {
    stream: W,
    outbox: Outbox,
}

frame_writer_calls!();

impl<W: AsyncWrite + Unpin> FrameWriter<W> {
    /// Writes all that is queued, gives its memory back, and flushes the stream.
    ///
    /// If it is cancelled or fails, the bytes that were not written stay queued, and the next flush
    /// goes on from there.
    pub async fn flush(&mut self) -> Result<()> {
        let Self { stream, outbox } = self;
        outbox.is_stream_unflushed = outbox.needs_flush();
        flush(&mut outbox.buffer, stream).await?;
        outbox.is_stream_unflushed = false;
        Ok(())
    }

    /// Flushes, and then closes the stream for writing, so that the peer sees a clean end. Over TLS
    /// that sends `close_notify`.
    ///
    /// If it is cancelled, call it again.
    ///
    /// ```
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> spanpack::Result<()> {
    /// let (near, far) = tokio::io::duplex(64);
    /// let mut writer = spanpack::io::FrameWriter::new(near);
    /// writer.queue(&7u8)?;
    /// writer.shutdown().await?;
    ///
    /// let mut reader = spanpack::io::FrameReader::new(far);
    /// assert_eq!((reader.recv::<u8>().await?, reader.recv::<u8>().await?), (Some(7), None));
    /// # Ok(()) }
    /// ```
    pub async fn shutdown(&mut self) -> Result<()> {
        if self.needs_flush() {
            self.flush().await?;
        }
        Ok(self.stream.shutdown().await?)
    }

    /// [`queue`](Self::queue) and then [`flush`](Self::flush).
    ///
    /// The value is queued by the call itself, so the future does not hold it. Cancelling the
    /// future leaves it queued: flush then, as sending it again would send it twice.
    pub fn send<'a, T: Pack + ?Sized>(
        &'a mut self,
        value: &T,
    ) -> impl Future<Output = Result<()>> + 'a + use<'a, W, T> {
        let queued = self.queue(value);
        async move {
            queued?;
            self.flush().await
        }
    }
}

pub(super) async fn flush(
    buffer: &mut LinkedBuffer,
    mut stream: &mut (impl AsyncWrite + Unpin + ?Sized),
) -> Result<()> {
    buffer.write_to(stream).await?;
    buffer.shrink_if_empty();
    Ok((&mut stream).flush().await?)
}

pub(in crate::io) async fn write_encoded(
    encoded: Result<LinkedBuffer>,
    mut stream: &mut (impl AsyncWrite + Unpin + ?Sized),
) -> Result<()> {
    encoded?.write_to(stream).await?;
    Ok((&mut stream).flush().await?)
}
