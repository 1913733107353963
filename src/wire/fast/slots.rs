//! The layout of a version-tolerant object on the fast path: the number of slots, the length of
//! each slot, and then the members.

use super::writer::Mark;
use super::{FastReader, FastWriter, LONGEST_FAST_RUN, give_up};
use crate::wire::header::MAX_SMALL;
use crate::wire::varint::{self, MAX_SINGLE};

/// An object of `SLOTS` slots that is being written. Each length gets one byte at first.
pub struct FastSlotWriter<'s, const SLOTS: usize> {
    start: Mark<'s>,
    lengths: [usize; SLOTS],
    room_before_member: usize,
}

impl<'s, const SLOTS: usize> FastSlotWriter<'s, SLOTS> {
    /// Writes the header, and leaves room for the lengths.
    #[inline(always)]
    pub fn begin(out: &mut FastWriter<'s>) -> Option<Self> {
        out.expect(1 + SLOTS)?;
        out.put(&[SLOTS as u8])?;
        let start = out.mark();
        out.zeros(SLOTS)?;
        Some(Self { start, lengths: [0; SLOTS], room_before_member: out.room() })
    }

    /// Gives `slot` the length of what was written since the last member.
    #[inline(always)]
    pub fn end_member(&mut self, out: &FastWriter<'s>, slot: usize) {
        self.lengths[slot] = self.room_before_member - out.room();
        self.room_before_member = out.room();
    }

    /// Fills in the lengths.
    #[inline(always)]
    pub fn end(self, out: &mut FastWriter<'s>) -> Option<()> {
        let (start, lengths) = (self.start, self.lengths);
        if lengths.iter().fold(0, |bits, len| bits | len) > MAX_SINGLE {
            return out.descend(out.depth, move |out| write_wide_lengths(out, start, &{ lengths }));
        }
        out.overwrite(start, lengths.map(|len| len as u8))
    }
}

/// Moves the members back, to make room for lengths that take more than a byte. Nested objects each
/// move them again, but the fast path nests only a few levels deep.
#[cold]
#[inline(never)]
fn write_wide_lengths<'s>(
    out: &mut FastWriter<'s>,
    start: Mark<'s>,
    lengths: &[usize],
) -> Option<()> {
    let end = out.written_since(start).len();
    if end > LONGEST_FAST_RUN {
        return give_up();
    }
    let wide_len = lengths.iter().map(|&len| varint::length_size(len)).sum::<usize>();
    out.zeros(wide_len - lengths.len())?;
    let object = out.written_since(start);
    object.copy_within(lengths.len()..end, wide_len);
    let mut at = 0;
    for &len in lengths {
        at += varint::write_short_length(len, &mut object[at..])?;
    }
    Some(())
}

/// An object that is being read. Its data may have fewer slots than the type, or more.
pub struct FastSlotReader<'s> {
    /// The lengths that have not been used yet.
    lengths: &'s [u8],
    next_slot: u8,
    left_after_member: usize,
}

impl<'s> FastSlotReader<'s> {
    /// Takes the header and the lengths. `slots` is the number that the type itself writes.
    #[inline(always)]
    pub fn begin(input: &mut FastReader<'s, '_>, slots: u8) -> Option<Self> {
        let [count] = input.take_array()?;
        let lengths_len = match input.rest().get(..usize::from(slots)) {
            Some(own) if count == slots && own.iter().fold(0, |bits, len| bits | len) < 0x80 => {
                own.len()
            }
            _ => measure_lengths(input.rest(), count)?,
        };
        Some(Self { lengths: input.take(lengths_len)?, next_slot: 0, left_after_member: 0 })
    }

    /// Takes the length of the next slot. A slot that the data lacks has length zero.
    #[inline(always)]
    fn next_length(&mut self) -> Option<usize> {
        if self.lengths.is_empty() {
            return Some(0);
        }
        let len;
        (len, self.lengths) = varint::split_short_length(self.lengths)?;
        Some(len)
    }

    /// Moves to the member in `slot`, past unknown ones, and tells whether the data has it.
    #[inline(always)]
    pub fn begin_member(&mut self, input: &mut FastReader<'s, '_>, slot: u8) -> Option<bool> {
        for _ in core::mem::replace(&mut self.next_slot, slot.wrapping_add(1))..slot {
            input.take(self.next_length()?)?;
        }
        let len = self.next_length()?;
        self.left_after_member = input.rest().len().wrapping_sub(len);
        Some(len > 0)
    }

    /// Checks that the member took exactly its length.
    #[inline(always)]
    pub fn end_member(&self, input: &FastReader<'s, '_>) -> Option<()> {
        if input.rest().len() == self.left_after_member { Some(()) } else { give_up() }
    }

    /// Skips any trailing members that the type does not know.
    #[inline(always)]
    pub fn end(mut self, input: &mut FastReader<'s, '_>) -> Option<()> {
        while !self.lengths.is_empty() {
            input.take(self.next_length()?)?;
        }
        Some(())
    }
}

/// The bytes that `count` lengths take at the start of `bytes`.
#[inline(never)]
fn measure_lengths(bytes: &[u8], count: u8) -> Option<usize> {
    if count > MAX_SMALL {
        return give_up();
    }
    let rest = (0..count).try_fold(bytes, |rest, _| Some(varint::split_short_length(rest)?.1))?;
    Some(bytes.len() - rest.len())
}
