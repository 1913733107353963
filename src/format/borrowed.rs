//! `&[T]` and `&T`, which point into the input where they can, and else into an arena.

use super::list::cost;
use super::{FastPath, Shape, Unpack};
use crate::buffer::Region;
use crate::error::error;
use crate::limits::stack;
use crate::wire::vec_builder::{ArenaList, Fill};
use crate::wire::{FastReader, PodWitness, Reader};
use crate::{Error, Result};

/// A witness that any bytes of the input are `T`s where they lie, so that no arena is needed.
const fn as_bytes<'de, T: Unpack<'de>>() -> Option<PodWitness<T>> {
    if align_of::<T>() == 1 { T::POD } else { None }
}

impl<'de> Reader<'de> {
    /// Reads `count` values of a reference that began at `start`. Those that could have been lent
    /// are charged too, so that the verdict does not depend on the input's address.
    fn refer_to<'a, T: Unpack<'de> + Copy>(&mut self, count: usize, start: usize) -> Result<&'a [T]>
    where
        'de: 'a,
    {
        let lend = |reader: &mut Self| match count {
            0 => Ok(&[][..]),
            _ => reader.lend(cost::<T>(count))?.ok_or_else(|| in_segments(start)),
        };
        if let Some(witness) = as_bytes::<T>() {
            return Ok(witness.cast(lend(self)?).unwrap_or_default());
        }
        let arena: &'a Region = self.arena.ok_or_else(|| no_arena(start))?;
        self.charge(cost::<T>(count))?;
        if let Some(witness) = T::POD {
            return witness.cast_or_copy(lend(self)?, arena).ok_or_else(|| self.out_of_memory());
        }
        let mut list = ArenaList::new(arena, count).ok_or_else(|| self.out_of_memory())?;
        let filled = if const { stack::is_large::<T>() } {
            (0..count).try_for_each(|_| {
                self.with_room_for::<T, _>(|reader| reader.read_part().map(|item| list.push(item)))
            })
        } else {
            self.append_small(count, &mut list)
        };
        filled.map_err(|error| error.in_element(list.len())).map(|()| list.into_slice())
    }
}

impl<'de: 'a, 'a, T: Unpack<'de> + Copy> Unpack<'de> for &'a [T] {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::of_list(T::SHAPE);
    const FAST_BEHIND_POINTER: FastPath = FastPath::of_list(T::SHAPE);

    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        let start = reader.position();
        let count = reader.read_count(T::SHAPE.min_size())?;
        reader.refer_to(count, start)
    }

    #[inline]
    fn when_missing() -> Option<Self> {
        Some(&[])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
        if let Some(witness) = const { as_bytes::<T>() } {
            let count = input.take_charged_count::<T>(|_| 0)?;
            return witness.cast(input.lend(cost::<T>(count))?);
        }
        let arena: &'a Region = input.arena?;
        let count = input.take_charged_count::<T>(cost::<T>)?;
        if let Some(witness) = T::POD {
            return witness.cast_or_copy(input.lend(cost::<T>(count))?, arena);
        }
        if count == 0 {
            return Some(&[]);
        }
        input.inside::<T, _>(
            #[inline(always)]
            move |input| {
                input.fill(ArenaList::new(arena, count)?, count).map(ArenaList::into_slice)
            },
        )
    }
}

impl<'de: 'a, 'a, T: Unpack<'de> + Copy> Unpack<'de> for &'a T {
    const SHAPE: Shape = T::SHAPE;
    const FAST: FastPath = T::FAST_BEHIND_POINTER;

    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        let start = reader.position();
        if T::POD.is_some() {
            return reader.refer_to(1, start).map(|one| &one[0]);
        }
        let arena: &'a Region = reader.arena.ok_or_else(|| no_arena(start))?;
        reader.charge(size_of::<T>())?;
        reader.with_room_for::<T, _>(|reader| {
            store(reader.read_part()?, arena).ok_or_else(|| reader.out_of_memory())
        })
    }

    #[inline]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
        if let Some(witness) = const { as_bytes::<T>() } {
            return witness.cast(input.lend(size_of::<T>())?)?.first();
        }
        let arena: &'a Region = input.arena?;
        input.charge(size_of::<T>())?;
        if let Some(witness) = T::POD {
            return witness.cast_or_copy(input.lend(size_of::<T>())?, arena)?.first();
        }
        input.behind_pointer::<T, _>(
            #[inline(always)]
            move |input| {
                // The room comes first, since a value that has been read may not be given up.
                let room = arena.allocate(1)?.first_mut()?;
                Some(&*room.write(T::unpack_fast(input)?))
            },
        )
    }
}

fn store<T: Copy>(value: T, arena: &Region) -> Option<&T> {
    Some(arena.allocate(1)?.first_mut()?.write(value))
}

#[cold]
fn no_arena(start: usize) -> Error {
    let error = error!(
        CannotBorrow,
        "a `&[T]` or a `&T` needs an arena; decode with `Arena::deserialize` or `recv_ref`, or use a `Vec` or a `Box`"
    );
    error.at(start as u64)
}

#[cold]
pub(super) fn in_segments(start: usize) -> Error {
    cannot_borrow("input in segments", start)
}

#[cold]
pub(super) fn cannot_borrow(what: &str, start: usize) -> Error {
    let error = error!(
        CannotBorrow,
        "a reference cannot point into {what}; an `Arena`, or a `Cow` with `#[pack(borrow)]`, copies when it must"
    );
    error.at(start as u64)
}
