//! `IndexMap` and `IndexSet`, which keep the order of the bytes.

use alloc::vec::Vec;
use core::hash::{BuildHasher, Hash};
use core::mem::needs_drop;

use indexmap::{IndexMap, IndexSet};

use crate::format::FastPath;
use crate::format::collection::pack_by_iterating;
use crate::format::list::cost;
use crate::format::map::{self, duplicate_key, hash_table_cost, pack_map};
use crate::format::reuse::unpack_over_default;
use crate::format::tuple::Pair;
use crate::wire::FastReader;
use crate::{Reader, Result, Shape, Unpack};

/// A list of entries with their hashes, and a table of indices.
fn table_cost<T>(count: usize) -> usize {
    cost::<(usize, T)>(count).saturating_add(hash_table_cost::<usize>(count))
}

/// The old elements, if they own memory that new ones could be read over.
fn spares<T>(old: impl Iterator<Item = T>) -> alloc::vec::IntoIter<T> {
    if needs_drop::<T>() { old.collect() } else { Vec::new() }.into_iter()
}

pack_map!(IndexMap + S);
pack_by_iterating!(IndexSet + S);

impl<'de, K, V, S> Unpack<'de> for IndexMap<K, V, S>
where
    K: Unpack<'de> + Eq + Hash,
    V: Unpack<'de>,
    S: BuildHasher + Default,
{
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = map::fast_path(K::SHAPE, V::SHAPE);

    unpack_over_default!('de, fast);

    #[inline]
    fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
        let count = input.take_charged_count::<Pair<K, V>>(table_cost::<(K, V)>)?;
        // Only the general path reads over old entries.
        (self.is_empty() || !needs_drop::<(K, V)>()).then(|| self.clear())?;
        self.try_reserve_exact(count).ok()?;
        input.take_each(count, |Pair(key, value)| self.insert(key, value).is_none())
    }

    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        let count = reader.read_charged_count::<Pair<K, V>>(table_cost::<(K, V)>)?;
        let mut spares = spares(self.drain(..).map(|(key, value)| Pair(key, value)));
        self.try_reserve_exact(count).map_err(|_| reader.out_of_memory())?;
        for index in 0..count {
            let start = reader.position();
            let Pair(key, value) = reader.read_reusing(spares.next(), index)?;
            if self.insert(key, value).is_some() {
                return Err(duplicate_key(start, index));
            }
        }
        Ok(())
    }
}

/// As in C#, a set drops duplicates.
impl<'de, T: Unpack<'de> + Eq + Hash, S: BuildHasher + Default> Unpack<'de> for IndexSet<T, S> {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::of_list(T::SHAPE);

    unpack_over_default!('de, fast);

    #[inline]
    fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
        let count = input.take_charged_count::<T>(table_cost::<T>)?;
        (self.is_empty() || !needs_drop::<T>()).then(|| self.clear())?;
        self.try_reserve_exact(count).ok()?;
        input.take_each(count, |item| {
            self.insert(item);
            true
        })
    }

    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        let count = reader.read_charged_count::<T>(table_cost::<T>)?;
        let mut spares = spares(self.drain(..));
        self.try_reserve_exact(count).map_err(|_| reader.out_of_memory())?;
        for index in 0..count {
            self.insert(reader.read_reusing(spares.next(), index)?);
        }
        Ok(())
    }
}
