//! Whole layouts from a tokio stream.

use std::io::{self, Read};

use bytes::{Buf, BytesMut};
use tokio::io::{AsyncRead, AsyncReadExt};

use crate::binary::limits::{Memory, Nesting};
use crate::binary::source::Stream;
use crate::binary::style::{Style, cursor_settings};
use crate::binary::{Layout, Magic, Reader, errors};
use crate::{ErrorKind, Result};

/// Reads layouts from a tokio stream, through a buffer of its own.
///
/// Every call is cancel safe, and one that fails consumes nothing. A layout does not say how long
/// it is, so it is parsed again whenever the bytes that it lacked have come. For a list or a
/// terminated text that drips in, that work grows with the square of its length, so for strangers
/// set [`with_max_len`](Self::with_max_len) no higher than the protocol needs.
///
/// ```
/// use spanpack::binary::{AsyncReader, Layout};
/// use tokio::io::AsyncWriteExt;
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> spanpack::Result<()> {
/// let (mut client, server) = tokio::io::duplex(64);
/// client.write_all(&(7u8, String::from("hi")).to_bytes()?).await?;
///
/// let mut reader = AsyncReader::new(server);
/// assert_eq!(reader.peek::<u8>().await?, 7);
/// assert_eq!(reader.read::<(u8, String)>().await?, (7, "hi".into()));
/// # Ok(())
/// # }
/// ```
#[derive(Debug)]
pub struct AsyncReader<R> {
    stream: R,
    buffer: BytesMut,
    position: u64,
    max_len: usize,
    style: Style,
    nesting: Nesting,
    memory: Memory,
}

/// The bytes that have come, as a stream that notes how many more were wanted.
struct Arrived<'a> {
    bytes: &'a [u8],
    ended: bool,
    lacking: usize,
}

impl Read for Arrived<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if self.bytes.is_empty() && !self.ended {
            self.lacking = into.len();
            return Err(io::ErrorKind::WouldBlock.into());
        }
        Read::read(&mut self.bytes, into)
    }
}

impl<R: AsyncRead + Unpin> AsyncReader<R> {
    /// Reads a stream. Positions count from where it stands now.
    pub fn new(stream: R) -> Self {
        let (buffer, style, nesting, memory) = Default::default();
        Self { stream, buffer, position: 0, max_len: 64 << 10, style, nesting, memory }
    }

    cursor_settings!();

    /// Allows one value to take so many bytes of heap, as [`Reader::with_max_memory`] does.
    #[must_use]
    pub fn with_max_memory(mut self, bytes: usize) -> Self {
        self.memory.set_limit(bytes);
        self
    }

    /// Allows one value to take so many bytes of the stream. The default is 64 KiB.
    #[must_use]
    pub fn with_max_len(mut self, bytes: usize) -> Self {
        self.max_len = bytes;
        self
    }

    /// The offset of the next byte.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// Reads a value.
    pub async fn read<T: Layout>(&mut self) -> Result<T> {
        self.parse(|reader| reader.read()).await
    }

    /// Reads a value and stays where it was.
    pub async fn peek<T: Layout>(&mut self) -> Result<T> {
        self.parse(|reader| reader.peek()).await
    }

    /// Consumes `magic` if it comes next, and says whether it did.
    pub async fn match_magic(&mut self, magic: impl Magic) -> Result<bool> {
        self.parse(move |reader| reader.match_magic(&magic)).await
    }

    /// Whether the stream has ended. It waits for a byte, or for the end.
    pub async fn is_at_end(&mut self) -> Result<bool> {
        self.parse(|reader| reader.is_at_end()).await
    }

    /// The stream.
    pub fn get_ref(&self) -> &R {
        &self.stream
    }

    /// The stream, for writing to it.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.stream
    }

    /// The bytes that were taken from the stream but not consumed.
    pub fn buffered(&self) -> &[u8] {
        &self.buffer
    }

    /// Gives the stream back. It stands after the [`buffered`](Self::buffered) bytes.
    pub fn into_inner(self) -> R {
        self.stream
    }

    async fn parse<T>(
        &mut self,
        parse: impl Fn(&mut Reader<Stream<Arrived>>) -> Result<T>,
    ) -> Result<T> {
        let mut ended = false;
        loop {
            let lacking = match self.attempt(&parse, ended) {
                Ok(verdict) => return verdict,
                Err(lacking) => lacking,
            };
            if self.buffer.len() > self.max_len {
                return Err(self.too_long());
            }
            let wanted = (self.buffer.len() + lacking).min(self.max_len.saturating_add(1));
            while !ended && self.buffer.len() < wanted {
                self.buffer.reserve(4 << 10);
                let read = self.stream.read_buf(&mut self.buffer).await;
                let arrived = self.position + self.buffer.len() as u64;
                ended = read.map_err(|error| errors::stream(arrived, error))? == 0;
            }
        }
    }

    /// The verdict on the bytes so far, or how many more it needs.
    fn attempt<T>(
        &mut self,
        parse: impl Fn(&mut Reader<Stream<Arrived>>) -> Result<T>,
        ended: bool,
    ) -> Result<Result<T>, usize> {
        // The limit must not depend on how much happens to be buffered.
        let bytes = &self.buffer[..self.buffer.len().min(self.max_len)];
        let arrived =
            Arrived { bytes, ended: ended && bytes.len() == self.buffer.len(), lacking: 0 };
        let source = Stream::new(arrived, self.position);
        let mut reader =
            Reader { source, style: self.style, nesting: self.nesting, memory: self.memory };
        let verdict = parse(&mut reader);
        let (position, lacking) = (reader.position(), reader.get_ref().lacking);
        if lacking > 0 {
            return Err(lacking);
        }
        if verdict.is_ok() {
            self.buffer.advance((position - self.position) as usize);
            self.position = position;
        }
        Ok(verdict)
    }

    fn too_long(&self) -> crate::Error {
        let limit = self.max_len;
        errors::at(
            self.position,
            ErrorKind::FrameLimit,
            format_args!("the value passes the limit of {limit} bytes; `with_max_len` raises it"),
        )
    }
}
