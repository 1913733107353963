//! VLAN tags.

use core::iter::FusedIterator;

use super::EtherType;
use crate::packet::PacketSpan;

/// A VLAN tag (IEEE 802.1Q), from after the EtherType that announces it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PacketSpan)]
pub struct Vlan<'a> {
    /// The priority code point, of 3 bits.
    #[span(union = 2, bits = 0..=2)]
    pub priority: u8,
    /// Whether the frame may be dropped first under congestion.
    #[span(bit = 3)]
    pub drop_eligible: bool,
    /// The 12-bit VLAN identifier.
    #[span(bits = 4..=15)]
    pub id: u16,
    /// What follows, which may be another tag.
    pub ether_type: EtherType,
    /// All that follows the tag, padding included.
    pub payload: &'a [u8],
}

/// A frame's VLAN tags, outermost first. See [`Frame::vlans`](crate::packet::Frame::vlans).
#[derive(Clone, Debug)]
pub struct Vlans<'a> {
    pub(in crate::packet) ether_type: EtherType,
    pub(in crate::packet) rest: &'a [u8],
}

impl<'a> Iterator for Vlans<'a> {
    type Item = VlanSpan<'a>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let tag = VlanSpan::new(self.rest).ok().filter(|_| self.ether_type.is_vlan())?;
        (self.ether_type, self.rest) = (tag.ether_type(), tag.payload());
        Some(tag)
    }
}

impl FusedIterator for Vlans<'_> {}
