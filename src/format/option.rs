//! `Option<T>`: null if `T` stands for a C# reference type, and `Nullable<T>` for a value type.

use bytes::BufMut;

use super::layout::{self, Layout};
use super::shape::Kind;
use super::{FastPath, Pack, Shape, Unpack, support};
use crate::Result;
use crate::wire::header::{NULL_COUNT, NULL_OBJECT, WIDE};
use crate::wire::{FastReader, FastWriter, Reader, Writer};

/// How null is spelt.
#[derive(Clone, Copy)]
enum Null {
    /// A flag, padding and the value, which null fills with zeros.
    Flagged(Layout<2>),
    /// `FF`, or else `01` and the value.
    Wrapped,
    /// Null is any first byte that is at least this value.
    Byte(u8),
    /// An `i32` of -1.
    Count,
}

#[inline(always)]
const fn null(value: Shape) -> Null {
    match value.kind {
        Kind::Primitive | Kind::Unmanaged => Null::Flagged(layout::nullable(value)),
        Kind::Value => Null::Wrapped,
        Kind::Object | Kind::Circular | Kind::BuiltIn => Null::Byte(NULL_OBJECT),
        Kind::Union => Null::Byte(WIDE + 1),
        Kind::Collection => Null::Count,
    }
}

const fn fast(shape: Shape, value: FastPath) -> FastPath {
    value.varying().laid_out_as(layout::nullable(shape).shape)
}

/// Writes what C# writes for a null of this shape.
#[inline]
pub(crate) fn write_null<B: BufMut>(writer: &mut Writer<'_, B>, value: Shape) -> Result<()> {
    match null(value) {
        Null::Flagged(layout) => writer.write_zeros(layout.size()),
        Null::Wrapped | Null::Byte(_) => writer.write_bytes(&[NULL_OBJECT]),
        Null::Count => writer.write_bytes(&NULL_COUNT),
    }
}

/// Consumes a null and returns `true`, or else skips to the start of the value and returns `false`.
#[inline(always)]
pub(crate) fn take_null(reader: &mut Reader<'_>, value: Shape) -> Result<bool> {
    match null(value) {
        Null::Flagged(layout) => {
            reader.require(layout.size())?;
            let is_null = reader.peek()? == 0;
            reader.skip(if is_null { layout.size() } else { layout.offsets[1] }).map(|()| is_null)
        }
        Null::Wrapped if reader.peek()? != NULL_OBJECT => {
            reader.read_exact_header(1).map(|()| false)
        }
        Null::Byte(lowest) if reader.peek()? < lowest => Ok(false),
        Null::Wrapped | Null::Byte(_) => reader.skip(1).map(|()| true),
        Null::Count => Ok(reader.take_null_count()),
    }
}

#[inline(always)]
pub(crate) fn take_null_fast(input: &mut FastReader<'_, '_>, value: Shape) -> Option<bool> {
    let (is_null, len) = match null(value) {
        Null::Flagged(layout) => {
            let is_null = *input.rest().get(..layout.size())?.first()? == 0;
            (is_null, if is_null { layout.size() } else { layout.offsets[1] })
        }
        Null::Wrapped => match *input.rest().first()? {
            header @ (NULL_OBJECT | 1) => (header == NULL_OBJECT, 1),
            _ => return None,
        },
        Null::Byte(lowest) if *input.rest().first()? >= lowest => (true, 1),
        Null::Count if *input.rest().first_chunk()? == NULL_COUNT => (true, NULL_COUNT.len()),
        Null::Byte(_) | Null::Count => (false, 0),
    };
    input.take(len).map(|_| is_null)
}

/// The padding after a value whose declared size is no multiple of its alignment.
pub(crate) const fn tail_padding(value: Shape) -> usize {
    let layout = layout::nullable(value);
    if value.is_unmanaged() { layout.size() - layout.offsets[1] - value.size } else { 0 }
}

/// Writes a value or a null on the fast path.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn put_option<T: Pack>(value: Option<&T>, out: &mut FastWriter<'_>) -> Option<()> {
    match (const { null(T::SHAPE) }, value) {
        (Null::Flagged(layout), _) => {
            let image = out.zeros(layout.size())?;
            image[0] = value.is_some().into();
            if let (Some(witness), Some(zeros)) = (T::AS_BYTES, ZEROS.get(..size_of::<T>())) {
                // Choosing between two addresses needs no branch, which would be guessed badly.
                let bytes =
                    value.map_or(zeros, |value| witness.bytes_of(core::slice::from_ref(value)));
                image.get_mut(layout.offsets[1]..)?.get_mut(..zeros.len())?.copy_from_slice(bytes);
                return Some(());
            }
            let Some(value) = value else { return Some(()) };
            support::put_at(image, layout.offsets[1], value)
        }
        (Null::Wrapped | Null::Byte(_), None) => out.put(&[NULL_OBJECT]),
        (Null::Count, None) => out.put(&NULL_COUNT),
        (null, Some(value)) => {
            if matches!(null, Null::Wrapped) {
                out.put(&[1])?;
            }
            value.pack_fast(out)
        }
    }
}

static ZEROS: [u8; 64] = [0; 64];

impl<T: Pack> Pack for Option<T> {
    const SHAPE: Shape = layout::nullable(T::SHAPE).shape;
    const FAST: FastPath = fast(T::SHAPE, T::FAST);

    #[inline]
    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        let Some(value) = self else { return write_null(writer, T::SHAPE) };
        match const { null(T::SHAPE) } {
            Null::Flagged(layout) => {
                let start = writer.position();
                writer.write_bytes(&[1])?;
                support::pad(writer, start, layout.offsets[1])?;
                value.pack(writer)?;
                support::pad(writer, start, layout.size())
            }
            Null::Wrapped => writer.write_bytes(&[1]).and_then(|()| value.pack(writer)),
            Null::Byte(_) | Null::Count => value.pack(writer),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pack_fast(&self, out: &mut FastWriter<'_>) -> Option<()> {
        put_option(self.as_ref(), out)
    }

    #[inline]
    fn packed_size(&self, levels: usize) -> Option<usize> {
        match (const { null(T::SHAPE) }, self) {
            (Null::Flagged(_), _) => Self::FAST.size_within(levels),
            (Null::Wrapped | Null::Byte(_), None) => Some(1),
            (Null::Count, None) => Some(NULL_COUNT.len()),
            (null, Some(value)) => {
                Some(value.packed_size(levels)?.wrapping_add(matches!(null, Null::Wrapped).into()))
            }
        }
    }
}

impl<'de, T: Unpack<'de>> Unpack<'de> for Option<T> {
    const SHAPE: Shape = layout::nullable(T::SHAPE).shape;
    const FAST: FastPath = fast(T::SHAPE, T::FAST);

    #[inline]
    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        if take_null(reader, T::SHAPE)? {
            return Ok(None);
        }
        let value = T::unpack(reader)?;
        reader.skip(const { tail_padding(T::SHAPE) }).map(|()| Some(value))
    }

    #[inline]
    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        if take_null(reader, T::SHAPE)? {
            *self = None;
            return Ok(());
        }
        match self {
            // After an error the old value is dropped, because the parts that were not reached have
            // not been counted against the limit on kept memory.
            Some(value) => value.unpack_in_place(reader).inspect_err(|_| *self = None)?,
            None => *self = Some(T::unpack(reader)?),
        }
        reader.skip(const { tail_padding(T::SHAPE) })
    }

    #[inline]
    fn when_missing() -> Option<Self> {
        Some(None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
        // Any bytes are a valid `T`, so the value is read even if the flag says null. That avoids a
        // branch that is hard to predict.
        if let (Some(image), Null::Flagged(layout)) = (T::POD, const { null(T::SHAPE) }) {
            let bytes = input.take(layout.size())?;
            return Some(
                (bytes[0] != 0).then_some(image.read_eagerly(&bytes[layout.offsets[1]..])?),
            );
        }
        if take_null_fast(input, T::SHAPE)? {
            return Some(None);
        }
        let value = T::unpack_fast(input)?;
        input.take(const { tail_padding(T::SHAPE) }).map(|_| Some(value))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
        if const { !core::mem::needs_drop::<T>() } || self.is_none() {
            *self = Self::unpack_fast(input)?;
        } else if take_null_fast(input, T::SHAPE)? {
            *self = None;
        } else {
            if self.as_mut()?.unpack_fast_in_place(input).is_none() {
                // As on the general path, a fault drops the old value.
                if T::FAST.is_open && input.has_fault() {
                    *self = None;
                }
                return None;
            }
            input.take(const { tail_padding(T::SHAPE) })?;
        }
        Some(())
    }
}
