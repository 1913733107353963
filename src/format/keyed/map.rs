//! A map's entries, which are `KeyValuePair`s.

use alloc::vec::Vec;
use core::marker::PhantomData;

use bytes::BufMut;

use super::Map;
use super::read::{Entries, duplicate_key};
use super::reused::{Entry, ReusedEntries};
use crate::Result;
use crate::format::layout::Layout;
use crate::format::tuple::{ByRef, Pair};
use crate::format::with::adapter::Wire;
use crate::format::{FastPath, Pack, Shape, Unpack, support};
use crate::wire::{FastWriter, Reader, Writer};

impl<B: BufMut> Writer<'_, B> {
    /// Writes one entry of a hand-written map, after its [count](Self::write_collection_header).
    ///
    /// An entry is no tuple: C# reorders the fields of `(u16, u32)`, but never a key and its value.
    ///
    /// ```
    /// let mut bytes = Vec::new();
    /// let mut writer = spanpack::Writer::new(&mut bytes);
    /// writer.write_collection_header(1)?;
    /// writer.write_entry(&1u16, &500u32)?;
    /// writer.finish()?;
    /// let map: std::collections::BTreeMap<u16, u32> = spanpack::deserialize(&bytes)?;
    /// assert_eq!(map[&1], 500);
    /// # Ok::<(), spanpack::Error>(())
    /// ```
    pub fn write_entry<K: Pack + ?Sized, V: Pack + ?Sized>(
        &mut self,
        key: &K,
        value: &V,
    ) -> Result<()> {
        self.write(&Pair(key, value))
    }
}

impl<'de> Reader<'de> {
    /// Reads one entry of a hand-written map, after its [count](Self::read_collection_header).
    ///
    /// ```
    /// let mut reader = spanpack::Reader::new(&[1, 0, 0, 0, 7, 0, 9, 0]);
    /// assert_eq!(reader.read_collection_header()?, 1);
    /// assert_eq!(reader.read_entry::<u8, u16>()?, (7, 9));
    /// # Ok::<(), spanpack::Error>(())
    /// ```
    pub fn read_entry<K: Unpack<'de>, V: Unpack<'de>>(&mut self) -> Result<(K, V)> {
        self.read().map(|Pair(key, value)| (key, value))
    }
}

/// The fast path of a map with keys and values of these shapes.
pub(crate) const fn fast_path(key: Shape, value: Shape) -> FastPath {
    if key.is_circular() || value.is_circular() {
        FastPath::NONE
    } else {
        FastPath::of_list(Layout::sequential([key, value]).shape)
    }
}

/// Entries whose keys are written and read as `WK`, and whose values as `WV`.
pub(crate) struct Pairs<WK, WV>(PhantomData<(WK, WV)>);

impl<WK: Pack, WV: Pack> Pairs<WK, WV> {
    #[inline(always)]
    fn view<'m, K, V>((key, value): (&'m K, &'m V)) -> Pair<ByRef<'m, WK>, ByRef<'m, WV>>
    where
        WK: Wire<K>,
        WV: Wire<V>,
    {
        Pair(ByRef(WK::wrap_ref(key)), ByRef(WV::wrap_ref(value)))
    }

    #[inline]
    pub(crate) fn pack<'m, K: 'm, V: 'm, B: BufMut>(
        entries: impl Iterator<Item = (&'m K, &'m V)>,
        writer: &mut Writer<'_, B>,
    ) -> Result<()>
    where
        WK: Wire<K> + 'm,
        WV: Wire<V> + 'm,
    {
        writer.write_iter(entries.map(Self::view))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pack_fast<'m, K: 'm, V: 'm, I: ExactSizeIterator<Item = (&'m K, &'m V)>>(
        entries: impl Fn() -> I,
        out: &mut FastWriter<'_>,
    ) -> Option<()>
    where
        WK: Wire<K> + 'm,
        WV: Wire<V> + 'm,
    {
        out.put_collection(size_of::<(K, V)>(), move || entries().map(Self::view))
    }

    pub(crate) fn packed_size<'m, K: 'm, V: 'm>(
        mut entries: impl ExactSizeIterator<Item = (&'m K, &'m V)>,
        levels: usize,
    ) -> Option<usize>
    where
        WK: Wire<K>,
        WV: Wire<V>,
    {
        if let Some(size) =
            <Pair<WK, WV> as Pack>::FAST.size_within(levels).filter(|&size| size > 0)
        {
            return size.checked_mul(entries.len())?.checked_add(4);
        }
        entries.try_fold(4usize, |size, entry| {
            Some(size.wrapping_add(Self::view(entry).packed_size(levels)?))
        })
    }
}

impl<'de, K, V, WK, WV, C> Entries<'de, C> for Pairs<WK, WV>
where
    WK: Unpack<'de> + Wire<K>,
    WV: Unpack<'de> + Wire<V>,
    C: Map<K, V, Entry = (K, V)>,
{
    type Wire = Pair<WK, WV>;

    const REFUSES_DUPLICATES: bool = true;
    const CAN_MERGE: bool = true;

    fn to_wire((key, value): (K, V)) -> Self::Wire {
        Pair(WK::wrap(key), WV::wrap(value))
    }

    #[inline(always)]
    fn from_wire(Pair(key, value): Self::Wire) -> (K, V) {
        (key.peel(), value.peel())
    }

    #[inline(never)]
    fn merge(reader: &mut Reader<'de>, count: usize, map: &mut C) -> Result<()> {
        let mut merge = Merge { reused: ReusedEntries::default(), arrivals: Vec::new() };
        let read = (0..count).try_for_each(|index| {
            merge.read_entry::<WK, WV>(reader, index, map).map_err(|error| error.in_element(index))
        });
        // A duplicate key comes earlier in the data than whatever stopped the read, so it is
        // reported first, as a fresh decode would do.
        merge.settle(map).and(read)
    }
}

/// An in-place decode of a map. The values of keys that stay are decoded where they lie, and new
/// entries wait until the end, so that the old ones keep their addresses.
struct Merge<K, V> {
    reused: ReusedEntries,
    arrivals: Vec<((K, V), Entry)>,
}

impl<K, V> Merge<K, V> {
    fn read_entry<'de, WK: Unpack<'de> + Wire<K>, WV: Unpack<'de> + Wire<V>>(
        &mut self,
        reader: &mut Reader<'de>,
        index: usize,
        map: &mut impl Map<K, V>,
    ) -> Result<()> {
        let layout = const { Layout::sequential([WK::SHAPE, WV::SHAPE]) };
        let entry = Entry { start: reader.position(), index };
        let skip_to = |reader: &mut Reader<'de>, offset| match layout.shape.is_unmanaged() {
            true => support::skip_padding(reader, entry.start, offset),
            false => Ok(()),
        };
        // Reused values are tracked by address, which cannot tell zero-sized values apart.
        let keys_stay = WK::EQUAL_IS_IDENTICAL && size_of::<V>() > 0;
        let (mut staying, lent) = (None, &mut *map);
        let new_key = WK::unpack_if_new(reader, |key| {
            let map = lent;
            staying = if keys_stay { map.get_mut(key.peel_ref()) } else { None };
            staying.is_some()
        })?;
        skip_to(reader, layout.offsets[1])?;
        if let Some(value) = staying {
            reader.read_outlined_in_place(WV::wrap_mut(value))?;
            self.reused.note(value, entry);
        } else if let Some(key) = new_key.map(WK::peel) {
            let value = match (!keys_stay).then(|| map.remove(&key)).flatten() {
                Some(mut value) => {
                    reader.read_outlined_in_place(WV::wrap_mut(&mut value)).map(|()| value)?
                }
                None => reader.read_outlined::<WV>()?.peel(),
            };
            self.arrivals.push(((key, value), entry));
        }
        skip_to(reader, layout.size())
    }

    /// Drops the stale entries and adds the new ones. It fails at the first duplicate in the data.
    fn settle(self, map: &mut impl Map<K, V>) -> Result<()> {
        let mut duplicate = self.reused.drop_the_rest(map.len(), |keep| map.retain(keep));
        for (pair, entry) in self.arrivals {
            if !map.insert_new(pair) {
                duplicate = duplicate.into_iter().chain([entry]).min();
                break;
            }
        }
        duplicate.map_or(Ok(()), |entry| Err(duplicate_key(entry.start, entry.index)))
    }
}

/// Implements the traits for a map that is a `Table`, and lets `Map<FK, FV>` act as a formatter of
/// its keys and values. For a hash map, the brackets name two type parameters: the hasher of the
/// map, and the hasher of the formatter.
macro_rules! impl_map {
    ($map:ident, [], remove: $remove:ident) => {
        $crate::format::keyed::map::impl_map!(@bounded $map, [], [Ord], $remove);
    };
    ($map:ident, [$hasher:ident, $any:ident], remove: $remove:ident) => {
        $crate::format::keyed::map::impl_map!(@bounded $map, [$hasher, $any], [Eq + ::core::hash::Hash], $remove);
    };
    (@pack $pairs:ty, [$($parameter:tt)+], $map:ident) => {
        #[inline]
        fn pack<B: ::bytes::BufMut>($($parameter)+, writer: &mut $crate::Writer<'_, B>) -> $crate::Result<()> {
            <$pairs>::pack($map.iter(), writer)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn pack_fast($($parameter)+, out: &mut $crate::wire::FastWriter<'_>) -> Option<()> {
            <$pairs>::pack_fast(move || $map.iter(), out)
        }

        fn packed_size($($parameter)+, levels: usize) -> Option<usize> {
            <$pairs>::packed_size($map.iter(), levels)
        }
    };
    (@bounded $map:ident, [$($hasher:ident, $any:ident)?], [$($bounds:tt)+], $remove:ident) => {
        const _: () = {
            use $crate::format::keyed::map::{Pairs, fast_path, impl_map};
            use $crate::format::keyed::read::unpack_entries;
            use $crate::format::with::adapter::With;
            use $crate::format::with::{PackWith, UnpackWith};
            use $crate::format::{FastPath, Pack, Shape, Unpack};

            impl<K: $($bounds)+, V, $($hasher: ::core::hash::BuildHasher + Default)?> $crate::format::keyed::Map<K, V> for $map<K, V, $($hasher)?> {
                #[inline]
                fn get_mut(&mut self, key: &K) -> Option<&mut V> {
                    self.get_mut(key)
                }

                fn remove(&mut self, key: &K) -> Option<V> {
                    self.$remove(key)
                }

                fn retain(&mut self, mut keep: impl FnMut(&V) -> bool) {
                    self.retain(|_, value| keep(value));
                }
            }

            impl<K: Pack, V: Pack, $($hasher)?> Pack for $map<K, V, $($hasher)?> {
                const SHAPE: Shape = Shape::COLLECTION;
                const FAST: FastPath = fast_path(K::SHAPE, V::SHAPE);

                impl_map!(@pack Pairs<K, V>, [&self], self);
            }

            impl<FK: PackWith<K>, FV: PackWith<V>, K, V, $($hasher, $any)?> PackWith<$map<K, V, $($hasher)?>> for $map<FK, FV, $($any)?> {
                const SHAPE: Shape = Shape::COLLECTION;
                const FAST: FastPath = fast_path(FK::SHAPE, FV::SHAPE);

                impl_map!(@pack Pairs<With<FK, K>, With<FV, V>>, [map: &$map<K, V, $($hasher)?>], map);
            }

            impl<'de, K: Unpack<'de> + $($bounds)+, V: Unpack<'de>, $($hasher: ::core::hash::BuildHasher + Default)?> Unpack<'de> for $map<K, V, $($hasher)?> {
                const SHAPE: Shape = Shape::COLLECTION;
                const FAST: FastPath = fast_path(K::SHAPE, V::SHAPE);

                unpack_entries!(Pairs<K, V>, Self, [&mut self], self);
            }

            impl<'de, FK: UnpackWith<'de, K>, FV: UnpackWith<'de, V>, K: $($bounds)+, V, $($hasher: ::core::hash::BuildHasher + Default, $any)?>
                UnpackWith<'de, $map<K, V, $($hasher)?>> for $map<FK, FV, $($any)?>
            {
                const SHAPE: Shape = Shape::COLLECTION;
                const FAST: FastPath = fast_path(FK::SHAPE, FV::SHAPE);

                unpack_entries!(Pairs<With<FK, K>, With<FV, V>>, $map<K, V, $($hasher)?>, [map: &mut $map<K, V, $($hasher)?>], map);
            }
        };
    };
}
pub(crate) use impl_map;
