//! A `Vec` as a sink.

use alloc::vec::Vec;
use core::borrow::BorrowMut;
use core::ops::Range;

use super::sealed::{Jump, Output};
use super::{SeekSink, Sink};
use crate::Result;

/// A `Vec<u8>`, owned or borrowed, that grows as it is written.
#[derive(Clone, Debug, Default)]
pub struct Growing<B = Vec<u8>> {
    pub(in crate::binary) buffer: B,
    /// How many bytes lie after the position. The position is kept as a distance from the end so
    /// that an append does not have to update it.
    ahead: usize,
}

impl<B> Growing<B> {
    #[inline]
    pub(in crate::binary) fn new(buffer: B) -> Self {
        Self { buffer, ahead: 0 }
    }
}

impl<B: BorrowMut<Vec<u8>>> Sink for Growing<B> {}
impl<B: BorrowMut<Vec<u8>>> SeekSink for Growing<B> {}

impl<B: BorrowMut<Vec<u8>>> Output for Growing<B> {
    #[inline]
    fn position(&self) -> u64 {
        (self.buffer.borrow().len() - self.ahead) as u64
    }

    #[inline(always)]
    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        let buffer: &mut Vec<u8> = self.buffer.borrow_mut();
        if self.ahead == 0 {
            buffer.extend_from_slice(bytes);
        } else {
            let start = make_room(buffer, self.ahead, bytes.len());
            buffer[start..][..bytes.len()].copy_from_slice(bytes);
            self.ahead = self.ahead.saturating_sub(bytes.len());
        }
        Ok(())
    }

    #[inline(always)]
    fn append<const N: usize>(&mut self, numbers: impl ExactSizeIterator<Item = [u8; N]>) -> bool {
        let buffer: &mut Vec<u8> = self.buffer.borrow_mut();
        match numbers.len() {
            _ if self.ahead > 0 => return false,
            // Setting up the bulk loop costs about as much as checking for room a dozen times.
            ..=12 => numbers.for_each(|bytes| buffer.extend_from_slice(&bytes)),
            _ => buffer.extend(numbers.flatten()),
        }
        true
    }

    #[inline]
    fn held(&mut self, range: Range<u64>) -> &mut [u8] {
        let buffer: &mut Vec<u8> = self.buffer.borrow_mut();
        &mut buffer[range.start as usize..range.end as usize]
    }
}

/// Grows the buffer if an overwrite of `len` bytes runs past its end, and returns the position to
/// write at. The bytes are not passed in, so that the caller can keep them in registers.
#[cold]
#[inline(never)]
fn make_room(buffer: &mut Vec<u8>, ahead: usize, len: usize) -> usize {
    let start = buffer.len() - ahead;
    buffer.resize(start + ahead.max(len), 0);
    start
}

impl<B: BorrowMut<Vec<u8>>> Jump for Growing<B> {
    #[inline]
    fn jump_towards(&mut self, position: u64) -> Result<()> {
        self.ahead = (self.buffer.borrow().len() as u64).saturating_sub(position) as usize;
        Ok(())
    }
}
