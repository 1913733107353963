//! The sources that a [`Reader`](super::Reader) reads from. The reader's constructors make them.

#[cfg(feature = "std")]
mod stream;

use core::ops::Range;

#[cfg(feature = "std")]
pub use stream::Stream;

use super::errors;
use crate::Result;

/// A slice or a stream.
pub trait Source: sealed::Input {}

/// A source whose position can move both ways: a slice, or a stream that is `Seek`.
pub trait SeekSource: Source + sealed::Jump {}

pub(super) mod sealed {
    use super::{Range, Result, errors};
    use crate::binary::Layout;
    use crate::binary::reader::Bookmark;

    pub trait Input {
        /// What is needed to undo an `end_after`.
        type End;

        fn position(&self) -> u64;

        /// The bytes ahead that are already in memory.
        fn ahead(&self) -> &[u8];

        /// Waits until `len` bytes are in memory or the input has ended, and then returns `ahead`.
        fn look(&mut self, len: usize) -> Result<&[u8]>;

        /// Consumes and returns `len` bytes. If fewer are left, it fails and consumes nothing.
        #[inline]
        fn take(&mut self, len: usize) -> Result<&[u8]> {
            let (left, start) = (self.look(len)?.len(), self.position());
            if left < len {
                return Err(errors::cut_short(start, len as u64, left as u64));
            }
            let end = start + len as u64;
            self.rewind(end);
            Ok(self.held(start..end))
        }

        fn skip(&mut self, len: u64) -> Result<()>;

        /// Makes the input seem to end after `len` more bytes, which are already in memory.
        fn end_after(&mut self, len: usize) -> Self::End;

        fn restore_end(&mut self, outer: Self::End);

        /// Starts a hold: bytes consumed from here on stay in memory until the matching `release`,
        /// so that a peek can rewind and a checksum can look back at them.
        fn hold(&mut self) {}

        fn release(&mut self) {}

        /// Bytes that were consumed under the current hold, or since the last `look`.
        fn held(&self, range: Range<u64>) -> &[u8];

        /// Moves to a position under the current hold, or among the bytes ahead.
        fn rewind(&mut self, position: u64);

        /// Tells the source that reading failed with `count` values of `T` still to read, the first
        /// of them at `at`. With no count, the values run to the end of the input. A source that is
        /// only waiting for more bytes can resume there later.
        #[inline(always)]
        fn stopped_in_values<T: Layout>(&mut self, _at: Bookmark, _count: Option<usize>) {}

        /// Tells the source that the search for a text's `terminator` failed after reaching `at`.
        #[inline(always)]
        fn stopped_in_search(&mut self, _at: Bookmark, _terminator: u8) {}

        /// Tells the source that reading cannot go on until the whole input has arrived.
        #[inline(always)]
        fn stopped_until_end(&mut self) {}
    }

    pub trait Jump {
        fn jump(&mut self, position: u64) -> Result<()>;
    }
}

/// Bytes in memory.
#[derive(Clone, Debug)]
pub struct Slice<'a> {
    all: &'a [u8],
    pub(super) rest: &'a [u8],
}

impl<'a> Slice<'a> {
    #[inline]
    pub(super) fn new(all: &'a [u8]) -> Self {
        Self { all, rest: all }
    }

    #[inline]
    pub(super) fn borrow(&mut self, len: usize) -> Result<&'a [u8]> {
        let Some((taken, rest)) = self.rest.split_at_checked(len) else {
            let position = sealed::Input::position(self);
            return Err(errors::cut_short(position, len as u64, self.rest.len() as u64));
        };
        self.rest = rest;
        Ok(taken)
    }
}

impl Source for Slice<'_> {}
impl SeekSource for Slice<'_> {}

impl<'a> sealed::Input for Slice<'a> {
    type End = &'a [u8];

    #[inline]
    fn end_after(&mut self, len: usize) -> &'a [u8] {
        let (outer, start) = (self.all, self.all.len() - self.rest.len());
        (self.all, self.rest) = (&outer[..start + len], &self.rest[..len]);
        outer
    }

    #[inline]
    fn restore_end(&mut self, outer: &'a [u8]) {
        (self.all, self.rest) = (outer, &outer[self.all.len() - self.rest.len()..]);
    }

    #[inline]
    fn position(&self) -> u64 {
        (self.all.len() - self.rest.len()) as u64
    }

    #[inline]
    fn ahead(&self) -> &[u8] {
        self.rest
    }

    #[inline]
    fn look(&mut self, _: usize) -> Result<&[u8]> {
        Ok(self.rest)
    }

    #[inline]
    fn take(&mut self, len: usize) -> Result<&[u8]> {
        self.borrow(len)
    }

    #[inline]
    fn skip(&mut self, len: u64) -> Result<()> {
        sealed::Jump::jump(self, self.position().saturating_add(len))
    }

    #[inline]
    fn held(&self, range: Range<u64>) -> &[u8] {
        &self.all[range.start as usize..range.end as usize]
    }

    #[inline]
    fn rewind(&mut self, position: u64) {
        self.rest = &self.all[position as usize..];
    }
}

impl sealed::Jump for Slice<'_> {
    #[inline]
    fn jump(&mut self, position: u64) -> Result<()> {
        let rest = usize::try_from(position).ok().and_then(|position| self.all.get(position..));
        self.rest = rest.ok_or_else(|| errors::past_end(position, self.all.len() as u64))?;
        Ok(())
    }
}
