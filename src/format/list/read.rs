//! Reading elements.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::Result;
use crate::format::string::cannot_borrow;
use crate::format::via::unpack_as_owned;
use crate::format::{FastPath, Shape, Unpack};
use crate::wire::{FastReader, Reader, vec_builder};

/// The memory that `count` elements cost: at least a byte each.
#[inline(always)]
pub(crate) fn cost<T>(count: usize) -> usize {
    count.saturating_mul(size_of::<T>().max(1))
}

impl<'de> Reader<'de> {
    /// Reads the count of a collection of `T`, and charges `cost` for it.
    #[inline]
    pub(crate) fn read_charged_count<T: Unpack<'de>>(
        &mut self,
        cost: impl FnOnce(usize) -> usize,
    ) -> Result<usize> {
        let count = self.read_count(T::SHAPE.min_size())?;
        self.charge(cost(count)).map(|()| count)
    }

    /// Makes `list` the next `count` elements, which the caller has charged, reusing what it holds.
    #[inline]
    pub(crate) fn read_elements<T: Unpack<'de>>(
        &mut self,
        count: usize,
        list: &mut Vec<T>,
    ) -> Result<()> {
        if let Some(image) = T::POD {
            return image.read_list(self, count, list);
        }
        list.truncate(count);
        self.read_over(list)?;
        self.reserve(list, count - list.len())?;
        self.append_elements(count, list)
    }

    /// Reads an element over each of `items`.
    #[inline]
    pub(crate) fn read_over<T: Unpack<'de>>(&mut self, items: &mut [T]) -> Result<()> {
        let mut done = 0;
        while done < items.len() {
            if let Some(depth) = self.admit(T::FAST) {
                self.try_fast_keeping(
                    depth,
                    #[inline(always)]
                    |input| input.overwrite_elements(items, &mut done),
                );
            }
            let Some(item) = items.get_mut(done) else { break };
            let read = if const { T::FAST.exists } {
                self.read_generally_in_place(item)
            } else {
                item.unpack_in_place(self)
            };
            read.map_err(|error| error.in_element(done))?;
            done += 1;
        }
        Ok(())
    }

    /// Fills `list`, which has the capacity, up to `count` elements.
    #[inline]
    fn append_elements<T: Unpack<'de>>(&mut self, count: usize, list: &mut Vec<T>) -> Result<()> {
        if const { !T::FAST.exists } {
            let mut outcome = Ok(());
            vec_builder::fill(list, count, || {
                T::unpack(self).map_err(|error| outcome = Err(error)).ok()
            });
            return outcome.map_err(|error| error.in_element(list.len()));
        }
        while list.len() < count {
            if let Some(depth) = self.admit(T::FAST) {
                self.try_fast_keeping(
                    depth,
                    #[inline(always)]
                    |input| input.append_elements(list, count),
                );
            }
            if list.len() < count {
                list.push(self.read_generally().map_err(|error| error.in_element(list.len()))?);
            }
        }
        Ok(())
    }
}

impl<'de, T: Unpack<'de>> Unpack<'de> for Vec<T> {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::of_list(T::SHAPE);
    const FAST_BEHIND_POINTER: FastPath = FastPath::of_list(T::SHAPE);

    #[inline]
    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        let count = reader.read_charged_count::<T>(cost::<T>)?;
        let mut list = Self::new();
        if let Some(image) = T::POD {
            return image.read_list(reader, count, &mut list).map(|()| list);
        }
        reader.reserve(&mut list, count)?;
        reader.append_elements(count, &mut list).map(|()| list)
    }

    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        let count = reader.read_charged_count::<T>(cost::<T>)?;
        reader.read_elements(count, self)
    }

    #[inline]
    fn when_missing() -> Option<Self> {
        Some(Self::new())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
        input.take_list()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
        input.take_list_in_place(self)
    }
}

impl<'de, T: Unpack<'de>> Unpack<'de> for Box<[T]> {
    unpack_as_owned!(Vec<T>, Vec::from, Vec::into_boxed_slice);
}

impl<'de: 'a, 'a> Unpack<'de> for &'a [u8] {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::COUNTED;

    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        let start = reader.position();
        match reader.read_collection_header()? {
            0 => Ok(&[]),
            len => reader.lend(len)?.ok_or_else(|| cannot_borrow("input in segments", start)),
        }
    }

    #[inline]
    fn when_missing() -> Option<Self> {
        Some(&[])
    }

    #[inline(always)]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
        let len = usize::try_from(i32::from_le_bytes(input.take_array()?)).ok()?;
        input.lend(len)
    }
}
