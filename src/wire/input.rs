//! The flat path's view of the input: contiguous bytes, read from the front.

#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::ptr::NonNull;

use super::{FLAT_LIMIT, give_up};

/// Bytes that have not been read yet, and the memory that may still be allocated.
///
/// Invariant: `rest` only shrinks, and if `lends` is set, it lives for `'de`. Both lifetimes are
/// invariant, and a flat path is generic over `'s`, so no code can put another input in its place.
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
        if len <= self.rest.len() { Some(()) } else { give_up() }
    }

    /// Takes bytes from the front.
    #[inline(always)]
    pub fn take(&mut self, len: usize) -> Option<&'s [u8]> {
        let Some((taken, rest)) = self.rest.split_at_checked(len) else { return give_up() };
        self.rest = rest;
        Some(taken)
    }

    #[inline(always)]
    pub(crate) fn take_array<const N: usize>(&mut self) -> Option<[u8; N]> {
        let Some((taken, rest)) = self.rest.split_first_chunk() else { return give_up() };
        self.rest = rest;
        Some(*taken)
    }

    /// Takes the unchecked bytes of a short string in UTF-8.
    #[inline(always)]
    pub(crate) fn take_text(&mut self) -> Option<&'s [u8]> {
        let Some(&header) = self.rest.first_chunk() else { return give_up() };
        let len = !u32::from_le_bytes(header) as usize;
        if len.wrapping_sub(1) < FLAT_LIMIT {
            Some(&self.take(8 + len)?[8..])
        } else if header == [0; 4] {
            Some(&self.take(4)?[4..])
        } else {
            give_up()
        }
    }

    /// The same for a string that will be owned, and so is charged.
    #[inline(always)]
    pub(crate) fn take_owned_text(&mut self) -> Option<&'s [u8]> {
        let bytes = self.take_text()?;
        self.charge(bytes.len()).map(|()| bytes)
    }

    /// Takes bytes for as long as the whole input lives, if it is one slice.
    #[inline(always)]
    pub(crate) fn lend(&mut self, len: usize) -> Option<&'de [u8]> {
        let taken = NonNull::from(self.take(len)?);
        // SAFETY: the bytes come from `rest`, which lives for `'de` if `lends` is set.
        if self.lends { Some(unsafe { taken.as_ref() }) } else { give_up() }
    }

    /// The same for the unchecked bytes of a string.
    #[inline(always)]
    pub(crate) fn lend_text(&mut self) -> Option<&'de [u8]> {
        let taken = NonNull::from(self.take_text()?);
        // SAFETY: as in `lend`.
        if self.lends { Some(unsafe { taken.as_ref() }) } else { give_up() }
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

    /// Gives `read` each of `count` runs of `size` bytes in turn, and does not move.
    #[inline(always)]
    pub(crate) fn peek_each<T>(
        &mut self,
        count: usize,
        size: usize,
        read: impl Fn(&mut Self) -> Option<T>,
    ) -> impl Iterator<Item = Option<T>> {
        self.rest[..count * size].chunks_exact(size).map(
            #[inline(always)]
            move |rest| {
                let mut part = Self { rest, ..*self };
                let value = read(&mut part).filter(|_| part.rest.is_empty())?;
                self.budget = part.budget;
                Some(value)
            },
        )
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
        let Some(left) = self.budget.checked_sub(bytes) else { return give_up() };
        self.budget = left;
        Some(())
    }
}
