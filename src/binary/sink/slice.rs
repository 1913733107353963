//! A slice as a sink.

use core::ops::Range;

use super::sealed::{Jump, Output};
use super::{SeekSink, Sink};
use crate::Result;
use crate::binary::errors;

/// Bytes in memory that cannot grow.
#[derive(Debug)]
pub struct Slice<'a> {
    pub(in crate::binary) bytes: &'a mut [u8],
    pub(in crate::binary) position: usize,
}

impl Sink for Slice<'_> {}
impl SeekSink for Slice<'_> {}

impl Output for Slice<'_> {
    #[inline]
    fn position(&self) -> u64 {
        self.position as u64
    }

    #[inline(always)]
    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        // The mask changes nothing, since a position in a slice is at most `isize::MAX`. It shows
        // the compiler that the sum cannot overflow, which leaves one bounds check.
        let start = self.position & isize::MAX as usize;
        let end = start + bytes.len();
        let Some(room) = self.bytes.get_mut(start..end) else {
            return Err(errors::no_room(
                start as u64,
                bytes.len() as u64,
                self.bytes.len() - start,
            ));
        };
        room.copy_from_slice(bytes);
        self.position = end;
        Ok(())
    }

    #[inline]
    fn held(&mut self, range: Range<u64>) -> &mut [u8] {
        &mut self.bytes[range.start as usize..range.end as usize]
    }
}

impl Jump for Slice<'_> {
    #[inline]
    fn jump_towards(&mut self, position: u64) -> Result<()> {
        self.position = position.min(self.bytes.len() as u64) as usize;
        Ok(())
    }
}
