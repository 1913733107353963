//! The fast path's view of the input: contiguous bytes, read from the front.

#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::ptr::NonNull;

use super::{ReadFallback, give_up};
use crate::buffer::Region;
use crate::limits::depth::FastDepth;
use crate::wire::Budget;

/// Bytes that have not been read yet, and the memory that may still be allocated.
///
/// Invariants:
/// 1. `rest` is valid until the next detour, so it is given out only for a borrow of the reader.
/// 2. If the reader can lend, `rest` is a part of the slice of its `lender`, which lives for `'de`,
///    and is a pointer that may read all of that slice.
/// 3. Of the copies of a reader that have a `fallback`, at most one has any bytes in `rest`.
/// 4. Both lifetimes are invariant, and a fast path is generic over `'s`, so no code can put
///    another reader in its place.
pub struct FastReader<'s, 'de> {
    pub(super) rest: NonNull<[u8]>,
    /// The position of the end of `rest` in the input.
    end: usize,
    pub(super) lender: Lender,
    pub(crate) arena: Option<&'de Region>,
    pub(super) budget: Budget,
    pub(crate) depth: FastDepth,
    /// Where detours go. Without it, an unusual part makes the whole value give up.
    pub(super) fallback: Option<NonNull<dyn ReadFallback<'de> + 's>>,
    /// Whether objects may lack their last members. It is a constant wherever the code is inlined,
    /// so only the loops that set it pay for the tests.
    pub(crate) accepts_older_objects: bool,
    brand: PhantomData<*mut (&'s (), &'de ())>,
}

/// The start of the slice that values may borrow from, if the input is one.
pub(in crate::wire) type Lender = Option<NonNull<u8>>;

pub(super) const NO_BYTES: NonNull<[u8]> = NonNull::slice_from_raw_parts(NonNull::dangling(), 0);

/// The contiguous bytes ahead in some input.
#[derive(Clone, Copy)]
pub(in crate::wire) struct Span {
    pub(in crate::wire) bytes: NonNull<[u8]>,
    /// The position of their end.
    pub(in crate::wire) end: usize,
    pub(in crate::wire) lender: Lender,
}

impl<'de> FastReader<'_, 'de> {
    /// Runs `read` on a slice, and gives its value with the number of bytes that it took.
    #[inline(always)]
    pub(crate) fn run<T>(
        bytes: &'de [u8],
        arena: Option<&'de Region>,
        budget: Budget,
        depth: FastDepth,
        fallback: Option<&mut dyn ReadFallback<'de>>,
        read: impl FnOnce(&mut FastReader<'_, 'de>) -> Option<T>,
    ) -> Option<(T, usize)> {
        let bytes = NonNull::from(bytes);
        let span = Span { bytes, end: bytes.len(), lender: Some(bytes.cast()) };
        // SAFETY: the bytes live for `'de`, and the fallback is borrowed for the whole call.
        let mut input =
            unsafe { FastReader::new(span, arena, budget, depth, fallback.map(NonNull::from)) };
        read(&mut input).map(|value| (value, input.position()))
    }
}

impl<'s, 'de> FastReader<'s, 'de> {
    /// # Safety
    /// The span must be valid until `fallback` is next used, and must lie in its lender's slice, if
    /// it has one, which lives for `'de`. Nothing else may use `fallback` while the reader does.
    #[inline(always)]
    pub(super) unsafe fn new(
        span: Span,
        arena: Option<&'de Region>,
        budget: Budget,
        depth: FastDepth,
        fallback: Option<NonNull<dyn ReadFallback<'de> + 's>>,
    ) -> Self {
        Self {
            rest: span.bytes,
            end: span.end,
            lender: span.lender,
            arena,
            budget,
            depth,
            fallback,
            accepts_older_objects: false,
            brand: PhantomData,
        }
    }

    /// The bytes that have not been read.
    #[inline(always)]
    pub(crate) fn rest(&self) -> &[u8] {
        // SAFETY: a detour needs `&mut self` (1).
        unsafe { self.rest.as_ref() }
    }

    /// The number of bytes read so far.
    #[inline(always)]
    pub fn position(&self) -> usize {
        self.end.wrapping_sub(self.rest.len())
    }

    /// Whether the input is one slice, which values can borrow from.
    #[inline(always)]
    pub(crate) fn can_lend(&self) -> bool {
        self.lender.is_some()
    }

    /// Gives up unless `len` bytes are left. It lets the optimiser drop the checks of the reads
    /// that add up to `len`.
    #[inline(always)]
    pub fn expect(&self, len: usize) -> Option<()> {
        if len <= self.rest.len() { Some(()) } else { give_up() }
    }

    /// Takes bytes from the front.
    #[inline(always)]
    pub fn take(&mut self, len: usize) -> Option<&[u8]> {
        self.expect(len)?;
        let start = self.rest.cast::<u8>();
        // SAFETY: there are that many, and a detour needs `&mut self` (1).
        unsafe {
            self.rest = NonNull::slice_from_raw_parts(start.add(len), self.rest.len() - len);
            Some(NonNull::slice_from_raw_parts(start, len).as_ref())
        }
    }

    #[inline(always)]
    pub(crate) fn take_array<const N: usize>(&mut self) -> Option<[u8; N]> {
        let taken = self.take(N)?;
        // SAFETY: they are `N` bytes, and an array of bytes needs no alignment.
        Some(unsafe { taken.as_ptr().cast::<[u8; N]>().read() })
    }

    /// Takes bytes for as long as the whole input lives, if it is one slice.
    #[inline(always)]
    pub(crate) fn lend(&mut self, len: usize) -> Option<&'de [u8]> {
        let taken = NonNull::from(self.take(len)?);
        // SAFETY: the bytes come from `rest`, which lives for `'de` if the reader can lend (2).
        if self.can_lend() { Some(unsafe { taken.as_ref() }) } else { give_up() }
    }

    /// A second reader of the bytes ahead. It takes no detours, so they stay valid.
    #[inline(always)]
    pub(super) fn ahead(&self) -> Self {
        Self { fallback: None, ..*self }
    }

    /// Runs `read` on the bytes from `offset` on, and does not move.
    #[inline(always)]
    pub(crate) fn peek_at<T>(
        &mut self,
        offset: usize,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let mut ahead = self.ahead();
        ahead.take(offset)?;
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
        self.expect(count.checked_mul(size)?)?;
        let mut indices = 0..count;
        Some(
            #[inline(always)]
            move || {
                // SAFETY: all the runs lie within the bytes that are left.
                let start = unsafe { self.rest.cast().add(indices.next()? * size) };
                let rest = NonNull::slice_from_raw_parts(start, size);
                let mut part = Self { rest, ..self.ahead() };
                let value = read(&mut part)?;
                if !part.rest.is_empty() {
                    return give_up();
                }
                self.budget = part.budget;
                Some(value)
            },
        )
    }

    /// Runs `read` on a copy of this reader, for the contents of a list or a pointer. If it gives
    /// up, this reader is left with no bytes (3).
    #[inline(always)]
    pub(crate) fn descend<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let rest = core::mem::replace(&mut self.rest, NO_BYTES);
        let mut copy = Self { rest, accepts_older_objects: false, ..*self };
        let Some(value) = read(&mut copy) else { return give_up() };
        self.catch_up(&copy);
        Some(value)
    }

    #[inline(always)]
    fn catch_up(&mut self, copy: &Self) {
        (self.rest, self.end, self.lender) = (copy.rest, copy.end, copy.lender);
        self.budget = copy.budget;
    }

    /// Like `descend`, but `read` runs in a function that is not inlined. Only the copy passed to
    /// that function lies in memory, so the readers on both sides can stay in registers.
    #[inline(always)]
    pub(crate) fn descend_in_call<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        #[inline(never)]
        fn call<'s, 'de, T>(
            input: &mut FastReader<'s, 'de>,
            read: impl FnOnce(&mut FastReader<'s, 'de>) -> Option<T>,
        ) -> Option<T> {
            // `input` is the copy of `descend`, which nothing uses after a failure.
            let mut copy = FastReader { accepts_older_objects: false, ..*input };
            read(&mut copy).inspect(|_| input.catch_up(&copy))
        }
        self.descend(
            #[inline(always)]
            |input| call(input, read),
        )
    }

    /// Goes on from `span`, after a detour.
    ///
    /// # Safety
    /// As for [`Self::new`].
    #[inline(always)]
    pub(super) unsafe fn move_to(&mut self, span: Span) {
        (self.rest, self.end, self.lender) = (span.bytes, span.end, span.lender);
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
