//! The standard library's maps and sets.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::map::impl_map;
use super::set::impl_set;
use super::{Table, b_tree_cost};

macro_rules! tree {
    ($entry:ty) => {
        type Entry = $entry;

        const KEEPS_MEMORY: bool = false;

        fn cost(count: usize) -> usize {
            b_tree_cost::<$entry>(count)
        }

        fn len(&self) -> usize {
            self.len()
        }

        fn clear(&mut self) {
            self.clear();
        }

        fn take_entries(&mut self, most: usize) -> Vec<$entry> {
            core::mem::take(self).into_iter().take(most).collect()
        }
    };
}

impl<K: Ord, V> Table for BTreeMap<K, V> {
    tree!((K, V));

    #[inline]
    fn insert_new(&mut self, (key, value): (K, V)) -> bool {
        self.insert(key, value).is_none()
    }
}

impl<T: Ord> Table for BTreeSet<T> {
    tree!(T);

    #[inline]
    fn insert_new(&mut self, element: T) -> bool {
        self.insert(element)
    }
}

impl_map!(BTreeMap, [], remove: remove);
impl_set!(BTreeSet, []);

#[cfg(feature = "std")]
mod hashed {
    use std::collections::{HashMap, HashSet};

    use crate::format::keyed::hashed::{hash_table_cost, hash_tables};

    hash_tables!(HashMap, HashSet, cost: hash_table_cost, keeps_order: false, drain: (), remove: remove);
}
