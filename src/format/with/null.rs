//! Null read as the default.

use core::marker::PhantomData;

use bytes::BufMut;

use super::adapter::With;
use super::nesting::nullable;
use super::{PackWith, UnpackWith};
use crate::{Pack, Reader, Result, Shape, Unpack, Writer};

/// A type's own bytes, for a formatter that takes another one.
#[derive(Debug)]
pub enum Plain {}

impl<T: Pack> PackWith<T> for Plain {
    const SHAPE: Shape = T::SHAPE;

    #[inline]
    fn pack<B: BufMut>(value: &T, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write(value)
    }
}

impl<'de, T: Unpack<'de>> UnpackWith<'de, T> for Plain {
    const SHAPE: Shape = T::SHAPE;

    #[inline]
    fn unpack(reader: &mut Reader<'de>) -> Result<T> {
        reader.read()
    }

    #[inline]
    fn unpack_in_place(value: &mut T, reader: &mut Reader<'de>) -> Result<()> {
        reader.read_in_place(value)
    }

    fn when_missing() -> Option<T> {
        T::when_missing()
    }
}

/// Gives a member the bytes of an `Option` of its type, and reads null as its `Default`.
///
/// It never writes null. So a `String` is a `string` that C# may leave unset, and an `i32` is an
/// `int?`. `NullAsDefault<F>` formats the value with `F`.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// #[derive(spanpack::Pack, spanpack::Unpack)]
/// struct Guild(#[pack(with = spanpack::with::NullAsDefault)] Vec<u32>);
///
/// let guild: Guild = spanpack::deserialize(&[1, 0xFF, 0xFF, 0xFF, 0xFF]).unwrap();
/// assert!(guild.0.is_empty());
/// # }
/// ```
#[derive(Debug)]
pub struct NullAsDefault<F = Plain>(PhantomData<F>);

impl<F: PackWith<T>, T> PackWith<T> for NullAsDefault<F> {
    const SHAPE: Shape = nullable(<Option<With<F, T>> as Pack>::SHAPE, F::SPELLS_NULL);
    const SPELLS_NULL: bool = true;

    #[inline]
    fn pack<B: BufMut>(value: &T, writer: &mut Writer<'_, B>) -> Result<()> {
        const { <Self as PackWith<T>>::SHAPE };
        Some(With::<F, T>::from_ref(value)).pack(writer)
    }
}

impl<'de, F: UnpackWith<'de, T>, T: Default> UnpackWith<'de, T> for NullAsDefault<F> {
    const SHAPE: Shape = <Option<F> as UnpackWith<'de, Option<T>>>::SHAPE;
    const SPELLS_NULL: bool = true;

    #[inline]
    fn unpack(reader: &mut Reader<'de>) -> Result<T> {
        <Option<F> as UnpackWith<'de, Option<T>>>::unpack(reader).map(Option::unwrap_or_default)
    }

    fn unpack_in_place(value: &mut T, reader: &mut Reader<'de>) -> Result<()> {
        let mut old = Some(core::mem::take(value));
        let outcome = <Option<F> as UnpackWith<'de, Option<T>>>::unpack_in_place(&mut old, reader);
        if let Some(new) = old {
            *value = new;
        }
        outcome
    }

    fn when_missing() -> Option<T> {
        Some(T::default())
    }
}
