//! Deques, linked lists and heaps: a count, and then the elements.

use alloc::collections::{BinaryHeap, LinkedList, VecDeque};
use alloc::vec::Vec;

use super::list::cost;
use super::reuse::unpack_over_default;
use super::via::unpack_as_owned;
use super::{FastPath, Shape, Unpack};
use crate::Result;
use crate::limits::stack;
use crate::wire::{FastReader, Reader};

/// Implements `Pack` for a collection that has `iter`, and lets `Collection<F>` act as a formatter
/// of its elements. The names after `+` are the type parameters for the hasher of the collection
/// and for that of the formatter.
macro_rules! pack_by_iterating {
    ($collection:ident $(+ $hasher:ident, $any:ident)?) => {
        impl<T: $crate::Pack, $($hasher)?> $crate::Pack for $collection<T, $($hasher)?> {
            $crate::format::collection::pack_by_iterating!(@items T, [&self], self);
        }

        impl<F: $crate::with::PackWith<T>, T, $($hasher, $any)?> $crate::with::PackWith<$collection<T, $($hasher)?>> for $collection<F, $($any)?> {
            $crate::format::collection::pack_by_iterating!(@items $crate::format::with::adapter::With<F, T>, [all: &$collection<T, $($hasher)?>], all);
        }
    };
    (@items $wire:ty, [$($parameter:tt)+], $all:ident) => {
        const SHAPE: $crate::Shape = $crate::Shape::COLLECTION;
        const FAST: $crate::format::FastPath = $crate::format::FastPath::of_list(<$wire as $crate::Pack>::SHAPE);

        fn pack<B: ::bytes::BufMut>($($parameter)+, writer: &mut $crate::Writer<'_, B>) -> $crate::Result<()> {
            let items = $all.iter().map(<$wire as $crate::format::with::adapter::Wire<T>>::wrap_ref);
            writer.write_iter(items.map($crate::format::tuple::ByRef))
        }

        #[inline]
        fn pack_fast($($parameter)+, out: &mut $crate::wire::FastWriter<'_>) -> Option<()> {
            let view = |item| $crate::format::tuple::ByRef(<$wire as $crate::format::with::adapter::Wire<T>>::wrap_ref(item));
            out.put_collection(size_of::<T>(), move || $all.iter().map(view))
        }

        fn packed_size($($parameter)+, levels: usize) -> Option<usize> {
            let items = $all.iter().map(<$wire as $crate::format::with::adapter::Wire<T>>::wrap_ref);
            Some($crate::format::list::elements_size(items, levels)?.wrapping_add(4))
        }
    };
}
pub(crate) use pack_by_iterating;

pack_by_iterating!(VecDeque);
pack_by_iterating!(LinkedList);
pack_by_iterating!(BinaryHeap);

/// Turns an old deque into a `Vec` for reuse. Making a deque contiguous moves elements through the
/// stack, so a deque of huge elements is dropped instead.
#[inline(always)]
fn reusable_list<T>(old: VecDeque<T>) -> Vec<T> {
    if const { stack::is_huge::<T>() } { Vec::new() } else { old.into() }
}

impl<'de, T: Unpack<'de>> Unpack<'de> for VecDeque<T> {
    unpack_as_owned!(Vec<T>, reusable_list, VecDeque::from);
}

impl<'de, T: Unpack<'de> + Ord> Unpack<'de> for BinaryHeap<T> {
    unpack_as_owned!(Vec<T>, Vec::from, BinaryHeap::from);
}

/// The memory of `count` nodes of a linked list, each with an element and two links.
fn linked_cost<T>(count: usize) -> usize {
    cost::<(T, [usize; 2])>(count)
}

#[inline(never)]
fn read_linked<'de, T: Unpack<'de>>(
    reader: &mut Reader<'de>,
    count: usize,
    list: &mut LinkedList<T>,
) -> Result<()> {
    drop(list.split_off(count.min(list.len())));
    for (index, item) in list.iter_mut().enumerate() {
        reader.read_in_place(item).map_err(|error| error.in_element(index))?;
    }
    (list.len()..count)
        .try_for_each(|index| reader.read_reusing(None, index).map(|item| list.push_back(item)))
}

impl<'de, T: Unpack<'de>> Unpack<'de> for LinkedList<T> {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::of_list(T::SHAPE);

    unpack_over_default!('de, fast);

    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        let count = reader.read_charged_count::<T>(linked_cost::<T>);
        count.and_then(|count| read_linked(reader, count, self)).inspect_err(|_| self.clear())
    }

    #[inline]
    fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
        // Only the general path reuses the nodes.
        self.is_empty().then_some(())?;
        let count = input.take_charged_count::<T>(linked_cost::<T>)?;
        let outcome = input.push_each(0..count, |item| self.push_back(item));
        if outcome.is_none() {
            self.clear();
        }
        outcome
    }
}
