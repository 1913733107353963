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
    /// Whether it remembers the order of its entries, so that old ones cannot stay where they are.
    const KEEPS_ORDER: bool = false;

    /// The memory that `count` entries take, at most.
    fn cost(count: usize) -> usize;
    fn len(&self) -> usize;
    fn clear(&mut self);
    /// Tells whether the entry was new.
    fn insert_new(&mut self, entry: Self::Entry) -> bool;
    /// Empties it, and gives up to `most` of its entries.
    fn take_entries(&mut self, most: usize) -> Vec<Self::Entry>;

    /// An empty one with room for `count` entries, if they are few.
    fn with_small_capacity(_count: usize) -> Self {
        Self::default()
    }

    fn capacity(&self) -> usize {
        0
    }

    /// Tells whether the allocator had the memory.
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

/// A B-tree's node has room for 11 entries, and may hold only 5.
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
