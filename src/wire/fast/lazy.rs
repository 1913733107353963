//! The place of a reader or a writer that is seldom made.

use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut};

/// An `Option` that takes only one test to drop while it is empty. A plain one costs a call.
pub(crate) struct Lazy<T>(ManuallyDrop<Option<T>>);

impl<T> Lazy<T> {
    #[inline(always)]
    pub(crate) const fn new() -> Self {
        Self(ManuallyDrop::new(None))
    }
}

impl<T> Deref for Lazy<T> {
    type Target = Option<T>;

    #[inline(always)]
    fn deref(&self) -> &Option<T> {
        &self.0
    }
}

impl<T> DerefMut for Lazy<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Option<T> {
        &mut self.0
    }
}

impl<T> Drop for Lazy<T> {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn empty<T>(place: &mut Option<T>) {
            *place = None;
        }
        if self.is_some() {
            empty(self);
        }
    }
}
