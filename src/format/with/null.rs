//! Null read as the default.

use core::marker::PhantomData;

use bytes::BufMut;

use super::adapter::With;
use super::option::{nullable, take_nullable_in_place};
use super::{PackWith, UnpackWith, unpack_as_usual};
use crate::format::FastPath;
use crate::format::option::put_option;
use crate::format::tuple::ByRef;
use crate::wire::{FastReader, FastWriter};
use crate::{Pack, Reader, Result, Shape, Unpack, Writer};

/// A type's own bytes, for a part that a formatter leaves alone: `BTreeMap<Plain, NullAsDefault>`.
#[derive(Debug)]
pub enum Plain {}

impl<T: Pack> PackWith<T> for Plain {
    const SHAPE: Shape = T::SHAPE;
    const FAST: FastPath = T::FAST;

    #[inline]
    fn pack<B: BufMut>(value: &T, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pack_fast(value: &T, out: &mut FastWriter<'_>) -> Option<()> {
        value.pack_fast(out)
    }

    #[inline]
    fn packed_size(value: &T, levels: usize) -> Option<usize> {
        value.packed_size(levels)
    }
}

impl<'de, T: Unpack<'de>> UnpackWith<'de, T> for Plain {
    const SHAPE: Shape = T::SHAPE;

    unpack_as_usual!(T);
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
    const FAST: FastPath = <Option<F> as PackWith<Option<T>>>::FAST;
    const SPELLS_NULL: bool = true;

    #[inline]
    fn pack<B: BufMut>(value: &T, writer: &mut Writer<'_, B>) -> Result<()> {
        const { <Self as PackWith<T>>::SHAPE };
        Some(With::<F, T>::from_ref(value)).pack(writer)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pack_fast(value: &T, out: &mut FastWriter<'_>) -> Option<()> {
        put_option(Some(With::<F, T>::from_ref(value)), out)
    }

    #[inline]
    fn packed_size(value: &T, levels: usize) -> Option<usize> {
        Some(ByRef(With::<F, T>::from_ref(value))).packed_size(levels)
    }
}

impl<'de, F: UnpackWith<'de, T>, T: Default> UnpackWith<'de, T> for NullAsDefault<F> {
    const SHAPE: Shape = <Option<F> as UnpackWith<'de, Option<T>>>::SHAPE;
    const FAST: FastPath = <Option<F> as UnpackWith<'de, Option<T>>>::FAST;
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<T> {
        <Option<F> as UnpackWith<'de, Option<T>>>::unpack_fast(input).map(Option::unwrap_or_default)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_fast_in_place(value: &mut T, input: &mut FastReader<'_, 'de>) -> Option<()> {
        let mut must_clear = false;
        let outcome = take_nullable_in_place::<F, T>(value, input, &mut must_clear);
        if must_clear {
            *value = T::default();
        }
        outcome
    }
}
