//! Writing text and lists, whose end a [`Length`] tells.

use super::Writer;
use crate::binary::number::Encoded;
use crate::binary::sink::Sink;
use crate::binary::{ByteOrder, Encoding, Length, Prefix, WriteLayout, errors, text};
use crate::error::Counted;
use crate::{Error, ErrorKind, Result};

impl<S: Sink> Writer<S> {
    /// Writes text in the current encoding. `write("text")` is this with the current prefix.
    ///
    /// Text is never cut or altered. It is an error if the text does not fit, has a character that
    /// the encoding lacks, or contains its own terminator.
    #[inline(always)]
    pub fn write_text(
        &mut self,
        text: impl AsRef<str>,
        length: impl Into<Length>,
    ) -> Result<&mut Self> {
        let (text, length) = (text.as_ref(), length.into());
        let transcoded;
        let bytes = if self.style.encoding == Encoding::Utf8 {
            text.as_bytes()
        } else {
            transcoded = text::encode(text, self.style, self.position())?;
            &transcoded
        };
        self.framed(bytes, length)?;
        Ok(self)
    }

    /// Writes a list; one of numbers is written in bulk. `write(&vec)` is this with the current
    /// prefix.
    ///
    /// ```
    /// use spanpack::binary::{Encoding, Length, Prefix, Writer};
    ///
    /// let mut writer = Writer::new();
    /// writer.write_list(&[7u8], Prefix::U16)?.write_list(&[8u16, 9], Length::Rest)?;
    /// assert_eq!(writer.as_bytes(), [1, 0, 7, 8, 0, 9, 0]);
    /// # Ok::<(), spanpack::Error>(())
    /// ```
    #[inline(always)]
    pub fn write_list<T: WriteLayout>(
        &mut self,
        list: &[T],
        length: impl Into<Length>,
    ) -> Result<&mut Self> {
        self.count(list.len(), length.into())?;
        T::write_many(list, self)?;
        Ok(self)
    }

    /// Writes the prefix for `len` bytes or elements. If `length` is exact, it writes nothing and
    /// checks that `len` matches.
    #[inline(always)]
    pub(in crate::binary) fn count(&mut self, len: usize, length: Length) -> Result<()> {
        let position = self.position();
        let long = move |max: u64| too_long(position, len, max);
        match length {
            Length::Prefixed(Prefix::Varint) => {
                self.write_varint(i32::try_from(len).map_err(|_| long(i32::MAX as u64))?)?
            }
            Length::Prefixed(Prefix::U8) => {
                self.write(u8::try_from(len).map_err(|_| long(0xFF))?)?
            }
            Length::Prefixed(Prefix::U16) => {
                self.write(u16::try_from(len).map_err(|_| long(0xFFFF))?)?
            }
            Length::Prefixed(Prefix::U32) => {
                self.write(u32::try_from(len).map_err(|_| long(0xFFFF_FFFF))?)?
            }
            Length::Prefixed(prefix) => {
                let bytes = uncommon_prefix(len, prefix, self.style.order).map_err(long)?;
                self.write_bytes(bytes)?
            }
            Length::Exact(exact) if exact != len => return Err(not_exact(position, len, exact)),
            Length::Exact(_) | Length::Rest => self,
            Length::Padded(..) | Length::Terminated(_) => {
                return Err(errors::only_for_text(position));
            }
        };
        Ok(())
    }

    /// Writes each element in turn. One that takes no bytes is an error, as it is for a reader.
    #[inline]
    pub(in crate::binary) fn each(
        &mut self,
        elements: impl IntoIterator<Item: WriteLayout>,
    ) -> Result<()> {
        for (index, element) in elements.into_iter().enumerate() {
            let start = self.position();
            self.write_part(&element).map_err(|error| error.in_element(index))?;
            if self.position() == start {
                return Err(errors::empty_element(start).in_element(index));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn framed(&mut self, text: &[u8], length: Length) -> Result<()> {
        match length {
            Length::Padded(size, fill) => self.padded(text, size, fill),
            Length::Terminated(terminator) => {
                let unit = text::unit(terminator, self.style);
                self.refuse_inside(text, unit.as_ref())?;
                self.sink.put(text)?;
                self.sink.put(unit.as_ref())
            }
            length => {
                self.count(text.len(), length)?;
                self.sink.put(text)
            }
        }
    }

    fn padded(&mut self, bytes: &[u8], size: usize, fill: u8) -> Result<()> {
        let unit = text::unit(fill, self.style);
        let Some(gap) = size.checked_sub(bytes.len()) else {
            return Err(too_long(self.position(), bytes.len(), size as u64));
        };
        if size % unit.len != 0 {
            return Err(errors::at(
                self.position(),
                ErrorKind::InvalidLength,
                format_args!(
                    "a size of {} is no whole number of code units of {}",
                    Counted(size, "byte"),
                    unit.len
                ),
            ));
        }
        if fill == 0 {
            self.refuse_inside(bytes, unit.as_ref())?;
        }
        self.allow_padding(gap as u64)?;
        self.sink.put(bytes)?;
        self.repeat(unit.as_ref(), gap as u64)
    }

    fn refuse_inside(&self, bytes: &[u8], terminator: &[u8]) -> Result<()> {
        let Some(offset) = text::find(bytes, terminator) else { return Ok(()) };
        let message = "the text holds its own terminator, so it would be read back cut";
        Err(errors::at(self.position() + offset as u64, ErrorKind::InvalidText, message))
    }
}

/// Encodes the rarer kinds of length prefix, which are kept out of `count` so that its code stays
/// short. If `len` does not fit, the error is the largest length that the prefix can hold.
#[inline(never)]
fn uncommon_prefix(len: usize, prefix: Prefix, order: ByteOrder) -> Result<Encoded, u64> {
    let (width, is_signed) = prefix.width().unwrap_or_default();
    let max = u128::MAX >> (128 - 8 * width + usize::from(is_signed));
    if len as u128 > max {
        return Err(max as u64);
    }
    let mut encoded = Encoded { bytes: (len as u128).to_le_bytes(), len: width };
    if order == ByteOrder::Big {
        encoded.bytes[..width].reverse();
    }
    Ok(encoded)
}

#[cold]
#[inline(never)]
fn too_long(position: u64, len: usize, max: u64) -> Error {
    errors::at(
        position,
        ErrorKind::TooLong,
        format_args!("a length of {len} is more than the {max} that the layout allows"),
    )
}

#[cold]
#[inline(never)]
pub(super) fn not_exact(position: u64, len: usize, exact: usize) -> Error {
    errors::at(
        position,
        ErrorKind::InvalidLength,
        format_args!("the length is {len}, but the layout says {exact}"),
    )
}
