//! Maps: a count, and then `KeyValuePair`s.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
#[cfg(feature = "std")]
use core::hash::{BuildHasher, Hash};
#[cfg(feature = "std")]
use std::collections::HashMap;

use super::layout::Layout;
use super::list::cost;
use super::tuple::{Pair, entry_ref};
use super::visits::{Entry, Visits, read_key};
use super::{FastPath, Pack, Shape, Unpack, member};
use crate::error::error;
use crate::wire::{FastReader, Reader};
use crate::{Error, Result};

/// What decoding needs of a map.
pub(crate) trait Map<K, V> {
    /// The memory that a map of `count` entries takes, at most.
    fn cost(count: usize) -> usize;
    /// An empty map with room for `count` entries, if they are few.
    fn with_small_capacity(count: usize) -> Self;
    /// Tells whether the allocator had the memory.
    fn reserve(&mut self, more: usize) -> bool;
    fn len(&self) -> usize;
    fn clear(&mut self);
    /// Tells whether the key was new.
    fn insert_new(&mut self, key: K, value: V) -> bool;
    fn get_mut(&mut self, key: &K) -> Option<&mut V>;
    fn remove(&mut self, key: &K) -> Option<V>;
    fn retain(&mut self, keep: impl FnMut(&V) -> bool);
}

/// A hash table has a control byte for each bucket, and a power of two of them, an eighth empty.
#[cfg(any(feature = "std", feature = "indexmap-2"))]
#[inline]
pub(crate) fn hash_table_cost<T>(count: usize) -> usize {
    let buckets = count.saturating_add(count / 7 + 1).max(4).checked_next_power_of_two();
    if count == 0 { 0 } else { buckets.unwrap_or(usize::MAX).saturating_mul(size_of::<T>() + 1) }
}

/// A B-tree's node has room for 11 entries, and may hold only 5.
pub(crate) fn b_tree_cost<T>(count: usize) -> usize {
    count.div_ceil(5).saturating_mul(cost::<T>(11).saturating_add(32))
}

macro_rules! map_calls {
    () => {
        fn len(&self) -> usize {
            self.len()
        }

        fn clear(&mut self) {
            self.clear();
        }

        #[inline]
        fn insert_new(&mut self, key: K, value: V) -> bool {
            self.insert(key, value).is_none()
        }

        #[inline]
        fn get_mut(&mut self, key: &K) -> Option<&mut V> {
            self.get_mut(key)
        }

        fn remove(&mut self, key: &K) -> Option<V> {
            self.remove(key)
        }

        fn retain(&mut self, mut keep: impl FnMut(&V) -> bool) {
            self.retain(|_, value| keep(value));
        }
    };
}

impl<K: Ord, V> Map<K, V> for BTreeMap<K, V> {
    fn cost(count: usize) -> usize {
        b_tree_cost::<(K, V)>(count)
    }

    fn with_small_capacity(_count: usize) -> Self {
        Self::new()
    }

    fn reserve(&mut self, _more: usize) -> bool {
        true
    }

    map_calls!();
}

#[cfg(feature = "std")]
impl<K: Eq + Hash, V, S: BuildHasher + Default> Map<K, V> for HashMap<K, V, S> {
    fn cost(count: usize) -> usize {
        hash_table_cost::<(K, V)>(count)
    }

    /// It is faster than `try_reserve`, but aborts if the allocator refuses.
    #[inline]
    fn with_small_capacity(count: usize) -> Self {
        let is_small = cost::<(K, V)>(count) <= 1 << 16;
        Self::with_capacity_and_hasher(if is_small { count } else { 0 }, S::default())
    }

    #[inline]
    fn reserve(&mut self, more: usize) -> bool {
        self.try_reserve(more).is_ok()
    }

    map_calls!();
}

pub(crate) fn entries_size<'m, K: Pack + 'm, V: Pack + 'm>(
    mut entries: impl ExactSizeIterator<Item = (&'m K, &'m V)>,
    levels: usize,
) -> Option<usize> {
    if let Some(size) = <Pair<K, V> as Pack>::FAST.size_within(levels).filter(|&size| size > 0) {
        return size.checked_mul(entries.len())?.checked_add(4);
    }
    entries.try_fold(4usize, |size, entry| {
        Some(size.wrapping_add(entry_ref(entry).packed_size(levels)?))
    })
}

#[cold]
pub(crate) fn duplicate_key(start: usize, index: usize) -> Error {
    error!(DuplicateKey, "the map has this key twice").at(start as u64).in_element(index)
}

/// Fills an empty map.
#[inline]
fn read_entries<'de, K: Unpack<'de>, V: Unpack<'de>>(
    reader: &mut Reader<'de>,
    count: usize,
    map: &mut impl Map<K, V>,
) -> Result<()> {
    if !map.reserve(count) {
        return Err(reader.out_of_memory());
    }
    for index in 0..count {
        let start = reader.position();
        let Pair(key, value) = reader.read().map_err(|error| error.in_element(index))?;
        if !map.insert_new(key, value) {
            return Err(duplicate_key(start, index));
        }
    }
    Ok(())
}

/// An in-place decode of a map. The values of keys that stay are decoded where they lie, and new
/// entries wait until the end, so that the old ones keep their addresses.
struct Merge<K, V> {
    visits: Visits,
    arrivals: Vec<(K, V, Entry)>,
}

impl<'de, K: Unpack<'de>, V: Unpack<'de>> Merge<K, V> {
    fn read_entry(
        &mut self,
        reader: &mut Reader<'de>,
        index: usize,
        map: &mut impl Map<K, V>,
    ) -> Result<()> {
        let layout = const { Layout::sequential([K::SHAPE, V::SHAPE]) };
        let entry = Entry { start: reader.position(), index };
        let skip_to = |reader: &mut Reader<'de>, offset| match layout.shape.is_unmanaged() {
            true => member::skip_padding(reader, entry.start, offset),
            false => Ok(()),
        };
        let key = read_key::<K>(reader)?;
        skip_to(reader, layout.offsets[1])?;
        // Values of no size all share one address.
        let stays = K::EQUAL_IS_IDENTICAL && size_of::<V>() > 0;
        if let Some(value) = stays.then(|| map.get_mut(&key)).flatten() {
            key.give_spare();
            reader.read_outlined_in_place(value)?;
            self.visits.note(value, entry);
        } else {
            let value = match (!stays).then(|| map.remove(&key)).flatten() {
                Some(mut value) => reader.read_outlined_in_place(&mut value).map(|()| value)?,
                None => reader.read_outlined()?,
            };
            self.arrivals.push((key, value, entry));
        }
        skip_to(reader, layout.size())
    }

    /// Drops the stale entries and adds the new ones. It fails at the first duplicate in the data.
    fn settle(self, map: &mut impl Map<K, V>) -> Result<()> {
        let mut duplicate = self.visits.drop_unvisited(map.len(), |keep| map.retain(keep));
        for (key, value, entry) in self.arrivals {
            if !map.insert_new(key, value) {
                duplicate = duplicate.into_iter().chain([entry]).min();
                break;
            }
        }
        duplicate.map_or(Ok(()), |entry| Err(duplicate_key(entry.start, entry.index)))
    }
}

/// `keeps_memory` says that the map keeps its allocation when it is cleared.
fn unpack_in_place<'de, K: Unpack<'de>, V: Unpack<'de>, M: Map<K, V>>(
    reader: &mut Reader<'de>,
    map: &mut M,
    keeps_memory: bool,
) -> Result<()> {
    let count = reader.read_charged_count::<Pair<K, V>>(M::cost)?;
    if map.len() == 0 || keeps_memory && !core::mem::needs_drop::<(K, V)>() {
        map.clear();
        return read_entries(reader, count, map);
    }
    let mut merge = Merge { visits: Visits::default(), arrivals: Vec::new() };
    let read = (0..count).try_for_each(|index| {
        merge.read_entry(reader, index, map).map_err(|error| error.in_element(index))
    });
    // A duplicate lies before any later fault, so it is the error that a fresh decode would give.
    merge.settle(map).and(read)
}

/// Fills an empty map on the fast path, which leaves a duplicate key to the general one.
#[inline(always)]
fn take_entries<'de, K: Unpack<'de>, V: Unpack<'de>>(
    input: &mut FastReader<'_, 'de>,
    count: usize,
    map: &mut impl Map<K, V>,
) -> Option<()> {
    map.reserve(count).then_some(())?;
    input.take_each(
        count,
        #[inline(always)]
        |Pair(key, value)| map.insert_new(key, value),
    )
}

/// The fast path of a map with keys and values of these shapes.
pub(crate) const fn fast_path(key: Shape, value: Shape) -> FastPath {
    if key.is_circular() || value.is_circular() {
        FastPath::NONE
    } else {
        FastPath::of_list(Layout::sequential([key, value]).shape)
    }
}

macro_rules! pack_map {
    ($map:ident $(+ $hasher:ident)?) => {
        impl<K: $crate::Pack, V: $crate::Pack, $($hasher)?> $crate::Pack for $map<K, V, $($hasher)?> {
            const SHAPE: $crate::Shape = $crate::Shape::COLLECTION;
            const FAST: $crate::format::FastPath = $crate::format::map::fast_path(K::SHAPE, V::SHAPE);

            #[inline]
            fn pack<B: ::bytes::BufMut>(&self, writer: &mut $crate::Writer<'_, B>) -> $crate::Result<()> {
                writer.write_iter(self.iter().map($crate::format::tuple::entry_ref))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn pack_fast(&self, out: &mut $crate::wire::FastWriter<'_>) -> Option<()> {
                out.put_collection::<$crate::format::tuple::EntryRef<'_, K, V>, _>(
                    size_of::<(K, V)>(),
                    self.iter(),
                    #[inline(always)]
                    |entry, out| $crate::format::tuple::entry_ref(entry).pack_fast(out),
                )
            }

            fn packed_size(&self, levels: usize) -> Option<usize> {
                $crate::format::map::entries_size(self.iter(), levels)
            }
        }
    };
}
#[cfg(feature = "indexmap-2")]
pub(crate) use pack_map;

pack_map!(BTreeMap);
#[cfg(feature = "std")]
pack_map!(HashMap + S);

macro_rules! unpack_map {
    ($map:ty, [$($hasher:ident)?], [$($key_bounds:tt)+], keeps_memory: $keeps_memory:expr) => {
        impl<'de, K: Unpack<'de> + $($key_bounds)+, V: Unpack<'de>, $($hasher: BuildHasher + Default)?> Unpack<'de> for $map {
            const SHAPE: Shape = Shape::COLLECTION;
            const FAST: FastPath = fast_path(K::SHAPE, V::SHAPE);

            #[inline]
            fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
                let count = reader.read_charged_count::<Pair<K, V>>(<Self as Map<K, V>>::cost)?;
                let mut map = Self::with_small_capacity(count);
                read_entries(reader, count, &mut map).map(|()| map)
            }

            fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
                unpack_in_place(reader, self, $keeps_memory)
            }

            fn when_missing() -> Option<Self> {
                Some(Self::default())
            }

            #[inline]
            fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
                let count = input.take_charged_count::<Pair<K, V>>(<Self as Map<K, V>>::cost)?;
                let mut map = Self::with_small_capacity(count);
                take_entries(input, count, &mut map).map(|()| map)
            }

            #[inline]
            fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
                // Only the general path keeps the entries that stay.
                (self.is_empty() || $keeps_memory && !core::mem::needs_drop::<(K, V)>()).then(|| self.clear())?;
                let count = input.take_charged_count::<Pair<K, V>>(<Self as Map<K, V>>::cost)?;
                take_entries(input, count, self)
            }
        }
    };
}

unpack_map!(BTreeMap<K, V>, [], [Ord], keeps_memory: false);
#[cfg(feature = "std")]
unpack_map!(HashMap<K, V, S>, [S], [Eq + Hash], keeps_memory: true);
