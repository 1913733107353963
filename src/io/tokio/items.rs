//! A long collection, item by item.

use core::future::poll_fn;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_core::Stream;
use tokio::io::{AsyncRead, AsyncWrite};

use super::read::poll_read_once;
use super::writer::flush;
use crate::io::common_methods::{item_reader_calls, item_writer_calls};
use crate::io::engine::{Demand, ItemDecoder, ItemEncoder, Step};
use crate::{Pack, Result, UnpackOwned};

/// Writes the encoding of a `Vec<T>` item by item, as C#'s streaming serializer does. Memory use
/// does not grow with the number of items.
///
/// ```
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> spanpack::Result<()> {
/// let mut writer = spanpack::io::ItemWriter::new(Vec::new(), 2)?;
/// writer.write(&7u8).await?;
/// writer.write(&9u8).await?;
/// assert_eq!(writer.finish().await?, [2, 0, 0, 0, 7, 9]);
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct ItemWriter<W> {
    stream: W,
    encoder: ItemEncoder,
}

item_writer_calls!();

impl<W: AsyncWrite + Unpin> ItemWriter<W> {
    /// Queues an item, and writes to the stream once enough bytes have gathered. An item that fails
    /// to encode is left out. Adding more items than the declared count is an error.
    ///
    /// The call itself encodes the item. Cancelling the future leaves it queued, and counted.
    pub fn write<'a, T: Pack + ?Sized>(
        &'a mut self,
        item: &T,
    ) -> impl Future<Output = Result<()>> + 'a + use<'a, W, T> {
        let is_due = self.encoder.push(item);
        async move {
            if is_due? {
                self.encoder.buffer.write_to(&mut self.stream).await?;
            }
            Ok(())
        }
    }

    /// Writes the items so far, and flushes the stream. Cancelling it loses nothing.
    pub async fn flush(&mut self) -> Result<()> {
        flush(&mut self.encoder.buffer, &mut self.stream).await
    }

    /// Flushes and gives the stream back, for you to close. Too few items are an error.
    ///
    /// Cancelling it drops the writer with its unwritten bytes; [`flush`](Self::flush) does not.
    pub async fn finish(mut self) -> Result<W> {
        self.encoder.check_complete()?;
        self.flush().await.map(|()| self.stream)
    }
}

/// Reads a stream that holds one `Vec<T>`, item by item, so that memory use does not grow with the
/// number of items. It is also a [`Stream`].
///
/// The items must end where the stream does: fewer or more than the declared count are an error.
/// After an error the reader yields nothing more, unless the error was a timeout. See the [module's
/// page](crate::io#long-collections) for limits.
///
/// ```
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> spanpack::Result<()> {
/// let mut items = spanpack::io::ItemReader::<u8, _>::new(&[1, 0, 0, 0, 7][..]);
/// assert_eq!(items.recv().await?, Some(7));
/// assert_eq!(items.recv().await?, None);
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct ItemReader<T, R> {
    stream: R,
    decoder: ItemDecoder,
    item: PhantomData<fn() -> T>,
}

item_reader_calls!();

impl<T: UnpackOwned, R: AsyncRead + Unpin> ItemReader<T, R> {
    /// The next item, or `None` at the end. Cancelling it loses nothing.
    pub async fn recv(&mut self) -> Result<Option<T>> {
        poll_fn(|context| Pin::new(&mut *self).poll_next(context)).await.transpose()
    }
}

impl<T: UnpackOwned, R: AsyncRead + Unpin> Stream for ItemReader<T, R> {
    type Item = Result<T>;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Result<T>>> {
        let Self { stream, decoder, .. } = self.get_mut();
        ready!(decoder.inbox.pace.poll_message(context));
        loop {
            if let Step::Yield(item) = decoder.step() {
                return Poll::Ready(item);
            }
            let outcome = ready!(poll_read_once(&mut decoder.inbox, context, stream, Demand::ANY));
            decoder.note_read(outcome)?;
        }
    }
}
