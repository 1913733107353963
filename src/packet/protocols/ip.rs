//! What the two versions of IP share.

use crate::packet::PacketSpan;

/// What an IP header, or an IPv6 extension header, is followed by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PacketSpan)]
#[repr(u8)]
#[non_exhaustive]
pub enum IpProtocol {
    /// IPv6 options for every hop.
    HopByHop = 0,
    /// ICMP for IPv4.
    Icmpv4 = 1,
    /// The Internet Group Management Protocol.
    Igmp = 2,
    /// A tunnelled IPv4 packet.
    Ipv4 = 4,
    /// The Transmission Control Protocol.
    Tcp = 6,
    /// The User Datagram Protocol.
    Udp = 17,
    /// A tunnelled IPv6 packet.
    Ipv6 = 41,
    /// An IPv6 routing header.
    Routing = 43,
    /// An IPv6 fragment header.
    Fragment = 44,
    /// Generic Routing Encapsulation.
    Gre = 47,
    /// IPsec's Encapsulating Security Payload.
    Esp = 50,
    /// IPsec's Authentication Header.
    Authentication = 51,
    /// ICMP for IPv6.
    Icmpv6 = 58,
    /// No header follows.
    NoNextHeader = 59,
    /// IPv6 options for the destination.
    DestinationOptions = 60,
    /// The Stream Control Transmission Protocol.
    Sctp = 132,
    /// Any other number.
    #[span(other)]
    Other(u8),
}
super::numbered!(IpProtocol: u8);

/// Where an IP packet's payload lies in its datagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Fragment {
    /// The number that all fragments of one datagram share.
    pub identification: u32,
    /// The payload's offset in the datagram, in bytes. Only the fragment at offset 0 has the
    /// transport header.
    pub offset: usize,
    /// Whether fragments follow this one.
    pub more: bool,
}

impl Fragment {
    /// Returns `None` if the packet is the whole datagram. `units` is the offset in units of eight
    /// bytes, as on the wire.
    #[inline]
    pub(super) fn new(identification: u32, units: u16, more: bool) -> Option<Self> {
        (units != 0 || more).then_some(Self {
            identification,
            offset: usize::from(units) * 8,
            more,
        })
    }
}
