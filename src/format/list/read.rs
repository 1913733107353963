//! Reading elements.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::Result;
use crate::format::string::cannot_borrow;
use crate::format::via::unpack_as_owned;
use crate::format::{Flat, Shape, Unpack};
use crate::wire::{Input, Reader, fresh};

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
        if let Some(image) = T::IMAGE {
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
            if const { T::FLAT.exists } && self.allows(T::FLAT) {
                self.flat(
                    #[inline(always)]
                    |input| {
                        done += overwrite_while_flat(&mut items[done..], input);
                        Some(())
                    },
                );
            }
            let Some(item) = items.get_mut(done) else { break };
            let read = if const { T::FLAT.exists } {
                self.read_carefully_in_place(item)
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
        if const { !T::FLAT.exists } || !self.allows(T::FLAT) {
            let mut outcome = Ok(());
            let read = |index| {
                T::unpack(self).map_err(|error| outcome = Err(error.in_element(index))).ok()
            };
            fresh::extend(list, (list.len()..count).map(read));
            return outcome;
        }
        loop {
            self.flat(
                #[inline(always)]
                |input| {
                    push_while_flat(count, list, input);
                    Some(())
                },
            );
            if list.len() >= count {
                return Ok(());
            }
            list.push(self.read_carefully().map_err(|error| error.in_element(list.len()))?);
        }
    }
}

#[inline(always)]
fn overwrite_while_flat<'de, T: Unpack<'de>>(items: &mut [T], input: &mut Input<'_, 'de>) -> usize {
    for (index, item) in items.iter_mut().enumerate() {
        if input
            .attempt(
                #[inline(always)]
                |input| item.unpack_flat_in_place(input),
            )
            .is_none()
        {
            return index;
        }
    }
    items.len()
}

#[inline(always)]
fn push_while_flat<'de, T: Unpack<'de>>(
    count: usize,
    list: &mut Vec<T>,
    input: &mut Input<'_, 'de>,
) {
    let Some(size @ 1..) = T::FLAT.size else {
        let items = (list.len()..count).map(
            #[inline(always)]
            |_| {
                input.attempt(
                    #[inline(always)]
                    |input| T::unpack_flat(input),
                )
            },
        );
        return fresh::extend(list, items);
    };
    // With one check for all, the loop can be vectorised.
    let before = list.len();
    let whole = (count - before).min(input.rest().len() / size);
    fresh::extend(
        list,
        input.peek_each(
            whole,
            size,
            #[inline(always)]
            |input| T::unpack_flat(input),
        ),
    );
    input.take((list.len() - before) * size);
}

impl<'de, T: Unpack<'de>> Unpack<'de> for Vec<T> {
    const SHAPE: Shape = Shape::COLLECTION;
    const FLAT: Flat = Flat::of_list(T::SHAPE);
    const POINTEE_FLAT: Flat = Flat::of_list(T::SHAPE);

    #[inline]
    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        let count = reader.read_charged_count::<T>(cost::<T>)?;
        let mut list = Self::new();
        if let Some(image) = T::IMAGE {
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
    fn unpack_flat(input: &mut Input<'_, 'de>) -> Option<Self> {
        let mut list = Self::new();
        list.unpack_flat_in_place(input).map(|()| list)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_flat_in_place(&mut self, input: &mut Input<'_, 'de>) -> Option<()> {
        if const { !<Self as Unpack<'de>>::FLAT.exists } {
            return None;
        }
        let count = input.take_count(T::SHAPE.size)?;
        input.charge(cost::<T>(count))?;
        if let Some(image) = T::IMAGE {
            return image.assign(self, count, input.take(count * size_of::<T>())?);
        }
        self.clear();
        if self.capacity() < count {
            *self = fresh::with_capacity(count)?;
        }
        push_while_flat(count, self, input);
        (self.len() == count).then_some(())
    }
}

impl<'de, T: Unpack<'de>> Unpack<'de> for Box<[T]> {
    unpack_as_owned!(Vec<T>, Vec::from, Vec::into_boxed_slice);
}

impl<'de: 'a, 'a> Unpack<'de> for &'a [u8] {
    const SHAPE: Shape = Shape::COLLECTION;
    const FLAT: Flat = Flat::VARIABLE;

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
    fn unpack_flat(input: &mut Input<'_, 'de>) -> Option<Self> {
        let len = usize::try_from(i32::from_le_bytes(input.take_array()?)).ok()?;
        input.lend(len)
    }
}
