//! Reading the elements of a collection on the fast path.

use alloc::vec::Vec;

use super::cost;
use crate::format::Unpack;
use crate::format::reuse::Allocation;
use crate::wire::{FastReader, LONGEST_FAST_RUN, give_up, vec_builder};

impl<'de> FastReader<'_, 'de> {
    /// Takes the count of a collection of `T`, and charges `cost` for it. It gives up if the
    /// elements are too many for the fast path, or for the bytes that are left.
    #[inline(always)]
    pub(crate) fn take_charged_count<T: Unpack<'de>>(
        &mut self,
        cost: impl FnOnce(usize) -> usize,
    ) -> Option<usize> {
        let count = u32::from_le_bytes(self.take_array()?) as usize;
        if count > LONGEST_FAST_RUN / size_of::<T>().max(1) {
            return give_up();
        }
        self.expect(count.saturating_mul(T::FAST.min_size.max(1)))?;
        self.charge(cost(count)).map(|()| count)
    }

    /// Reads `count` elements and passes each to `add`. It gives up if `add` returns `false`.
    #[inline(always)]
    pub(crate) fn take_each<T: Unpack<'de>>(
        &mut self,
        count: usize,
        mut add: impl FnMut(T) -> bool,
    ) -> Option<()> {
        if count == 0 {
            return Some(());
        }
        self.inside::<T, _>(
            #[inline(always)]
            move |input| {
                for _ in 0..count {
                    if !add(T::unpack_fast(input)?) {
                        return give_up();
                    }
                }
                Some(())
            },
        )
    }

    /// Reads an element over each of `items`.
    #[cfg(any(feature = "arrayvec-0_7", feature = "smallvec-1"))]
    #[inline(always)]
    pub(crate) fn take_over_each<T: Unpack<'de>>(&mut self, items: &mut [T]) -> Option<()> {
        if items.is_empty() {
            return Some(());
        }
        self.inside::<T, _>(|input| input.overwrite_elements(items, &mut 0))
    }

    /// Reads a list, with its count.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take_list<T: Unpack<'de>>(&mut self) -> Option<Vec<T>> {
        let count = self.take_charged_count::<T>(cost::<T>)?;
        if let Some(witness) = T::POD {
            return witness.to_vec(self.take(count * size_of::<T>())?);
        }
        if count == 0 {
            return Some(Vec::new());
        }
        self.inside::<T, _>(
            #[inline(always)]
            move |input| {
                let mut list = vec_builder::with_capacity(count)?;
                input.append_elements(&mut list, count).map(|()| list)
            },
        )
    }

    /// Like `take_list`, but reads over an old list and reuses its allocations.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take_list_in_place<T: Unpack<'de>>(&mut self, list: &mut Vec<T>) -> Option<()> {
        let count = self.take_charged_count::<T>(cost::<T>)?;
        self.keep(list.allocated_bytes())?;
        if let Some(witness) = T::POD {
            return witness.assign(list, count, self.take(count * size_of::<T>())?);
        }
        list.truncate(if core::mem::needs_drop::<T>() { count } else { 0 });
        if count == 0 {
            return Some(());
        }
        self.inside::<T, _>(
            #[inline(always)]
            move |input| {
                if const { core::mem::needs_drop::<T>() } {
                    input.overwrite_elements(list, &mut 0)?;
                }
                vec_builder::reserve_exact(list, count - list.len())?;
                input.append_elements(list, count)
            },
        )
    }

    /// Reads in place over `items`, from index `done` on, and advances `done` past those that
    /// succeed. If an element gives up, the cursor goes back to the start of that element.
    #[inline(always)]
    pub(super) fn overwrite_elements<T: Unpack<'de>>(
        &mut self,
        items: &mut [T],
        done: &mut usize,
    ) -> Option<()> {
        let count = items.len();
        let mut items = items[*done..].iter_mut();
        while let (Some(item), start) = (items.next(), self.mark()) {
            if item.unpack_fast_in_place(self).is_none() {
                *done = count - items.len() - 1;
                self.rewind(start);
                return None;
            }
        }
        *done = count;
        Some(())
    }

    /// Fills `list`, which has the capacity, up to `count` elements. If one gives up, it rewinds to
    /// that one's start.
    #[inline(always)]
    pub(super) fn append_elements<T: Unpack<'de>>(
        &mut self,
        list: &mut Vec<T>,
        count: usize,
    ) -> Option<()> {
        if const { !matches!(T::FAST.size(), Some(1..)) } {
            let mut start = self.mark();
            let filled = vec_builder::fill(
                list,
                count,
                #[inline(always)]
                || {
                    start = self.mark();
                    T::unpack_fast(self)
                },
            );
            if filled.is_none() {
                self.rewind(start);
            }
            return filled;
        }
        let (size, before) = (T::FAST.min_size, list.len());
        let all_fit = (count - before).saturating_mul(size) <= self.rest().len();
        let whole = if all_fit { count - before } else { self.rest().len() / size };
        vec_builder::fill(
            list,
            before + whole,
            self.peek_each(
                whole,
                size,
                #[inline(always)]
                |input| T::unpack_fast(input),
            )?,
        );
        self.take((list.len() - before) * size);
        (list.len() == count).then_some(())
    }
}
