//! What the hash tables of all crates share.

/// Estimates the memory of a hash table of `count` entries. The number of buckets is a power of
/// two, at least an eighth of them are empty, and each has a control byte.
#[inline]
pub(crate) fn hash_table_cost<T>(count: usize) -> usize {
    let buckets = count.saturating_add(count / 7 + 1).max(4).checked_next_power_of_two();
    if count == 0 { 0 } else { buckets.unwrap_or(usize::MAX).saturating_mul(size_of::<T>() + 1) }
}

/// Implements everything for a crate's hash map and hash set, given the cost of their entries.
macro_rules! hash_tables {
    ($map:ident, $set:ident, cost: $cost:ident, keeps_order: $keeps_order:expr, drain: ($($all:tt)*), remove: $remove:ident) => {
        impl<K: Eq + ::core::hash::Hash, V, S: ::core::hash::BuildHasher + Default> $crate::format::keyed::Table for $map<K, V, S> {
            $crate::format::keyed::hashed::hash_tables!(@table (K, V), $cost, $keeps_order, ($($all)*));

            #[inline]
            fn insert_new(&mut self, (key, value): (K, V)) -> bool {
                self.insert(key, value).is_none()
            }
        }

        impl<T: Eq + ::core::hash::Hash, S: ::core::hash::BuildHasher + Default> $crate::format::keyed::Table for $set<T, S> {
            $crate::format::keyed::hashed::hash_tables!(@table T, $cost, $keeps_order, ($($all)*));

            #[inline]
            fn insert_new(&mut self, element: T) -> bool {
                self.insert(element)
            }
        }

        $crate::format::keyed::map::impl_map!($map, [S, AnyHasher], remove: $remove);
        $crate::format::keyed::set::impl_set!($set, [S, AnyHasher]);
    };
    (@table $entry:ty, $cost:ident, $keeps_order:expr, ($($all:tt)*)) => {
        type Entry = $entry;

        const KEEPS_MEMORY: bool = true;
        const KEEPS_ORDER: bool = $keeps_order;

        #[inline]
        fn cost(count: usize) -> usize {
            $cost::<$entry>(count)
        }

        fn len(&self) -> usize {
            self.len()
        }

        fn clear(&mut self) {
            self.clear();
        }

        fn take_entries(&mut self, most: usize) -> ::alloc::vec::Vec<$entry> {
            self.drain($($all)*).take(most).collect()
        }

        /// Allocating up front is faster than `try_reserve`, but aborts if the allocator refuses,
        /// so it is done only for small tables.
        #[inline]
        fn with_small_capacity(count: usize) -> Self {
            let is_small = $crate::format::list::cost::<$entry>(count) <= 1 << 16;
            Self::with_capacity_and_hasher(if is_small { count } else { 0 }, S::default())
        }

        #[inline]
        fn capacity(&self) -> usize {
            self.capacity()
        }

        #[inline]
        fn reserve(&mut self, more: usize) -> bool {
            self.try_reserve(more).is_ok()
        }

        fn release(&mut self) {
            self.clear();
            self.shrink_to_fit();
        }
    };
}
pub(crate) use hash_tables;
