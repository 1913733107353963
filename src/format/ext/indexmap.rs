//! `IndexMap` and `IndexSet`, which keep the order of the bytes.

use alloc::vec::Vec;
use core::hash::{BuildHasher, Hash};
use core::mem::needs_drop;

use bytes::BufMut;
use indexmap::{IndexMap, IndexSet};

use crate::format::list::{cost, elements_size};
use crate::format::map::{duplicate_key, entries_size, hash_table_cost};
use crate::format::reuse::unpack_over_default;
use crate::format::tuple::Pair;
use crate::{Pack, Reader, Result, Shape, Unpack, Writer};

/// A list of entries with their hashes, and a table of indices.
fn table_cost<T>(count: usize) -> usize {
    cost::<(usize, T)>(count).saturating_add(hash_table_cost::<usize>(count))
}

/// The old elements, if they own memory that new ones could be read over.
fn spares<T>(old: impl Iterator<Item = T>) -> alloc::vec::IntoIter<T> {
    if needs_drop::<T>() { old.collect() } else { Vec::new() }.into_iter()
}

impl<K: Pack, V: Pack, S> Pack for IndexMap<K, V, S> {
    const SHAPE: Shape = Shape::COLLECTION;

    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write_iter(self.iter().map(|(key, value)| Pair(key, value)))
    }

    fn packed_size(&self, levels: usize) -> Option<usize> {
        entries_size(self.iter(), levels)
    }
}

impl<'de, K, V, S> Unpack<'de> for IndexMap<K, V, S>
where
    K: Unpack<'de> + Eq + Hash,
    V: Unpack<'de>,
    S: BuildHasher + Default,
{
    const SHAPE: Shape = Shape::COLLECTION;

    unpack_over_default!('de);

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

impl<T: Pack, S> Pack for IndexSet<T, S> {
    const SHAPE: Shape = Shape::COLLECTION;

    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write_iter(self)
    }

    fn packed_size(&self, levels: usize) -> Option<usize> {
        Some(elements_size(self.iter(), levels)?.wrapping_add(4))
    }
}

/// As in C#, a set drops duplicates.
impl<'de, T: Unpack<'de> + Eq + Hash, S: BuildHasher + Default> Unpack<'de> for IndexSet<T, S> {
    const SHAPE: Shape = Shape::COLLECTION;

    unpack_over_default!('de);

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
