//! Objects and their members, on the general path.

use bytes::BufMut;

use super::{Name, named, within};
use crate::error::error;
use crate::format::{FastPath, Pack, Shape, Unpack};
use crate::wire::header::NULL_OBJECT;
use crate::wire::{Reader, Writer, varint};
use crate::{Error, ErrorKind, Result};

/// Enters an object and writes its header.
#[inline]
pub fn begin_write<B: BufMut>(writer: &mut Writer<'_, B>, members: u8, name: Name) -> Result<()> {
    named(writer.enter().and_then(|()| writer.write_object_header(members)), name)
}

/// Leaves an object.
#[inline(always)]
pub fn end_write<B: BufMut>(writer: &mut Writer<'_, B>) {
    writer.depth.leave();
}

/// Whether a member goes straight to the general path. A closed value gets there by giving up as a
/// whole, and if each object inside it tried again, each would go over the same bytes in vain.
const fn has_had_its_try(whole: FastPath, member: FastPath) -> bool {
    whole.is_closed() && member.may_give_up_late()
}

/// Writes a member of the type `Whole`. If `Whole` has a fast path, its general path seldom runs,
/// so the write is not inlined, to keep the code small.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write<Whole: Pack + ?Sized, T: Pack + ?Sized, B: BufMut>(
    writer: &mut Writer<'_, B>,
    value: &T,
    name: Name,
) -> Result<()> {
    #[inline(never)]
    fn outlined<T: Pack + ?Sized, B: BufMut>(
        writer: &mut Writer<'_, B>,
        value: &T,
        name: Name,
    ) -> Result<()> {
        named(writer.write_part(value), name)
    }
    if const { has_had_its_try(Whole::FAST, T::FAST) } {
        named(writer.write_generally(value), name)
    } else if const { Whole::FAST.exists } {
        outlined(writer, value, name)
    } else {
        named(writer.write_part(value), name)
    }
}

/// Enters an object and reads its member count.
#[inline]
pub fn begin_read(reader: &mut Reader<'_>, members: u8, name: Name) -> Result<u8> {
    let header = reader.enter().and_then(|()| reader.read_object_header(members));
    header.map_err(|error| explain_header(error, name))
}

/// Adds a hint to a bad object header. A member count that is too high is often not a count at all,
/// but the first byte of a struct that has no header.
#[cold]
#[inline(never)]
fn explain_header(error: Error, name: Name) -> Error {
    let is_variant = !name.1.is_empty();
    let hint = match error.kind() {
        ErrorKind::InvalidHeader if is_variant => {
            "the case may have gained members, or be a collection, which needs `#[pack(transparent)]`"
        }
        ErrorKind::InvalidHeader => {
            "a C# struct needs `#[pack(struct)]` and a newtype `#[pack(transparent)]`, or else the class has gained members"
        }
        _ => return within(error, name),
    };
    within(error.with_hint(hint), name)
}

/// Like `begin_read`, for a C# struct that holds references. C# reads null as the default of such a
/// struct, so null counts here as an object with no members.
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

/// Reads a member of a `Whole` if the data has it, or else gives its default. As with [`write`], it
/// is only a call if the whole has a fast path.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read<'de, Whole: Unpack<'de>, T: Unpack<'de>>(
    reader: &mut Reader<'de>,
    is_present: bool,
    name: Name,
) -> Result<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn inlined<'de, T: Unpack<'de>>(
        reader: &mut Reader<'de>,
        is_present: bool,
        name: Name,
    ) -> Result<T> {
        if is_present { named(reader.read_part(), name) } else { missing(reader, name) }
    }
    #[inline(never)]
    fn outlined<'de, T: Unpack<'de>>(
        reader: &mut Reader<'de>,
        is_present: bool,
        name: Name,
    ) -> Result<T> {
        inlined(reader, is_present, name)
    }
    if const { has_had_its_try(Whole::FAST, T::FAST) } && is_present {
        named(reader.read_generally(), name)
    } else if const { Whole::FAST.exists } {
        outlined(reader, is_present, name)
    } else {
        inlined(reader, is_present, name)
    }
}

/// Reads a member in place, over its old value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_in_place<'de, Whole: Unpack<'de>, T: Unpack<'de>>(
    reader: &mut Reader<'de>,
    value: &mut T,
    is_present: bool,
    name: Name,
) -> Result<()> {
    if !is_present {
        return missing(reader, name).map(|default| *value = default);
    }
    let outcome = if const { has_had_its_try(Whole::FAST, T::FAST) } {
        reader.read_generally_in_place(value)
    } else if const { Whole::FAST.exists } {
        reader.read_outlined_in_place(value)
    } else {
        reader.read_part_in_place(value)
    };
    named(outcome, name)
}

/// The value of a member that the data lacks.
#[cold]
#[inline(never)]
pub(crate) fn missing<'de, T: Unpack<'de>>(reader: &mut Reader<'de>, name: Name) -> Result<T> {
    T::when_missing().ok_or_else(|| no_default(reader, name))
}

pub(super) fn no_default(reader: &Reader<'_>, name: Name) -> Error {
    let field = name.1;
    let error = error!(
        MissingMember,
        "the data lacks `{field}`; give it `#[pack(default)]`, or make it an `Option`"
    );
    within(reader.here(error), name)
}

/// The shape of a circular object.
pub const CIRCULAR: Shape = Shape::CIRCULAR;

/// The size of a version-tolerant member of `len` bytes, plus the extra bytes of its length if that
/// takes more than one.
#[inline(always)]
pub const fn slot_size(len: usize) -> usize {
    len.wrapping_add(varint::length_size(len) - 1)
}
