//! Deques, linked lists, heaps and sets: a count, and then the elements.

use alloc::collections::{BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::vec::Vec;
#[cfg(feature = "std")]
use core::hash::{BuildHasher, Hash};
#[cfg(feature = "std")]
use std::collections::HashSet;

use super::list::cost;
use super::map::b_tree_cost;
use super::reuse::unpack_over_default;
use super::via::unpack_as_owned;
use super::visits::{Entry, Visits, read_key};
use super::{FastPath, Shape, Unpack};
use crate::Result;
use crate::wire::{FastReader, Reader};

macro_rules! pack_by_iterating {
    ($($collection:ident $(+ $hasher:ident)?),*) => {$(
        impl<T: $crate::Pack, $($hasher)?> $crate::Pack for $collection<T, $($hasher)?> {
            const SHAPE: $crate::Shape = $crate::Shape::COLLECTION;
            const FAST: $crate::format::FastPath = $crate::format::FastPath::of_list(T::SHAPE);

            fn pack<B: ::bytes::BufMut>(&self, writer: &mut $crate::Writer<'_, B>) -> $crate::Result<()> {
                writer.write_iter(self.iter().map($crate::format::tuple::ByRef))
            }

            #[inline]
            fn pack_fast(&self, out: &mut $crate::wire::FastWriter<'_>) -> Option<()> {
                out.put_collection::<T, _>(size_of::<T>(), self.iter(), #[inline(always)] |item, out| item.pack_fast(out))
            }

            fn packed_size(&self, levels: usize) -> Option<usize> {
                Some($crate::format::list::elements_size(self.iter(), levels)?.wrapping_add(4))
            }
        }
    )*};
}
#[cfg(feature = "indexmap-2")]
pub(crate) use pack_by_iterating;

pack_by_iterating!(VecDeque, LinkedList, BinaryHeap, BTreeSet);
#[cfg(feature = "std")]
pack_by_iterating!(HashSet + S);

impl<'de, T: Unpack<'de>> Unpack<'de> for VecDeque<T> {
    unpack_as_owned!(Vec<T>, Vec::from, VecDeque::from);
}

impl<'de, T: Unpack<'de> + Ord> Unpack<'de> for BinaryHeap<T> {
    unpack_as_owned!(Vec<T>, Vec::from, BinaryHeap::from);
}

/// Hands `add` the elements numbered `indices`. Each is read over a `spare` while there are any.
fn read_each<'de, T: Unpack<'de>>(
    reader: &mut Reader<'de>,
    indices: core::ops::Range<usize>,
    mut spares: impl Iterator<Item = T>,
    mut add: impl FnMut(T),
) -> Result<()> {
    for index in indices {
        add(reader.read_reusing(spares.next(), index)?);
    }
    Ok(())
}

impl<'de, T: Unpack<'de>> Unpack<'de> for LinkedList<T> {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::of_list(T::SHAPE);

    unpack_over_default!('de, fast);

    #[inline]
    fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
        // Only the general path reuses the nodes.
        self.is_empty().then_some(())?;
        let count = input.take_charged_count::<T>(cost::<(T, [usize; 2])>)?;
        input.take_each(count, |item| {
            self.push_back(item);
            true
        })
    }

    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        let count = reader.read_charged_count::<T>(cost::<(T, [usize; 2])>)?;
        drop(self.split_off(count.min(self.len())));
        for (index, item) in self.iter_mut().enumerate() {
            reader.read_in_place(item).map_err(|error| error.in_element(index))?;
        }
        read_each(reader, self.len()..count, core::iter::empty(), |item| self.push_back(item))
    }
}

/// The items of `Unpack` for a set. As in C#, it drops duplicates.
macro_rules! unpack_set {
    ($cost:expr, keeps_memory: $keeps_memory:expr, |$set:ident, $count:ident| $empty:expr, $reserve:expr) => {
        const SHAPE: Shape = Shape::COLLECTION;
        const FAST: FastPath = FastPath::of_list(T::SHAPE);

        unpack_over_default!('de, fast);

        #[inline]
        fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
            let ($set, $count) = (self, input.take_charged_count::<T>($cost)?);
            // Only the general path keeps the elements that stay.
            ($set.is_empty() || $keeps_memory && !core::mem::needs_drop::<T>()).then(|| $set.clear())?;
            $reserve.then_some(())?;
            input.take_each($count, |item| {
                $set.insert(item);
                true
            })
        }

        fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
            let ($set, $count) = (self, reader.read_charged_count::<T>($cost)?);
            let loses_nothing = $set.is_empty() || $keeps_memory && !core::mem::needs_drop::<T>();
            if loses_nothing || !T::EQUAL_IS_IDENTICAL || size_of::<T>() == 0 {
                let spares = $empty;
                if !$reserve {
                    return Err(reader.out_of_memory());
                }
                return read_each(reader, 0..$count, spares.into_iter(), |item| {
                    _ = $set.insert(item)
                });
            }
            // Elements that stay are left alone, and new ones wait, so that no address changes.
            let (mut visits, mut arrivals) = (Visits::default(), Vec::new());
            for index in 0..$count {
                let item = read_key::<T>(reader).map_err(|error| error.in_element(index))?;
                match $set.get(&item) {
                    Some(old) => {
                        visits.note(old, Entry { start: 0, index });
                        item.give_spare();
                    }
                    None => arrivals.push(item),
                }
            }
            visits.drop_unvisited($set.len(), |keep| $set.retain(keep));
            $set.extend(arrivals);
            Ok(())
        }
    };
}

impl<'de, T: Unpack<'de> + Ord> Unpack<'de> for BTreeSet<T> {
    unpack_set!(b_tree_cost::<T>, keeps_memory: false, |set, count| core::mem::take(set), true);
}

#[cfg(feature = "std")]
impl<'de, T: Unpack<'de> + Eq + Hash, S: BuildHasher + Default> Unpack<'de> for HashSet<T, S> {
    unpack_set!(
        super::map::hash_table_cost::<T>,
        keeps_memory: true,
        |set, count| Vec::from_iter(set.drain().filter(|_| core::mem::needs_drop::<T>())),
        set.try_reserve(count).is_ok()
    );
}
