//! Formatters inside lists and arrays. Those of maps and sets are made with the collections
//! themselves.

use alloc::boxed::Box;
use alloc::collections::{BinaryHeap, LinkedList, VecDeque};
use alloc::vec::Vec;
use core::mem;

use bytemuck::TransparentWrapper;
use bytemuck::allocation::TransparentWrapperAlloc;
use bytes::BufMut;

use super::adapter::With;
use super::{PackWith, UnpackWith};
use crate::Result;
use crate::format::{FastPath, Pack, Shape, Unpack};
use crate::wire::{FastReader, FastWriter, Reader, Writer};

/// Generates the items of `PackWith` for a `$type` that can be viewed as a `$wire`.
macro_rules! pack_as_view {
    ($type:ty, $wire:ty, $view:expr) => {
        const SHAPE: Shape = <$wire as Pack>::SHAPE;
        const FAST: FastPath = <$wire as Pack>::FAST;

        fn pack<B: BufMut>(value: &$type, writer: &mut Writer<'_, B>) -> Result<()> {
            <$wire>::pack($view(value), writer)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn pack_fast(value: &$type, out: &mut FastWriter<'_>) -> Option<()> {
            <$wire>::pack_fast($view(value), out)
        }

        fn packed_size(value: &$type, levels: usize) -> Option<usize> {
            <$wire>::packed_size($view(value), levels)
        }
    };
}
pub(super) use pack_as_view;

impl<F: PackWith<T>, T> PackWith<Vec<T>> for Vec<F> {
    pack_as_view!(Vec<T>, [With<F, T>], With::wrap_slice);
}

impl<F: PackWith<T>, T> PackWith<Box<[T]>> for Box<[F]> {
    pack_as_view!(Box<[T]>, [With<F, T>], With::wrap_slice);
}

/// Implements `UnpackWith` for a list that becomes a `$wire` for the time of a decode.
macro_rules! unpack_converted {
    ($formatter:ty, $type:ty $(where T: $bound:ident)?, $wire:ty, $into_wire:expr, $from_wire:expr) => {
        impl<'de, F: UnpackWith<'de, T>, T $(: $bound)?> UnpackWith<'de, $type> for $formatter {
            const SHAPE: Shape = Shape::COLLECTION;
            const FAST: FastPath = FastPath::of_list(F::SHAPE);

            fn unpack(reader: &mut Reader<'de>) -> Result<$type> {
                <$wire>::unpack(reader).map($from_wire)
            }

            fn unpack_in_place(value: &mut $type, reader: &mut Reader<'de>) -> Result<()> {
                let mut wire: $wire = $into_wire(mem::take(value));
                let outcome = wire.unpack_in_place(reader);
                *value = $from_wire(wire);
                outcome
            }

            fn when_missing() -> Option<$type> {
                Some(Default::default())
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<$type> {
                <$wire>::unpack_fast(input).map($from_wire)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn unpack_fast_in_place(value: &mut $type, input: &mut FastReader<'_, 'de>) -> Option<()> {
                let mut wire: $wire = $into_wire(mem::take(value));
                let outcome = wire.unpack_fast_in_place(input);
                *value = $from_wire(wire);
                outcome
            }
        }
    };
}

#[inline(always)]
fn into_vec<F, T>(list: impl Into<Vec<T>>) -> Vec<With<F, T>> {
    With::wrap_vec(list.into())
}

#[inline(always)]
fn from_vec<F, T, L: From<Vec<T>>>(list: Vec<With<F, T>>) -> L {
    With::peel_vec(list).into()
}

fn into_nodes<F, T>(list: LinkedList<T>) -> LinkedList<With<F, T>> {
    list.into_iter().map(With::new).collect()
}

fn from_nodes<F, T>(list: LinkedList<With<F, T>>) -> LinkedList<T> {
    list.into_iter().map(With::peel).collect()
}

unpack_converted!(Vec<F>, Vec<T>, Vec<With<F, T>>, into_vec, from_vec);
unpack_converted!(Box<[F]>, Box<[T]>, Vec<With<F, T>>, into_vec, from_vec);
unpack_converted!(VecDeque<F>, VecDeque<T>, Vec<With<F, T>>, into_vec, from_vec);
unpack_converted!(BinaryHeap<F>, BinaryHeap<T> where T: Ord, Vec<With<F, T>>, into_vec, from_vec);
unpack_converted!(LinkedList<F>, LinkedList<T>, LinkedList<With<F, T>>, into_nodes, from_nodes);

#[inline(always)]
fn view_array<F, T, const N: usize>(array: &[T; N]) -> &[With<F, T>; N] {
    With::wrap_slice(array).first_chunk().expect("the length is the same")
}

#[inline(always)]
fn view_array_mut<F, T, const N: usize>(array: &mut [T; N]) -> &mut [With<F, T>; N] {
    With::wrap_slice_mut(array).first_chunk_mut().expect("the length is the same")
}

impl<F: PackWith<T>, T, const N: usize> PackWith<[T; N]> for [F; N] {
    pack_as_view!([T; N], [With<F, T>; N], view_array);
}

impl<'de, F: UnpackWith<'de, T>, T, const N: usize> UnpackWith<'de, [T; N]> for [F; N] {
    const SHAPE: Shape = <[With<F, T>; N] as Unpack<'de>>::SHAPE;
    const FAST: FastPath = <[With<F, T>; N] as Unpack<'de>>::FAST;

    fn unpack(reader: &mut Reader<'de>) -> Result<[T; N]> {
        <[With<F, T>; N]>::unpack(reader).map(|array| array.map(With::peel))
    }

    fn unpack_in_place(array: &mut [T; N], reader: &mut Reader<'de>) -> Result<()> {
        view_array_mut::<F, T, N>(array).unpack_in_place(reader)
    }

    fn when_missing() -> Option<[T; N]> {
        <[With<F, T>; N]>::when_missing().map(|array| array.map(With::peel))
    }

    #[inline]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<[T; N]> {
        <[With<F, T>; N]>::unpack_fast(input).map(|array| array.map(With::peel))
    }

    #[inline]
    fn unpack_fast_in_place(array: &mut [T; N], input: &mut FastReader<'_, 'de>) -> Option<()> {
        view_array_mut::<F, T, N>(array).unpack_fast_in_place(input)
    }
}
