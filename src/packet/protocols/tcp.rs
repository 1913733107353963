//! The Transmission Control Protocol.

use core::net::IpAddr;

use super::{IpProtocol, TcpFlags, TcpOptions, pseudo_header};
use crate::packet::PacketSpan;
use crate::packet::checksum::Sum;

/// A TCP segment (RFC 9293).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PacketSpan)]
pub struct Tcp<'a> {
    /// The sender's port.
    pub source_port: u16,
    /// The receiver's port.
    pub destination_port: u16,
    /// The number of the payload's first byte, or of the SYN.
    pub sequence_number: u32,
    /// The number of the next byte that the sender expects, if the ACK flag is set.
    pub acknowledgment_number: u32,
    /// The header's length with its options, in words of four bytes.
    #[span(union = 2, bits = 0..=3)]
    pub data_offset: u8,
    /// The control flags, and the reserved bits before them.
    #[span(bits = 4..=15)]
    pub flags: TcpFlags,
    /// How many bytes the sender is willing to receive, before window scaling.
    pub window: u16,
    /// The checksum of the segment and the IP addresses.
    pub checksum: u16,
    /// Where urgent data ends, if the URG flag is set.
    pub urgent_pointer: u16,
    /// The options, with their padding.
    #[span(size = data_offset * 4 - 20)]
    pub options: &'a [u8],
    /// What the segment carries.
    pub payload: &'a [u8],
}

impl<'a> Tcp<'a> {
    /// A segment with no options, the largest window, and zeros for its numbers and its checksum.
    pub fn new(
        source_port: u16,
        destination_port: u16,
        flags: TcpFlags,
        payload: &'a [u8],
    ) -> Self {
        Self {
            source_port,
            destination_port,
            sequence_number: 0,
            acknowledgment_number: 0,
            data_offset: 5,
            flags,
            window: u16::MAX,
            checksum: 0,
            urgent_pointer: 0,
            options: &[],
            payload,
        }
    }
}

impl<'a> TcpSpan<'a> {
    /// The options, one by one.
    #[inline]
    pub fn iter_options(&self) -> TcpOptions<'a> {
        TcpOptions::new(self.options())
    }

    /// Whether the checksum is right.
    #[inline]
    pub fn verify_checksum<A: Into<IpAddr>>(&self, source: A, destination: A) -> bool {
        pseudo_header::checksum(source, destination, IpProtocol::Tcp, self.as_bytes()) == 0
    }
}

impl TcpSpanMut<'_> {
    /// Computes the checksum, and sets it.
    #[inline]
    pub fn fill_checksum<A: Into<IpAddr>>(&mut self, source: A, destination: A) {
        self.set_checksum(0);
        let checksum =
            pseudo_header::checksum(source, destination, IpProtocol::Tcp, self.as_bytes());
        self.set_checksum(checksum);
    }

    pseudo_header::rewrites!();

    #[inline(always)]
    fn adjust_checksum(&mut self, change: Sum) {
        self.set_checksum(change.applied_to(self.checksum()));
    }
}
