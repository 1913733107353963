//! `IndexMap` and `IndexSet`, which keep their entries in the order that the data has them.

use indexmap::{IndexMap, IndexSet};

use crate::format::keyed::hashed::{hash_table_cost, hash_tables};
use crate::format::list::cost;

/// Estimates the memory of `count` entries: a list of them with their hashes, and a table of
/// indices.
fn table_cost<T>(count: usize) -> usize {
    cost::<(usize, T)>(count).saturating_add(hash_table_cost::<usize>(count))
}

hash_tables!(IndexMap, IndexSet, cost: table_cost, keeps_order: true, drain: (..), remove: shift_remove);
