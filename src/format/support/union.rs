//! Unions and enums.

use super::{Name, within};
use crate::error::error;
use crate::format::{FastPath, Shape};
use crate::wire::tag::{Tag, TagStart};
use crate::wire::{FastReader, FastWriter, Reader};
use crate::{Error, Result};

/// Writes a union's tag, with one check for it and the fewest bytes of its `case`.
#[inline(always)]
pub fn put_tag(out: &mut FastWriter<'_>, tag: u16, case: FastPath) -> Option<()> {
    case.require()?;
    out.expect(tag_size(tag) + case.min_size)?;
    match Tag::new(tag) {
        Tag::Small(bytes) => out.put(&bytes),
        Tag::Wide(bytes) => out.put(&bytes),
    }
}

/// Reads a union's tag. If all the union's tags fit in one byte, the first byte is returned as it
/// is: the marker of a wide tag or of null then matches no variant.
#[inline(always)]
pub fn take_tag(input: &mut FastReader<'_, '_>, largest_tag: u16) -> Option<u16> {
    let first = input.take_array()?;
    if let Tag::Small(_) = Tag::new(largest_tag) {
        return Some(first[0].into());
    }
    match TagStart::new(first) {
        TagStart::Small(tag) => Some(tag),
        TagStart::Wide => input.take_array().map(u16::from_le_bytes),
        TagStart::Null => None,
    }
}

/// The largest of a union's tags.
pub const fn largest_tag(tags: &[u16]) -> u16 {
    let (mut largest, mut index) = (0, 0);
    while index < tags.len() {
        if tags[index] > largest {
            largest = tags[index];
        }
        index += 1;
    }
    largest
}

/// The bytes of a union's tag.
pub const fn tag_size(tag: u16) -> usize {
    Tag::new(tag).size()
}

/// Whether a variant's only field is the union's case itself, rather than a member of it.
pub const fn is_case(field: Shape) -> bool {
    field.is_object()
}

/// The fast path of a variant with one unnamed field.
pub const fn case_fast(shape: Shape, fast: FastPath) -> FastPath {
    if is_case(shape) { fast } else { FastPath::object(&[fast]) }
}

/// The error for a tag, read at `start`, that names no variant.
#[cold]
pub fn unknown_tag(tag: u16, start: usize, name: Name) -> Error {
    within(
        error!(UnknownVariant, "the union has no variant with the tag {tag}").at(start as u64),
        name,
    )
}

const REPR_HINT: &str =
    "with no `#[repr]` it is read as an `i32`, so give it `#[repr(u8)]` if it is `: byte` in C#";

/// Reads the integer of an enum that has no `#[repr]`.
#[inline]
pub fn read_enum_without_repr(reader: &mut Reader<'_>) -> Result<i32> {
    reader.read_array().map(i32::from_le_bytes).map_err(|error| error.with_hint(REPR_HINT))
}

/// The error for an integer, read at `start`, that names no variant.
#[cold]
pub fn unknown_value(value: i128, has_repr: bool, start: usize, name: Name) -> Error {
    // A value that no byte could hold has most likely taken in the bytes of the next member.
    let hint = match has_repr || (-128..=255).contains(&value) {
        true => "a `#[pack(other)]` variant would keep it",
        false => REPR_HINT,
    };
    let error = error!(UnknownVariant, "the enum has no variant {value}").with_hint(hint);
    within(error.at(start as u64), name)
}

/// Whether `tag` is among `tags` exactly once.
pub const fn occurs_once(tag: u16, tags: &[u16]) -> bool {
    let (mut count, mut index) = (0, 0);
    while index < tags.len() {
        count += (tags[index] == tag) as usize;
        index += 1;
    }
    count == 1
}

/// Tells how a `T` is dropped. Its own constant hides that of [`WithoutOwnDrop`] if `T` has a `Drop`.
pub struct DropOf<T>(core::marker::PhantomData<T>);

#[allow(drop_bounds, reason = "it asks for an impl, not for a need to drop")]
impl<T: Drop> DropOf<T> {
    /// Dropping it runs code of its own.
    pub const IS_ONLY_OF_FIELDS: bool = false;
}

/// The answer of [`DropOf`] for a type with no `Drop` of its own.
pub trait WithoutOwnDrop {
    /// Whether dropping it drops some fields, and does nothing else.
    const IS_ONLY_OF_FIELDS: bool;
}

impl<T> WithoutOwnDrop for DropOf<T> {
    const IS_ONLY_OF_FIELDS: bool = core::mem::needs_drop::<T>();
}
