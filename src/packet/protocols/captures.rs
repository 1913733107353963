//! The headers that capture tools write in place of a link's own.

use super::EtherType;
use crate::packet::PacketSpan;

/// Linux's "cooked" header, which `tcpdump -i any` writes (`LINKTYPE_LINUX_SLL`).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PacketSpan)]
pub struct LinuxCooked<'a> {
    /// Who the packet was addressed to: 0 for this host, 1 for broadcast, 2 for multicast, 3 for
    /// another host. 4 means that this host sent it.
    pub packet_type: u16,
    /// The kind of device, as one of Linux's `ARPHRD_` numbers; 1 is Ethernet.
    pub hardware_type: u16,
    /// The length of the sender's address, of which up to eight bytes are kept.
    pub address_length: u16,
    /// The sender's address on the link, and then padding.
    pub address: [u8; 8],
    /// The payload's protocol. It is not an EtherType if it is 1500 or less, or if the device is of
    /// a kind such as netlink.
    pub protocol: EtherType,
    /// All that follows the header.
    pub payload: &'a [u8],
}

/// Version 2 of Linux's "cooked" header, which also names the interface (`LINKTYPE_LINUX_SLL2`).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PacketSpan)]
pub struct LinuxCookedV2<'a> {
    /// The payload's protocol. It is not an EtherType if it is 1500 or less, or if the device is of
    /// a kind such as netlink.
    pub protocol: EtherType,
    /// The interface that it was captured on.
    #[span(at = 4)]
    pub interface_index: u32,
    /// The kind of device, as one of Linux's `ARPHRD_` numbers; 1 is Ethernet.
    pub hardware_type: u16,
    /// Who the packet was addressed to, with the same values as in [`LinuxCooked`].
    pub packet_type: u8,
    /// The length of the sender's address, of which up to eight bytes are kept.
    pub address_length: u8,
    /// The sender's address on the link, and then padding.
    pub address: [u8; 8],
    /// All that follows the header.
    pub payload: &'a [u8],
}

/// The loopback header of BSD, macOS and Npcap (`LINKTYPE_NULL` and `LINKTYPE_LOOP`).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PacketSpan)]
pub struct Loopback<'a> {
    /// The address family, in the byte order of the machine that captured it.
    pub family: [u8; 4],
    /// All that follows the header.
    pub payload: &'a [u8],
}

impl LoopbackSpan<'_> {
    /// The version of IP that follows, or `None` for another family.
    #[inline]
    pub fn ether_type(&self) -> Option<EtherType> {
        let ([family, 0, 0, 0] | [0, 0, 0, family]) = self.family() else { return None };
        match family {
            2 => Some(EtherType::Ipv4),
            // Linux, Windows, NetBSD and OpenBSD, FreeBSD, and macOS each have a number of their
            // own.
            10 | 23 | 24 | 28 | 30 => Some(EtherType::Ipv6),
            _ => None,
        }
    }
}
