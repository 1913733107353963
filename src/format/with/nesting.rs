//! Formatters inside `Option` and `Vec`.

use alloc::vec::Vec;
use core::mem;

use bytemuck::TransparentWrapper;
use bytemuck::allocation::TransparentWrapperAlloc;
use bytes::BufMut;

use super::adapter::With;
use super::{PackWith, UnpackWith};
use crate::Result;
use crate::format::{Flat, Pack, Shape, Unpack};
use crate::wire::{Input, Reader, Writer};

/// Passes on the shape of an `Option` of a formatter, if that formatter can be wrapped.
pub(super) const fn nullable(shape: Shape, spells_null: bool) -> Shape {
    assert!(
        !spells_null,
        "this formatter spells null in its own way: give it the `Option` field, with nothing around it"
    );
    shape
}

impl<F: PackWith<T>, T> PackWith<Option<T>> for Option<F> {
    const SHAPE: Shape = nullable(<Option<With<F, T>> as Pack>::SHAPE, F::SPELLS_NULL);

    fn pack<B: BufMut>(value: &Option<T>, writer: &mut Writer<'_, B>) -> Result<()> {
        const { <Self as PackWith<Option<T>>>::SHAPE };
        value.as_ref().map(With::<F, T>::from_ref).pack(writer)
    }
}

impl<'de, F: UnpackWith<'de, T>, T> UnpackWith<'de, Option<T>> for Option<F> {
    const SHAPE: Shape = nullable(<Option<With<F, T>> as Unpack<'de>>::SHAPE, F::SPELLS_NULL);
    const FLAT: Flat = <Option<With<F, T>> as Unpack<'de>>::FLAT;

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
    fn unpack_flat(input: &mut Input<'_, 'de>) -> Option<Option<T>> {
        Some(Option::<With<F, T>>::unpack_flat(input)?.map(|with| with.0))
    }
}

impl<F: PackWith<T>, T> PackWith<Vec<T>> for Vec<F> {
    const SHAPE: Shape = Shape::COLLECTION;

    fn pack<B: BufMut>(value: &Vec<T>, writer: &mut Writer<'_, B>) -> Result<()> {
        With::<F, T>::wrap_slice(value).pack(writer)
    }
}

impl<'de, F: UnpackWith<'de, T>, T> UnpackWith<'de, Vec<T>> for Vec<F> {
    const SHAPE: Shape = Shape::COLLECTION;

    fn unpack(reader: &mut Reader<'de>) -> Result<Vec<T>> {
        reader.read().map(With::<F, T>::peel_vec)
    }

    fn unpack_in_place(value: &mut Vec<T>, reader: &mut Reader<'de>) -> Result<()> {
        let mut wrapped = With::<F, T>::wrap_vec(mem::take(value));
        let outcome = wrapped.unpack_in_place(reader);
        *value = With::peel_vec(wrapped);
        outcome
    }

    fn when_missing() -> Option<Vec<T>> {
        Some(Vec::new())
    }
}
