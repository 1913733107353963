//! Maps and sets: a count, and then the entries.
//!
//! Each kind of collection implements [`Table`], and [`Map`] or [`Set`]. The reading and writing is
//! shared by all of them, with or without formatters.

pub(crate) mod map;
pub(crate) mod read;
mod reused;
pub(crate) mod set;
mod standard;

use alloc::vec::Vec;

use super::list::cost;

/// What decoding needs of a map or a set.
pub(crate) trait Table: Default {
    /// An element, or a key with its value.
    type Entry;

    /// Whether it keeps its allocation when it is cleared.
    const KEEPS_MEMORY: bool;
    /// Whether the table remembers insertion order. If so, an in-place decode must insert every
    /// entry again, to get the order of the data.
    const KEEPS_ORDER: bool = false;

    /// The memory that `count` entries take, at most.
    fn cost(count: usize) -> usize;
    fn len(&self) -> usize;
    fn clear(&mut self);
    /// Inserts an entry, and returns whether it was new.
    fn insert_new(&mut self, entry: Self::Entry) -> bool;
    /// Empties the table, and returns at most `most` of its entries for reuse.
    fn take_entries(&mut self, most: usize) -> Vec<Self::Entry>;

    /// Makes an empty table, which may have room for `count` entries if that is a small number.
    fn with_small_capacity(_count: usize) -> Self {
        Self::default()
    }

    fn capacity(&self) -> usize {
        0
    }

    /// Makes room for more entries, and returns `false` if the allocation fails.
    fn reserve(&mut self, _more: usize) -> bool {
        true
    }

    /// Empties it, and frees its allocation.
    fn release(&mut self) {
        self.clear();
    }
}

pub(crate) trait Map<K, V>: Table<Entry = (K, V)> {
    fn get_mut(&mut self, key: &K) -> Option<&mut V>;
    fn remove(&mut self, key: &K) -> Option<V>;
    fn retain(&mut self, keep: impl FnMut(&V) -> bool);
}

pub(crate) trait Set<T>: Table<Entry = T> {
    fn get(&self, element: &T) -> Option<&T>;
    fn retain(&mut self, keep: impl FnMut(&T) -> bool);
}

/// Estimates the memory of a B-tree of `count` entries. Each node has room for 11 entries, but may
/// hold as few as 5.
pub(crate) fn b_tree_cost<T>(count: usize) -> usize {
    count.div_ceil(5).saturating_mul(cost::<T>(11).saturating_add(32))
}

#[cfg(any(
    feature = "std",
    feature = "indexmap-2",
    feature = "hashbrown-0_16",
    feature = "hashbrown-0_17"
))]
pub(crate) mod hashed;
