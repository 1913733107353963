//! Writing a version-tolerant object on the fast path: the number of slots, the length of each
//! slot, and then the members.

use super::{FastWriter, LONGEST_FAST_RUN, give_up};
use crate::wire::varint::{self, MAX_SINGLE};

/// The most bytes that an object inside another moves to widen its lengths. A larger one leaves
/// that to the outermost, so that the cost is linear at any depth.
const LONGEST_NESTED_MOVE: usize = 4 << 10;

/// An object of `SLOTS` slots that is being written. Each length gets one byte at first.
pub struct FastSlotWriter<const SLOTS: usize> {
    lengths: [usize; SLOTS],
    member_start: usize,
}

impl<const SLOTS: usize> FastSlotWriter<SLOTS> {
    /// Writes an object, whose members `write` writes. `is_open` says that they may take detours.
    /// `name` is for the path of an error.
    #[inline(always)]
    pub fn write<'s>(
        out: &mut FastWriter<'s>,
        is_open: bool,
        name: &'static (&'static str, &'static str),
        write: impl FnOnce(&mut Self, &mut FastWriter<'s>) -> Option<()>,
    ) -> Option<()> {
        out.expect(1 + SLOTS)?;
        out.put(&[SLOTS as u8])?;
        let (start, shared) = (out.position(), out.shared);
        out.zeros(SLOTS)?;
        let (held_start, outer) =
            (start.wrapping_sub(shared.growth.get()), shared.held_start.get());
        if is_open {
            shared.held_start.set(if outer == 0 { held_start } else { outer });
        }
        let mut slots = Self { lengths: [0; SLOTS], member_start: out.position() };
        out.depth.enter();
        let written = write(&mut slots, out).and_then(
            #[inline(always)]
            |()| {
                out.depth.leave();
                let lengths = slots.lengths;
                let may_defer = is_open && outer > 0;
                if fill_in(out, start, lengths, may_defer).is_some() {
                    return Some(());
                }
                is_open.then_some(())?;
                out.detour(out.mark(), move |writer| {
                    let ended = writer?.end_fast_slots(held_start, &lengths);
                    ended.map_err(|error| error.in_field(name.0, name.1))
                })
            },
        );
        if is_open {
            shared.held_start.set(outer);
        }
        written
    }

    /// Gives `slot` the length of what was written since the last member.
    #[inline(always)]
    pub fn end_member(&mut self, out: &FastWriter<'_>, slot: usize) {
        self.lengths[slot] = out.position().wrapping_sub(self.member_start);
        self.member_start = out.position();
    }
}

/// Fills in the lengths at `start`. It changes nothing and gives up if there has been a detour, if
/// there is no room to widen them, or if it `may_defer` a long move to an outer object.
#[inline(always)]
fn fill_in<const SLOTS: usize>(
    out: &mut FastWriter<'_>,
    start: usize,
    lengths: [usize; SLOTS],
    may_defer: bool,
) -> Option<()> {
    let object = out.written_since(start)?;
    if lengths.iter().fold(0, |bits, len| bits | len) <= MAX_SINGLE {
        *object.first_chunk_mut()? = lengths.map(|len| len as u8);
        return Some(());
    }
    let len = object.len();
    let is_deferred = may_defer && len > LONGEST_NESTED_MOVE && out.require_detours().is_some();
    if is_deferred || len > LONGEST_FAST_RUN {
        return give_up();
    }
    out.zeros(lengths.iter().map(|&len| varint::length_size(len) - 1).sum())?;
    widen(out.written_since(start)?, len, &{ lengths });
    Some(())
}

/// Moves the members in the first `len` bytes of `object` to its end, and writes the lengths before
/// them.
#[cold]
#[inline(never)]
fn widen(object: &mut [u8], len: usize, lengths: &[usize]) {
    let members = lengths.len()..len;
    object.copy_within(members.clone(), object.len() - members.len());
    let mut at = 0;
    for &len in lengths {
        at += varint::write_length(len, &mut object[at..]);
    }
}
