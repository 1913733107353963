//! Reading the elements of a collection on the fast path.
//!
//! A collection of unmanaged elements is closed, so it gives up if one of them does. Any other
//! takes a detour.

use alloc::vec::Vec;

use super::cost;
use crate::Error;
use crate::format::Unpack;
use crate::format::reuse::Allocation;
use crate::wire::fast::ReadMark;
use crate::wire::vec_builder::{self, Fill};
use crate::wire::{FastReader, LONGEST_FAST_RUN, give_up};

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

    /// Reads the elements with these indices, and passes each to `add`. If that returns `false`,
    /// `refusal` makes the error from the element's position and index.
    #[inline(always)]
    pub(crate) fn take_each<T: Unpack<'de>>(
        &mut self,
        indices: core::ops::Range<usize>,
        mut add: impl FnMut(T) -> bool,
        refusal: impl FnOnce(usize, usize) -> Error,
    ) -> Option<()> {
        if indices.is_empty() {
            return Some(());
        }
        let detours = const { !T::SHAPE.is_unmanaged() };
        self.inside::<T, _>(
            #[inline(always)]
            move |input| {
                for index in indices {
                    let start = input.position();
                    if !add(input.take_part(detours, move |error| error.in_element(index))?) {
                        return detours.then(|| input.fail(move |_| refusal(start, index)))?;
                    }
                }
                Some(())
            },
        )
    }

    /// Reads the elements with these indices, and passes each to `push`.
    #[inline(always)]
    pub(crate) fn push_each<T: Unpack<'de>>(
        &mut self,
        indices: core::ops::Range<usize>,
        mut push: impl FnMut(T),
    ) -> Option<()> {
        let add = |item| {
            push(item);
            true
        };
        self.take_each(indices, add, |_, _| unreachable!("every element is accepted"))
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
            move |input| input.fill(vec_builder::with_capacity(count)?, count),
        )
    }

    /// Fills `list`, which has the capacity, up to `count` elements. If one gives up, the general
    /// path gets all the rest, so that this loop has only one way in.
    #[inline(always)]
    pub(in crate::format) fn fill<T: Unpack<'de>, L: Fill<T>>(
        &mut self,
        mut list: L,
        count: usize,
    ) -> Option<L> {
        match self.append_while_fast(&mut list, count) {
            Ok(()) => Some(list),
            Err(_) if const { T::SHAPE.is_unmanaged() } => None,
            Err(mark) => self.detour(mark, move |reader| {
                let mut list = list;
                let filled = reader.and_then(|reader| reader.append_small(count, &mut list));
                filled.map_err(|error| error.in_element(list.len())).map(|()| list)
            }),
        }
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
                vec_builder::reserve_exact(list, count - list.len())?;
                let mut done = 0;
                let stop = match core::mem::needs_drop::<T>() {
                    true => input.overwrite_while_fast(list, &mut done).err(),
                    false => None,
                };
                let (mark, done) = match stop {
                    Some(mark) => (mark, done),
                    None => match input.append_while_fast(list, count) {
                        Ok(()) => return Some(()),
                        Err(mark) => (mark, list.len()),
                    },
                };
                if const { T::SHAPE.is_unmanaged() } {
                    return None;
                }
                input.detour(mark, move |reader| {
                    let reader = reader.map_err(|error| error.in_element(done));
                    let read = reader.and_then(|reader| reader.finish_list(done, count, list));
                    read.inspect_err(|_| list.clear())
                })
            },
        )
    }

    /// Reads the `count` elements of a list that holds some inline, over the old ones as far as it
    /// has any. After a fault the list is empty, as it is on the general path.
    #[cfg(any(feature = "arrayvec-0_7", feature = "smallvec-1"))]
    #[inline(always)]
    pub(crate) fn take_over_and_after<T: Unpack<'de>, L>(
        &mut self,
        list: &mut L,
        count: usize,
        push: impl Fn(&mut L, T),
    ) -> Option<()>
    where
        L: Default + core::ops::DerefMut<Target = [T]>,
    {
        if count == 0 {
            return Some(());
        }
        let detours = const { !T::SHAPE.is_unmanaged() };
        let outcome = self.inside::<T, _>(|input| {
            for index in 0..count {
                let locate = move |error: Error| error.in_element(index);
                match list.get_mut(index) {
                    Some(old) => input.take_part_in_place(old, detours, locate)?,
                    None => push(list, input.take_part(detours, locate)?),
                }
            }
            Some(())
        });
        if outcome.is_none() && detours && self.has_fault() {
            *list = L::default();
        }
        outcome
    }

    /// Reads in place over `items`, from index `done` on, and advances `done` past those that
    /// succeed. It stops at the start of an element that gives up or leaves a fault.
    #[inline(always)]
    pub(super) fn overwrite_while_fast<T: Unpack<'de>>(
        &mut self,
        items: &mut [T],
        done: &mut usize,
    ) -> Result<(), ReadMark> {
        let count = items.len();
        let mut items = items[*done..].iter_mut();
        while let (Some(item), start) = (items.next(), self.mark()) {
            if item.unpack_fast_in_place(self).is_none() {
                *done = count - items.len() - 1;
                return Err(start);
            }
        }
        *done = count;
        Ok(())
    }

    /// Fills `list`, which has the capacity, up to `count` elements. It stops as
    /// `overwrite_while_fast` does.
    #[inline(always)]
    pub(super) fn append_while_fast<T: Unpack<'de>>(
        &mut self,
        list: &mut impl Fill<T>,
        count: usize,
    ) -> Result<(), ReadMark> {
        let mut start = self.mark();
        let is_fixed = const { matches!(T::FAST.size(), Some(1..)) };
        if !is_fixed || (self.accepts_older_objects && T::FAST.levels > 0) {
            let filled = list.fill(
                count,
                #[inline(always)]
                || {
                    start = self.mark();
                    T::unpack_fast(self)
                },
            );
            return filled.ok_or(start);
        }
        let (size, before) = (T::FAST.min_size, list.len());
        let all_fit = (count - before).saturating_mul(size) <= self.rest().len();
        let whole = if all_fit { count - before } else { self.rest().len() / size };
        let next = self.peek_each(
            whole,
            size,
            #[inline(always)]
            |input| T::unpack_fast(input),
        );
        if list.fill(before + whole, next.ok_or(start)?).is_some() && all_fit {
            return self.take(whole * size).map(drop).ok_or(start);
        }
        self.take((list.len() - before) * size);
        Err(self.mark())
    }
}
