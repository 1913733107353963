//! Fields that are measured in bytes.

use super::{Integer, Operand};
use crate::binary::sink::counter::Counter;
use crate::binary::{
    ByteOrder, Length, Magic, Prefix, Reader, Sink, Source, WriteLayout, Writer, errors,
    gap_to_multiple,
};
use crate::{ErrorKind, Result};

/// The sum of some sizes, if all are known.
pub const fn total_size(mut sizes: &[Option<usize>]) -> Option<usize> {
    let mut total = Some(0usize);
    while let [first, rest @ ..] = sizes {
        total = match (total, *first) {
            (Some(total), Some(size)) => total.checked_add(size),
            _ => None,
        };
        sizes = rest;
    }
    total
}

/// Returns the size of a constant in bytes.
#[inline(always)]
pub fn size_of_magic(magic: impl Magic) -> usize {
    magic.spell(ByteOrder::Little).as_ref().len()
}

/// Returns the padding that rounds the `written` bytes of a type up to a multiple of `alignment`.
/// An error is reported at `position`.
#[inline]
pub fn alignment_gap(written: u64, alignment: usize, position: u64) -> Result<u64> {
    gap_to_multiple(written, alignment as u64, position)
}

/// Returns the size of a `rest` field: all the remaining input, less the sizes in `trailer` of the
/// fields that follow it.
#[inline]
pub fn size_before<S: Source>(reader: &mut Reader<S>, trailer: &[usize]) -> Result<usize> {
    let (left, trailer) =
        (reader.distance_to_end()?, trailer.iter().fold(0, |sum, &size| size.saturating_add(sum)));
    left.checked_sub(trailer)
        .ok_or_else(|| errors::cut_short(reader.position(), trailer as u64, left as u64))
}

/// Runs `read` on the next `size` bytes, which it must fill.
#[inline(always)]
pub fn read_within<S: Source, T>(
    reader: &mut Reader<S>,
    size: usize,
    read: impl FnOnce(&mut Reader<S>) -> Result<T>,
) -> Result<T> {
    reader.within(size, read)
}

/// Runs `write`, which must give exactly `size` bytes.
#[inline(always)]
pub fn write_within<S: Sink>(
    writer: &mut Writer<S>,
    size: usize,
    write: impl FnOnce(&mut Writer<S>) -> Result<()>,
) -> Result<()> {
    writer.write_exactly(size, write)
}

/// Reads a field with a `size`.
#[inline(always)]
pub fn read_sized<T: WriteLayout, S: Source>(
    reader: &mut Reader<S>,
    (size, is_constant): (usize, bool),
    read: impl FnOnce(&mut Reader<S>, Length) -> Result<T>,
) -> Result<T> {
    match T::length_of_size(size, is_constant) {
        Some(length) => read(reader, length),
        None => reader.within(size, |reader| read(reader, Length::Rest)),
    }
}

/// Writes a field with a `size`.
#[inline(always)]
pub fn write_sized<T: WriteLayout, S: Sink>(
    writer: &mut Writer<S>,
    (size, is_constant): (usize, bool),
    write: impl FnOnce(&mut Writer<S>, Length) -> Result<()>,
) -> Result<()> {
    match T::length_of_size(size, is_constant) {
        Some(length) => write(writer, length),
        None => writer.write_exactly(size, |writer| write(writer, Length::Rest)),
    }
}

/// Reads a prefix that counts bytes.
#[inline(always)]
pub fn read_prefix<S: Source>(reader: &mut Reader<S>, prefix: Prefix) -> Result<usize> {
    reader.prefixed(prefix)
}

/// Writes a prefix that counts bytes.
#[inline(always)]
pub fn write_prefix<S: Sink>(writer: &mut Writer<S>, size: usize, prefix: Prefix) -> Result<()> {
    writer.count(size, prefix.into())
}

/// Returns how many bytes `write` would write.
#[inline(always)]
pub fn measure<S: Sink>(
    writer: &Writer<S>,
    write: impl FnOnce(&mut Writer<Counter>) -> Result<()>,
) -> Result<usize> {
    writer.measure(write)
}

/// Runs `write`, for which [`measure`] gave `size`.
#[inline(always)]
pub fn write_measured<S: Sink>(
    writer: &mut Writer<S>,
    size: usize,
    write: impl FnOnce(&mut Writer<S>) -> Result<()>,
) -> Result<()> {
    writer.write_measured(size, write)
}

/// Converts the length that a `size_of` or `count_of` field must hold to the field's type. It fails
/// if there is no such number, or if the number does not fit.
#[inline]
pub fn filled<T: Integer>(number: Option<i128>, position: u64) -> Result<T> {
    number.and_then(T::from_integer).ok_or_else(|| {
        let name = core::any::type_name::<T>().rsplit("::").next().unwrap_or_default();
        match number {
            Some(number) => errors::at(
                position,
                ErrorKind::TooLong,
                format_args!("a length of {number} does not fit `{name}`"),
            ),
            None => errors::at(
                position,
                ErrorKind::InvalidLength,
                "no value of this field gives the length",
            ),
        }
    })
}

/// Checks a `size_of` or `count_of` field, which was read at `position`, against the length that
/// was actually `found`.
#[inline]
pub fn verify_length(stored: &impl Operand, found: u64, position: u64) -> Result<()> {
    match stored.number() {
        Some(stored) if stored != i128::from(found) => Err(errors::at(
            position,
            ErrorKind::InvalidLength,
            format_args!("the field says {stored}, but what it measures has a length of {found}"),
        )),
        _ => Ok(()),
    }
}
