//! A set's entries, which are its elements.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::Set;
use super::read::Entries;
use super::reused::{Entry, ReusedEntries};
use crate::format::with::adapter::Wire;
use crate::{Reader, Result, Unpack};

/// Elements that are read as `W`.
pub(crate) struct Elements<W>(PhantomData<W>);

impl<'de, T, W: Unpack<'de> + Wire<T>, C: Set<T, Entry = T>> Entries<'de, C> for Elements<W> {
    type Wire = W;

    const REFUSES_DUPLICATES: bool = false;
    // Reused elements are tracked by address, which cannot tell zero-sized ones apart.
    const CAN_MERGE: bool = W::EQUAL_IS_IDENTICAL && size_of::<T>() > 0;

    fn to_wire(element: T) -> W {
        W::wrap(element)
    }

    #[inline(always)]
    fn from_wire(wire: W) -> T {
        wire.peel()
    }

    /// New elements wait until the end, so that the old ones keep their addresses.
    #[inline(never)]
    fn merge(reader: &mut Reader<'de>, count: usize, set: &mut C) -> Result<()> {
        let (mut reused, mut arrivals) = (ReusedEntries::default(), Vec::new());
        for index in 0..count {
            let is_known = |element: &W| {
                let old = set.get(element.peel_ref());
                old.inspect(|old| reused.note(*old, Entry { start: 0, index })).is_some()
            };
            arrivals.extend(
                W::unpack_if_new(reader, is_known).map_err(|error| error.in_element(index))?,
            );
        }
        reused.drop_the_rest(set.len(), |keep| set.retain(keep));
        arrivals.into_iter().for_each(|element| _ = set.insert_new(element.peel()));
        Ok(())
    }
}

/// Implements the traits for a set that is a `Table`, and lets `Set<F>` act as a formatter of its
/// elements. For a hash set, the brackets name two type parameters: the hasher of the set, and the
/// hasher of the formatter.
macro_rules! impl_set {
    ($set:ident, []) => {
        $crate::format::keyed::set::impl_set!(@bounded $set, [], [Ord]);
    };
    ($set:ident, [$hasher:ident, $any:ident]) => {
        $crate::format::keyed::set::impl_set!(@bounded $set, [$hasher, $any], [Eq + ::core::hash::Hash]);
    };
    (@bounded $set:ident, [$($hasher:ident, $any:ident)?], [$($bounds:tt)+]) => {
        const _: () = {
            use $crate::format::keyed::read::unpack_entries;
            use $crate::format::keyed::set::Elements;
            use $crate::format::with::adapter::With;
            use $crate::format::{FastPath, Shape, Unpack};

            impl<T: $($bounds)+, $($hasher: ::core::hash::BuildHasher + Default)?> $crate::format::keyed::Set<T> for $set<T, $($hasher)?> {
                #[inline]
                fn get(&self, element: &T) -> Option<&T> {
                    self.get(element)
                }

                fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
                    self.retain(keep);
                }
            }

            $crate::format::collection::pack_by_iterating!($set $(+ $hasher, $any)?);

            impl<'de, T: Unpack<'de> + $($bounds)+, $($hasher: ::core::hash::BuildHasher + Default)?> Unpack<'de> for $set<T, $($hasher)?> {
                const SHAPE: Shape = Shape::COLLECTION;
                const FAST: FastPath = FastPath::of_list(T::SHAPE);

                unpack_entries!(Elements<T>, Self, [&mut self], self);
            }

            impl<'de, F: $crate::with::UnpackWith<'de, T>, T: $($bounds)+, $($hasher: ::core::hash::BuildHasher + Default, $any)?>
                $crate::with::UnpackWith<'de, $set<T, $($hasher)?>> for $set<F, $($any)?>
            {
                const SHAPE: Shape = Shape::COLLECTION;
                const FAST: FastPath = FastPath::of_list(F::SHAPE);

                unpack_entries!(Elements<With<F, T>>, $set<T, $($hasher)?>, [set: &mut $set<T, $($hasher)?>], set);
            }
        };
    };
}
pub(crate) use impl_set;
