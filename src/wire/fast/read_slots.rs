//! Reading a version-tolerant object on the fast path: the number of slots, the length of each
//! slot, and then the members.

use super::{FastReader, give_up};
use crate::wire::header::MAX_SMALL;
use crate::wire::slots::wrong_length;
use crate::wire::varint;

/// An object that is being read into a type of `SLOTS` slots. Its data may have fewer, or more.
pub struct FastSlotReader<const SLOTS: usize> {
    /// A slot that the data lacks has length zero.
    lengths: [u16; SLOTS],
    /// The bytes of the members in later slots.
    unknown_len: usize,
    /// Whether a member may take a detour, after which the object cannot give up.
    is_open: bool,
    next_slot: usize,
    member_start: usize,
}

impl<const SLOTS: usize> FastSlotReader<SLOTS> {
    /// Enters the object, and takes its header and its lengths.
    #[inline(always)]
    pub fn begin(input: &mut FastReader<'_, '_>, is_open: bool) -> Option<Self> {
        let [count] = input.take_array()?;
        let (lengths, lengths_len, unknown_len) = match input.rest().first_chunk::<SLOTS>() {
            Some(own)
                if usize::from(count) == SLOTS
                    && own.iter().fold(0, |bits, len| bits | len) < 0x80 =>
            {
                (own.map(u16::from), SLOTS, 0)
            }
            _ => {
                let mut lengths = [0; SLOTS];
                let (lengths_len, unknown_len) = parse_lengths(input.rest(), count, &mut lengths)?;
                (lengths, lengths_len, unknown_len)
            }
        };
        input.take(lengths_len)?;
        if is_open {
            // The general path reports a body that is cut short before it reads any member.
            input.expect(lengths.iter().fold(unknown_len, |sum, &len| sum + usize::from(len)))?;
        }
        input.depth.enter();
        Some(Self { lengths, unknown_len, is_open, next_slot: 0, member_start: 0 })
    }

    /// Moves to the member in `slot`, past unknown ones, and tells whether the data has it.
    #[inline(always)]
    pub fn begin_member(&mut self, input: &mut FastReader<'_, '_>, slot: usize) -> Option<bool> {
        let skipped = &self.lengths[core::mem::replace(&mut self.next_slot, slot + 1)..slot];
        self.skip(input, skipped.iter().map(|&len| usize::from(len)).sum())?;
        self.member_start = input.position();
        Some(self.lengths[slot] > 0)
    }

    /// Checks that the member took exactly its length. `name` is for the path of the error.
    #[inline(always)]
    pub fn end_member(
        &self,
        input: &mut FastReader<'_, '_>,
        slot: usize,
        name: &'static (&'static str, &'static str),
    ) -> Option<()> {
        let (start, len) = (self.member_start, usize::from(self.lengths[slot]));
        match input.position().wrapping_sub(start) {
            taken if taken == len => Some(()),
            taken if self.is_open => input.fail(move |_| wrong_length(start, len, taken, name)),
            _ => give_up(),
        }
    }

    /// Skips any trailing members that the type does not know, and leaves the object.
    #[inline(always)]
    pub fn end(self, input: &mut FastReader<'_, '_>) -> Option<()> {
        input.depth.leave();
        self.skip(input, self.unknown_len)
    }

    #[inline(always)]
    fn skip(&self, input: &mut FastReader<'_, '_>, len: usize) -> Option<()> {
        match input.take(len) {
            Some(_) => Some(()),
            None if self.is_open => input.detour(input.mark(), move |reader| reader?.skip(len)),
            None => None,
        }
    }
}

/// Parses `count` lengths from the start of `bytes` into `known`. It gives the bytes that they
/// take, and the sum of those that `known` has no room for.
#[inline(never)]
fn parse_lengths(bytes: &[u8], count: u8, known: &mut [u16]) -> Option<(usize, usize)> {
    if count > MAX_SMALL {
        return give_up();
    }
    let (mut rest, mut unknown_len) = (bytes, 0);
    for slot in 0..usize::from(count) {
        let len;
        (len, rest) = varint::split_short_length(rest)?;
        match known.get_mut(slot) {
            Some(known) => *known = len,
            None => unknown_len += usize::from(len),
        }
    }
    Some((bytes.len() - rest.len(), unknown_len))
}
