//! Extensions of `tokio::io`.

use tokio::io::{
    AsyncBufRead, AsyncBufReadExt, AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt,
};

use super::BLOCK;
use crate::Result;
use crate::binary::number::{self, Encoded};
use crate::binary::{ByteOrder, Number, Varint, varint};

/// Reads numbers from any tokio `AsyncRead`. A call that is cancelled loses the bytes it had read;
/// an [`AsyncReader`](crate::binary::AsyncReader) does not.
///
/// ```
/// use spanpack::binary::{AsyncReadBinary, AsyncWriteBinary, ByteOrder};
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> spanpack::Result<()> {
/// let (mut client, mut server) = tokio::io::duplex(64);
/// client.write_number(1.5f32, ByteOrder::Big).await?;
/// assert_eq!(server.read_number::<f32>(ByteOrder::Big).await?, 1.5);
/// # Ok(())
/// # }
/// ```
pub trait AsyncReadBinary: AsyncRead + Unpin {
    /// Reads one number.
    fn read_number<T: Number>(&mut self, order: ByteOrder) -> impl Future<Output = Result<T>>;

    /// Fills `numbers`, in bulk.
    fn read_numbers<T: Number>(
        &mut self,
        numbers: &mut [T],
        order: ByteOrder,
    ) -> impl Future<Output = Result<()>>;

    /// Reads a 7-bit varint.
    fn read_varint<T: Varint>(&mut self) -> impl Future<Output = Result<T>>;
}

impl<R: AsyncRead + Unpin + ?Sized> AsyncReadBinary for R {
    async fn read_number<T: Number>(&mut self, order: ByteOrder) -> Result<T> {
        let bytes = &mut [0; 16][..T::SIZE];
        self.read_exact(bytes).await?;
        Ok(T::load(bytes, order))
    }

    async fn read_numbers<T: Number>(&mut self, numbers: &mut [T], order: ByteOrder) -> Result<()> {
        let mut block = [0; BLOCK];
        for run in numbers.chunks_mut(BLOCK / T::SIZE) {
            self.read_exact(&mut block[..run.len() * T::SIZE]).await?;
            number::load_all(run, &block, order);
        }
        Ok(())
    }

    async fn read_varint<T: Varint>(&mut self) -> Result<T> {
        let mut decoder = varint::Decoder::default();
        loop {
            if let Some(value) = decoder.push(self.read_u8().await?)? {
                return Ok(value);
            }
        }
    }
}

/// Writes numbers to any tokio `AsyncWrite`, without flushing. For a layout, hand its
/// [`to_bytes`](crate::binary::Layout::to_bytes) to tokio's `write_all`.
///
/// A call that is cancelled may leave a part of its bytes in the stream.
pub trait AsyncWriteBinary: AsyncWrite + Unpin {
    /// Writes one number.
    fn write_number<T: Number>(
        &mut self,
        number: T,
        order: ByteOrder,
    ) -> impl Future<Output = Result<()>>;

    /// Writes numbers in bulk, with no prefix.
    fn write_numbers<T: Number>(
        &mut self,
        numbers: &[T],
        order: ByteOrder,
    ) -> impl Future<Output = Result<()>>;

    /// Writes a 7-bit varint.
    fn write_varint<T: Varint>(&mut self, value: T) -> impl Future<Output = Result<()>>;
}

impl<W: AsyncWrite + Unpin + ?Sized> AsyncWriteBinary for W {
    async fn write_number<T: Number>(&mut self, number: T, order: ByteOrder) -> Result<()> {
        Ok(self.write_all(Encoded::new(number, order).as_ref()).await?)
    }

    async fn write_numbers<T: Number>(&mut self, numbers: &[T], order: ByteOrder) -> Result<()> {
        if let Some(image) = T::image(numbers, order) {
            return Ok(self.write_all(image).await?);
        }
        let mut block = [0; BLOCK];
        for run in numbers.chunks(BLOCK / T::SIZE) {
            self.write_all(number::store_all(run, &mut block, order)).await?;
        }
        Ok(())
    }

    async fn write_varint<T: Varint>(&mut self, value: T) -> Result<()> {
        Ok(self.write_all(varint::encode(value).as_ref()).await?)
    }
}

/// Looks ahead in any tokio `AsyncBufRead`, as [`PeekBinary`](crate::binary::PeekBinary) does in
/// a blocking stream. An [`AsyncReader`](crate::binary::AsyncReader) sees past the buffer's edge.
pub trait AsyncPeekBinary: AsyncBufRead + Unpin {
    /// The next number, or `None` at the end of the stream. Nothing is consumed, even when the
    /// buffer holds only a part of the number, which is an error.
    fn peek_number<T: Number>(
        &mut self,
        order: ByteOrder,
    ) -> impl Future<Output = Result<Option<T>>>;

    /// Consumes `magic` if it comes next, and says whether it did. If the bytes differ only past
    /// the buffer's edge, the matching part is gone, and that is an error. Cancelling it there
    /// loses that part too.
    fn match_magic(&mut self, magic: impl AsRef<[u8]>) -> impl Future<Output = Result<bool>>;
}

impl<R: AsyncBufRead + Unpin + ?Sized> AsyncPeekBinary for R {
    async fn peek_number<T: Number>(&mut self, order: ByteOrder) -> Result<Option<T>> {
        super::peek(self.fill_buf().await?, order)
    }

    async fn match_magic(&mut self, magic: impl AsRef<[u8]>) -> Result<bool> {
        let (magic, mut matched) = (magic.as_ref(), 0);
        while matched < magic.len() {
            match super::advance(magic, matched, self.fill_buf().await?)? {
                0 => return Ok(false),
                step => {
                    self.consume(step);
                    matched += step;
                }
            }
        }
        Ok(true)
    }
}
