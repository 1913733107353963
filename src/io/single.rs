//! One frame at a time.

use tokio::io::{AsyncRead, AsyncWrite};

use super::engine::Receiver;
use super::tokio::{fill, write_encoded};
use crate::{Options, Pack, Result, UnpackOwned};

/// Writes a value as one frame, and flushes the stream.
///
/// The value is encoded before the future is returned, so the future does not borrow it. Cancelling
/// the future may leave a part of the frame in the stream. A
/// [`FrameWriter`](crate::io::FrameWriter) can resume after a cancellation.
///
/// ```
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> spanpack::Result<()> {
/// let mut socket = Vec::new();
/// spanpack::serialize_to(&mut socket, &7u16).await?;
/// assert_eq!(socket, [2, 0, 0, 0, 7, 0]);
/// # Ok(()) }
/// ```
pub fn serialize_to<'a, T: Pack + ?Sized>(
    stream: &'a mut (impl AsyncWrite + Unpin + ?Sized),
    value: &T,
) -> impl Future<Output = Result<()>> + 'a {
    write_encoded(Options::DEFAULT.buffer_frame(value), stream)
}

/// Reads one frame, and not a byte more, and decodes it. An end of the stream is an error.
///
/// Cancelling it loses the bytes read so far, and an over-long frame's payload stays in the stream;
/// after either, close the stream. A [`FrameReader`](crate::io::FrameReader) is safe to cancel, and
/// needs fewer reads.
///
/// ```
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> spanpack::Result<()> {
/// let mut socket = &[2, 0, 0, 0, 7, 0, 9][..];
/// assert_eq!(spanpack::deserialize_from::<u16>(&mut socket).await?, 7);
/// assert_eq!(socket, [9]);
/// # Ok(()) }
/// ```
pub async fn deserialize_from<T: UnpackOwned>(
    stream: &mut (impl AsyncRead + Unpin + ?Sized),
) -> Result<T> {
    Options::DEFAULT.deserialize_from(stream).await
}

impl Options {
    /// Like [`serialize_to`](crate::serialize_to), but with these options. Cancelling it has the
    /// same effect.
    pub fn serialize_to<'a, T: Pack + ?Sized>(
        &self,
        stream: &'a mut (impl AsyncWrite + Unpin + ?Sized),
        value: &T,
    ) -> impl Future<Output = Result<()>> + 'a {
        write_encoded(self.buffer_frame(value), stream)
    }

    /// Like [`deserialize_from`](crate::deserialize_from), but with these options. Cancelling it
    /// has the same effect.
    pub async fn deserialize_from<T: UnpackOwned>(
        &self,
        stream: &mut (impl AsyncRead + Unpin + ?Sized),
    ) -> Result<T> {
        let mut receiver = Receiver::new(self);
        let len = fill(&mut receiver, stream, true).await?;
        receiver.decode_only(len)
    }
}
