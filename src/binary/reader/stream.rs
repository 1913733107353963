//! A reader over `std::io`.

use std::io::{Read, Seek};

use super::Reader;
use crate::Result;
use crate::binary::source::Stream;
use crate::binary::source::sealed::Input;

impl<R: Read> Reader<Stream<R>> {
    /// Reads a stream. Positions count from where it stands now.
    ///
    /// Each value is a read of the stream, so wrap a file or a socket in a `BufReader`.
    pub fn from_stream(stream: R) -> Self {
        Self::over(Stream::new(stream, 0))
    }

    /// Reads a stream that can seek. Positions are the stream's own, and long skips seek.
    pub fn from_seekable(stream: R) -> Result<Self>
    where
        R: Seek,
    {
        Stream::seekable(stream).map(Self::over)
    }

    /// The stream.
    pub fn get_ref(&self) -> &R {
        &self.source.inner
    }

    /// The bytes that were taken from the stream but not consumed: those of a peek, of a magic that
    /// did not match, or of a read that failed.
    pub fn buffered(&self) -> &[u8] {
        self.source.ahead()
    }

    /// Gives the stream back. It stands after the [`buffered`](Self::buffered) bytes.
    pub fn into_inner(self) -> R {
        self.source.inner
    }
}
