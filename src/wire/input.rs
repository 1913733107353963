//! The flat path's view of the input: contiguous bytes, read from the front.

#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::ptr::NonNull;

use super::FLAT_LIMIT;

/// Bytes that have not been read yet, and the memory that may still be allocated.
///
/// Invariant: `rest` only shrinks, and if `lends` is set, it lives for `'de`. Both lifetimes are
/// invariant and `'s` is fresh for each call, so no code can put another input in its place.
pub struct Input<'s, 'de> {
    rest: &'s [u8],
    lends: bool,
    budget: usize,
    brand: PhantomData<*mut (&'s (), &'de ())>,
}

impl<'s, 'de: 's> Input<'s, 'de> {
    #[inline(always)]
    pub(crate) fn new(bytes: &'de [u8], budget: usize) -> Self {
        Self { rest: bytes, lends: true, budget, brand: PhantomData }
    }
}

impl<'s, 'de> Input<'s, 'de> {
    /// # Safety
    /// If `lends` is set, `span` must live for `'de`.
    #[inline(always)]
    pub(super) unsafe fn from_span(span: &'s [u8], lends: bool, budget: usize) -> Self {
        Self { rest: span, lends, budget, brand: PhantomData }
    }

    /// The bytes that have not been read.
    #[inline(always)]
    pub fn rest(&self) -> &'s [u8] {
        self.rest
    }

    #[inline(always)]
    pub(super) fn budget(&self) -> usize {
        self.budget
    }

    /// Gives up unless `len` bytes are left. It lets the optimiser drop the checks of the reads
    /// that add up to `len`.
    #[inline(always)]
    pub fn expect(&self, len: usize) -> Option<()> {
        (len <= self.rest.len()).then_some(())
    }

    /// Takes bytes from the front.
    #[inline(always)]
    pub fn take(&mut self, len: usize) -> Option<&'s [u8]> {
        let (taken, rest) = self.rest.split_at_checked(len)?;
        self.rest = rest;
        Some(taken)
    }

    #[inline(always)]
    pub(crate) fn take_array<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (taken, rest) = self.rest.split_first_chunk()?;
        self.rest = rest;
        Some(*taken)
    }

    /// Takes bytes for as long as the whole input lives, if it is one slice.
    #[inline(always)]
    pub(crate) fn lend(&mut self, len: usize) -> Option<&'de [u8]> {
        if !self.lends {
            return None;
        }
        let taken = NonNull::from(self.take(len)?);
        // SAFETY: `lends` is set, so the bytes live for `'de`.
        Some(unsafe { taken.as_ref() })
    }

    /// Runs `read`, and keeps its progress and its spending only if it succeeds.
    #[inline(always)]
    pub(crate) fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut trial = Self { ..*self };
        let value = read(&mut trial)?;
        *self = trial;
        Some(value)
    }

    /// Runs `read` on the bytes from `offset` on, and does not move.
    #[inline(always)]
    pub(crate) fn peek_at<T>(
        &mut self,
        offset: usize,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let mut ahead = Self { rest: self.rest.get(offset..)?, ..*self };
        let value = read(&mut ahead)?;
        self.budget = ahead.budget;
        Some(value)
    }

    /// Reads the count of a collection whose elements take `size` bytes each, if it is short and
    /// whole.
    #[inline(always)]
    pub(crate) fn take_count(&mut self, size: usize) -> Option<usize> {
        let count = u32::from_le_bytes(self.take_array()?) as usize;
        (count <= FLAT_LIMIT.checked_div(size)? && count * size <= self.rest.len()).then_some(count)
    }

    /// Counts memory against the limit, exactly as the careful path would.
    #[inline(always)]
    pub(crate) fn charge(&mut self, bytes: usize) -> Option<()> {
        self.budget = self.budget.checked_sub(bytes)?;
        Some(())
    }
}
