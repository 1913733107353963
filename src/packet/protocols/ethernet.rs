//! Ethernet II and IEEE 802.3.

use crate::packet::{MacAddr, PacketSpan};

/// An Ethernet frame, without its preamble.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PacketSpan)]
pub struct Ethernet<'a> {
    /// The receiver.
    pub destination: MacAddr,
    /// The sender.
    pub source: MacAddr,
    /// What follows: a protocol, a VLAN tag, or in IEEE 802.3 a length.
    pub ether_type: EtherType,
    /// All that follows the header. Only the next layer can tell padding and trailers apart from
    /// it, as [`Frame`](crate::packet::Frame) does.
    pub payload: &'a [u8],
}

/// An IEEE 802.3 frame from its length field on, which stands where the EtherType would.
#[derive(PacketSpan)]
pub(in crate::packet) struct Ieee8023<'a> {
    length: u16,
    #[span(size = length, lenient)]
    pub(in crate::packet) payload: &'a [u8],
}

/// What an Ethernet header or a VLAN tag is followed by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PacketSpan)]
#[repr(u16)]
#[non_exhaustive]
pub enum EtherType {
    /// IP version 4.
    Ipv4 = 0x0800,
    /// The Address Resolution Protocol.
    Arp = 0x0806,
    /// An 802.1Q VLAN tag.
    Vlan = 0x8100,
    /// IP version 6.
    Ipv6 = 0x86DD,
    /// An 802.1ad service tag.
    ServiceVlan = 0x88A8,
    /// An outer VLAN tag, as switches sent it before 802.1ad.
    LegacyVlan = 0x9100,
    /// Any other number.
    #[span(other)]
    Other(u16),
}
super::numbered!(EtherType: u16);

impl EtherType {
    /// Whether a VLAN tag of any kind follows.
    #[inline]
    pub fn is_vlan(self) -> bool {
        matches!(self, Self::Vlan | Self::ServiceVlan | Self::LegacyVlan)
    }

    /// Whether this value is the payload length of an IEEE 802.3 frame, rather than a protocol.
    #[inline]
    pub fn is_length(self) -> bool {
        matches!(self, Self::Other(..=1500))
    }
}
