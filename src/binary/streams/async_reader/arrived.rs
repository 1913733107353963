//! The bytes that have come so far, as a source that notes where it ran out.

use alloc::vec::Vec;
use core::ops::Range;

use super::progress::{Step, Unfinished, pass_values};
use crate::binary::reader::Bookmark;
use crate::binary::source::Source;
use crate::binary::source::sealed::Input;
use crate::binary::{Layout, errors};
use crate::{ErrorKind, Result};

pub(super) struct Arrived<'a> {
    bytes: &'a [u8],
    /// The position of the first of the bytes.
    base: u64,
    cursor: usize,
    has_ended: bool,
    pub(super) stall: Option<Stall>,
}

/// What is known once a read has asked for bytes that have not come.
pub(super) struct Stall {
    /// The position that the input must reach.
    pub(super) needed: u64,
    /// The lists, arrays, boxes and texts that were being read when the bytes ran out, the
    /// innermost first.
    pub(super) unfinished: Vec<Unfinished>,
    /// Whether a hand-written codec has ignored the error and kept reading. It will take another
    /// path once the bytes are there, so nothing that it does from then on is recorded.
    is_swallowed: bool,
}

impl<'a> Arrived<'a> {
    pub(super) fn new(bytes: &'a [u8], base: u64, has_ended: bool) -> Self {
        Self { bytes, base, cursor: 0, has_ended, stall: None }
    }

    /// Fails if fewer than `len` bytes are ahead and more may come.
    #[inline]
    fn wait_for(&mut self, len: u64) -> Result<()> {
        if let Some(stall) = &mut self.stall {
            stall.is_swallowed = true;
        }
        if len <= self.ahead().len() as u64 || self.has_ended {
            return Ok(());
        }
        let needed = self.position().saturating_add(len);
        self.stall.get_or_insert(Stall { needed, unfinished: Vec::new(), is_swallowed: false });
        Err(errors::at(self.position(), ErrorKind::Io, "the bytes have not come yet"))
    }

    fn unwinding_stall(&mut self) -> Option<&mut Stall> {
        self.stall.as_mut().filter(|stall| !stall.is_swallowed)
    }

    fn note(&mut self, at: Bookmark, step: Step) {
        if let Some(stall) = self.unwinding_stall() {
            stall.unfinished.push(Unfinished { at, step });
        }
    }
}

impl Source for Arrived<'_> {}

impl<'a> Input for Arrived<'a> {
    type End = (&'a [u8], bool);

    fn end_after(&mut self, len: usize) -> Self::End {
        let outer = (self.bytes, self.has_ended);
        (self.bytes, self.has_ended) = (&self.bytes[..self.cursor + len], true);
        outer
    }

    fn restore_end(&mut self, outer: Self::End) {
        (self.bytes, self.has_ended) = outer;
    }

    #[inline]
    fn position(&self) -> u64 {
        self.base + self.cursor as u64
    }

    #[inline]
    fn ahead(&self) -> &[u8] {
        &self.bytes[self.cursor..]
    }

    #[inline]
    fn look(&mut self, len: usize) -> Result<&[u8]> {
        self.wait_for(len as u64).map(|()| self.ahead())
    }

    fn skip(&mut self, len: u64) -> Result<()> {
        self.wait_for(len)?;
        let (target, end) =
            (self.position().saturating_add(len), self.base + self.bytes.len() as u64);
        if target > end {
            return Err(errors::past_end(target, end));
        }
        self.rewind(target);
        Ok(())
    }

    #[inline]
    fn held(&self, range: Range<u64>) -> &[u8] {
        &self.bytes[(range.start - self.base) as usize..(range.end - self.base) as usize]
    }

    #[inline]
    fn rewind(&mut self, position: u64) {
        self.cursor = (position - self.base) as usize;
    }

    fn stopped_in_values<T: Layout>(&mut self, at: Bookmark, count: Option<usize>) {
        self.note(at, Step::Values { pass: pass_values::<T>, count });
    }

    fn stopped_in_search(&mut self, at: Bookmark, terminator: u8) {
        self.note(at, Step::Search { terminator });
    }

    fn stopped_until_end(&mut self) {
        if let Some(stall) = self.unwinding_stall() {
            stall.needed = u64::MAX;
        }
    }
}
