//! The Internet Control Message Protocol of IPv6.

use core::net::Ipv6Addr;

use super::{IpProtocol, address_sum, pseudo_header};
use crate::packet::{Field, PacketSpan};

/// An ICMPv6 message (RFC 4443).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PacketSpan)]
pub struct Icmpv6<'a> {
    /// What the message is.
    pub message_type: Icmpv6Type,
    /// The subtype, whose meaning depends on the message type.
    pub code: u8,
    /// The checksum of the message and the IP addresses.
    pub checksum: u16,
    /// Four bytes whose meaning depends on the type.
    pub rest_of_header: [u8; 4],
    /// The bytes after the header. In an error message, they quote the start of the packet that
    /// caused the error.
    pub payload: &'a [u8],
}

/// The type of an ICMPv6 message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PacketSpan)]
#[repr(u8)]
#[non_exhaustive]
pub enum Icmpv6Type {
    /// A packet could not be delivered.
    DestinationUnreachable = 1,
    /// A packet was larger than the next link allows.
    PacketTooBig = 2,
    /// A packet ran out of hops, or of time for its reassembly.
    TimeExceeded = 3,
    /// A packet's header was faulty.
    ParameterProblem = 4,
    /// A ping.
    EchoRequest = 128,
    /// The answer to a ping.
    EchoReply = 129,
    /// A router asks who listens to a group.
    MulticastListenerQuery = 130,
    /// A host listens to a group.
    MulticastListenerReport = 131,
    /// A host has left a group.
    MulticastListenerDone = 132,
    /// A host looks for routers.
    RouterSolicitation = 133,
    /// A router announces itself.
    RouterAdvertisement = 134,
    /// A request for a neighbour's link address.
    NeighborSolicitation = 135,
    /// A neighbour's link address.
    NeighborAdvertisement = 136,
    /// There is a better router.
    Redirect = 137,
    /// The groups and sources that a host listens to.
    MulticastListenerReportV2 = 143,
    /// Any other number.
    #[span(other)]
    Other(u8),
}
super::numbered!(Icmpv6Type: u8);

impl Icmpv6Span<'_> {
    /// The identifier and the sequence number, if this is a ping or its answer.
    #[inline]
    pub fn echo(&self) -> Option<(u16, u16)> {
        matches!(self.message_type(), Icmpv6Type::EchoRequest | Icmpv6Type::EchoReply)
            .then(|| <[u16; 2]>::read(&self.rest_of_header()).into())
    }

    /// The largest packet size that the next link accepts, if this is a "packet too big" message.
    #[inline]
    pub fn mtu(&self) -> Option<u32> {
        (self.message_type() == Icmpv6Type::PacketTooBig).then(|| u32::read(&self.rest_of_header()))
    }

    /// Whether the checksum is right.
    #[inline]
    pub fn verify_checksum(&self, source: Ipv6Addr, destination: Ipv6Addr) -> bool {
        pseudo_header::checksum(source, destination, IpProtocol::Icmpv6, self.as_bytes()) == 0
    }
}

impl Icmpv6SpanMut<'_> {
    /// Computes the checksum, and sets it.
    #[inline]
    pub fn fill_checksum(&mut self, source: Ipv6Addr, destination: Ipv6Addr) {
        self.set_checksum(0);
        let message = self.as_bytes();
        self.set_checksum(pseudo_header::checksum(
            source,
            destination,
            IpProtocol::Icmpv6,
            message,
        ));
    }

    /// Updates the checksum for an IP address, source or destination, that was rewritten.
    #[inline]
    pub fn address_changed(&mut self, old: Ipv6Addr, new: Ipv6Addr) {
        self.set_checksum(address_sum(new).minus(address_sum(old)).applied_to(self.checksum()));
    }
}
