//! A value that is a whole stream or file.

use core::future::poll_fn;

use tokio::io::{AsyncRead, AsyncWrite};

use super::read::poll_read_once;
use super::write_encoded;
use crate::io::engine::Receiver;
use crate::{Options, Pack, Result, UnpackOwned};

/// Writes a value with no header and flushes, as C#'s `SerializeAsync` does.
///
/// The value is encoded before the future is returned, so all its bytes are in memory at once; the
/// [blocking version](crate::io::blocking::write_unframed) writes as it encodes. Cancelling the
/// future may leave a part of the value in the stream.
///
/// ```
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> spanpack::Result<()> {
/// let mut file = Vec::new();
/// spanpack::io::write_unframed(&mut file, &7u16).await?;
/// assert_eq!(file, [7, 0]);
/// # Ok(()) }
/// ```
pub fn write_unframed<'a, T: Pack + ?Sized>(
    stream: &'a mut (impl AsyncWrite + Unpin + ?Sized),
    value: &T,
) -> impl Future<Output = Result<()>> + 'a {
    write_encoded(Options::DEFAULT.buffer_value(value), stream)
}

/// Reads a stream to its end and decodes it as one value, as C#'s `DeserializeAsync` does.
///
/// [`Options::with_max_frame_len`] bounds the stream. Cancelling it loses the bytes read so far.
///
/// ```
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> spanpack::Result<()> {
/// assert_eq!(spanpack::io::read_unframed::<u16>(&mut &[7, 0][..]).await?, 7);
/// # Ok(()) }
/// ```
pub async fn read_unframed<T: UnpackOwned>(
    stream: &mut (impl AsyncRead + Unpin + ?Sized),
) -> Result<T> {
    Options::DEFAULT.read_unframed(stream).await
}

impl Options {
    /// Like [`io::write_unframed`](write_unframed), but with these options. Cancelling it has the
    /// same effect.
    pub fn write_unframed<'a, T: Pack + ?Sized>(
        &self,
        stream: &'a mut (impl AsyncWrite + Unpin + ?Sized),
        value: &T,
    ) -> impl Future<Output = Result<()>> + 'a {
        write_encoded(self.buffer_value(value), stream)
    }

    /// Like [`io::read_unframed`](read_unframed), but with these options. Cancelling it has the
    /// same effect.
    pub async fn read_unframed<T: UnpackOwned>(
        &self,
        stream: &mut (impl AsyncRead + Unpin + ?Sized),
    ) -> Result<T> {
        let mut receiver = Receiver::new(self);
        loop {
            let demand = receiver.unframed_demand()?;
            if !poll_fn(|context| poll_read_once(&mut receiver.inbox, context, stream, demand))
                .await?
            {
                return receiver.decode_unframed();
            }
        }
    }
}
