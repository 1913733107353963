//! Lengths that are filled in after the bytes that they measure.
//!
//! The writer *holds* such bytes: it keeps them from the sink so that it can still patch them. A
//! varint length gets one byte at first. If it turns out to need more, widening it at once would
//! move its member once for each level around it. So the widenings are noted, and the outermost
//! hold makes them all in one pass.

use alloc::vec::Vec;
use core::mem;

use bytes::{Buf, BufMut};

use super::{Writer, varint};
use crate::Result;
use crate::error::error;

/// A length that needs more than one byte: its position as a `u64`, then its value as an `i32`,
/// both big-endian. It is stored as bytes so that the list of widenings can be a pooled chunk.
type Widening = [u8; 12];

#[derive(Default)]
pub(super) struct Holds {
    open: usize,
    widenings: Vec<u8>,
    /// The bytes that the widenings will add.
    growth: usize,
}

impl Holds {
    #[inline]
    pub(super) fn growth(&self) -> usize {
        self.growth
    }
}

/// The length of a version-tolerant member, as it is written.
pub(crate) fn member_length(len: usize) -> Result<i32> {
    i32::try_from(len)
        .map_err(|_| error!(TooLong, "a member of {len} bytes is too long for its 32-bit length"))
}

/// The start of held bytes.
pub(crate) struct Hold {
    /// The position of the first held byte, not counting widenings that are still to be made.
    pub(super) start: usize,
    widenings: usize,
    growth: usize,
}

impl<B: BufMut> Writer<'_, B> {
    /// Keeps the bytes from here on out of the sink, so that they can be patched, until
    /// [`Self::release`].
    #[inline]
    pub(crate) fn hold(&mut self) -> Hold {
        self.output.hold();
        self.holds.open += 1;
        Hold {
            start: self.output.position(),
            widenings: self.holds.widenings.len(),
            growth: self.holds.growth,
        }
    }

    #[inline]
    pub(crate) fn release(&mut self, hold: &Hold) -> Result<()> {
        self.holds.open = self.holds.open.saturating_sub(1);
        if self.holds.open > 0 {
            return Ok(());
        }
        if self.holds.growth > 0 {
            self.widen(hold)?;
            self.options.pool.give(mem::take(&mut self.holds.widenings));
        }
        self.output.release()
    }

    /// Holds the bytes of a version-tolerant object that the fast path has begun, from its lengths
    /// at `start` on, unless they are held already.
    pub(super) fn hold_fast_slots(&mut self, start: usize) {
        if !self.output.is_holding() {
            self.output.hold_from(start);
            self.holds.open = 1;
        }
    }

    /// Fills in the lengths of such an object, and releases the hold if it is the object's own.
    pub(super) fn end_fast_slots(&mut self, start: usize, lengths: &[usize]) -> Result<()> {
        (start..).zip(lengths).try_for_each(|(at, &len)| self.set_length(at, len))?;
        match self.output.held_from() == Some(start) {
            true => self.release(&Hold { start, widenings: 0, growth: 0 }),
            false => Ok(()),
        }
    }

    /// Overwrites the first bytes of a hold.
    pub(crate) fn patch(&mut self, hold: &Hold, bytes: &[u8]) {
        if let Some(held) = self.output.bytes_from(hold.start).get_mut(..bytes.len()) {
            held.copy_from_slice(bytes);
        }
    }

    /// Passes the finished bytes of a hold to `take`, then removes them from the output and
    /// releases the hold.
    #[cfg(feature = "brotli")]
    pub(crate) fn withdraw<T>(&mut self, hold: &Hold, take: impl FnOnce(&[u8]) -> T) -> Result<T> {
        self.widen(hold)?;
        let taken = take(self.output.bytes_from(hold.start));
        self.output.rewind(hold.start);
        self.release(hold).map(|()| taken)
    }

    /// Fills the held byte at `position` with a length, or notes that it must be widened.
    #[inline]
    pub(super) fn set_length(&mut self, position: usize, len: usize) -> Result<()> {
        match self.output.bytes_from(position).first_mut() {
            Some(byte) if len <= varint::MAX_SINGLE => *byte = len as u8,
            _ => return self.note_widening(position, len),
        }
        Ok(())
    }

    #[inline(never)]
    fn note_widening(&mut self, position: usize, len: usize) -> Result<()> {
        let extra_bytes = varint::length_size(len) - 1;
        let len = member_length(len)?;
        let Holds { widenings, growth, .. } = &mut self.holds;
        self.options.pool.reserve(widenings, size_of::<Widening>());
        widenings.put_u64(position as u64);
        widenings.put_i32(len);
        *growth += extra_bytes;
        Ok(())
    }

    /// Makes the widenings inside a hold, moving each byte once, from the back.
    #[inline(never)]
    fn widen(&mut self, hold: &Hold) -> Result<()> {
        let mut shift = self.holds.growth.saturating_sub(hold.growth);
        let mut end = self.output.bytes_from(hold.start).len();
        self.write_zeros(shift)?;
        let held = self.output.bytes_from(hold.start);
        let noted = self.holds.widenings.get_mut(hold.widenings..).unwrap_or_default();
        let widenings: &mut [Widening] = bytemuck::cast_slice_mut(noted);
        widenings.sort_unstable_by_key(|widening| (&widening[..]).get_u64());
        for widening in widenings.iter().rev() {
            let mut fields = &widening[..];
            let at = fields.get_u64() as usize - hold.start;
            let length = varint::encode(fields.get_i32());
            held.copy_within(at + 1..end, at + 1 + shift);
            shift -= length.len() - 1;
            held[at + shift..][..length.len()].copy_from_slice(&length);
            end = at;
        }
        self.holds.widenings.truncate(hold.widenings);
        self.holds.growth = hold.growth;
        Ok(())
    }
}
