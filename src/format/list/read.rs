//! Reading elements.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::Result;
use crate::format::via::unpack_as_owned;
use crate::format::{FastPath, Shape, Unpack};
use crate::limits::stack;
use crate::wire::fast::ReadMark;
use crate::wire::vec_builder::Fill;
use crate::wire::{FastReader, Reader};

/// The memory that `count` elements cost: at least a byte each.
#[inline(always)]
pub(crate) fn cost<T>(count: usize) -> usize {
    count.saturating_mul(size_of::<T>().max(1))
}

impl<'de> Reader<'de> {
    /// Reads the count of a list of `T`, and charges for it.
    #[inline]
    pub(crate) fn read_list_count<T: Unpack<'de>>(&mut self) -> Result<usize> {
        let count = self.read_count(T::SHAPE.min_size())?;
        self.charge(cost::<T>(count)).map(|()| count)
    }

    /// Reads the count of a collection whose elements pass through the stack as they are inserted.
    /// It checks that there is stack for that, and charges `cost(count)` to the memory limit.
    #[inline]
    pub(crate) fn read_charged_count<T: Unpack<'de>>(
        &mut self,
        cost: impl FnOnce(usize) -> usize,
    ) -> Result<usize> {
        let count = self.read_count(T::SHAPE.min_size())?;
        if count > 0 {
            // The collection's insert code makes as many copies on the stack as reading does.
            self.check_room_for::<[T; 2]>()?;
        }
        self.charge(cost(count)).map(|()| count)
    }

    /// Replaces the contents of `list` with the next `count` elements, reusing its allocations. The
    /// caller has already charged them to the memory limit.
    ///
    /// After an error it is empty. The elements that were not reached have not been counted as
    /// kept, so a run of bad messages could otherwise leave a large allocation in each.
    #[inline]
    pub(crate) fn read_elements<T: Unpack<'de>>(
        &mut self,
        count: usize,
        list: &mut Vec<T>,
    ) -> Result<()> {
        self.keep_or_free(list);
        if let Some(witness) = T::POD {
            return witness.read_list(self, count, list);
        }
        list.truncate(count);
        self.finish_list(0, count, list).inspect_err(|_| list.clear())
    }

    /// Reads over the elements of `list` from index `done` on, and appends more until it has `count`.
    #[inline]
    pub(super) fn finish_list<T: Unpack<'de>>(
        &mut self,
        done: usize,
        count: usize,
        list: &mut Vec<T>,
    ) -> Result<()> {
        self.read_over_from(done, list)?;
        self.reserve(list, count - list.len())?;
        self.append_elements(0, count, list)
    }

    /// Reads an element over each of `items`.
    #[inline]
    pub(crate) fn read_over<T: Unpack<'de>>(&mut self, items: &mut [T]) -> Result<()> {
        self.read_over_from(0, items)
    }

    #[inline]
    fn read_over_from<T: Unpack<'de>>(&mut self, mut done: usize, items: &mut [T]) -> Result<()> {
        if const { stack::is_large::<T>() } {
            let mut items = items.iter_mut().enumerate().skip(done);
            return items.try_for_each(|(index, item)| {
                self.read_over_target(item).map_err(|error| error.in_element(index))
            });
        }
        while done < items.len() {
            self.try_fast_elements::<T>(
                #[inline(always)]
                |input| input.overwrite_while_fast(items, &mut done),
            );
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

    /// Lets `read` take as many elements on the fast path as it can. A list from an older version
    /// ends up here at its first element, so objects may lack members.
    #[inline(always)]
    fn try_fast_elements<T: Unpack<'de>>(
        &mut self,
        read: impl FnOnce(&mut FastReader<'_, 'de>) -> Result<(), ReadMark>,
    ) {
        if let Some(depth) = T::FAST.admit(&self.depth) {
            self.try_fast_up_to_mark(
                depth,
                #[inline(always)]
                |input| {
                    input.accepts_older_objects = true;
                    read(input)
                },
            );
        }
    }

    /// Appends elements until `list` has `first + count` of them. It must already have the
    /// capacity. The path of an error numbers the elements from index `first`.
    #[inline]
    pub(in crate::format) fn append_elements<T: Unpack<'de>>(
        &mut self,
        first: usize,
        count: usize,
        list: &mut Vec<T>,
    ) -> Result<()> {
        let outcome = if const { stack::is_large::<T>() } {
            (list.len()..first + count).try_for_each(|_| T::unpack_onto(list, self))
        } else {
            self.append_small(first + count, list)
        };
        outcome.map_err(|error| error.in_element(list.len().saturating_sub(first)))
    }

    /// Appends elements that may pass over the stack, until `list` has `count`. It is never inlined,
    /// so that the loop does not compete with its caller for registers.
    #[inline(never)]
    pub(in crate::format) fn append_small<T: Unpack<'de>>(
        &mut self,
        count: usize,
        list: &mut impl Fill<T>,
    ) -> Result<()> {
        if const { !T::FAST.exists } {
            let mut outcome = Ok(());
            list.fill(count, || T::unpack(self).map_err(|error| outcome = Err(error)).ok());
            return outcome;
        }
        while list.len() < count {
            self.try_fast_elements::<T>(
                #[inline(always)]
                |input| input.append_while_fast(list, count),
            );
            if list.len() < count {
                list.push(self.read_generally()?);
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
        let count = reader.read_list_count::<T>()?;
        let mut list = Self::new();
        if let Some(image) = T::POD {
            return image.read_list(reader, count, &mut list).map(|()| list);
        }
        reader.reserve(&mut list, count)?;
        reader.append_elements(0, count, &mut list).map(|()| list)
    }

    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        let count = reader.read_list_count::<T>().inspect_err(|_| self.clear())?;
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
