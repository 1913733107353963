//! Layouts that borrow their text and bytes from a slice.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::source::Slice;
use super::{Length, Reader, WriteLayout, text};
use crate::Result;

/// A value that borrows from the slice that it is read from: `&str`, `&[u8]`, or a type that holds
/// them.
///
/// `#[derive(Layout)]` implements this in place of [`Layout`](super::Layout) for a type with a
/// reference among its fields, and gives that type its own `from_bytes`, `from_prefix` and
/// `to_bytes`.
///
/// ```
/// use spanpack::binary::{Prefix, Reader};
///
/// let mut reader = Reader::new(b"\x02hi\x01!").with_prefix(Prefix::U8);
/// assert_eq!(reader.read_borrowed::<&str>()?, "hi");
/// assert_eq!(reader.read_borrowed::<&[u8]>()?, b"!");
/// # Ok::<(), spanpack::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be borrowed from the bytes of a layout",
    note = "use `&str` or `&[u8]`, a type that derives `Layout` and holds them, or an `Option`, `Box` or `Vec` of those"
)]
pub trait BorrowedLayout<'a>: WriteLayout + Sized {
    #[doc(hidden)]
    fn read_from(reader: &mut Reader<Slice<'a>>) -> Result<Self>;

    /// Reads what `write_delimited` writes.
    #[doc(hidden)]
    #[inline(always)]
    fn read_delimited(reader: &mut Reader<Slice<'a>>, length: Length) -> Result<Self> {
        reader.delimited(length, Reader::read_borrowed_part)
    }
}

impl<'a> Reader<Slice<'a>> {
    /// Reads a value whose text and bytes stay in the slice.
    #[inline(always)]
    pub fn read_borrowed<T: BorrowedLayout<'a>>(&mut self) -> Result<T> {
        self.budgeted(Self::read_borrowed_part)
    }

    #[inline(always)]
    pub(super) fn read_borrowed_part<T: BorrowedLayout<'a>>(&mut self) -> Result<T> {
        self.read_part_by(T::NESTS, T::read_from)
    }
}

/// Implements `BorrowedLayout` for text or a list. The length is the reader's current prefix,
/// unless a field's `#[layout]` key gives another.
macro_rules! sequence {
    ([$($generics:tt)*] $type:ty, |$reader:ident, $length:ident| $read:expr) => {
        impl<'a, $($generics)*> BorrowedLayout<'a> for $type {
            #[inline(always)]
            fn read_from(reader: &mut Reader<Slice<'a>>) -> Result<Self> {
                Self::read_delimited(reader, reader.prefix().into())
            }

            #[inline(always)]
            fn read_delimited($reader: &mut Reader<Slice<'a>>, $length: Length) -> Result<Self> {
                $read
            }
        }
    };
}

sequence!([] &'a [u8], |reader, length| {
    let len = reader.count(length)?.unwrap_or(reader.remaining());
    reader.borrow_bytes(len)
});

sequence!([] &'a str, |reader, length| {
    let (len, after) = reader.text_extent(length)?;
    let (start, mut bytes) = (reader.position(), &reader.borrow_bytes(len + after)?[..len]);
    if let Length::Padded(_, fill) = length {
        bytes = text::unpad(bytes, fill, reader.style);
    }
    text::borrow(bytes, reader.style, start)
});

sequence!([T: BorrowedLayout<'a>] Vec<T>, |reader, length| {
    let (count, mut list) = (reader.count(length)?, Vec::new());
    // `repeat` uses its type parameter only to resume reading an async stream. A slice never
    // resumes, so `()` will do.
    reader.repeat::<()>(count, size_of::<T>(), |reader| {
        reader.with_room_for::<T, _>(|reader| reader.read_borrowed_part().map(|value| list.push(value)))?;
        Ok(true)
    })?;
    Ok(list)
});

impl<'a, T: BorrowedLayout<'a>> BorrowedLayout<'a> for Option<T> {
    #[inline]
    fn read_from(reader: &mut Reader<Slice<'a>>) -> Result<Self> {
        if reader.read()? { reader.read_borrowed_part().map(Some) } else { Ok(None) }
    }
}

impl<'a, T: BorrowedLayout<'a>> BorrowedLayout<'a> for Box<T> {
    #[inline]
    fn read_from(reader: &mut Reader<Slice<'a>>) -> Result<Self> {
        reader.boxed(Reader::read_borrowed_part)
    }

    #[inline]
    fn read_delimited(reader: &mut Reader<Slice<'a>>, length: Length) -> Result<Self> {
        reader.boxed(|reader| T::read_delimited(reader, length))
    }
}
