//! Ways to allocate and fill a list, in a `Vec` or an arena, with less overhead than the standard
//! calls have.

#![allow(unsafe_code)]

use alloc::alloc::{Layout, alloc};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::MaybeUninit;

use crate::buffer::Region;

/// Like `Vec::with_capacity`, but inlined, and it returns `None` rather than panic or abort.
#[inline(always)]
pub(crate) fn with_capacity<T>(capacity: usize) -> Option<Vec<T>> {
    let layout = Layout::array::<T>(capacity).ok()?;
    if layout.size() == 0 {
        return Some(Vec::new());
    }
    // SAFETY: the layout's size is not zero.
    let start = unsafe { alloc(layout) };
    if start.is_null() {
        return super::give_up();
    }
    // SAFETY: the global allocator gave it, with the layout of `capacity` elements.
    Some(unsafe { Vec::from_raw_parts(start.cast(), 0, capacity) })
}

/// `to_vec`, with no call for the copy of a short slice.
#[inline(always)]
pub(crate) fn copy_of(bytes: &[u8]) -> Vec<u8> {
    /// A box comes back from a call in registers, where a `Vec` would not.
    #[inline(never)]
    fn boxed(bytes: &[u8]) -> Box<[u8]> {
        let Some(mut copy) = with_capacity(bytes.len()) else { return bytes.into() };
        super::text::scan::copy(bytes, copy.spare_capacity_mut());
        // SAFETY: that many bytes were just initialised.
        unsafe { copy.set_len(bytes.len()) };
        copy.into_boxed_slice()
    }
    boxed(bytes).into_vec()
}

/// `Vec::try_reserve_exact`, which does not copy the old allocation of an empty list.
#[inline(always)]
pub(crate) fn reserve_exact<T>(list: &mut Vec<T>, more: usize) -> Option<()> {
    if list.capacity() - list.len() >= more {
        return Some(());
    }
    if !list.is_empty() {
        return list.try_reserve_exact(more).ok();
    }
    *list = Vec::new();
    with_capacity(more).map(|larger| *list = larger)
}

/// A list that is filled within the capacity that it has.
pub(crate) trait Fill<T> {
    fn len(&self) -> usize;

    /// Appends items from `next` until the list is `len` long. Returns `None` if it lacks the
    /// capacity, or as soon as `next` returns `None`.
    ///
    /// It avoids `Vec::push`, which can unwind and so would build each item on the stack and then
    /// copy it. The wide loads of that copy stall on the narrow stores before them.
    fn fill(&mut self, len: usize, next: impl FnMut() -> Option<T>) -> Option<()>;

    fn push(&mut self, item: T);
}

/// A guard that sets the length of a list that is being filled, even if the filling panics.
struct Filled<'a, T> {
    list: &'a mut Vec<T>,
    len: usize,
}

impl<T> Drop for Filled<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: `fill` counts only the slots that it has initialised.
        unsafe { self.list.set_len(self.len) };
    }
}

impl<T> Fill<T> for Vec<T> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn fill(&mut self, len: usize, mut next: impl FnMut() -> Option<T>) -> Option<()> {
        if len > self.capacity() {
            return None;
        }
        let start = self.as_mut_ptr();
        let mut filled = Filled { len: self.len(), list: self };
        while filled.len < len {
            // SAFETY: the slot is the first after the elements, and lies within the capacity.
            unsafe { start.add(filled.len).write(next()?) };
            filled.len += 1;
        }
        Some(())
    }

    #[inline(always)]
    fn push(&mut self, item: T) {
        self.push(item);
    }
}

/// A list that is being built in an arena. Invariant: the first `len` slots are initialised.
pub(crate) struct ArenaList<'a, T> {
    slots: &'a mut [MaybeUninit<T>],
    len: usize,
}

impl<'a, T: Copy> ArenaList<'a, T> {
    #[inline(always)]
    pub(crate) fn new(arena: &'a Region, capacity: usize) -> Option<Self> {
        Some(Self { slots: arena.allocate(capacity)?, len: 0 })
    }

    #[inline(always)]
    pub(crate) fn into_slice(self) -> &'a [T] {
        // SAFETY: that many slots are initialised.
        unsafe { core::slice::from_raw_parts(self.slots.as_ptr().cast(), self.len) }
    }
}

impl<T: Copy> Fill<T> for ArenaList<'_, T> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    fn fill(&mut self, len: usize, mut next: impl FnMut() -> Option<T>) -> Option<()> {
        for slot in self.slots.get_mut(self.len..len)? {
            slot.write(next()?);
            self.len += 1;
        }
        Some(())
    }

    #[inline(always)]
    fn push(&mut self, item: T) {
        self.slots[self.len].write(item);
        self.len += 1;
    }
}
