//! The traits of values that have a layout.

use alloc::vec::Vec;

use super::{Length, Reader, Sink, Source, Writer};
use crate::Result;

/// A value that a [`Writer`] can write: any [`Layout`], and also `str`, slices and references.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no binary layout",
    note = "derive `Layout` for it, or give the field `#[layout(with = path)]` or `#[layout(skip)]`"
)]
pub trait WriteLayout {
    /// Whether a value of this type counts as a level against the nesting limit. Only a type that
    /// cannot recurse by itself may set this to `false`.
    #[doc(hidden)]
    const NESTS: bool = true;

    /// The bytes that every value takes, if that is known.
    #[doc(hidden)]
    const FIXED_SIZE: Option<usize> = None;

    /// Writes the value. Call [`Writer::write`] instead, which keeps to the limits.
    fn write_to<S: Sink>(&self, writer: &mut Writer<S>) -> Result<()>;

    /// Translates a field's `size` key, in bytes, to a `Length`. Only text and lists of bytes have
    /// one. Other types return `None`, and their encoding must fill the size exactly.
    #[doc(hidden)]
    #[inline(always)]
    fn length_of_size(_size: usize, _is_constant: bool) -> Option<Length> {
        None
    }

    /// Writes the value with the length that a field's `#[layout]` key gives. For a type that is
    /// neither text nor a list, that length counts the bytes of its encoding.
    #[doc(hidden)]
    #[inline(always)]
    fn write_delimited<S: Sink>(&self, writer: &mut Writer<S>, length: Length) -> Result<()> {
        if length == Length::Rest {
            return writer.write_part(self);
        }
        let size = writer.measure(|counter| counter.write_part(self))?;
        writer.count(size, length)?;
        writer.write_measured(size, |writer| writer.write_part(self))
    }

    /// Writes the elements of a list. Numbers do it in bulk.
    #[doc(hidden)]
    #[inline]
    fn write_many<S: Sink>(list: &[Self], writer: &mut Writer<S>) -> Result<()>
    where
        Self: Sized,
    {
        writer.each(list)
    }

    /// Writes the elements of an array, which may take no bytes.
    #[doc(hidden)]
    #[inline]
    fn write_array<S: Sink>(array: &[Self], writer: &mut Writer<S>) -> Result<()>
    where
        Self: Sized,
    {
        array.iter().enumerate().try_for_each(|(index, element)| {
            writer.write_part(element).map_err(|error| error.in_element(index))
        })
    }
}

/// A value with a binary layout: its parts one after another, with no headers.
///
/// Derive it, as the [module's guide](super) shows, or give a type its own codec:
///
/// ```
/// use spanpack::Result;
/// use spanpack::binary::{Layout, Reader, Sink, Source, WriteLayout, Writer};
///
/// /// Tenths of a degree on the wire.
/// struct Celsius(f32);
///
/// impl WriteLayout for Celsius {
///     fn write_to<S: Sink>(&self, writer: &mut Writer<S>) -> Result<()> {
///         writer.write((self.0 * 10.0) as i16)?;
///         Ok(())
///     }
/// }
///
/// impl Layout for Celsius {
///     fn read_from<S: Source>(reader: &mut Reader<S>) -> Result<Self> {
///         Ok(Self(f32::from(reader.read::<i16>()?) / 10.0))
///     }
/// }
///
/// assert_eq!(Celsius(21.5).to_bytes()?, [215, 0]);
/// assert_eq!(Celsius::from_bytes([215, 0])?.0, 21.5);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no binary layout",
    note = "derive `Layout` for it, or give the field `#[layout(with = path)]` or `#[layout(skip)]`",
    note = "a field of a type that borrows from the input needs `#[layout(borrow)]`"
)]
pub trait Layout: WriteLayout + Sized {
    /// Whether reading a value of this type may allocate, and so needs a memory budget.
    #[doc(hidden)]
    const ALLOCATES: bool = true;

    /// Reads a value. Call [`Reader::read`] instead, which keeps to the limits.
    fn read_from<S: Source>(reader: &mut Reader<S>) -> Result<Self>;

    /// Reads a value that takes all of `bytes`.
    #[inline]
    fn from_bytes(bytes: impl AsRef<[u8]>) -> Result<Self> {
        let mut reader = Reader::new(&bytes);
        let value = reader.read()?;
        reader.finish()?;
        Ok(value)
    }

    /// Reads a value from the front of `bytes`, and says how many it took.
    #[inline]
    fn from_prefix(bytes: impl AsRef<[u8]>) -> Result<(Self, usize)> {
        let mut reader = Reader::new(&bytes);
        Ok((reader.read()?, reader.position() as usize))
    }

    /// The value's bytes.
    #[inline]
    fn to_bytes(&self) -> Result<Vec<u8>> {
        super::support::to_bytes(self)
    }

    /// Reads one value from a stream, and not a byte more.
    ///
    /// A custom codec that peeks past the value's end is an error here, since the stream cannot
    /// take those bytes back: keep a [`Reader`] on the stream instead.
    #[cfg(feature = "std")]
    fn from_stream(stream: impl std::io::Read) -> Result<Self> {
        let mut reader = Reader::from_stream(stream);
        let value = reader.read()?;
        if reader.buffered().is_empty() {
            return Ok(value);
        }
        let message = "the layout peeked past its end; keep a `Reader` on the stream to read it";
        Err(super::errors::at(reader.position(), crate::ErrorKind::TrailingBytes, message))
    }

    /// Writes the value to a stream in one piece, and does not flush. A value that cannot be
    /// encoded writes nothing.
    #[cfg(feature = "std")]
    fn to_stream(&self, mut stream: impl std::io::Write) -> Result<()> {
        Ok(stream.write_all(&self.to_bytes()?)?)
    }

    /// Reads what `write_delimited` writes.
    #[doc(hidden)]
    #[inline(always)]
    fn read_delimited<S: Source>(reader: &mut Reader<S>, length: Length) -> Result<Self> {
        reader.delimited(length, Reader::read_part)
    }

    /// Reads `count` elements of a list, or all up to the end of the input if `count` is `None`.
    /// Numbers override this to read in bulk.
    #[doc(hidden)]
    #[inline]
    fn read_many<S: Source>(reader: &mut Reader<S>, count: Option<usize>) -> Result<Vec<Self>> {
        reader.one_by_one(count)
    }

    /// Reads one value and appends it to `list`. Large arrays override this so that they are built
    /// on the heap, and not on the stack.
    #[doc(hidden)]
    #[inline(always)]
    fn read_onto<S: Source>(list: &mut Vec<Self>, reader: &mut Reader<S>) -> Result<()> {
        reader.push_onto(list)
    }

    /// Reads the elements of an array. Numbers do it in bulk.
    #[doc(hidden)]
    #[inline]
    fn read_array<S: Source, const N: usize>(reader: &mut Reader<S>) -> Result<[Self; N]> {
        let mut slots = [const { None }; N];
        for (index, slot) in slots.iter_mut().enumerate() {
            *slot = Some(
                reader
                    .resumably::<Self, _>(Some(N - index), Reader::read_part)
                    .map_err(|error| error.in_element(index))?,
            );
        }
        Ok(slots.map(|slot| slot.expect("the loop filled every slot")))
    }
}
