//! What stands in for `masked` where it cannot run, and where a sanitizer must see every access.

use core::mem::MaybeUninit;

#[inline(always)]
pub(crate) fn detect() {}

#[inline(always)]
pub(crate) fn word_lengths() -> usize {
    super::scan::FOUR_WORD_LENGTHS
}

#[derive(Clone, Copy)]
pub(crate) struct Masks;

impl Masks {
    pub(crate) const OFF: Self = Self;

    #[inline(always)]
    pub(crate) fn current() -> Self {
        Self
    }

    #[inline(always)]
    pub(crate) fn over(self, _bytes: &[u8]) -> Option<Masked> {
        None
    }
}

/// There are no masks to turn on here.
pub fn use_masks(_wanted: bool) -> bool {
    false
}

/// There are no masks here.
pub fn uses_masks() -> bool {
    false
}

#[derive(Clone, Copy)]
pub(crate) enum Masked {}

impl Masked {
    pub(crate) fn is_ascii(self) -> bool {
        match self {}
    }

    pub(crate) fn copy_testing_ascii(self, _room: &mut [MaybeUninit<u8>]) -> bool {
        match self {}
    }

    pub(crate) fn copy_counting(self, _room: &mut [MaybeUninit<u8>]) -> usize {
        match self {}
    }
}
