//! Gives a large array its type where it lies on the heap, so that it never crosses the stack.

#![allow(unsafe_code)]

use alloc::boxed::Box;
use alloc::vec::Vec;

/// The one element of `list`, in the same allocation.
pub(crate) fn into_only<T>(list: Vec<T>) -> Option<Box<T>> {
    let one: Box<[T; 1]> = list.into_boxed_slice().try_into().ok()?;
    // SAFETY: an array of one element has that element's layout.
    Some(unsafe { Box::from_raw(Box::into_raw(one).cast()) })
}

/// The reverse of `Vec::into_flattened`. It drops the elements that make no whole array.
pub(crate) fn into_arrays<T, const N: usize>(mut flat: Vec<T>) -> Vec<[T; N]> {
    assert!(size_of::<[T; N]>() > 0, "arrays of no size are not flattened");
    flat.truncate(flat.len() / N * N);
    if flat.capacity() % N != 0 {
        flat = flat.into_boxed_slice().into_vec();
    }
    let mut flat = core::mem::ManuallyDrop::new(flat);
    // SAFETY: the length and the capacity are whole numbers of arrays, which have the alignment of
    // their elements and no padding, so the allocation has the same layout.
    unsafe { Vec::from_raw_parts(flat.as_mut_ptr().cast(), flat.len() / N, flat.capacity() / N) }
}
