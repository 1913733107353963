//! Values whose bytes in memory are their bytes on the wire.

#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::slice;

use bytemuck::Pod;

use super::text::scan;
use super::{Reader, fresh};
use crate::Result;

/// A witness that `T` is `Pod`, which generic code can act on without that bound.
///
/// Only [`Image::POD`] and `array` make one, so no safe code can claim it falsely.
pub struct Image<T: ?Sized>(PhantomData<fn(&T) -> *mut T>);

impl<T: ?Sized> Clone for Image<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Image<T> {}

impl<T: Pod> Image<T> {
    /// The witness of a `Pod` type, unless it is empty: C# gives even that a byte.
    pub const POD: Option<Self> = if size_of::<T>() == 0 { None } else { Some(Self(PhantomData)) };
}

impl<T> Image<T> {
    /// An array of `Pod` is `Pod`.
    pub(crate) const fn array<const N: usize>(element: Option<Self>) -> Option<Image<[T; N]>> {
        if element.is_some() && N > 0 { Some(Image(PhantomData)) } else { None }
    }

    #[inline(always)]
    pub(crate) fn bytes_of(self, values: &[T]) -> &[u8] {
        // SAFETY: `Pod` values have no padding and no interior mutability.
        unsafe { slice::from_raw_parts(values.as_ptr().cast(), size_of_val(values)) }
    }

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

    /// The whole values in `bytes`, where they lie, if they are aligned.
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

    /// The spare capacity of `list`, as bytes.
    #[inline(always)]
    fn spare_bytes(list: &mut Vec<T>) -> &mut [MaybeUninit<u8>] {
        let spare = list.spare_capacity_mut();
        // SAFETY: the same memory, which needs no alignment or initialisation in either view.
        unsafe { slice::from_raw_parts_mut(spare.as_mut_ptr().cast(), size_of_val(spare)) }
    }

    /// Replaces the contents of `list` with the `count` values in a few `bytes`.
    #[inline(always)]
    pub(crate) fn assign(self, list: &mut Vec<T>, count: usize, bytes: &[u8]) -> Option<()> {
        list.clear();
        if list.capacity() < count {
            *list = fresh::with_capacity(count)?;
        }
        let len = count * size_of::<T>();
        scan::copy(&bytes[..len], &mut Self::spare_bytes(list)[..len]);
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
        if list.capacity() < count {
            // Growing would copy the old contents.
            *list = Vec::new();
            reader.reserve(list, count)?;
        }
        let mut room = &mut Self::spare_bytes(list)[..count * size_of::<T>()];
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
