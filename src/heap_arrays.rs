//! Converts heap allocations to array and box types in place, so that a large array is never copied
//! through the stack.

#![allow(unsafe_code)]

use alloc::boxed::Box;
use alloc::vec::Vec;

/// Turns a list of exactly one element into a box of that element, without moving it through the
/// stack. Returns `None` for any other length.
pub(crate) fn into_only<T>(list: Vec<T>) -> Option<Box<T>> {
    let one: Box<[T; 1]> = list.into_boxed_slice().try_into().ok()?;
    // SAFETY: an array of one element has that element's layout.
    Some(unsafe { Box::from_raw(Box::into_raw(one).cast()) })
}

/// The reverse of `Vec::into_flattened`. Trailing elements that do not fill an array are dropped.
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
