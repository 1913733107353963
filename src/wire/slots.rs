//! The layout of version-tolerant and circular objects: the number of slots, the length in bytes of
//! each slot, and then the members. A slot is a member's numbered position in the object.

use bytes::BufMut;

use super::header::{MAX_SMALL, NULL_OBJECT};
use super::hold::{Hold, member_length};
use super::{Reader, SIZING_LEVELS, Writer, varint};
use crate::Result;
use crate::error::{Counted, error};

/// The kind of C# type that has the slots.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SlotOwner {
    /// A version-tolerant class.
    Class,
    /// A version-tolerant struct. C# reads null into one as its default value.
    Struct,
    /// A circular class, which has an id after its lengths.
    Circular,
}

/// An object that is being written.
pub struct SlotWriter {
    lengths: Lengths,
    member_start: usize,
}

enum Lengths {
    /// The lengths are filled in as each member ends, so the object's bytes are held until then.
    Pending(Hold),
    /// The lengths were measured and written first. By them, the object must end at `end`.
    Written { end: usize },
}

impl SlotWriter {
    /// Enters the object and writes everything before its first member. `slots` has the members'
    /// slot numbers, ascending. `measure` is given a limit on levels, and returns the members'
    /// sizes if it can compute them within that limit.
    #[inline]
    pub fn begin<B: BufMut, const N: usize>(
        writer: &mut Writer<'_, B>,
        slots: &[u8; N],
        owner: SlotOwner,
        measure: impl FnOnce(usize) -> Option<[usize; N]>,
    ) -> Result<Self> {
        let would_measure =
            owner != SlotOwner::Circular && writer.measures_first && !writer.output.is_holding();
        let sizes =
            would_measure.then(|| measure(writer.depth.levels_left().min(SIZING_LEVELS))).flatten();
        Self::begin_with(writer, slots, owner, sizes.as_ref().map(|sizes| &sizes[..]))
    }

    fn begin_with<B: BufMut>(
        writer: &mut Writer<'_, B>,
        slots: &[u8],
        owner: SlotOwner,
        sizes: Option<&[usize]>,
    ) -> Result<Self> {
        let count = slots.last().map_or(0, |last| last + 1);
        writer.enter()?;
        writer.write_object_header(count)?;
        let lengths = match sizes {
            Some(sizes) => Lengths::Written { end: write_lengths(writer, slots, sizes)? },
            None => {
                let hold = writer.hold();
                writer.write_zeros(count.into())?;
                Lengths::Pending(hold)
            }
        };
        if owner == SlotOwner::Circular {
            writer.write_identity()?;
        }
        Ok(Self { lengths, member_start: writer.position() })
    }

    /// Gives `slot` the length of what was written since the last member.
    #[inline]
    pub fn end_member<B: BufMut>(&mut self, writer: &mut Writer<'_, B>, slot: u8) -> Result<()> {
        let Lengths::Pending(hold) = &self.lengths else { return Ok(()) };
        let len = writer.position().wrapping_sub(self.member_start);
        writer.set_length(hold.start + usize::from(slot), len)?;
        // The position is read again, since a length that must be widened moves it.
        self.member_start = writer.position();
        Ok(())
    }

    /// Leaves the object.
    #[inline]
    pub fn end<B: BufMut>(self, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.depth.leave();
        match self.lengths {
            Lengths::Pending(hold) => writer.release(&hold),
            Lengths::Written { end } if end == writer.position() => Ok(()),
            Lengths::Written { .. } => Err(changed_size()),
        }
    }
}

/// Writes the length of every slot, and tells where the members will end.
#[inline(never)]
fn write_lengths<B: BufMut>(
    writer: &mut Writer<'_, B>,
    slots: &[u8],
    sizes: &[usize],
) -> Result<usize> {
    let mut next_slot = 0;
    for (&slot, &size) in slots.iter().zip(sizes) {
        writer.write_zeros(usize::from(slot - next_slot))?;
        writer.write_bytes(&varint::encode(member_length(size)?))?;
        next_slot = slot + 1;
    }
    Ok(sizes.iter().fold(writer.position(), |end, &size| end.wrapping_add(size)))
}

#[cold]
fn changed_size() -> crate::Error {
    error!(InvalidLength, "the members took other bytes than were measured for them")
}

/// Where a member that the type knows lies, counted from the end of the object's header.
#[derive(Clone, Copy, Default)]
struct Extent {
    start: usize,
    len: usize,
}

/// An object that is being read into a type of `N` members.
pub struct SlotReader<const N: usize> {
    members: [Extent; N],
    body_start: usize,
    body_len: usize,
}

impl<const N: usize> SlotReader<N> {
    /// Enters the object and reads its lengths. `slots` are those of the type's members, ascending.
    #[inline]
    pub fn begin(reader: &mut Reader<'_>, slots: &[u8; N], owner: SlotOwner) -> Result<Self> {
        let mut members = [Extent::default(); N];
        let body_len = read_lengths(reader, slots, owner, &mut members)?;
        if owner == SlotOwner::Circular {
            reader.read_identity()?;
        }
        reader.require(body_len)?;
        Ok(Self { members, body_start: reader.position(), body_len })
    }

    /// Moves to a member, past unknown ones, and tells whether the data has it.
    #[inline]
    pub fn begin_member(&self, reader: &mut Reader<'_>, member: usize) -> Result<bool> {
        let Extent { start, len } = self.members[member];
        if len > 0 {
            self.skip_to(reader, start)?;
        }
        Ok(len > 0)
    }

    /// Checks that a member took exactly its length.
    #[inline]
    pub fn end_member(
        &self,
        reader: &Reader<'_>,
        member: usize,
        name: &(&'static str, &'static str),
    ) -> Result<()> {
        let Extent { start, len } = self.members[member];
        let start = self.body_start + start;
        match reader.position().wrapping_sub(start) {
            taken if taken == len || len == 0 => Ok(()),
            taken => Err(wrong_length(start, len, taken, name)),
        }
    }

    /// Skips any trailing members that the type does not know, and leaves the object.
    #[inline]
    pub fn end(&self, reader: &mut Reader<'_>) -> Result<()> {
        reader.depth.leave();
        self.skip_to(reader, self.body_len)
    }

    #[inline]
    fn skip_to(&self, reader: &mut Reader<'_>, offset: usize) -> Result<()> {
        reader.skip((self.body_start + offset).saturating_sub(reader.position()))
    }
}

/// Reads the header and the slot lengths. Records in `members` where each known member lies, and
/// returns the total length of all members, known or not.
fn read_lengths(
    reader: &mut Reader<'_>,
    slots: &[u8],
    owner: SlotOwner,
    members: &mut [Extent],
) -> Result<usize> {
    reader.enter()?;
    if owner == SlotOwner::Struct && reader.peek()? == NULL_OBJECT {
        return reader.skip(1).map(|()| 0);
    }
    let mut known = slots.iter().zip(members).peekable();
    let mut total = 0usize;
    for slot in 0..reader.read_object_header(MAX_SMALL)? {
        let len = read_length(reader)?;
        if let Some((_, member)) = known.next_if(|(known, _)| **known == slot) {
            *member = Extent { start: total, len };
        }
        total = total.saturating_add(len);
    }
    Ok(total)
}

/// Reads the length of one slot.
#[inline]
pub(crate) fn read_length(reader: &mut Reader<'_>) -> Result<usize> {
    let at = reader.position() as u64;
    let len: i32 = reader.read_varint()?;
    usize::try_from(len)
        .map_err(|_| error!(InvalidLength, "the member length {len} is negative").at(at))
}

#[cold]
pub(super) fn wrong_length(
    start: usize,
    declared: usize,
    taken: usize,
    name: &(&'static str, &'static str),
) -> crate::Error {
    let taken = Counted(taken, "byte");
    error!(InvalidLength, "the member takes {taken}, and its declared length is {declared}")
        .at(start as u64)
        .in_field(name.0, name.1)
}
