//! What a [`Reader`](super::Reader) reads from. Its constructors make these.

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

        /// Like `ahead`, once `len` bytes are there or the input has ended.
        fn look(&mut self, len: usize) -> Result<&[u8]>;

        /// Consumes `len` bytes, or none if there are fewer.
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

        /// Keeps what is consumed from here on, until the matching `release`.
        fn hold(&mut self) {}

        fn release(&mut self) {}

        /// Bytes that were consumed under the current hold, or since the last `look`.
        fn held(&self, range: Range<u64>) -> &[u8];

        /// Moves to a position under the current hold, or among the bytes ahead.
        fn rewind(&mut self, position: u64);

        /// Hears that reading has stopped with `count` values of `T` to go, the first of them at `at`.
        /// With no count they run to the end. A source that is only waiting for bytes can resume there.
        #[inline(always)]
        fn stopped_in_values<T: Layout>(&mut self, _at: Bookmark, _count: Option<usize>) {}

        /// The same for a search for a text's `terminator`, which has come as far as `at`.
        #[inline(always)]
        fn stopped_in_search(&mut self, _at: Bookmark, _terminator: u8) {}

        /// Hears that nothing more can be decided until the input has ended.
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
