//! The reader's cached span, and how it moves through the segments of any `Buf`.

#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::ptr::NonNull;

use bytes::{Buf, Bytes};

use super::fast::{Lender, Span};
use super::header::NULL_COUNT as MINUS_ONE;

/// The input, and the span of it that is being read.
///
/// `Buf` is a safe trait, so nothing that it claims is relied on: only the chunks that it shows.
///
/// Invariants:
/// 1. With no `segments`, `span` is empty or a part of the slice of `lender`, which lives for `'de`.
/// 2. With them, there is no lender. `span` is static, or a part of their last `chunk()`, and
///    they have not been touched since.
pub(super) struct Source<'de> {
    span: NonNull<[u8]>,
    /// The position of the span's end.
    span_end: usize,
    /// The position that the segments have been advanced to.
    advanced: usize,
    len: usize,
    lender: Lender,
    /// A pointer, since moving a `&mut` would invalidate the span that was derived from it.
    segments: Option<NonNull<dyn Buf + 'de>>,
    borrow: PhantomData<&'de [u8]>,
}

impl<'de> Source<'de> {
    #[inline]
    pub(super) fn from_slice(bytes: &'de [u8]) -> Self {
        let len = bytes.len();
        Self {
            span: bytes.into(),
            span_end: len,
            advanced: 0,
            len,
            lender: Some(NonNull::from(bytes).cast()),
            segments: None,
            borrow: PhantomData,
        }
    }

    pub(super) fn from_segments(segments: &'de mut dyn Buf) -> Self {
        let mut source = Self::from_slice(&[]);
        (source.len, source.lender) = (segments.remaining(), None);
        source.segments = Some(segments.into());
        source.refill();
        source
    }

    #[inline(always)]
    pub(super) fn span(&self) -> &[u8] {
        // SAFETY: it is valid until the segments are touched (1, 2), which takes `&mut self`.
        unsafe { self.span.as_ref() }
    }

    #[inline(always)]
    pub(super) fn position(&self) -> usize {
        self.span_end - self.span.len()
    }

    #[inline(always)]
    pub(super) fn remaining(&self) -> usize {
        self.len - self.position()
    }

    /// Takes bytes from the front of the span, if it has that many.
    #[inline(always)]
    pub(super) fn take(&mut self, len: usize) -> Option<&[u8]> {
        // SAFETY: as in `span`; the result borrows `self`.
        let (taken, rest) = unsafe { self.span.as_ref() }.split_at_checked(len)?;
        self.span = rest.into();
        Some(taken)
    }

    /// Like `take`, but the bytes stay borrowed for as long as the input lives. Returns `None` for
    /// segmented input, whose chunks do not live that long.
    #[inline]
    pub(super) fn lend(&mut self, len: usize) -> Option<&'de [u8]> {
        if self.segments.is_some() {
            return None;
        }
        let taken = NonNull::from(self.take(len)?);
        // SAFETY: with no segments the bytes live for `'de` (1).
        Some(unsafe { taken.as_ref() })
    }

    pub(super) fn can_lend(&self) -> bool {
        self.segments.is_none()
    }

    /// The span, for the fast path. It is valid until the source is next used mutably.
    #[inline(always)]
    pub(super) fn view(&self) -> Span {
        let start = self.span.cast::<u8>();
        let start = self.lender.map_or(start, |lender| lender.with_addr(start.addr()));
        let bytes = NonNull::slice_from_raw_parts(start, self.span.len());
        Span { bytes, end: self.span_end, lender: self.lender }
    }

    /// Moves past what the fast path has read.
    ///
    /// # Safety
    /// `rest` must be the end of the span, or empty.
    #[inline(always)]
    pub(super) unsafe fn set_span(&mut self, rest: NonNull<[u8]>) {
        self.span = rest;
    }

    /// Advances the segments over what was read, forgets the span, and returns the segments.
    /// Returns `None` if the input is a slice.
    fn detach(&mut self) -> Option<&mut (dyn Buf + 'de)> {
        let mut segments = self.segments?;
        let position = self.position();
        let read = position.saturating_sub(self.advanced);
        self.advanced += read;
        (self.span, self.span_end) = (NonNull::from(&[][..]), self.advanced);
        // SAFETY: they are borrowed for `'de`, and the span no longer points into them (2).
        let segments = unsafe { segments.as_mut() };
        if read > 0 {
            segments.advance(read);
        }
        Some(segments)
    }

    /// Moves to the next segment if the span is used up, and tells whether there are bytes.
    #[inline]
    pub(super) fn refill(&mut self) -> bool {
        !self.span.is_empty() || self.next_segment()
    }

    #[inline(never)]
    fn next_segment(&mut self) -> bool {
        let remaining = self.remaining();
        let Some(segments) = self.detach() else { return false };
        let chunk = segments.chunk();
        let span = NonNull::from(&chunk[..chunk.len().min(remaining)]);
        self.span = span;
        self.span_end += span.len();
        !span.is_empty()
    }

    /// Takes four `FF` bytes if they are next, and nothing if they are not.
    #[inline]
    pub(super) fn take_minus_one(&mut self) -> bool {
        match self.span().first_chunk() {
            Some(&MINUS_ONE) => self.take(MINUS_ONE.len()).is_some(),
            Some(_) => false,
            None => self.segments.is_some() && self.take_minus_one_across_segments(),
        }
    }

    /// Looks for the four `FF` bytes when they may cross segments. A `Buf` cannot go back after a
    /// partial match, but the bytes taken so far are all `FF`, so the span is pointed at a constant
    /// to have them read again.
    #[cold]
    fn take_minus_one_across_segments(&mut self) -> bool {
        for seen in 0..MINUS_ONE.len() {
            if !self.refill() || self.span()[0] != 0xFF {
                if seen > 0 {
                    self.detach();
                    let constant: &'static [u8] = &MINUS_ONE;
                    self.span = constant[..seen].into();
                }
                return false;
            }
            self.take(1);
        }
        true
    }

    /// Takes bytes as the segments' own `Bytes`, if they all lie in the current one.
    pub(super) fn take_shared(&mut self, len: usize) -> Option<Bytes> {
        if !self.refill() || self.span.len() < len {
            return None;
        }
        let shared = self.detach()?.copy_to_bytes(len);
        self.span_end += len;
        self.advanced += len;
        Some(shared)
    }
}

impl Drop for Source<'_> {
    #[inline]
    fn drop(&mut self) {
        self.detach();
    }
}
