//! A writer over `std::io`.

use std::io::{Seek, Write};

use super::Writer;
use crate::Result;
use crate::binary::sink::Stream;

impl<W: Write> Writer<Stream<W>> {
    /// Writes to a stream. Positions count from where it stands now.
    ///
    /// Each value is a write to the stream, so wrap a file or a socket in a `BufWriter`.
    pub fn from_stream(stream: W) -> Self {
        Self::over(Stream::new(stream, 0))
    }

    /// Writes to a stream that can seek. Positions are the stream's own.
    pub fn from_seekable(mut stream: W) -> Result<Self>
    where
        W: Seek,
    {
        let position = stream.stream_position()?;
        Ok(Self::over(Stream::new(stream, position)))
    }

    /// Flushes the stream.
    pub fn flush(&mut self) -> Result<&mut Self> {
        self.sink.inner.flush()?;
        Ok(self)
    }

    /// The stream.
    pub fn get_ref(&self) -> &W {
        &self.sink.inner
    }

    /// Gives the stream back, without flushing it.
    pub fn into_inner(self) -> W {
        self.sink.inner
    }
}
