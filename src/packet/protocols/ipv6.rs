//! IP version 6.

use core::net::Ipv6Addr;

use super::{IpProtocol, Ipv6Extensions, length_field};
use crate::packet::{Field, PacketSpan};

/// An IPv6 packet (RFC 8200).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PacketSpan)]
pub struct Ipv6<'a> {
    /// Always 6.
    #[span(union = 4, bits = 0..=3, equals = 6)]
    pub version: u8,
    /// The differentiated services code point, then two bits of congestion notification.
    #[span(bits = 4..=11)]
    pub traffic_class: u8,
    /// A 20-bit label that all packets of one flow share.
    #[span(bits = 12..=31)]
    pub flow_label: u32,
    /// The length of the payload in bytes, including extension headers. Segmentation offload and
    /// jumbograms leave it 0.
    pub payload_length: u16,
    /// What the payload starts with.
    pub next_header: IpProtocol,
    /// The hops that the packet may still take.
    pub hop_limit: u8,
    /// The sender.
    pub source: Ipv6Addr,
    /// The receiver, or the next hop of a routing header.
    pub destination: Ipv6Addr,
    /// The extension headers and what they carry, without the link's padding.
    #[span(size = payload_size, lenient)]
    pub payload: &'a [u8],
}

/// Returns the payload length from the header, or `None` if the sender left it out. It was left out
/// if it is 0 although the next header is of a kind that cannot be empty.
#[inline(always)]
fn payload_size(header: &[u8], _position: usize) -> Option<usize> {
    use IpProtocol::{HopByHop, Icmpv6, Tcp, Udp};
    match u16::read(&header[4..6]) {
        0 if matches!(header[6].into(), HopByHop | Icmpv6 | Tcp | Udp) => None,
        length => Some(length.into()),
    }
}

impl<'a> Ipv6<'a> {
    /// A packet with its length set, and a hop limit of 64.
    pub fn new(
        source: Ipv6Addr,
        destination: Ipv6Addr,
        next_header: IpProtocol,
        payload: &'a [u8],
    ) -> Self {
        Self {
            version: 6,
            traffic_class: 0,
            flow_label: 0,
            payload_length: length_field(payload.len()),
            next_header,
            hop_limit: 64,
            source,
            destination,
            payload,
        }
    }
}

impl<'a> Ipv6Span<'a> {
    /// The extension headers, one by one, and then what they carry.
    #[inline]
    pub fn extensions(&self) -> Ipv6Extensions<'a> {
        Ipv6Extensions::new(self.next_header(), self.payload())
    }
}
