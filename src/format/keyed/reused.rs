//! Tracks which old entries of a map or a set also appear in the data of an in-place decode.
//!
//! The standard collections cannot mark an entry, so the entries' addresses are recorded in a
//! separate list.

use alloc::vec::Vec;

use bytes::{Buf, BufMut};

use crate::buffer::Pool;

/// Where an entry lies in the data.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    pub(super) start: usize,
    pub(super) index: usize,
}

/// The address of an old entry, and the [`Entry`] in the data that matched it. Notes are stored as
/// bytes so that their list can use a chunk from the pool.
type Note = [u8; NOTE_LEN];

pub(super) const NOTE_LEN: usize = 24;

fn parse(note: &Note) -> (usize, Entry) {
    let mut fields = &note[..];
    let [address, start, index] = [(); 3].map(|()| fields.get_u64_ne() as usize);
    (address, Entry { start, index })
}

#[derive(Default)]
pub(super) struct ReusedEntries(Vec<u8>);

impl ReusedEntries {
    /// Records that the data has `old`, at `entry`. The collection must not move its entries until
    /// [`Self::drop_the_rest`] is called.
    #[inline]
    pub(super) fn note<T>(&mut self, old: &T, entry: Entry) {
        Pool::shared().reserve(&mut self.0, size_of::<Note>());
        for number in [core::ptr::from_ref(old).addr(), entry.start, entry.index] {
            self.0.put_u64_ne(number as u64);
        }
    }

    /// Removes the old entries that the data did not have, by way of the collection's own `retain`.
    /// `len` is the number of old entries. If the data had one of them twice, it tells where the
    /// second of the earliest such pair lies.
    pub(super) fn drop_the_rest<T>(
        mut self,
        len: usize,
        mut retain: impl FnMut(&mut dyn FnMut(&T) -> bool),
    ) -> Option<Entry> {
        let notes: &mut [Note] = bytemuck::cast_slice_mut(&mut self.0);
        notes.sort_unstable_by_key(parse);
        let pairs = notes.windows(2).map(|pair| (parse(&pair[0]), parse(&pair[1])));
        let twice =
            pairs.filter(|(first, second)| first.0 == second.0).map(|(_, second)| second.1).min();
        if twice.is_some() || notes.len() != len {
            // Removing from a tree moves its entries, so all are judged before any is removed.
            let mut verdicts = Pool::shared().take(len);
            retain(&mut |old| {
                let address = core::ptr::from_ref(old).addr();
                verdicts.push(
                    notes.binary_search_by_key(&address, |note| parse(note).0).is_ok().into(),
                );
                true
            });
            let mut verdict = verdicts.iter();
            retain(&mut |_| verdict.next() == Some(&1));
            Pool::shared().give(verdicts);
        }
        Pool::shared().give(self.0);
        twice
    }
}
