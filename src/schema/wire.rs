//! The rules of the format that the `spanpack` command needs, for types that are known only at run
//! time. Each call passes on to the code that derived types use. None of it is public API.

use alloc::vec::Vec;

use bytes::BufMut;

use crate::format::option;
use crate::wire::header::{MAX_SMALL, NULL_COUNT, WIDE, count_bytes};
use crate::wire::text::Form;
use crate::wire::{member_length, slots};
use crate::{Error, Options, Reader, Result, Shape, Writer};

/// The most members or slots that an object has.
pub const MAX_MEMBERS: u8 = MAX_SMALL;

/// The size of an unmanaged type, and `None` for any other.
pub fn unmanaged_size(shape: Shape) -> Option<usize> {
    shape.is_unmanaged().then_some(shape.size)
}

/// The alignment of an unmanaged type.
pub fn alignment(shape: Shape) -> usize {
    shape.align
}

/// Whether a type encodes null in its own header, as a C# reference type does, so that making it
/// nullable adds no byte before its other values.
pub fn is_reference(shape: Shape) -> bool {
    !shape.is_unmanaged() && shape != Shape::VALUE
}

/// Whether a type is a user-defined class, which starts with an object header.
pub fn is_object(shape: Shape) -> bool {
    shape.is_object()
}

/// What went wrong, without the offset and the path.
pub fn message(error: &Error) -> &str {
    error.message()
}

/// How many objects may lie inside one another.
pub fn max_depth(options: &Options) -> usize {
    options.max_depth
}

/// How much memory may be allocated while decoding `input_len` bytes.
pub fn max_memory(options: &Options, input_len: usize) -> usize {
    options.memory_limit(input_len)
}

/// Reads a null of this shape and returns true, if one is next. Otherwise it consumes whatever
/// precedes a non-null value, and returns false.
pub fn take_null(reader: &mut Reader<'_>, shape: Shape) -> Result<bool> {
    option::take_null(reader, shape)
}

/// Writes the null of a type of this shape.
pub fn write_null<B: BufMut>(writer: &mut Writer<'_, B>, shape: Shape) -> Result<()> {
    option::write_null(writer, shape)
}

/// Returns the unread bytes of a reader. The reader must be reading from a slice.
pub fn rest<'a>(reader: &'a mut Reader<'_>) -> &'a [u8] {
    reader.span()
}

/// Reads `len` bytes from a reader of a slice.
pub fn take<'de>(reader: &mut Reader<'de>, len: usize) -> Result<&'de [u8]> {
    reader.lend(len).map(Option::unwrap_or_default)
}

/// Runs `read` on a new reader over `bytes`, under the limits of `reader`. It is an error if `read`
/// leaves any of `bytes` unread.
pub fn within<'a, T>(
    reader: &mut Reader<'_>,
    bytes: &'a [u8],
    read: impl FnOnce(&mut Reader<'a>) -> Result<T>,
) -> Result<T> {
    reader.within(bytes, read)
}

/// The fewest bytes that an element of this shape takes in a collection.
pub fn min_size(element: Shape) -> usize {
    element.min_size()
}

/// Reads an `i32` that is neither null nor negative.
pub fn read_length(reader: &mut Reader<'_>) -> Result<usize> {
    reader.read_length()
}

/// Reads the header of a built-in class, which always has this many members.
pub fn read_exact_header(reader: &mut Reader<'_>, members: u8) -> Result<()> {
    reader.read_exact_header(members)
}

/// Checks that a grid of these dimensions has `len` elements.
pub fn check_grid(dimensions: &[usize], len: usize) -> Result<()> {
    crate::dotnet::check_grid_size(dimensions, len)
}

/// The bytes of a string, which have not been checked.
#[derive(Clone, Copy, Debug)]
pub enum Text<'a> {
    /// UTF-8 bytes. An empty string always uses this variant.
    Utf8(&'a [u8]),
    /// UTF-16, with two bytes for each code unit.
    Utf16(&'a [u8]),
}

/// Reads a string in either encoding.
pub fn read_text<'de>(reader: &mut Reader<'de>) -> Result<Text<'de>> {
    match reader.read_text_header()? {
        Form::Utf8(len) => take(reader, len).map(Text::Utf8),
        Form::Utf16(len) => take(reader, len).map(Text::Utf16),
    }
}

/// Writes `bytes` as a UTF-8 string, although they may not be valid UTF-8. The header marks the
/// UTF-16 length as unknown, as C# does for such bytes.
pub fn write_unchecked_utf8<B: BufMut>(writer: &mut Writer<'_, B>, bytes: &[u8]) -> Result<()> {
    if bytes.is_empty() {
        return writer.write("");
    }
    writer.write_bytes(&count_bytes(bytes.len())?.map(|byte| !byte))?;
    writer.write_bytes(&NULL_COUNT).and_then(|()| writer.write_bytes(bytes))
}

/// Reads the header of a version-tolerant or circular object: the length of each slot.
pub fn read_slot_lengths(reader: &mut Reader<'_>) -> Result<Vec<usize>> {
    (0..reader.read_object_header(MAX_SMALL)?).map(|_| slots::read_length(reader)).collect()
}

/// Writes the header of a version-tolerant or circular object: the length of each slot.
pub fn write_slot_lengths<B: BufMut>(writer: &mut Writer<'_, B>, lengths: &[usize]) -> Result<()> {
    writer.write_object_header(lengths.len().try_into().unwrap_or(u8::MAX))?;
    lengths.iter().try_for_each(|&len| writer.write_varint(member_length(len)?))
}

/// Reads a reference to an earlier circular object, if one is next, and gives that object's id.
pub fn take_reference(reader: &mut Reader<'_>) -> Result<Option<u32>> {
    let is_reference = reader.peek()? == WIDE;
    is_reference.then(|| reader.skip(1).and_then(|()| reader.read_varint())).transpose()
}

/// Writes a reference to the circular object that has this id.
pub fn write_reference<B: BufMut>(writer: &mut Writer<'_, B>, id: u32) -> Result<()> {
    writer.write_bytes(&[WIDE]).and_then(|()| writer.write_varint(id))
}

/// Decompresses the next Brotli stream and runs `read` on the result, which it must read in full.
#[cfg(feature = "brotli")]
pub fn read_compressed<T>(
    reader: &mut Reader<'_>,
    read: impl FnOnce(&mut Reader<'_>) -> Result<T>,
) -> Result<T> {
    reader.read_compressed(read)
}

/// A Brotli stream of `bytes`, at the quality that C# uses.
#[cfg(feature = "brotli")]
pub fn compress(bytes: &[u8]) -> Vec<u8> {
    crate::compression::compress(bytes, crate::compression::DEFAULT_QUALITY)
}
