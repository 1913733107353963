//! A sink that only counts, to measure a value whose size is written before it.

use core::ops::Range;

use super::Sink;
use super::sealed::Output;
use crate::Result;

/// The position that the bytes would have reached.
#[derive(Debug)]
pub struct Counter(pub(in crate::binary) u64);

impl Sink for Counter {}

impl Output for Counter {
    const ONLY_COUNTS: bool = true;

    #[inline]
    fn position(&self) -> u64 {
        self.0
    }

    #[inline(always)]
    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        self.count(bytes.len());
        Ok(())
    }

    #[inline(always)]
    fn append<const N: usize>(&mut self, numbers: impl ExactSizeIterator<Item = [u8; N]>) -> bool {
        self.count(numbers.len() * N);
        true
    }

    #[inline(always)]
    fn count(&mut self, len: usize) {
        self.0 = self.0.saturating_add(len as u64);
    }

    fn held(&mut self, _: Range<u64>) -> &mut [u8] {
        &mut []
    }
}
