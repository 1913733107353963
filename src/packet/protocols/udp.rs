//! The User Datagram Protocol.

use core::net::IpAddr;

use super::{IpProtocol, length_field, pseudo_header};
use crate::packet::PacketSpan;
use crate::packet::checksum::Sum;

/// A UDP datagram (RFC 768).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PacketSpan)]
pub struct Udp<'a> {
    /// The sender's port.
    pub source_port: u16,
    /// The receiver's port.
    pub destination_port: u16,
    /// The length of the header and the payload, in bytes.
    pub length: u16,
    /// The checksum of the datagram and the IP addresses, or 0 if there is none.
    pub checksum: u16,
    /// What the datagram carries.
    #[span(size = length - 8, lenient)]
    pub payload: &'a [u8],
}

impl<'a> Udp<'a> {
    /// A datagram with its length set, and no checksum.
    pub fn new(source_port: u16, destination_port: u16, payload: &'a [u8]) -> Self {
        let length = length_field(UdpSpan::MIN_SIZE + payload.len());
        Self { source_port, destination_port, length, checksum: 0, payload }
    }
}

impl UdpSpan<'_> {
    /// Whether the checksum is right, or is absent over IPv4. IPv6 requires one.
    #[inline]
    pub fn verify_checksum<A: Into<IpAddr>>(&self, source: A, destination: A) -> bool {
        let (source, destination): (IpAddr, IpAddr) = (source.into(), destination.into());
        match self.checksum() {
            0 => source.is_ipv4(),
            _ => {
                pseudo_header::checksum(source, destination, IpProtocol::Udp, self.as_bytes()) == 0
            }
        }
    }
}

impl UdpSpanMut<'_> {
    /// Computes the checksum, and sets it. A result of 0 is stored as `0xFFFF`, because 0 means
    /// that there is no checksum.
    #[inline]
    pub fn fill_checksum<A: Into<IpAddr>>(&mut self, source: A, destination: A) {
        self.set_checksum(0);
        let checksum =
            pseudo_header::checksum(source, destination, IpProtocol::Udp, self.as_bytes());
        self.set_present_checksum(checksum);
    }

    pseudo_header::rewrites!();

    /// Applies `change` to the checksum, unless the checksum is 0, which means that there is none.
    #[inline(always)]
    fn adjust_checksum(&mut self, change: Sum) {
        if self.checksum() != 0 {
            self.set_present_checksum(change.applied_to(self.checksum()));
        }
    }

    #[inline(always)]
    fn set_present_checksum(&mut self, checksum: u16) {
        self.set_checksum(if checksum == 0 { 0xFFFF } else { checksum });
    }
}
