//! Formatters inside `Option`.

use bytes::BufMut;

use super::adapter::With;
use super::{PackWith, UnpackWith};
use crate::Result;
use crate::format::option::{put_option, tail_padding, take_null_fast};
use crate::format::tuple::ByRef;
use crate::format::{FastPath, Pack, Shape, Unpack};
use crate::wire::{FastReader, FastWriter, Reader, Writer};

/// Passes on the shape of an `Option` of a formatter, if that formatter can be wrapped.
pub(super) const fn nullable(shape: Shape, spells_null: bool) -> Shape {
    assert!(
        !spells_null,
        "this formatter spells null in its own way: give it the `Option` field, with nothing around it"
    );
    shape
}

/// Reads a nullable value in place over `old`. It sets `must_clear` if the value is null, and as
/// on the general path, after a fault.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn take_nullable_in_place<'de, F: UnpackWith<'de, T>, T>(
    old: &mut T,
    input: &mut FastReader<'_, 'de>,
    must_clear: &mut bool,
) -> Option<()> {
    *must_clear = take_null_fast(input, F::SHAPE)?;
    if *must_clear {
        return Some(());
    }
    if F::unpack_fast_in_place(old, input).is_none() {
        *must_clear = F::FAST.is_open && input.has_fault();
        return None;
    }
    input.take(const { tail_padding(F::SHAPE) }).map(drop)
}

impl<F: PackWith<T>, T> PackWith<Option<T>> for Option<F> {
    const SHAPE: Shape = nullable(<Option<With<F, T>> as Pack>::SHAPE, F::SPELLS_NULL);
    const FAST: FastPath = <Option<With<F, T>> as Pack>::FAST;

    fn pack<B: BufMut>(value: &Option<T>, writer: &mut Writer<'_, B>) -> Result<()> {
        const { <Self as PackWith<Option<T>>>::SHAPE };
        value.as_ref().map(With::<F, T>::from_ref).pack(writer)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pack_fast(value: &Option<T>, out: &mut FastWriter<'_>) -> Option<()> {
        put_option(value.as_ref().map(With::<F, T>::from_ref), out)
    }

    #[inline]
    fn packed_size(value: &Option<T>, levels: usize) -> Option<usize> {
        value.as_ref().map(With::<F, T>::from_ref).map(ByRef).packed_size(levels)
    }
}

impl<'de, F: UnpackWith<'de, T>, T> UnpackWith<'de, Option<T>> for Option<F> {
    const SHAPE: Shape = nullable(<Option<With<F, T>> as Unpack<'de>>::SHAPE, F::SPELLS_NULL);
    const FAST: FastPath = <Option<With<F, T>> as Unpack<'de>>::FAST;

    fn unpack(reader: &mut Reader<'de>) -> Result<Option<T>> {
        const { <Self as UnpackWith<'de, Option<T>>>::SHAPE };
        Ok(Option::<With<F, T>>::unpack(reader)?.map(|with| with.0))
    }

    fn unpack_in_place(value: &mut Option<T>, reader: &mut Reader<'de>) -> Result<()> {
        let mut wrapped = value.take().map(With::<F, T>::new);
        let outcome = wrapped.unpack_in_place(reader);
        *value = wrapped.map(|with| with.0);
        outcome
    }

    fn when_missing() -> Option<Option<T>> {
        Some(None)
    }

    #[inline(always)]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Option<T>> {
        Some(Option::<With<F, T>>::unpack_fast(input)?.map(|with| with.0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_fast_in_place(value: &mut Option<T>, input: &mut FastReader<'_, 'de>) -> Option<()> {
        let Some(old) = value else { return Self::unpack_fast(input).map(|new| *value = new) };
        let mut must_clear = false;
        let outcome = take_nullable_in_place::<F, T>(old, input, &mut must_clear);
        if must_clear {
            *value = None;
        }
        outcome
    }
}
