//! Objects and their members.

use bytes::BufMut;

use super::{Name, named, within};
use crate::error::error;
use crate::format::{Pack, Shape, Unpack};
use crate::wire::header::NULL_OBJECT;
use crate::wire::{Input, Reader, Span, Writer};
use crate::{Error, Result};

/// Enters an object and writes its header.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn begin_write<B: BufMut>(writer: &mut Writer<'_, B>, members: u8, name: Name) -> Result<()> {
    named(writer.enter().and_then(|()| writer.write_object_header(members)), name)
}

/// Leaves an object.
#[inline(always)]
pub fn end_write<B: BufMut>(writer: &mut Writer<'_, B>) {
    writer.depth.leave();
}

/// Writes a member. It is `rare` if the whole has a flat path, so that this one need only be small.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write<T: Pack + ?Sized, B: BufMut>(
    writer: &mut Writer<'_, B>,
    value: &T,
    rare: bool,
    name: Name,
) -> Result<()> {
    named(if rare { writer.write_outlined(value) } else { writer.write_part(value) }, name)
}

/// Enters an object and reads its member count.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn begin_read(reader: &mut Reader<'_>, members: u8, name: Name) -> Result<u8> {
    named(reader.enter().and_then(|()| reader.read_object_header(members)), name)
}

/// The same for a struct that holds references, to which C# reads null as the default.
pub fn begin_read_value(reader: &mut Reader<'_>, members: u8, name: Name) -> Result<u8> {
    if named(reader.peek(), name)? != NULL_OBJECT {
        return begin_read(reader, members, name);
    }
    named(reader.enter().and_then(|()| reader.skip(1)).map(|()| 0), name)
}

/// Leaves an object.
#[inline(always)]
pub fn end_read(reader: &mut Reader<'_>) {
    reader.depth.leave();
}

/// Reads a member that the data has.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read<'de, T: Unpack<'de>>(reader: &mut Reader<'de>, rare: bool, name: Name) -> Result<T> {
    named(if rare { reader.read_outlined() } else { reader.read_part() }, name)
}

/// Reads a member that the data has, over its old value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_in_place<'de, T: Unpack<'de>>(
    reader: &mut Reader<'de>,
    value: &mut T,
    rare: bool,
    name: Name,
) -> Result<()> {
    named(
        if rare { reader.read_outlined_in_place(value) } else { reader.read_part_in_place(value) },
        name,
    )
}

/// The value of a member that the data lacks.
#[cold]
#[inline(never)]
pub fn missing<'de, T: Unpack<'de>>(reader: &mut Reader<'de>, name: Name) -> Result<T> {
    T::when_missing().ok_or_else(|| no_default(reader, name))
}

fn no_default(reader: &Reader<'_>, name: Name) -> Error {
    let field = name.1;
    let error = error!(
        MissingMember,
        "the data lacks `{field}`; give it `#[pack(default)]`, or make it an `Option`"
    );
    within(reader.here(error), name)
}

/// Writes an object's header, with one check for it and the `run` of bytes after it.
#[inline(always)]
pub fn put_header(span: &mut Span<'_>, members: u8, run: usize) -> Option<()> {
    span.expect(1 + run)?;
    span.put(&[members])
}

/// Takes an object's header, if it has exactly this count.
#[inline(always)]
pub fn take_header(input: &mut Input<'_, '_>, members: u8, run: usize) -> Option<()> {
    input.expect(1 + run)?;
    (input.take_array()? == [members]).then_some(())
}

/// The shape of a circular object.
pub const CIRCULAR: Shape = Shape::CIRCULAR;

/// The bytes of a version-tolerant member, with those that its length takes beyond one.
#[inline(always)]
pub const fn slot_size(len: usize) -> usize {
    len.wrapping_add(match len {
        0..=0x7F => 0,
        0x80..=0x7FFF => 2,
        _ => 4,
    })
}
