//! The parts that objects, unmanaged structs and unions are made of. Derived code calls these.

use bytes::BufMut;

use super::{Flat, Pack, Shape, Unpack};
use crate::error::error;
use crate::wire::header::{MAX_SMALL, NULL_OBJECT, WIDE};
use crate::wire::{Input, Reader, Span, Writer};
use crate::{Error, Result};

/// A type's name and one of its fields', for the path of an error.
pub type Name = &'static (&'static str, &'static str);

/// Notes where an error arose.
#[cold]
#[inline(never)]
pub fn within(error: Error, name: Name) -> Error {
    error.in_field(name.0, name.1)
}

/// Notes where an error arose, if there is one.
#[inline(always)]
pub fn named<T>(outcome: Result<T>, name: Name) -> Result<T> {
    match outcome {
        Ok(value) => Ok(value),
        Err(error) => Err(within(error, name)),
    }
}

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
    named(if rare { writer.write_outlined(value) } else { writer.write(value) }, name)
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
    named(if rare { reader.read_outlined() } else { reader.read() }, name)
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
        if rare { reader.read_outlined_in_place(value) } else { reader.read_in_place(value) },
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

/// Writes zeros up to `offset` in the unmanaged value that began at `start`.
#[inline]
pub fn pad<B: BufMut>(writer: &mut Writer<'_, B>, start: usize, offset: usize) -> Result<()> {
    let padding = (start + offset).checked_sub(writer.position());
    writer.write_zeros(padding.ok_or_else(larger_than_shape)?)
}

/// Skips up to `offset` in the unmanaged value that began at `start`.
#[inline]
pub fn skip_padding(reader: &mut Reader<'_>, start: usize, offset: usize) -> Result<()> {
    let padding = (start + offset).checked_sub(reader.position());
    reader.skip(padding.ok_or_else(|| reader.here(larger_than_shape()))?)
}

#[cold]
fn larger_than_shape() -> Error {
    error!(InvalidLength, "a hand-written formatter took more bytes than its `SHAPE` says")
}

/// Writes a field of an unmanaged value into that value's zeroed bytes.
#[inline(always)]
pub fn put_at<T: Pack + ?Sized>(image: &mut [u8], offset: usize, value: &T) -> Option<()> {
    Span::over(
        image.get_mut(offset..)?,
        #[inline(always)]
        |span| value.pack_flat(span),
    )
}

/// Reads a field of the unmanaged value that is next, and does not move.
#[inline(always)]
pub fn get_at<'de, T: Unpack<'de>>(input: &mut Input<'_, 'de>, offset: usize) -> Option<T> {
    input.peek_at(
        offset,
        #[inline(always)]
        |input| T::unpack_flat(input),
    )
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

/// Writes a union's tag.
#[inline(always)]
pub fn put_tag(span: &mut Span<'_>, tag: u16) -> Option<()> {
    let [low, high] = tag.to_le_bytes();
    if tag <= MAX_SMALL.into() { span.put(&[low]) } else { span.put(&[WIDE, low, high]) }
}

/// Takes a union's tag.
#[inline(always)]
pub fn take_tag(input: &mut Input<'_, '_>) -> Option<u16> {
    match input.take_array()? {
        [tag @ ..=MAX_SMALL] => Some(tag.into()),
        [WIDE] => input.take_array().map(u16::from_le_bytes),
        _ => None,
    }
}

/// The bytes of a union's tag.
pub const fn tag_size(tag: u16) -> usize {
    if tag <= MAX_SMALL as u16 { 1 } else { 3 }
}

/// Whether a variant's only field is the union's case itself, rather than a member of it.
pub const fn is_case(field: Shape) -> bool {
    field.is_object()
}

/// The flat path of a variant with one unnamed field.
pub const fn case_flat(shape: Shape, flat: Flat) -> Flat {
    if is_case(shape) { flat } else { Flat::object(&[flat]) }
}

/// Whether a type can be a field of an unmanaged struct.
pub const fn is_unmanaged(shape: Shape) -> bool {
    shape.is_unmanaged()
}

/// Whether a transparent struct counts as a level. It could otherwise recurse, through a list,
/// without ever passing an object.
pub const fn is_own_level(shape: Shape, flat: Flat) -> bool {
    !flat.exists && !shape.is_unmanaged() && !shape.is_object()
}

/// The shape of a circular object.
pub const CIRCULAR: Shape = Shape::CIRCULAR;

/// The error for a tag, read at `start`, that names no variant.
#[cold]
pub fn unknown_tag(tag: u16, start: usize, name: Name) -> Error {
    within(
        error!(UnknownVariant, "the union has no variant with the tag {tag}").at(start as u64),
        name,
    )
}

/// The error for an integer, read at `start`, that names no variant.
#[cold]
pub fn unknown_value(value: i128, start: usize, name: Name) -> Error {
    let error = error!(
        UnknownVariant,
        "the enum has no variant {value}; a `#[pack(other)]` variant would keep it"
    );
    within(error.at(start as u64), name)
}

/// What a hook may return.
#[diagnostic::on_unimplemented(
    message = "a hook returns `()`, or a `Result<(), E>` whose `E` is `Display`"
)]
pub trait HookOutcome {
    /// Turns a refusal of the value at `start` into an error.
    fn verdict(self, start: usize, name: Name) -> Result<()>;
}

impl HookOutcome for () {
    #[inline]
    fn verdict(self, _start: usize, _name: Name) -> Result<()> {
        Ok(())
    }
}

impl<E: core::fmt::Display> HookOutcome for Result<(), E> {
    #[inline]
    fn verdict(self, start: usize, name: Name) -> Result<()> {
        self.map_err(|reason| within(Error::custom(reason).at(start as u64), name))
    }
}

/// A writer or a reader, for a transparent struct that may count as a level.
pub trait Nesting {
    /// Goes a level deeper, if `enter` is set.
    fn enter_if(&mut self, enter: bool) -> Result<()>;
    /// Comes back.
    fn leave_if(&mut self, entered: bool);
}

macro_rules! nesting {
    () => {
        #[inline(always)]
        fn enter_if(&mut self, enter: bool) -> Result<()> {
            if enter { self.enter() } else { Ok(()) }
        }

        #[inline(always)]
        fn leave_if(&mut self, entered: bool) {
            if entered {
                self.depth.leave();
            }
        }
    };
}

impl<B: BufMut> Nesting for Writer<'_, B> {
    nesting!();
}

impl Nesting for Reader<'_> {
    nesting!();
}

/// Checks that an unmanaged value is whole, and gives its position.
#[inline]
pub fn begin_unmanaged(reader: &Reader<'_>, size: usize, name: Name) -> Result<usize> {
    named(reader.require(size).map(|()| reader.position()), name)
}

/// The witness of a `pod` struct. Asking for its shape runs the checks of its layout.
pub const fn pod_image<T: bytemuck::Pod>(_checked: Shape) -> Option<crate::wire::Image<T>> {
    crate::wire::Image::POD
}

/// The bytes of a version-tolerant member, with those that its length takes beyond one.
#[inline(always)]
pub const fn slot_size(len: usize) -> usize {
    len.wrapping_add(match len {
        0..=0x7F => 0,
        0x80..=0x7FFF => 2,
        _ => 4,
    })
}

/// Reads a Pod value.
#[inline]
pub fn read_pod<T: bytemuck::Pod>(reader: &mut Reader<'_>) -> Result<T> {
    let mut value = T::zeroed();
    reader.read_bytes(bytemuck::bytes_of_mut(&mut value)).map(|()| value)
}
