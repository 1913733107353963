//! Reading a map or a set, anew or over an old one.

use core::mem::needs_drop;

use super::Table;
use crate::error::error;
use crate::format::Unpack;
use crate::wire::{FastReader, Reader};
use crate::{Error, Result};

/// How the entries of a `C` lie on the wire.
pub(crate) trait Entries<'de, C: Table> {
    /// The type that reads one entry.
    type Wire: Unpack<'de>;

    /// As in C#, a map refuses a key that comes twice, and a set drops the second.
    const REFUSES_DUPLICATES: bool;
    /// Whether [`merge`](Self::merge) works for these types.
    const CAN_MERGE: bool;

    fn to_wire(entry: C::Entry) -> Self::Wire;
    fn from_wire(wire: Self::Wire) -> C::Entry;

    /// Reads `count` entries into `table` in place. An old entry that the data also has is updated
    /// where it is, and the other old entries are removed.
    fn merge(reader: &mut Reader<'de>, count: usize, table: &mut C) -> Result<()>;
}

#[cold]
pub(crate) fn duplicate_key(start: usize, index: usize) -> Error {
    error!(DuplicateKey, "the map has this key twice").at(start as u64).in_element(index)
}

#[inline]
pub(crate) fn unpack<'de, E: Entries<'de, C>, C: Table>(reader: &mut Reader<'de>) -> Result<C> {
    let count = reader.read_charged_count::<E::Wire>(C::cost)?;
    let mut table = C::with_small_capacity(count);
    fill::<E, C>(reader, count, &mut table, core::iter::empty()).map(|()| table)
}

/// Fills an empty table. Each entry is read over one of `old` while there are any.
#[inline(never)]
fn fill<'de, E: Entries<'de, C>, C: Table>(
    reader: &mut Reader<'de>,
    count: usize,
    table: &mut C,
    mut old: impl Iterator<Item = C::Entry>,
) -> Result<()> {
    if !table.reserve(count) {
        return Err(reader.out_of_memory());
    }
    for index in 0..count {
        let start = reader.position();
        let entry = reader.read_reusing(old.next().map(E::to_wire), index)?;
        if !table.insert_new(E::from_wire(entry)) && E::REFUSES_DUPLICATES {
            return Err(duplicate_key(start, index));
        }
    }
    Ok(())
}

/// Reads a table in place. After an error the table is emptied, because the old entries that were
/// not reached have not been counted against the limit on kept memory.
pub(crate) fn unpack_in_place<'de, E: Entries<'de, C>, C: Table>(
    reader: &mut Reader<'de>,
    table: &mut C,
) -> Result<()> {
    let count = reader.read_charged_count::<E::Wire>(C::cost);
    count.and_then(|count| read_over::<E, C>(reader, count, table)).inspect_err(|_| table.release())
}

fn read_over<'de, E: Entries<'de, C>, C: Table>(
    reader: &mut Reader<'de>,
    count: usize,
    table: &mut C,
) -> Result<()> {
    if is_oversized(table, count) || !reader.budget.may_keep(allocated_bytes(table)) {
        table.release();
    }
    let scratch = scratch_bytes::<C>(count);
    if loses_nothing_if_cleared(table) || scratch > reader.scratch_left {
        table.clear();
        return fill::<E, C>(reader, count, table, core::iter::empty());
    }
    reader.scratch_left -= scratch;
    let outcome = if E::CAN_MERGE && !C::KEEPS_ORDER {
        E::merge(reader, count, table)
    } else {
        let old = table.take_entries(count).into_iter();
        fill::<E, C>(reader, count, table, old)
    };
    reader.scratch_left += scratch;
    outcome
}

/// The most temporary memory that an in-place decode needs to track `count` entries. The factor of
/// two allows for lists that double as they grow.
fn scratch_bytes<C: Table>(count: usize) -> usize {
    count.saturating_mul(2 * (size_of::<C::Entry>() + super::reused::NOTE_LEN))
}

#[inline(always)]
fn loses_nothing_if_cleared<C: Table>(table: &C) -> bool {
    table.len() == 0 || C::KEEPS_MEMORY && !needs_drop::<C::Entry>()
}

/// Whether an old table is too large to reuse for `count` entries. Clearing or walking a hash table
/// takes time in proportion to its capacity, which a short message must not be able to cost.
#[inline(always)]
fn is_oversized(table: &impl Table, count: usize) -> bool {
    table.capacity() / 16 > count + 64
}

/// Estimates the memory that `table` holds. It subtracts one because `cost` would round an exactly
/// full table up to the next size.
#[inline(always)]
fn allocated_bytes<C: Table>(table: &C) -> usize {
    C::cost(table.capacity().saturating_sub(1))
}

#[inline]
pub(crate) fn unpack_fast<'de, E: Entries<'de, C>, C: Table>(
    input: &mut FastReader<'_, 'de>,
) -> Option<C> {
    let count = input.take_charged_count::<E::Wire>(C::cost)?;
    let mut table = C::with_small_capacity(count);
    fill_fast::<E, C>(input, count, &mut table).map(|()| table)
}

/// Reads a table in place on the fast path. It gives up if the old entries have allocations to
/// reuse, which only the general path can do.
#[inline]
pub(crate) fn unpack_fast_in_place<'de, E: Entries<'de, C>, C: Table>(
    input: &mut FastReader<'_, 'de>,
    table: &mut C,
) -> Option<()> {
    let count = input.take_charged_count::<E::Wire>(C::cost)?;
    (loses_nothing_if_cleared(table) && !is_oversized(table, count)).then_some(())?;
    input.keep(allocated_bytes(table))?;
    table.clear();
    let outcome = fill_fast::<E, C>(input, count, table);
    if outcome.is_none() {
        table.clear();
    }
    outcome
}

/// Fills an empty table.
#[inline(always)]
fn fill_fast<'de, E: Entries<'de, C>, C: Table>(
    input: &mut FastReader<'_, 'de>,
    count: usize,
    table: &mut C,
) -> Option<()> {
    table.reserve(count).then_some(())?;
    input.take_each(
        0..count,
        #[inline(always)]
        |entry| table.insert_new(E::from_wire(entry)) || !E::REFUSES_DUPLICATES,
        duplicate_key,
    )
}

/// Generates the methods of `Unpack` or `UnpackWith` for a map or a set. The last two arguments are
/// the in-place methods' parameter and its name: `self`, or a named one for `UnpackWith`.
macro_rules! unpack_entries {
    ($entries:ty, $table:ty, [$($parameter:tt)+], $argument:ident) => {
        #[inline]
        fn unpack(reader: &mut $crate::Reader<'de>) -> $crate::Result<$table> {
            $crate::format::keyed::read::unpack::<$entries, $table>(reader)
        }

        fn unpack_in_place($($parameter)+, reader: &mut $crate::Reader<'de>) -> $crate::Result<()> {
            $crate::format::keyed::read::unpack_in_place::<$entries, $table>(reader, $argument)
        }

        fn when_missing() -> Option<$table> {
            Some(Default::default())
        }

        #[inline]
        fn unpack_fast(input: &mut $crate::wire::FastReader<'_, 'de>) -> Option<$table> {
            $crate::format::keyed::read::unpack_fast::<$entries, $table>(input)
        }

        #[inline]
        fn unpack_fast_in_place($($parameter)+, input: &mut $crate::wire::FastReader<'_, 'de>) -> Option<()> {
            $crate::format::keyed::read::unpack_fast_in_place::<$entries, $table>(input, $argument)
        }
    };
}
pub(crate) use unpack_entries;
