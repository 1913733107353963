//! Building a `Vec` with less ceremony than the standard calls have.

#![allow(unsafe_code)]

use alloc::alloc::{Layout, alloc};
use alloc::vec::Vec;

/// `Vec::with_capacity`, inline, and `None` where that would abort.
#[inline(always)]
pub(crate) fn with_capacity<T>(capacity: usize) -> Option<Vec<T>> {
    let layout = Layout::array::<T>(capacity).ok()?;
    if layout.size() == 0 {
        return Some(Vec::new());
    }
    // SAFETY: the layout's size is not zero.
    let start = unsafe { alloc(layout) };
    // SAFETY: the global allocator gave it, with the layout of `capacity` elements.
    (!start.is_null()).then(|| unsafe { Vec::from_raw_parts(start.cast(), 0, capacity) })
}

/// The length of a list that is being filled, which it gets also if the filling unwinds.
struct Filled<'a, T> {
    list: &'a mut Vec<T>,
    len: usize,
}

impl<T> Drop for Filled<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: `extend` counts only the slots that it has initialised.
        unsafe { self.list.set_len(self.len) };
    }
}

/// Appends `items` up to the first `None`, as far as the capacity goes.
///
/// `push` could unwind, so it would make each item on the stack and then copy it, in wide loads that
/// stall on the narrow stores before them.
#[inline(always)]
pub(crate) fn extend<T>(list: &mut Vec<T>, items: impl Iterator<Item = Option<T>>) {
    let mut filled = Filled { len: list.len(), list };
    for (slot, item) in filled.list.spare_capacity_mut().iter_mut().zip(items) {
        let Some(item) = item else { break };
        slot.write(item);
        filled.len += 1;
    }
}
