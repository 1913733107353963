//! A part of a stream as a stream.

use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};

/// A part of a stream that is itself `Read + Write + Seek`, with position 0 at its start.
///
/// Reads stop at its edge. A write that would pass the edge fails with `WriteZero`, and writes
/// nothing. `SeekFrom::End` counts from the edge, or from the stream's end if that comes first.
///
/// ```
/// use std::io::{Cursor, Read, Seek, SeekFrom, Write};
///
/// use spanpack::binary::Window;
///
/// let mut window = Window::new(Cursor::new(vec![0; 100]), 10, 20)?;
/// window.seek(SeekFrom::Start(12))?;
/// assert!(window.write(&[1; 10]).is_err());
/// assert_eq!(window.read(&mut [0; 10])?, 8);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct Window<S> {
    stream: S,
    offset: u64,
    len: u64,
    position: u64,
}

impl<S: Seek> Window<S> {
    /// Makes a window over the `len` bytes that start at `offset`, and seeks the stream there.
    /// Nothing else may move the stream while the window is in use.
    pub fn new(mut stream: S, offset: u64, len: u64) -> io::Result<Self> {
        offset.checked_add(len).ok_or_else(out_of_range)?;
        stream.seek(SeekFrom::Start(offset))?;
        Ok(Self { stream, offset, len, position: 0 })
    }

    /// Makes a window over everything from `offset` on. Writes can make the stream grow.
    pub fn from_offset(stream: S, offset: u64) -> io::Result<Self> {
        Self::new(stream, offset, u64::MAX - offset)
    }
}

impl<S> Window<S> {
    /// The whole stream.
    pub fn get_ref(&self) -> &S {
        &self.stream
    }

    /// Gives the stream back, at the window's position.
    pub fn into_inner(self) -> S {
        self.stream
    }

    /// How many of `wanted` bytes lie before the edge.
    fn room(&self, wanted: usize) -> usize {
        self.len.saturating_sub(self.position).min(wanted as u64) as usize
    }
}

fn out_of_range() -> io::Error {
    io::Error::new(ErrorKind::InvalidInput, "the position is before the window, or overflows")
}

impl<S: Read> Read for Window<S> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let room = self.room(bytes.len());
        let count = if room == 0 { 0 } else { self.stream.read(&mut bytes[..room])? };
        self.position += count as u64;
        Ok(count)
    }
}

impl<S: Write> Write for Window<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (len, room) = (bytes.len(), self.room(bytes.len()));
        if room < len {
            let message = std::format!(
                "the window has room for {room} of {}",
                crate::error::Counted(len, "byte")
            );
            return Err(io::Error::new(ErrorKind::WriteZero, message));
        }
        // An empty write past the end would make some streams grow.
        let count = if len == 0 { 0 } else { self.stream.write(bytes)? };
        self.position += count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

impl<S: Seek> Seek for Window<S> {
    fn seek(&mut self, from: SeekFrom) -> io::Result<u64> {
        let position = match from {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
            SeekFrom::End(step) => {
                let end = self.stream.seek(SeekFrom::End(0))?;
                // The seek below may fail, and must then leave the position as it was.
                self.stream.seek(SeekFrom::Start(self.offset + self.position))?;
                end.saturating_sub(self.offset).min(self.len).checked_add_signed(step)
            }
        };
        let target = position.and_then(|position| self.offset.checked_add(position));
        let target = target.ok_or_else(out_of_range)?;
        self.stream.seek(SeekFrom::Start(target))?;
        self.position = target - self.offset;
        Ok(self.position)
    }

    fn stream_position(&mut self) -> io::Result<u64> {
        Ok(self.position)
    }
}
