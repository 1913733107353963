//! The headers of objects, unions and collections.

use bytes::BufMut;

use super::tag::{Tag, TagStart};
use super::{Reader, Writer};
use crate::error::{Counted, error};
use crate::{Error, Result};

/// The largest member count, and the largest tag that takes one byte.
pub(crate) const MAX_SMALL: u8 = 249;
/// Announces a union's 16-bit tag, or a reference to a circular object.
pub(crate) const WIDE: u8 = 250;
pub(crate) const NULL_OBJECT: u8 = 255;
pub(crate) const NULL_COUNT: [u8; 4] = (-1i32).to_le_bytes();

impl<B: BufMut> Writer<'_, B> {
    /// Writes the header of an object with this many members, at most 249.
    #[inline]
    pub fn write_object_header(&mut self, members: u8) -> Result<()> {
        if members > MAX_SMALL {
            return Err(error!(
                TooLong,
                "an object has at most {MAX_SMALL} members, not {members}"
            ));
        }
        self.write_bytes(&[members])
    }

    /// Writes a union's tag, in its wide form from 250 on.
    #[inline]
    pub fn write_union_header(&mut self, tag: u16) -> Result<()> {
        match Tag::new(tag) {
            Tag::Small(bytes) => self.write_bytes(&bytes),
            Tag::Wide(bytes) => self.write_bytes(&bytes),
        }
    }

    /// Writes a collection's count, which must fit an `i32`.
    #[inline]
    pub fn write_collection_header(&mut self, count: usize) -> Result<()> {
        self.write_bytes(&count_bytes(count)?)
    }
}

#[inline]
pub(crate) fn count_bytes(count: usize) -> Result<[u8; 4]> {
    i32::try_from(count).map(i32::to_le_bytes).map_err(|_| too_long(count))
}

#[cold]
fn too_long(count: usize) -> Error {
    error!(TooLong, "a length of {count} does not fit the format's 32-bit count")
}

impl Reader<'_> {
    /// Reads an object's member count, which must be at most `max_members`.
    ///
    /// Null is an error here, as it is for the other headers. To accept null, read an `Option`,
    /// which consumes it first if the type's [`Shape`](crate::Shape) says how null is written.
    #[inline]
    pub fn read_object_header(&mut self, max_members: u8) -> Result<u8> {
        match self.read_array()? {
            [members] if members <= max_members.min(MAX_SMALL) => Ok(members),
            [header] => Err(self.bad_object_header(header, max_members)),
        }
    }

    /// Reads the header of a built-in type, which has always had this many members.
    pub(crate) fn read_exact_header(&mut self, members: u8) -> Result<()> {
        match self.read_object_header(members)? {
            found if found == members => Ok(()),
            found => Err(self.behind(
                1,
                error!(
                    InvalidHeader,
                    "the header counts {}, not {members}",
                    Counted(found, "member")
                ),
            )),
        }
    }

    /// Reads a union's tag, in either form.
    #[inline]
    pub fn read_union_header(&mut self) -> Result<u16> {
        match TagStart::new(self.read_array()?) {
            TagStart::Small(tag) => Ok(tag),
            TagStart::Wide => self.read_array().map(u16::from_le_bytes),
            TagStart::Null => Err(self.behind(1, unexpected_null())),
        }
    }

    /// Reads a collection's count, which must not exceed the bytes that are left.
    ///
    /// Call [`charge`](Self::charge) for the memory before you allocate for that many elements.
    #[inline]
    pub fn read_collection_header(&mut self) -> Result<usize> {
        self.read_count(1)
    }

    /// Reads the count of elements that take at least `size` bytes each.
    #[inline]
    pub(crate) fn read_count(&mut self, size: usize) -> Result<usize> {
        let count = self.read_length()?;
        self.require(count.saturating_mul(size)).map(|()| count)
    }

    /// Reads an `i32` that is neither null nor negative.
    #[inline]
    pub(crate) fn read_length(&mut self) -> Result<usize> {
        let count = i32::from_le_bytes(self.read_array()?);
        usize::try_from(count).map_err(|_| self.bad_count(count))
    }

    /// Reads the four bytes of a null string or collection, if they are next.
    #[inline]
    pub(crate) fn take_null_count(&mut self) -> bool {
        self.source.take_minus_one()
    }

    /// Sets an error's offset to `len` bytes before the current position, unless it has one.
    #[cold]
    pub(crate) fn behind(&self, len: usize, error: Error) -> Error {
        error.at(self.position().saturating_sub(len) as u64)
    }

    #[cold]
    #[inline(never)]
    fn bad_object_header(&self, header: u8, max_members: u8) -> Error {
        let error = match header {
            NULL_OBJECT => unexpected_null(),
            WIDE => error!(
                InvalidHeader,
                "the header 250 refers to a circular object; read it into an `Rc` or `Arc` of a `#[pack(circular)]` type"
            ),
            ..=MAX_SMALL => error!(
                InvalidHeader,
                "the data has {}, and the type only {max_members}",
                Counted(header, "member")
            ),
            _ => error!(InvalidHeader, "the object header {header} is reserved"),
        };
        self.behind(1, error)
    }

    #[cold]
    #[inline(never)]
    fn bad_count(&self, count: i32) -> Error {
        match count {
            -1 => self.behind(4, unexpected_null()),
            _ => self.behind(4, error!(InvalidLength, "the count {count} is negative")),
        }
    }
}

#[cold]
pub(crate) fn unexpected_null() -> Error {
    error!(UnexpectedNull, "the value is null; wrap its type in `Option` to accept that")
}
