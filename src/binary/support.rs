//! What derived code calls.

mod bit_fields;
mod checksums;
mod expressions;
mod integers;
mod leaves;
mod sizes;
mod tags;

pub use alloc::vec::Vec;

pub use bit_fields::*;
pub use checksums::*;
pub use expressions::*;
pub use integers::*;
pub use leaves::{MayNest, Probe};
pub use sizes::*;
pub use tags::*;

pub use super::number::Fixed;
use super::source::Slice;
use super::style::Style;
pub use super::types::{List, Text};
use super::{
    BorrowedLayout, ByteOrder, Encoding, Layout, Magic, Prefix, Reader, Sink, Source, WriteLayout,
    Writer, errors,
};
use crate::{Error, Result};

/// What a type or a field chooses for itself; the rest is inherited.
pub struct Choices(pub Option<ByteOrder>, pub Option<Encoding>, pub Option<Prefix>);

impl Choices {
    #[inline(always)]
    fn over(self, style: Style) -> Style {
        Style {
            order: self.0.unwrap_or(style.order),
            encoding: self.1.unwrap_or(style.encoding),
            prefix: self.2.unwrap_or(style.prefix),
        }
    }
}

/// Reads under these choices.
#[inline(always)]
pub fn read_styled<S: Source, T>(
    reader: &mut Reader<S>,
    choices: Choices,
    read: impl FnOnce(&mut Reader<S>) -> Result<T>,
) -> Result<T> {
    if matches!(choices, Choices(None, None, None)) {
        return read(reader);
    }
    let outer = reader.style;
    reader.style = choices.over(outer);
    let value = read(reader);
    reader.style = outer;
    value
}

/// Writes under these choices.
#[inline(always)]
pub fn write_styled<S: Sink>(
    writer: &mut Writer<S>,
    choices: Choices,
    write: impl FnOnce(&mut Writer<S>) -> Result<()>,
) -> Result<()> {
    if matches!(choices, Choices(None, None, None)) {
        return write(writer);
    }
    let outer = writer.style;
    writer.style = choices.over(outer);
    let written = write(writer);
    writer.style = outer;
    written
}

/// Reads a field.
#[inline(always)]
pub fn read_field<T: Layout, S: Source>(reader: &mut Reader<S>) -> Result<T> {
    reader.read_part()
}

/// Reads a field that borrows.
#[inline(always)]
pub fn borrow_field<'a, T: BorrowedLayout<'a>>(reader: &mut Reader<Slice<'a>>) -> Result<T> {
    reader.read_borrowed_part()
}

/// The bytes of a value, in a buffer that starts about as large as it.
#[inline]
pub fn to_bytes<T: WriteLayout>(value: &T) -> Result<Vec<u8>> {
    let mut writer = Writer::from_vec(Vec::with_capacity(size_of::<T>().min(256)));
    writer.write(value)?;
    Ok(writer.into_inner())
}

/// Writes a field.
#[inline(always)]
pub fn write_field<T: WriteLayout, S: Sink>(value: &T, writer: &mut Writer<S>) -> Result<()> {
    writer.write_part(value)
}

/// Writes a constant.
#[inline(always)]
pub fn write_magic<S: Sink>(magic: impl Magic, writer: &mut Writer<S>) -> Result<()> {
    writer.sink.put(magic.spell(writer.style.order).as_ref())
}

/// The names and sizes of neighbouring fields that one bounds check covers.
pub type Run = &'static [(&'static str, usize)];

/// Takes the bytes of a run of `owner`'s fields.
#[inline(always)]
pub fn read_run<'a, S: Source>(
    reader: &'a mut Reader<S>,
    len: usize,
    owner: &'static str,
    run: Run,
) -> Result<(&'a [u8], ByteOrder)> {
    let position = reader.position();
    let left = reader.source.look(len).map_err(|error| error.in_field(owner, run[0].0))?.len();
    if left < len {
        return Err(blame(position, left, owner, run));
    }
    Ok((reader.source.take(len)?, reader.style.order))
}

/// Names the field of a run at which the `left` bytes after `position` gave out.
#[cold]
#[inline(never)]
fn blame(mut position: u64, mut left: usize, owner: &'static str, mut run: Run) -> Error {
    while run[0].1 <= left {
        (position, left) = (position + run[0].1 as u64, left - run[0].1);
        run = &run[1..];
    }
    let (field, size) = run[0];
    errors::cut_short(position, size as u64, left as u64).in_field(owner, field)
}

/// Runs `read` in a stack frame of its own, unless it is inlined.
#[inline]
pub fn apart<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    read()
}
