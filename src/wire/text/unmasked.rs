//! What stands in for `masked` where it cannot run, and where a sanitizer must see every access.

use core::convert::Infallible;
use core::mem::MaybeUninit;

#[inline]
pub(crate) fn detect() {}

#[derive(Clone, Copy)]
pub(crate) struct Short(Infallible);

impl Short {
    #[inline(always)]
    pub(crate) fn new(_bytes: &[u8]) -> Option<Self> {
        None
    }

    pub(crate) fn is_ascii(self) -> bool {
        match self.0 {}
    }

    pub(crate) fn copy_testing_ascii(self, _room: &mut [MaybeUninit<u8>]) -> bool {
        match self.0 {}
    }
}

#[inline(always)]
pub(super) fn utf16_len(_utf8: &[u8]) -> Option<usize> {
    None
}
