//! Values whose bytes in memory are their bytes on the wire.

#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::slice;

use bytemuck::{NoUninit, Pod};

use super::text::scan;
use super::{Reader, vec_builder};
use crate::Result;
use crate::buffer::Region;

/// A witness that all of a `T`'s bytes are initialised, so that they can be copied to the wire.
///
/// A `bool` could state the same, but any safe code could set it wrongly. This witness can only be
/// made for a `NoUninit` type or an array of one, so unsafe code can rely on it.
pub struct BytesWitness<T: ?Sized>(PhantomData<fn(&T) -> *mut T>);

/// A witness that `T` is `Pod`, so that any bytes from the wire can be copied over one.
pub struct PodWitness<T: ?Sized>(PhantomData<fn(&T) -> *mut T>);

macro_rules! witnesses {
    ($($witness:ident: $bound:ident),*) => {$(
        impl<T: ?Sized> Clone for $witness<T> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<T: ?Sized> Copy for $witness<T> {}

        impl<T: $bound> $witness<T> {
            /// The witness, or `None` for a zero-sized type, which C# writes as one byte.
            pub const NEW: Option<Self> = if size_of::<T>() == 0 { None } else { Some(Self(PhantomData)) };
        }

        impl<T> $witness<T> {
            /// What holds for an element holds for an array of them.
            pub(crate) const fn array<const N: usize>(element: Option<Self>) -> Option<$witness<[T; N]>> {
                if element.is_some() && N > 0 { Some($witness(PhantomData)) } else { None }
            }
        }
    )*};
}

witnesses!(BytesWitness: NoUninit, PodWitness: Pod);

impl<T> BytesWitness<T> {
    #[inline(always)]
    pub(crate) fn bytes_of(self, values: &[T]) -> &[u8] {
        // SAFETY: `NoUninit` values have no padding and no interior mutability.
        unsafe { slice::from_raw_parts(values.as_ptr().cast(), size_of_val(values)) }
    }
}

impl<T> PodWitness<T> {
    #[inline(always)]
    pub(crate) fn bytes_of_mut(self, values: &mut [T]) -> &mut [u8] {
        // SAFETY: `Pod` values have no padding, and any bytes are a valid one.
        unsafe { slice::from_raw_parts_mut(values.as_mut_ptr().cast(), size_of_val(values)) }
    }

    /// The value at the front of `bytes`, at any alignment.
    #[inline(always)]
    pub(crate) fn read(self, bytes: &[u8]) -> Option<T> {
        // SAFETY: there are enough bytes, and any bytes are a valid `Pod` value.
        (bytes.len() >= size_of::<T>())
            .then(|| unsafe { bytes.as_ptr().cast::<T>().read_unaligned() })
    }

    /// Like `read`, but a small value is loaded even if it may not be used. The optimiser would
    /// otherwise put the load behind a branch.
    #[inline(always)]
    pub(crate) fn read_eagerly(self, bytes: &[u8]) -> Option<T> {
        #[repr(C, packed)]
        struct Unaligned<T>(T);

        if const { size_of::<T>() > 8 } {
            return self.read(bytes);
        }
        // SAFETY: as in `read`.
        (bytes.len() >= size_of::<T>())
            .then(|| unsafe { bytes.as_ptr().cast::<Unaligned<T>>().read_volatile().0 })
    }

    /// Views the whole values in `bytes` as a slice, with no copy. Returns `None` if the bytes are
    /// not aligned for `T`.
    #[inline]
    pub(crate) fn cast(self, bytes: &[u8]) -> Option<&[T]> {
        if bytes.is_empty() {
            return Some(&[]);
        }
        let start = bytes.as_ptr().cast::<T>();
        // SAFETY: they are aligned and within `bytes`, and any bytes are valid `Pod` values.
        start
            .is_aligned()
            .then(|| unsafe { slice::from_raw_parts(start, bytes.len() / size_of::<T>()) })
    }

    /// Like `cast`, but copies the values to `arena` if they are not aligned. Returns `None` if
    /// there is no memory for that.
    #[inline(always)]
    pub(crate) fn cast_or_copy<'a>(self, bytes: &'a [u8], arena: &'a Region) -> Option<&'a [T]> {
        let (lent, count) = (bytes.as_ptr().cast::<T>(), bytes.len() / size_of::<T>());
        let mut copy = lent;
        // A short list is copied in any case, which costs less than a branch that is guessed badly.
        if bytes.len() <= scan::SHORT || !lent.is_aligned() {
            let room = Self::as_room(arena.allocate(count)?);
            scan::copy(&bytes[..room.len()], room);
            copy = room.as_ptr().cast();
        }
        // SAFETY: the one that is chosen is aligned and has that many values, for which any bytes
        // are valid.
        Some(unsafe { slice::from_raw_parts(if lent.is_aligned() { lent } else { copy }, count) })
    }

    #[inline(always)]
    fn as_room(slots: &mut [MaybeUninit<T>]) -> &mut [MaybeUninit<u8>] {
        // SAFETY: the same memory, which needs no alignment or initialisation in either view.
        unsafe { slice::from_raw_parts_mut(slots.as_mut_ptr().cast(), size_of_val(slots)) }
    }

    /// Copies the whole values in `bytes` to a new list. It is tuned for short input.
    #[inline(always)]
    pub(crate) fn to_vec(self, bytes: &[u8]) -> Option<Vec<T>> {
        let mut list = Vec::new();
        self.assign(&mut list, bytes.len() / size_of::<T>(), bytes).map(|()| list)
    }

    /// Replaces the contents of `list` with the first `count` values in `bytes`. It is tuned for
    /// short input, and returns `None` if the allocation fails.
    #[inline(always)]
    pub(crate) fn assign(self, list: &mut Vec<T>, count: usize, bytes: &[u8]) -> Option<()> {
        list.clear();
        vec_builder::reserve_exact(list, count)?;
        let len = count * size_of::<T>();
        scan::copy(&bytes[..len], &mut Self::as_room(list.spare_capacity_mut())[..len]);
        // SAFETY: that many values were just initialised, and any bytes are valid ones.
        unsafe { list.set_len(count) };
        Some(())
    }

    /// Replaces the contents of `list` with `count` values, in one copy for each segment.
    pub(crate) fn read_list(
        self,
        reader: &mut Reader<'_>,
        count: usize,
        list: &mut Vec<T>,
    ) -> Result<()> {
        list.clear();
        reader.reserve(list, count)?;
        let mut room = &mut Self::as_room(list.spare_capacity_mut())[..count * size_of::<T>()];
        reader.each_part(room.len(), &mut |part| {
            let (now, later) = core::mem::take(&mut room).split_at_mut(part.len());
            scan::copy(part, now);
            room = later;
        })?;
        assert!(room.is_empty(), "the parts add up to the length");
        // SAFETY: all the room of `count` values was initialised, and any bytes are valid ones.
        unsafe { list.set_len(count) };
        Ok(())
    }
}
