//! Whole layouts from a tokio stream.

mod arrived;
mod progress;

use alloc::string::String;
use alloc::vec::Vec;
use core::future::poll_fn;

use bytes::{Buf, BufMut, BytesMut};
use tokio::io::{AsyncRead, AsyncReadExt};

use crate::binary::limits::{Memory, Nesting};
use crate::binary::reader::Bookmark;
use crate::binary::source::sealed::Input;
use crate::binary::style::{Style, cursor_settings};
use crate::binary::{Layout, Length, Magic, Reader, errors};
use crate::pace::Pace;
use crate::{ErrorKind, Result};
use arrived::Arrived;
use progress::{Goal, Progress};

/// Reads layouts from a tokio stream, through a buffer of its own.
///
/// Every call but a long [`skip`](Self::skip) is cancel safe, and consumes nothing if it fails.
///
/// A layout does not say how long it is, so parts of it are parsed more than once, but the time
/// stays linear however the bytes drip in. The exception is a loop in a hand-written codec, which
/// starts again each time that it runs out of bytes; [`Reader::read_list`] does not.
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
    progress: Progress,
    pace: Pace,
}

impl<R: AsyncRead + Unpin> AsyncReader<R> {
    /// Reads a stream. Positions count from where it stands now.
    pub fn new(stream: R) -> Self {
        let (buffer, style, nesting, memory, progress) = Default::default();
        let (position, max_len, pace) = (0, 64 << 10, Pace::new());
        Self { stream, buffer, position, max_len, style, nesting, memory, progress, pace }
    }

    cursor_settings!();

    /// Sets how many bytes of heap one value may take, as [`Reader::with_max_memory`] does.
    #[must_use]
    pub fn with_max_memory(mut self, bytes: usize) -> Self {
        self.memory.set_limit(bytes);
        self
    }

    /// Sets how many bytes of the stream one value may take. The default is 64 KiB.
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
        self.parse(Some(Goal::new::<T>(self.style)), |reader| reader.read()).await
    }

    /// Reads a value and stays where it was.
    pub async fn peek<T: Layout>(&mut self) -> Result<T> {
        self.parse(Some(Goal::new::<T>(self.style)), |reader| reader.peek()).await
    }

    /// Reads `len` bytes.
    pub async fn read_bytes(&mut self, len: usize) -> Result<Vec<u8>> {
        self.parse(None, move |reader| reader.read_bytes(len)).await
    }

    /// Reads text in the current encoding, as [`Reader::read_text`] does.
    ///
    /// ```
    /// use spanpack::binary::{AsyncReader, Length};
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> spanpack::Result<()> {
    /// let mut reader = AsyncReader::new(&b"PING\n..ab"[..]);
    /// assert_eq!(reader.read_text(Length::Terminated(b'\n')).await?, "PING");
    /// reader.skip(2).await?;
    /// assert_eq!(reader.read_bytes(2).await?, b"ab");
    /// # Ok(())
    /// # }
    /// ```
    pub async fn read_text(&mut self, length: impl Into<Length>) -> Result<String> {
        let length = length.into();
        self.parse(None, move |reader| reader.read_text(length)).await
    }

    /// Passes over `len` bytes, which must be there.
    ///
    /// It may be more than [`with_max_len`](Self::with_max_len) allows one value. The bytes are
    /// then dropped as they come, so after an error or a cancellation, [`position`](Self::position)
    /// tells how far it got.
    pub async fn skip(&mut self, len: u64) -> Result<()> {
        if len <= self.max_len as u64 {
            return self.parse(None, move |reader| reader.skip(len).map(drop)).await;
        }
        self.progress.aim_at(None);
        let target = self.position.saturating_add(len);
        loop {
            poll_fn(|context| self.pace.poll_message(context)).await;
            let step = (target - self.position).min(self.buffer.len() as u64);
            self.buffer.advance(step as usize);
            self.position += step;
            if self.position == target {
                return Ok(());
            }
            if self.read_more().await? == 0 {
                return Err(errors::past_end(target, self.position));
            }
        }
    }

    /// Consumes `magic` if it comes next, and says whether it did.
    pub async fn match_magic(&mut self, magic: impl Magic) -> Result<bool> {
        self.parse(None, move |reader| reader.match_magic(&magic)).await
    }

    /// Whether the stream has ended. It waits for a byte, or for the end.
    pub async fn is_at_end(&mut self) -> Result<bool> {
        self.parse(None, |reader| reader.is_at_end()).await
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
        goal: Option<Goal>,
        parse: impl Fn(&mut Reader<Arrived<'_>>) -> Result<T>,
    ) -> Result<T> {
        poll_fn(|context| self.pace.poll_message(context)).await;
        self.progress.aim_at(goal);
        let mut has_ended = false;
        loop {
            if let Some(verdict) = self.verdict(&parse, has_ended) {
                self.progress.aim_at(None);
                return verdict;
            }
            has_ended = self.read_more().await? == 0;
        }
    }

    async fn read_more(&mut self) -> Result<usize> {
        self.buffer.reserve(4 << 10);
        let read = self.stream.read_buf(&mut (&mut self.buffer).limit(self.pace.room())).await;
        let count =
            read.map_err(|error| errors::stream(self.position + self.buffer.len() as u64, error))?;
        self.pace.note_read(count);
        Ok(count)
    }

    /// Tries to parse the buffered bytes. Returns the value or the error, or `None` if more bytes
    /// are needed to decide.
    fn verdict<T>(
        &mut self,
        parse: impl Fn(&mut Reader<Arrived<'_>>) -> Result<T>,
        has_ended: bool,
    ) -> Option<Result<T>> {
        // The limit must not depend on how much happens to be buffered.
        let is_over_limit = self.buffer.len() > self.max_len;
        let bytes = &self.buffer[..self.buffer.len().min(self.max_len)];
        let (start, end, memory) = (self.position, self.position + bytes.len() as u64, self.memory);
        let reader_at = |at: Bookmark| {
            let mut source = Arrived::new(bytes, start, has_ended && !is_over_limit);
            source.rewind(at.position);
            Reader { source, style: at.style, nesting: at.nesting.resumed(), memory }
        };
        if !has_ended && !is_over_limit && !self.progress.advance(end, reader_at) {
            return None;
        }
        let mut reader =
            reader_at(Bookmark { position: start, style: self.style, nesting: self.nesting });
        let verdict = parse(&mut reader);
        let position = reader.position();
        match reader.source.stall {
            Some(_) if is_over_limit => return Some(Err(self.too_long())),
            Some(stall) => {
                self.progress.restart(stall, end + bytes.len() as u64);
                return None;
            }
            None if verdict.is_ok() => {
                self.buffer.advance((position - start) as usize);
                self.position = position;
            }
            None => {}
        }
        Some(verdict)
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
