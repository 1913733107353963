//! The fast path's view of the input: contiguous bytes, read from the front.

#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::ptr::NonNull;

use super::{LONGEST_FAST_RUN, give_up};
use crate::limits::depth::FastDepth;
use crate::wire::Budget;
use crate::wire::text::{scan, utf16_cost, validate};

/// Bytes that have not been read yet, and the memory that may still be allocated.
///
/// Invariant: `rest` is a part of the bytes that the reader began with, and if it can lend, they
/// live for `'de`. Both lifetimes are invariant, and a fast path is generic over `'s`, so no code
/// can put another reader in its place.
pub struct FastReader<'s, 'de> {
    rest: &'s [u8],
    /// `LOOKAHEAD` if values can borrow from the input, and `usize::MAX` if not. One comparison
    /// then tests both that a string can be borrowed and that enough bytes are left.
    lookahead: usize,
    budget: Budget,
    /// After the fast path gives up: the bytes that were left at the start of the innermost
    /// `descend` call that failed.
    left_at_setback: usize,
    pub(crate) depth: FastDepth,
    brand: PhantomData<*mut (&'s (), &'de ())>,
}

/// A string's header, and the bytes that are tested for ASCII at once.
const LOOKAHEAD: usize = 8 + scan::WINDOW;

/// A place that a reader has passed, and its budget there.
#[derive(Clone, Copy)]
pub(crate) struct Mark<'s> {
    rest: &'s [u8],
    budget: Budget,
    brand: PhantomData<*mut &'s ()>,
}

/// The bytes of a string, which have not been checked.
pub(crate) enum Text<'s> {
    Utf8(&'s [u8]),
    Utf16(&'s [u8]),
}

impl<'s, 'de: 's> FastReader<'s, 'de> {
    #[inline(always)]
    pub(crate) fn new(bytes: &'de [u8], budget: Budget, depth: FastDepth) -> Self {
        // SAFETY: the bytes live for `'de`.
        unsafe { Self::from_span(bytes, true, budget, depth) }
    }
}

impl<'s, 'de> FastReader<'s, 'de> {
    /// # Safety
    /// If `lends` is set, `span` must live for `'de`.
    #[inline(always)]
    pub(in crate::wire) unsafe fn from_span(
        span: &'s [u8],
        lends: bool,
        budget: Budget,
        depth: FastDepth,
    ) -> Self {
        let lookahead = if lends { LOOKAHEAD } else { usize::MAX };
        Self {
            rest: span,
            lookahead,
            budget,
            left_at_setback: span.len(),
            depth,
            brand: PhantomData,
        }
    }

    /// The bytes that have not been read.
    #[inline(always)]
    pub(crate) fn rest(&self) -> &'s [u8] {
        self.rest
    }

    /// The memory that may still be allocated.
    #[inline(always)]
    pub(crate) fn budget(&self) -> Budget {
        self.budget
    }

    /// Whether the input is one slice, which values can borrow from.
    #[inline(always)]
    pub(crate) fn can_lend(&self) -> bool {
        self.lookahead == LOOKAHEAD
    }

    #[inline(always)]
    pub(crate) fn mark(&self) -> Mark<'s> {
        Mark { rest: self.rest, budget: self.budget, brand: PhantomData }
    }

    /// Goes back to `mark`, so that a caller can keep the values before it.
    #[inline(always)]
    pub(crate) fn rewind(&mut self, mark: Mark<'s>) {
        (self.rest, self.budget) = (mark.rest, mark.budget);
    }

    #[inline(always)]
    pub(in crate::wire) fn left_at_setback(&self) -> usize {
        self.left_at_setback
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
        if len > self.rest.len() {
            return give_up();
        }
        // SAFETY: there are that many.
        let (taken, rest) = unsafe { self.rest.split_at_unchecked(len) };
        self.rest = rest;
        Some(taken)
    }

    #[inline(always)]
    pub(crate) fn take_array<const N: usize>(&mut self) -> Option<[u8; N]> {
        let taken = self.take(N)?;
        // SAFETY: they are `N` bytes, and an array of bytes needs no alignment.
        Some(unsafe { taken.as_ptr().cast::<[u8; N]>().read() })
    }

    /// The header of the string or collection that is next, which stays unread.
    #[inline(always)]
    fn peek_header(&self) -> Option<u32> {
        Self { ..*self }.take_array().map(u32::from_le_bytes)
    }

    /// Takes a string that will be owned, and charges for it.
    #[inline(always)]
    pub(crate) fn take_text(&mut self) -> Option<Text<'s>> {
        let header = self.peek_header()?;
        let (utf8_len, units) = (!header as usize, header as usize);
        if utf8_len.wrapping_sub(1) < LONGEST_FAST_RUN {
            self.charge(utf8_len)?;
            Some(Text::Utf8(&self.take(8 + utf8_len)?[8..]))
        } else if units <= LONGEST_FAST_RUN / 2 {
            self.charge(utf16_cost(2 * units))?;
            Some(Text::Utf16(&self.take(4 + 2 * units)?[4..]))
        } else {
            give_up()
        }
    }

    /// Takes bytes for as long as the whole input lives, if it is one slice.
    #[inline(always)]
    pub(crate) fn lend(&mut self, len: usize) -> Option<&'de [u8]> {
        let taken = NonNull::from(self.take(len)?);
        // SAFETY: the bytes come from `rest`, which lives for `'de` if the reader can lend.
        if self.can_lend() { Some(unsafe { taken.as_ref() }) } else { give_up() }
    }

    /// Borrows a UTF-8 string from the input, as `lend` does for bytes, and validates it.
    #[inline(always)]
    pub(crate) fn lend_text(&mut self) -> Option<&'de str> {
        if self.rest.len() >= self.lookahead {
            let start = self.rest.as_ptr();
            // SAFETY: there are `LOOKAHEAD` bytes, which live for `'de` since the reader can lend.
            let (header, window) = unsafe {
                (start.cast::<u32>().read_unaligned(), &*start.add(8).cast::<[u8; scan::WINDOW]>())
            };
            let len = !u32::from_le(header) as usize;
            if scan::starts_with_ascii(window, len) {
                // SAFETY: `len` is within the window, and ASCII is UTF-8.
                unsafe {
                    self.rest = self.rest.get_unchecked(8 + len..);
                    return Some(core::str::from_utf8_unchecked(window.get_unchecked(..len)));
                }
            }
        }
        let text = first_text(self.rest)?;
        let taken = self.lend(if text.is_empty() { 4 } else { 8 + text.len() })?;
        // SAFETY: the text is the end of what was taken.
        Some(unsafe {
            core::str::from_utf8_unchecked(taken.get_unchecked(taken.len() - text.len()..))
        })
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

    /// Gives `read` each of `count` runs of `size` bytes in turn, and does not move. With one check
    /// of the length for all, the loop can be vectorised.
    #[inline(always)]
    pub(crate) fn peek_each<T>(
        &mut self,
        count: usize,
        size: usize,
        read: impl Fn(&mut Self) -> Option<T>,
    ) -> Option<impl FnMut() -> Option<T>> {
        let mut runs = self.rest.get(..count.checked_mul(size)?)?.chunks_exact(size);
        Some(
            #[inline(always)]
            move || {
                let mut part = Self { rest: runs.next()?, ..*self };
                let value = read(&mut part)?;
                if !part.rest.is_empty() {
                    return give_up();
                }
                self.budget = part.budget;
                Some(value)
            },
        )
    }

    /// Runs `read` at another depth, on a copy of this reader.
    #[inline(always)]
    pub(crate) fn descend<T>(
        &mut self,
        depth: FastDepth,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let mut copy = Self { depth, left_at_setback: self.rest.len(), ..*self };
        let value = read(&mut copy);
        self.catch_up(&copy, value.is_some());
        value
    }

    /// Like `descend`, but `read` runs in a function that is not inlined. Only the copy passed to
    /// that function lies in memory, so the readers on both sides can stay in registers.
    #[inline(always)]
    pub(crate) fn descend_in_call<T>(
        &mut self,
        depth: FastDepth,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        #[inline(never)]
        fn call<'s, 'de, T>(
            input: &mut FastReader<'s, 'de>,
            read: impl FnOnce(&mut FastReader<'s, 'de>) -> Option<T>,
        ) -> Option<T> {
            input.descend(input.depth, read)
        }
        self.descend(
            depth,
            #[inline(always)]
            |input| call(input, read),
        )
    }

    /// Takes over the progress of a copy that succeeded. Of one that gave up it takes only
    /// `left_at_setback`, since keeping the exact position ready at every check would cost
    /// registers.
    #[inline(always)]
    fn catch_up(&mut self, copy: &Self, has_succeeded: bool) {
        if has_succeeded {
            self.rewind(copy.mark())
        } else {
            self.left_at_setback = copy.left_at_setback;
            give_up::<()>();
        }
    }

    /// Counts memory against the limit, exactly as the general path would.
    #[inline(always)]
    pub(crate) fn charge(&mut self, bytes: usize) -> Option<()> {
        let Some(left) = self.budget.memory.checked_sub(bytes) else { return give_up() };
        self.budget.memory = left;
        Some(())
    }

    /// Counts an old allocation that is to be reused. If the budget has no room for it, this gives
    /// up, and the general path frees the allocation.
    #[inline(always)]
    pub(crate) fn keep(&mut self, bytes: usize) -> Option<()> {
        if self.budget.may_keep(bytes) { Some(()) } else { give_up() }
    }
}

/// The string at the start of `bytes`, if it is empty or valid UTF-8.
#[inline(never)]
fn first_text(bytes: &[u8]) -> Option<&str> {
    let header = u32::from_le_bytes(*bytes.first_chunk()?);
    match !header as usize {
        len @ 1..=LONGEST_FAST_RUN => validate::as_str(bytes.get(8..8 + len)?),
        _ => (header == 0).then_some(""),
    }
}
