//! `[T; N]`: an inline array, with no count.

#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::mem::{ManuallyDrop, MaybeUninit};

use bytes::BufMut;

use super::{FastPath, Pack, Shape, Unpack, layout};
use crate::Result;
use crate::limits::stack;
use crate::wire::{BytesWitness, FastReader, FastWriter, PodWitness, Reader, Writer};

/// A partly built array. Invariant: exactly the first `len` items are initialised.
struct Partial<T, const N: usize> {
    items: [MaybeUninit<T>; N],
    len: usize,
}

impl<T, const N: usize> Drop for Partial<T, N> {
    fn drop(&mut self) {
        for item in &mut self.items[..self.len] {
            // SAFETY: it is initialised, and is not used again.
            unsafe { item.assume_init_drop() };
        }
    }
}

/// `core::array::try_from_fn`, which is not stable. Going through `[Option<T>; N]` instead would
/// take several times the stack.
#[inline(always)]
fn try_from_fn<T, E, const N: usize>(
    mut next: impl FnMut(usize) -> Result<T, E>,
) -> Result<[T; N], E> {
    let mut partial = Partial::<T, N> { items: [const { MaybeUninit::uninit() }; N], len: 0 };
    while partial.len < N {
        partial.items[partial.len].write(next(partial.len)?);
        partial.len += 1;
    }
    let whole = ManuallyDrop::new(partial);
    // SAFETY: all `N` are initialised, and `whole` will not drop them.
    Ok(unsafe { whole.items.as_ptr().cast::<[T; N]>().read() })
}

const fn fast<T, const N: usize>(element: FastPath) -> FastPath {
    let is_long = element.size().is_none() && stack::is_huge::<[T; N]>();
    if is_long { FastPath::NONE } else { element.repeated(N) }
}

impl<T: Pack, const N: usize> Pack for [T; N] {
    const SHAPE: Shape = layout::array(T::SHAPE, N);
    const FAST: FastPath = fast::<T, N>(T::FAST);
    const AS_BYTES: Option<BytesWitness<Self>> = BytesWitness::array(T::AS_BYTES);

    #[inline]
    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write_elements(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pack_fast(&self, out: &mut FastWriter<'_>) -> Option<()> {
        if let Some(image) = T::AS_BYTES {
            return out.put(image.bytes_of(self));
        }
        out.expect(Self::FAST.size().unwrap_or(0))?;
        self.iter().enumerate().try_for_each(
            #[inline(always)]
            |(index, item)| {
                out.put_part(item, T::FAST.is_open, move |error| error.in_element(index))
            },
        )
    }

    #[inline]
    fn packed_size(&self, levels: usize) -> Option<usize> {
        super::list::elements_size(self.iter(), levels)
    }
}

impl<'de, T: Unpack<'de>, const N: usize> Unpack<'de> for [T; N] {
    const SHAPE: Shape = layout::array(T::SHAPE, N);
    const FAST: FastPath = fast::<T, N>(T::FAST);
    const POD: Option<PodWitness<Self>> = PodWitness::array(T::POD);
    const EQUAL_IS_IDENTICAL: bool = T::EQUAL_IS_IDENTICAL;
    const IS_ARRAY: bool = true;

    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        reader.require(Self::SHAPE.size)?;
        try_from_fn(|index| reader.read().map_err(|error| error.in_element(index)))
    }

    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        reader.require(Self::SHAPE.size)?;
        match T::POD {
            Some(image) => reader.read_into(image.bytes_of_mut(self)),
            None => reader.read_over(self),
        }
    }

    fn unpack_onto(list: &mut Vec<Self>, reader: &mut Reader<'de>) -> Result<()> {
        reader.require(Self::SHAPE.size)?;
        let mut elements = core::mem::take(list).into_flattened();
        let outcome = reader.append_elements(elements.len(), N, &mut elements);
        *list = crate::heap_arrays::into_arrays(elements);
        outcome
    }

    fn when_missing() -> Option<Self> {
        try_from_fn(|_| T::when_missing().ok_or(())).ok()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
        if let Some(image) = Self::POD {
            return image.read(input.take(size_of::<Self>())?);
        }
        input.expect(Self::FAST.size().unwrap_or(Self::SHAPE.size))?;
        try_from_fn(
            #[inline(always)]
            |index| {
                input.take_part(T::FAST.is_open, move |error| error.in_element(index)).ok_or(())
            },
        )
        .ok()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
        if let Some(image) = T::POD {
            let bytes = image.bytes_of_mut(self);
            bytes.copy_from_slice(input.take(bytes.len())?);
            return Some(());
        }
        input.expect(Self::SHAPE.size)?;
        self.iter_mut().enumerate().try_for_each(
            #[inline(always)]
            |(index, item)| {
                input
                    .take_part_in_place(item, T::FAST.is_open, move |error| error.in_element(index))
            },
        )
    }
}
