//! Moving a reader without reading.

use super::Reader;
use crate::Result;
use crate::binary::source::{SeekSource, Source};
use crate::binary::{Layout, gap_to_multiple};

impl<S: Source> Reader<S> {
    /// Passes over `len` bytes, which must be there.
    #[inline]
    pub fn skip(&mut self, len: u64) -> Result<&mut Self> {
        self.source.skip(len)?;
        Ok(self)
    }

    /// Skips to the next position that is a multiple of `alignment`, unless it is at one.
    #[inline]
    pub fn align(&mut self, alignment: u64) -> Result<&mut Self> {
        self.skip(gap_to_multiple(self.position(), alignment, self.position())?)
    }

    /// Reads a value and stays where it was, even after an error. Any stream can peek: the bytes
    /// wait in the reader.
    #[inline]
    pub fn peek<T: Layout>(&mut self) -> Result<T> {
        let start = self.position();
        self.source.hold();
        let value = self.read();
        self.source.rewind(start);
        self.source.release();
        value
    }
}

impl<S: SeekSource> Reader<S> {
    /// Moves to `position`. A position beyond the end of the input is an error, and the reader
    /// stays where it was.
    #[inline]
    pub fn jump(&mut self, position: u64) -> Result<&mut Self> {
        self.source.jump(position)?;
        Ok(self)
    }

    /// Reads a value at `position`, and stays where it was.
    #[inline]
    pub fn read_at<T: Layout>(&mut self, position: u64) -> Result<T> {
        self.scope(|reader| reader.jump(position)?.read())
    }

    /// Runs `read`, then restores the position, the byte order, the encoding and the prefix, even
    /// after an error.
    ///
    /// ```
    /// use spanpack::binary::{Length, Reader};
    ///
    /// let mut reader = Reader::new(b"\x02\x07hi\0");
    /// let offset = reader.read::<u8>()?;
    /// let name = reader.scope(|r| r.jump(offset.into())?.read_text(Length::Terminated(0)))?;
    /// assert_eq!((name.as_str(), reader.read::<u8>()?), ("hi", 7));
    /// # Ok::<(), spanpack::Error>(())
    /// ```
    #[inline]
    pub fn scope<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (position, style) = (self.position(), self.style);
        let value = read(self);
        self.style = style;
        let returned = self.source.jump(position);
        value.and_then(|value| returned.map(|()| value))
    }
}
