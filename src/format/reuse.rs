//! Helpers that let collections and strings reuse their allocations in an in-place decode.

use alloc::string::String;
use alloc::vec::Vec;

use bytes::BytesMut;

use crate::{Reader, Result, Unpack};

/// Implements `unpack` and `when_missing` for a collection, by starting from its default value and
/// decoding in place.
///
/// With `fast`, it implements `unpack_fast` in the same way.
macro_rules! unpack_over_default {
    ($de:lifetime, fast) => {
        $crate::format::reuse::unpack_over_default!($de);

        #[inline]
        fn unpack_fast(input: &mut $crate::wire::FastReader<'_, $de>) -> Option<Self> {
            let mut value = Self::default();
            value.unpack_fast_in_place(input).map(|()| value)
        }
    };
    ($de:lifetime) => {
        fn unpack(reader: &mut $crate::Reader<$de>) -> $crate::Result<Self> {
            let mut value = Self::default();
            value.unpack_in_place(reader).map(|()| value)
        }

        fn when_missing() -> Option<Self> {
            Some(Self::default())
        }
    };
}
pub(crate) use unpack_over_default;

/// A container with one allocation, which an in-place decode may keep.
pub(crate) trait Allocation: Default {
    fn allocated_bytes(&self) -> usize;
}

impl<T> Allocation for Vec<T> {
    #[inline(always)]
    fn allocated_bytes(&self) -> usize {
        self.capacity() * size_of::<T>()
    }
}

impl Allocation for String {
    #[inline(always)]
    fn allocated_bytes(&self) -> usize {
        self.capacity()
    }
}

impl Allocation for BytesMut {
    fn allocated_bytes(&self) -> usize {
        self.capacity()
    }
}

/// The largest capacity at which the thread's scratch string is kept for the next `with_text`.
#[cfg(feature = "std")]
const LONGEST_SCRATCH_TEXT: usize = 256;

#[cfg(feature = "std")]
std::thread_local!(static SCRATCH_TEXT: core::cell::Cell<String> = const { core::cell::Cell::new(String::new()) });

impl<'de> Reader<'de> {
    /// Counts the allocation of `old` as kept, or frees it if too much has been kept already.
    #[inline]
    pub(crate) fn keep_or_free(&mut self, old: &mut impl Allocation) {
        if !self.budget.may_keep(old.allocated_bytes()) {
            *old = Default::default();
        }
    }

    /// Reads an element, in place over `old` if there is one. `index` is for the path of an error.
    #[inline]
    pub(crate) fn read_reusing<T: Unpack<'de>>(
        &mut self,
        old: Option<T>,
        index: usize,
    ) -> Result<T> {
        let element = match old {
            Some(mut element) => self.read_outlined_in_place(&mut element).map(|()| element),
            None => self.read(),
        };
        element.map_err(|error| error.in_element(index))
    }

    /// Reads the next string and lends it to `look`. With `std`, the text goes into a thread-local
    /// scratch string, so a short one usually needs no allocation.
    pub(crate) fn with_text<T>(&mut self, look: impl FnOnce(&String) -> T) -> Result<T> {
        let form = self.read_text_header()?;
        // The thread's string is gone only while the thread exits.
        #[cfg(feature = "std")]
        let mut text = SCRATCH_TEXT.try_with(core::cell::Cell::take).unwrap_or_default();
        #[cfg(not(feature = "std"))]
        let mut text = String::new();
        let seen = self.read_text_body(form, &mut text).map(|()| look(&text));
        #[cfg(feature = "std")]
        if text.capacity() <= LONGEST_SCRATCH_TEXT {
            let _ = SCRATCH_TEXT.try_with(|scratch| scratch.set(text));
        }
        seen
    }
}
