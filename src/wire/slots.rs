//! The frame of version-tolerant and circular objects: a slot count, a length for each, the members.

use bytes::BufMut;

use super::header::MAX_SMALL;
use super::hold::Hold;
use super::{Reader, Writer};
use crate::Result;
use crate::error::error;

/// An object that is being written.
pub struct SlotWriter {
    hold: Hold,
    member_start: usize,
}

impl SlotWriter {
    /// Enters the object and leaves room for its lengths. A circular one gets its id.
    #[inline]
    pub fn begin<B: BufMut>(writer: &mut Writer<'_, B>, slots: u8, circular: bool) -> Result<Self> {
        writer.enter()?;
        writer.write_object_header(slots)?;
        let hold = writer.hold();
        writer.write_zeros(slots.into())?;
        if circular {
            writer.write_identity()?;
        }
        Ok(Self { hold, member_start: writer.position() })
    }

    /// Gives `slot` the length of what was written since the last member.
    #[inline]
    pub fn end_member<B: BufMut>(&mut self, writer: &mut Writer<'_, B>, slot: u8) -> Result<()> {
        let len = writer.position().wrapping_sub(self.member_start);
        writer.set_length(self.hold.start + usize::from(slot), len)?;
        // Only now, since a length that must be widened moves the position.
        self.member_start = writer.position();
        Ok(())
    }

    /// Leaves the object.
    #[inline]
    pub fn end<B: BufMut>(self, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.depth.leave();
        writer.release(&self.hold)
    }
}

/// Where a known member lies, from the end of the object's header.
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
    pub fn begin(reader: &mut Reader<'_>, slots: &[u8; N], circular: bool) -> Result<Self> {
        let mut members = [Extent::default(); N];
        let body_len = read_lengths(reader, slots, &mut members)?;
        if circular {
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
            taken => Err(wrong_length(start, len, taken).in_field(name.0, name.1)),
        }
    }

    /// Passes the last unknown members, and leaves the object.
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

/// Fills in the known members, and gives the length of all.
fn read_lengths(reader: &mut Reader<'_>, slots: &[u8], members: &mut [Extent]) -> Result<usize> {
    reader.enter()?;
    let mut known = slots.iter().zip(members).peekable();
    let mut total = 0usize;
    for slot in 0..reader.read_object_header(MAX_SMALL)? {
        let at = reader.position() as u64;
        let len: i32 = reader.read_varint()?;
        let len = usize::try_from(len)
            .map_err(|_| error!(InvalidLength, "the member length {len} is negative").at(at))?;
        if let Some((_, member)) = known.next_if(|(known, _)| **known == slot) {
            *member = Extent { start: total, len };
        }
        total = total.saturating_add(len);
    }
    Ok(total)
}

#[cold]
fn wrong_length(start: usize, declared: usize, taken: usize) -> crate::Error {
    error!(InvalidLength, "the member takes {taken} bytes, and its declared length is {declared}")
        .at(start as u64)
}
