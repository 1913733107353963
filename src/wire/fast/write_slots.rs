//! Writing a version-tolerant object on the fast path: the number of slots, the length of each
//! slot, and then the members.

use super::{FastWriter, give_up};
use crate::wire::hold::member_length;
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
        out.descend(
            #[inline(always)]
            |out| {
                out.expect(1 + SLOTS)?;
                out.put(&[SLOTS as u8])?;
                let (start, held_start) = (out.position(), out.hold());
                out.zeros(SLOTS)?;
                out.depth.enter();
                let mut slots = Self { lengths: [0; SLOTS], member_start: out.position() };
                write(&mut slots, out)?;
                let lengths = slots.lengths;
                let is_wide = lengths.iter().fold(0, |bits, len| bits | len) > MAX_SINGLE;
                let may_move = !(is_open && out.is_held_by_outer_object(held_start));
                match out.written_since(start) {
                    Some(object) if !is_wide => {
                        *object.first_chunk_mut()? = lengths.map(|len| len as u8);
                        return Some(());
                    }
                    Some(object) if may_move || object.len() <= LONGEST_NESTED_MOVE => {
                        let widen = move |out: &mut FastWriter<'_>| widen(out, start, &{ lengths });
                        if out.with_room_or_not(widen) {
                            return Some(());
                        }
                    }
                    _ => {}
                }
                is_open.then_some(())?;
                out.detour(out.mark(), move |writer| {
                    let ended = writer?.end_fast_slots(held_start, &lengths);
                    ended.map_err(|error| error.in_field(name.0, name.1))
                })
            },
        )
    }

    /// Gives `slot` the length of what was written since the last member.
    #[inline(always)]
    pub fn end_member(&mut self, out: &FastWriter<'_>, slot: usize) {
        self.lengths[slot] = out.position().wrapping_sub(self.member_start);
        self.member_start = out.position();
    }
}

/// Fills in the lengths at `start`, moving the members back to make room for those that take more
/// than a byte. If it gives up, it has changed nothing.
#[cold]
#[inline(never)]
fn widen(out: &mut FastWriter<'_>, start: usize, lengths: &[usize]) -> Option<()> {
    let end = out.written_since(start)?.len();
    if member_length(end).is_err() {
        return give_up();
    }
    let wide_len = lengths.iter().map(|&len| varint::length_size(len)).sum::<usize>();
    out.zeros(wide_len - lengths.len())?;
    let object = out.written_since(start)?;
    object.copy_within(lengths.len()..end, wide_len);
    let mut at = 0;
    for &len in lengths {
        at += varint::write_length(len, &mut object[at..]);
    }
    Some(())
}
