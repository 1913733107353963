//! How a decode passes from the general path to the fast one, and back.

#![allow(unsafe_code)]

use core::ptr::NonNull;

use super::reader::NO_BYTES;
use super::{FastReader, gave_up_too_late, give_up};
use crate::limits::depth::FastDepth;
use crate::wire::{Budget, Reader};
use crate::{Error, Result};

/// The owner of the `Reader` that detours use. It need not make one until it is asked.
pub(crate) trait ReadFallback<'de> {
    fn reader(&mut self) -> &mut Reader<'de>;
}

impl<'de> ReadFallback<'de> for Reader<'de> {
    fn reader(&mut self) -> &mut Reader<'de> {
        self
    }
}

/// The start of a value, with all that the general path needs to read it from there.
#[derive(Clone, Copy)]
pub struct ReadMark {
    position: usize,
    budget: Budget,
    depth: FastDepth,
}

impl<'de> FastReader<'_, 'de> {
    #[inline(always)]
    pub(crate) fn mark(&self) -> ReadMark {
        ReadMark { position: self.position(), budget: self.budget, depth: self.depth }
    }

    /// Lets `read` go on from `mark` on the general path, and then goes on from where that ends. If
    /// there is a fault already, `read` gets it in place of the reader.
    #[inline(always)]
    pub(crate) fn detour<T>(
        &mut self,
        mark: ReadMark,
        read: impl FnOnce(Result<&mut Reader<'de>>) -> Result<T>,
    ) -> Option<T> {
        #[cold]
        #[inline(never)]
        fn call<'r, 'de, T>(
            fallback: &'r mut dyn ReadFallback<'de>,
            mark: ReadMark,
            read: impl FnOnce(Result<&mut Reader<'de>>) -> Result<T>,
        ) -> Option<(T, &'r Reader<'de>)> {
            let reader = fallback.reader();
            reader.seek(mark);
            let outcome = read(reader.take_fault().map(|()| &mut *reader));
            let value = outcome.map_err(|error| reader.fault = Some(error)).ok()?;
            reader.source.refill();
            Some((value, reader))
        }
        give_up::<()>();
        self.rest = NO_BYTES;
        // SAFETY: only this reader uses the fallback, and no copy of it has any bytes now (3).
        let (value, reader) = call(unsafe { self.fallback?.as_mut() }, mark, read)?;
        (self.budget, self.depth) = (reader.budget, mark.depth);
        // SAFETY: the source's span is valid until the reader is next used, and lies in its lender.
        unsafe { self.move_to(reader.source.view()) };
        Some(value)
    }

    /// Leaves the error that `make` gives as the fault, with the reader standing here.
    #[inline(always)]
    pub(crate) fn fail<T>(&mut self, make: impl FnOnce(&Reader<'de>) -> Error) -> Option<T> {
        self.detour::<()>(self.mark(), |reader| Err(make(reader?)));
        None
    }

    /// Whether `None` from a value means a fault, and not that it gave up.
    #[inline(always)]
    pub(crate) fn has_fault(&mut self) -> bool {
        self.rest = NO_BYTES;
        // SAFETY: as in `detour`.
        self.fallback.is_some_and(|mut to| unsafe { to.as_mut() }.reader().fault.is_some())
    }

    /// Gives up unless detours are possible. Code that must run only once calls this first.
    #[inline(always)]
    pub fn require_detours(&self) -> Option<()> {
        self.fallback.map(drop)
    }
}

impl<'de> Reader<'de> {
    /// Runs `read` on the contiguous bytes ahead. If it gives up, the reader stays where it is, or
    /// has a fault. So the next call must be to [`Self::take_fault`].
    #[inline(always)]
    pub(crate) fn try_fast<T>(
        &mut self,
        depth: FastDepth,
        read: impl FnOnce(&mut FastReader<'_, 'de>) -> Option<T>,
    ) -> Option<T> {
        self.try_fast_up_to_mark(
            depth,
            #[inline(always)]
            |input| {
                let start = input.mark();
                read(input).ok_or(start)
            },
        )
    }

    /// Like `try_fast`, for a sequence of values. If `read` gives up, it tells how far it came.
    #[inline(always)]
    pub(crate) fn try_fast_up_to_mark<T>(
        &mut self,
        depth: FastDepth,
        read: impl FnOnce(&mut FastReader<'_, 'de>) -> Result<T, ReadMark>,
    ) -> Option<T> {
        let (span, arena, budget) = (self.source.view(), self.arena, self.budget);
        let fallback = NonNull::from(&mut *self as &mut dyn ReadFallback<'de>);
        // SAFETY: the source's span is valid until this reader is next used, and lies in its lender.
        let mut input = unsafe { FastReader::new(span, arena, budget, depth, Some(fallback)) };
        let outcome = read(&mut input);
        let (rest, budget) = (input.rest, input.budget);
        match outcome {
            Ok(value) => {
                // SAFETY: the bytes that are left are the end of the source's latest span, or none.
                unsafe { self.source.set_span(rest) };
                self.budget = budget;
                self.depth.return_to(depth.levels_left());
                Some(value)
            }
            Err(mark) => {
                self.seek(mark);
                None
            }
        }
    }

    /// Catches up with the fast path, unless there is a fault.
    #[cold]
    #[inline(never)]
    fn seek(&mut self, mark: ReadMark) {
        // What a fault took stays charged, since an arena keeps it and the caller may go on.
        if self.fault.is_none() {
            self.budget = mark.budget;
        }
        self.depth.resume(mark.depth);
        self.seek_position(mark.position);
    }

    pub(crate) fn seek_position(&mut self, position: usize) {
        if self.fault.is_none() {
            let ahead = position.checked_sub(self.position()).ok_or_else(gave_up_too_late);
            self.fault = ahead.and_then(|len| self.skip(len)).err();
        }
    }

    /// Fails with the error that a detour has left, if there is one.
    #[inline]
    pub(crate) fn take_fault(&mut self) -> Result<()> {
        self.fault.take().map_or(Ok(()), Err)
    }
}
