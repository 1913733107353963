//! MemoryPack's `SafeNullable<T>`.

use bytes::BufMut;

use crate::format::{FastPath, layout, support};
use crate::wire::{FastReader, FastWriter};
use crate::{Pack, Reader, Result, Shape, Unpack, Writer};

/// MemoryPack's `SafeNullable<T>`, whose flag is as wide as the value. `T` must be unmanaged.
///
/// ```
/// use spanpack::dotnet::SafeNullable;
///
/// assert_eq!(spanpack::serialize(&SafeNullable(Some([7u8, 8, 9])))?, [1, 0, 0, 7, 8, 9]);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SafeNullable<T>(pub Option<T>);

impl<T> Default for SafeNullable<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> From<Option<T>> for SafeNullable<T> {
    fn from(value: Option<T>) -> Self {
        Self(value)
    }
}

impl<T> From<SafeNullable<T>> for Option<T> {
    fn from(value: SafeNullable<T>) -> Self {
        value.0
    }
}

/// The layout of a `SafeNullable`: the flag and then the value, both laid out as the value's type.
const fn layout(value: Shape) -> layout::Layout<2> {
    assert!(value.is_unmanaged() && value.size > 0, "a `SafeNullable` holds an unmanaged type");
    layout::Layout::sequential([value, value])
}

impl<T: Pack> Pack for SafeNullable<T> {
    const SHAPE: Shape = layout(T::SHAPE).shape;
    const FAST: FastPath = T::FAST.laid_out_as(<Self as Pack>::SHAPE);

    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        let (layout, start) = (const { layout(T::SHAPE) }, writer.position());
        if let Some(value) = &self.0 {
            writer.write_bytes(&[1])?;
            support::pad(writer, start, layout.offsets[1])?;
            writer.write(value)?;
        }
        support::pad(writer, start, layout.size())
    }

    #[inline]
    fn pack_fast(&self, out: &mut FastWriter<'_>) -> Option<()> {
        let layout = const { layout(T::SHAPE) };
        let image = out.zeros(layout.size())?;
        image[0] = self.0.is_some().into();
        self.0.as_ref().map_or(Some(()), |value| support::put_at(image, layout.offsets[1], value))
    }
}

impl<'de, T: Unpack<'de>> Unpack<'de> for SafeNullable<T> {
    const SHAPE: Shape = layout(T::SHAPE).shape;
    const FAST: FastPath = T::FAST.laid_out_as(<Self as Unpack<'de>>::SHAPE);

    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        let (layout, start) = (const { layout(T::SHAPE) }, reader.position());
        reader.require(layout.size())?;
        let has_value = reader.peek()? != 0;
        reader.skip(layout.offsets[1])?;
        let value = has_value.then(|| reader.read()).transpose()?;
        support::skip_padding(reader, start, layout.size()).map(|()| Self(value))
    }

    fn when_missing() -> Option<Self> {
        Some(Self(None))
    }

    #[inline]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
        let layout = const { layout(T::SHAPE) };
        let value = match input.rest().first()? {
            0 => None,
            _ => Some(support::get_at(input, layout.offsets[1])?),
        };
        input.take(layout.size()).map(|_| Self(value))
    }
}
