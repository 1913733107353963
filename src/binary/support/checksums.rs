//! Checksums over the bytes that a cursor has passed.

use core::fmt::LowerHex;
use core::ops::Range;

use crate::binary::number::Encoded;
use crate::binary::{ByteOrder, Number, Reader, Sink, Source, Writer, errors};
use crate::{ErrorKind, Result};

/// Reads a layout that has checksums, which look back at its bytes.
#[inline]
pub fn read_held<S: Source, T>(
    reader: &mut Reader<S>,
    read: impl FnOnce(&mut Reader<S>) -> Result<T>,
) -> Result<T> {
    reader.source.hold();
    let value = read(reader);
    reader.source.release();
    value
}

/// Writes a layout that has checksums, which are filled in once their bytes are written.
#[inline]
pub fn write_held<S: Sink>(
    writer: &mut Writer<S>,
    write: impl FnOnce(&mut Writer<S>) -> Result<()>,
) -> Result<()> {
    writer.sink.hold();
    let written = write(writer);
    let released = writer.sink.release(written.is_ok());
    written.and(released)
}

/// Checks the checksum that was `stored` at `position`.
#[inline]
pub fn verify<T: Number + PartialEq + LowerHex, S: Source>(
    reader: &Reader<S>,
    range: Range<u64>,
    position: u64,
    stored: T,
    checksum: impl FnOnce(&[u8]) -> T,
) -> Result<()> {
    let computed = checksum(reader.source.held(range));
    if computed == stored {
        return Ok(());
    }
    Err(errors::at(
        position,
        ErrorKind::ChecksumMismatch,
        format_args!("the checksum is {stored:#x}, but its bytes give {computed:#x}"),
    ))
}

/// Fills in the checksum whose place is at `position`.
#[inline]
pub fn fill_in<T: Number, S: Sink>(
    writer: &mut Writer<S>,
    range: Range<u64>,
    position: u64,
    order: ByteOrder,
    checksum: impl FnOnce(&[u8]) -> T,
) {
    if S::ONLY_COUNTS {
        return;
    }
    let encoded = Encoded::new(checksum(writer.sink.held(range)), order);
    writer.sink.held(position..position + T::SIZE as u64).copy_from_slice(encoded.as_ref());
}
