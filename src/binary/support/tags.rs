//! Enums whose tag is a varint, or is given by an earlier field.

use super::{Integer, convert, read_repr, write_repr};
use crate::binary::source::Slice;
use crate::binary::{Number, Reader, Sink, Source, Varint, Writer, errors};
use crate::{ErrorKind, Result};

/// Where the number that chooses a variant is.
#[derive(Clone, Copy)]
pub enum Tag {
    /// Before the variant's fields, as the enum's `#[repr]`.
    Fixed,
    /// In the same place, as a varint.
    Varint,
    /// In an earlier field, which had this value.
    Given(i128),
}

/// A type that the `tag` and `varint` keys apply to: a derived enum, or an integer, which is
/// treated as a tag with no fields after it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no enum that derives `Layout`, and no integer of 16 to 64 bits",
    note = "`tag` needs the enum itself; if it holds itself, put the `Box` inside its variant"
)]
pub trait WriteTagged {
    /// Whether it counts as a level of nesting.
    const IS_LEVEL: bool;

    /// Writes it.
    fn write_tagged<S: Sink>(&self, writer: &mut Writer<S>, tag: Tag) -> Result<()>;
}

/// A `WriteTagged` type that can be read from any source.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no enum that derives `Layout`, and no integer of 16 to 64 bits",
    note = "`tag` needs the enum itself; if it holds itself, put the `Box` inside its variant"
)]
pub trait Tagged: WriteTagged + Sized {
    /// Reads it.
    fn read_tagged<S: Source>(reader: &mut Reader<S>, tag: Tag) -> Result<Self>;
}

/// A `WriteTagged` type that borrows from its input, and so is read only from a slice.
pub trait BorrowedTagged<'a>: WriteTagged + Sized {
    /// Reads it.
    fn read_tagged(reader: &mut Reader<Slice<'a>>, tag: Tag) -> Result<Self>;
}

impl<T: Varint> WriteTagged for T {
    const IS_LEVEL: bool = false;

    #[inline(always)]
    fn write_tagged<S: Sink>(&self, writer: &mut Writer<S>, tag: Tag) -> Result<()> {
        match tag {
            Tag::Given(given) => same_tag(self.to_integer(), given, writer.position()),
            Tag::Fixed | Tag::Varint => writer.write_varint(*self).map(drop),
        }
    }
}

impl<T: Varint> Tagged for T {
    #[inline(always)]
    fn read_tagged<S: Source>(reader: &mut Reader<S>, tag: Tag) -> Result<Self> {
        match tag {
            Tag::Given(given) => convert(given, reader.position()),
            Tag::Fixed | Tag::Varint => reader.read_varint(),
        }
    }
}

/// Reads a field through `Tagged` or `BorrowedTagged`, within the limits on nesting.
#[inline(always)]
pub fn read_tagged<T: WriteTagged, S: Source>(
    reader: &mut Reader<S>,
    tag: Tag,
    read: impl FnOnce(&mut Reader<S>, Tag) -> Result<T>,
) -> Result<T> {
    reader.read_part_by(T::IS_LEVEL, |reader| read(reader, tag))
}

/// Writes a field through `WriteTagged`, within the limits on nesting.
#[inline(always)]
pub fn write_tagged<T: WriteTagged, S: Sink>(
    value: &T,
    writer: &mut Writer<S>,
    tag: Tag,
) -> Result<()> {
    writer.write_part_by(T::IS_LEVEL, |writer| value.write_tagged(writer, tag))
}

/// The `#[repr]` of an enum.
pub trait Backing: Integer + Number {
    /// The wider integer type that is used when the tag is written as a varint.
    type Wide: Varint;
}

macro_rules! backings {
    ($($($type:ty)* => $wide:ty;)*) => {$($(
        impl Backing for $type {
            type Wide = $wide;
        }
    )*)*};
}
backings!(u8 u16 u32 => u32; i8 i16 i32 => i32; u64 => u64; i64 => i64;);

/// Reads the tag of an enum that is backed by `B`, as a `T`.
#[inline(always)]
pub fn read_tag<T: Integer, B: Backing, S: Source>(reader: &mut Reader<S>, tag: Tag) -> Result<T> {
    let position = reader.position();
    match tag {
        Tag::Fixed => read_repr::<T, B, S>(reader),
        Tag::Varint => convert(reader.read_varint::<B::Wide>()?.to_integer(), position),
        Tag::Given(given) => convert(given, position),
    }
}

/// Writes the tag of an enum that is backed by `B`. If an earlier field gave the tag, it writes
/// nothing and checks that the two agree.
#[inline(always)]
pub fn write_tag<B: Backing, S: Sink>(
    value: &impl Integer,
    writer: &mut Writer<S>,
    tag: Tag,
) -> Result<()> {
    let position = writer.position();
    match tag {
        Tag::Fixed => write_repr::<_, B, S>(value, writer),
        Tag::Varint => {
            writer.write_varint(convert::<B::Wide>(value.to_integer(), position)?).map(drop)
        }
        Tag::Given(given) => same_tag(value.to_integer(), given, position),
    }
}

/// Returns the tag to write for an `other` variant: the one that the variant `holds`, or else the
/// one that an earlier field gave. It fails if there is neither, or if a known variant has that
/// tag.
#[inline]
pub fn unknown_tag<B: Backing>(
    holds: Option<i128>,
    tag: Tag,
    is_known: impl Fn(i128) -> bool,
    position: u64,
) -> Result<B> {
    let refuse = |message| Err(errors::at(position, ErrorKind::InvalidValue, message));
    match (holds, tag) {
        (Some(number), _) | (None, Tag::Given(number)) if is_known(number) => {
            refuse("the `other` variant has the tag of a known one, and would be read back as that")
        }
        (Some(number), _) | (None, Tag::Given(number)) => convert(number, position),
        (None, _) => {
            refuse("the `other` variant does not hold its tag; make an integer its first field")
        }
    }
}

#[inline(always)]
fn same_tag(own: i128, given: i128, position: u64) -> Result<()> {
    if own == given {
        return Ok(());
    }
    Err(errors::at(
        position,
        ErrorKind::InvalidValue,
        format_args!("the variant has the tag {own}, but the earlier fields give {given}"),
    ))
}
