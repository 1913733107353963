//! The Address Resolution Protocol.

use core::net::Ipv4Addr;

use super::EtherType;
use crate::packet::{MacAddr, PacketSpan};

/// An ARP packet (RFC 826), with addresses of any kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PacketSpan)]
pub struct Arp<'a> {
    /// The kind of the hardware addresses: 1 for Ethernet.
    pub hardware_type: u16,
    /// The kind of the protocol addresses.
    pub protocol_type: EtherType,
    /// The length of a hardware address, in bytes.
    pub hardware_length: u8,
    /// The length of a protocol address, in bytes.
    pub protocol_length: u8,
    /// Whether the packet is a request or a reply.
    pub operation: ArpOperation,
    /// The sender's hardware address.
    #[span(size = hardware_length)]
    pub sender_hardware: &'a [u8],
    /// The sender's protocol address.
    #[span(size = protocol_length)]
    pub sender_protocol: &'a [u8],
    /// The target's hardware address, which a request leaves blank.
    #[span(size = hardware_length)]
    pub target_hardware: &'a [u8],
    /// The target's protocol address.
    #[span(size = protocol_length)]
    pub target_protocol: &'a [u8],
}

/// What an ARP packet does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PacketSpan)]
#[repr(u16)]
#[non_exhaustive]
pub enum ArpOperation {
    /// Asks who has the target's protocol address.
    Request = 1,
    /// Answers a request.
    Reply = 2,
    /// Any other number.
    #[span(other)]
    Other(u16),
}
super::numbered!(ArpOperation: u16);

impl ArpSpan<'_> {
    /// The sender's addresses, if they are a MAC address and an IPv4 address.
    #[inline]
    pub fn sender(&self) -> Option<(MacAddr, Ipv4Addr)> {
        self.typed(self.sender_hardware(), self.sender_protocol())
    }

    /// The target's addresses, if they are a MAC address and an IPv4 address.
    #[inline]
    pub fn target(&self) -> Option<(MacAddr, Ipv4Addr)> {
        self.typed(self.target_hardware(), self.target_protocol())
    }

    #[inline]
    fn typed(&self, hardware: &[u8], protocol: &[u8]) -> Option<(MacAddr, Ipv4Addr)> {
        let pair = (MacAddr(hardware.try_into().ok()?), <[u8; 4]>::try_from(protocol).ok()?.into());
        (self.protocol_type() == EtherType::Ipv4).then_some(pair)
    }
}
