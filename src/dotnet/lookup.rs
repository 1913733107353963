//! `IGrouping` and `ILookup`.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::convert::identity;
use core::mem;

use bytes::BufMut;

use super::Tuple;
use crate::format::keyed::b_tree_cost;
use crate::format::keyed::read::duplicate_key;
use crate::format::option::take_null;
use crate::format::reuse::unpack_over_default;
use crate::format::via::{forward_pack, forward_unpack};
use crate::format::{FastPath, support};
use crate::wire::FastReader;
use crate::{Pack, Reader, Result, Shape, Unpack, Writer};

/// `IGrouping<K, V>`. A `Vec` of them has the bytes of a [`Lookup`], and keeps their order.
///
/// ```
/// let group = spanpack::dotnet::Grouping { key: 7u8, elements: vec![9u8] };
/// assert_eq!(spanpack::serialize(&group)?, [2, 7, 1, 0, 0, 0, 9]);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Grouping<K, V> {
    /// What the elements have in common.
    pub key: K,
    /// The elements, in order.
    pub elements: Vec<V>,
}

impl<K: Pack, V: Pack> Pack for Grouping<K, V> {
    forward_pack!(Tuple<(&K, &Vec<V>)>, |this| &Tuple((&this.key, &this.elements)));
}

impl<'de, K: Unpack<'de>, V: Unpack<'de>> Unpack<'de> for Grouping<K, V> {
    forward_unpack!(Tuple<(K, Vec<V>)>, |Tuple((key, elements))| Self { key, elements });

    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        reader.read_exact_header(2)?;
        reader.read_in_place(&mut self.key)?;
        reader.read_in_place(&mut self.elements)
    }

    #[inline]
    fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
        support::take_exact_header(input, 2)?;
        let [key, elements] = const { FastPath::steps([K::FAST, <Vec<V> as Unpack>::FAST]) };
        input.take_part_in_place(&mut self.key, key.detours, identity)?;
        input.take_part_in_place(&mut self.elements, elements.detours, identity)
    }
}

/// `ILookup<K, V>`: the elements of each key, with the keys in ascending order.
///
/// As in C#, reading drops null groups, and a key that comes twice is an error.
///
/// ```
/// use spanpack::dotnet::Lookup;
///
/// let by_length: Lookup<_, _> = ["a", "bb", "c"].map(|word| (word.len(), word)).into_iter().collect();
/// assert_eq!(by_length.get(&1), ["a", "c"]);
/// assert!(by_length.get(&3).is_empty());
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lookup<K, V>(pub BTreeMap<K, Vec<V>>);

impl<K: Ord, V> Lookup<K, V> {
    /// Returns the elements for `key`, or an empty slice if the key is absent.
    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> &[V]
    where
        K: Borrow<Q>,
    {
        self.0.get(key).map_or(&[], Vec::as_slice)
    }
}

impl<K, V> Default for Lookup<K, V> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

/// Groups elements by their keys, as `ToLookup` does.
impl<K: Ord, V> FromIterator<(K, V)> for Lookup<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        let mut lookup = Self::default();
        for (key, element) in pairs {
            lookup.0.entry(key).or_default().push(element);
        }
        lookup
    }
}

impl<K: Pack, V: Pack> Pack for Lookup<K, V> {
    const SHAPE: Shape = Shape::COLLECTION;

    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write_iter(self.0.iter().map(Tuple))
    }
}

impl<'de, K: Unpack<'de> + Ord, V: Unpack<'de>> Unpack<'de> for Lookup<K, V> {
    const SHAPE: Shape = Shape::COLLECTION;

    unpack_over_default!('de);

    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        let count = reader.read_charged_count::<Grouping<K, V>>(b_tree_cost::<(K, Vec<V>)>)?;
        let mut spares =
            mem::take(&mut self.0).into_iter().map(|(key, elements)| Grouping { key, elements });
        for index in 0..count {
            let start = reader.position();
            if take_null(reader, Shape::BUILT_IN).map_err(|error| error.in_element(index))? {
                continue;
            }
            let Grouping { key, elements } = reader.read_reusing(spares.next(), index)?;
            if self.0.insert(key, elements).is_some() {
                return Err(duplicate_key(start, index));
            }
        }
        Ok(())
    }
}
