//! The headers that a frame can start with.

use crate::packet::{
    Error, EtherType, EthernetSpan, LinuxCookedSpan, LinuxCookedV2Span, LoopbackSpan,
};

/// The kind of link-layer header, if any, that a frame starts with.
///
/// ```
/// use spanpack::packet::{EtherType, Frame, LinkType};
///
/// # let ip = b"\x45\0\0\x1e\0\0\x40\0\x40\x11\x26\xcd\x0a\0\0\x01\x0a\0\0\x02\x13\x88\0\x35\0\x0a\0\0hi";
/// let captured = [&[2, 0, 0, 0][..], ip].concat();
/// let link_type = LinkType::from_capture(0).unwrap();
/// assert_eq!(Frame::from_link(link_type, &captured)?.ports(), Some((5000, 53)));
///
/// // As after a GRE header, which names what it carries.
/// assert_eq!(Frame::from_link(EtherType::Ipv4, ip)?.payload(), b"hi");
/// # Ok::<(), spanpack::packet::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LinkType {
    /// An [`Ethernet`](crate::packet::Ethernet) header.
    Ethernet,
    /// A [`LinuxCooked`](crate::packet::LinuxCooked) header.
    LinuxCooked,
    /// A [`LinuxCookedV2`](crate::packet::LinuxCookedV2) header.
    LinuxCookedV2,
    /// A [`Loopback`](crate::packet::Loopback) header.
    Loopback,
    /// No header: an IP packet of either version.
    RawIp,
    /// No header: the bytes start with a packet of the protocol that this EtherType names.
    Payload(EtherType),
}

impl From<EtherType> for LinkType {
    #[inline]
    fn from(ether_type: EtherType) -> Self {
        Self::Payload(ether_type)
    }
}

/// The device types for which the protocol field of a Linux cooked header is not an EtherType:
/// frame relay, radiotap and netlink.
const DEVICES_WITHOUT_ETHER_TYPE: [u16; 3] = [770, 803, 824];
/// Stands for a payload that no EtherType names.
const NO_ETHER_TYPE: EtherType = EtherType::Other(0);

impl LinkType {
    /// Returns the link type with this number in a pcap or pcapng file, or `None` if that link type
    /// is not supported.
    pub const fn from_capture(number: u16) -> Option<Self> {
        Some(match number {
            0 | 108 => Self::Loopback,
            1 => Self::Ethernet,
            // Older capture tools wrote their operating system's number for raw IP: 12 or 14.
            12 | 14 | 101 | 228 | 229 => Self::RawIp,
            113 => Self::LinuxCooked,
            276 => Self::LinuxCookedV2,
            _ => return None,
        })
    }

    #[inline(always)]
    pub(super) fn has_header(self) -> bool {
        !matches!(self, Self::RawIp | Self::Payload(_))
    }

    /// Reads the link header at the start of `bytes`. Returns the EtherType of its payload, and the
    /// payload itself.
    #[inline(always)]
    pub(super) fn open(self, bytes: &[u8]) -> Result<(EtherType, &[u8]), Error> {
        let on_device = |device, protocol| {
            if DEVICES_WITHOUT_ETHER_TYPE.contains(&device) { NO_ETHER_TYPE } else { protocol }
        };
        match self {
            Self::Ethernet => {
                EthernetSpan::new(bytes).map(|link| (link.ether_type(), link.payload()))
            }
            Self::LinuxCooked => LinuxCookedSpan::new(bytes)
                .map(|link| (on_device(link.hardware_type(), link.protocol()), link.payload())),
            Self::LinuxCookedV2 => LinuxCookedV2Span::new(bytes)
                .map(|link| (on_device(link.hardware_type(), link.protocol()), link.payload())),
            Self::Loopback => LoopbackSpan::new(bytes)
                .map(|link| (link.ether_type().unwrap_or(NO_ETHER_TYPE), link.payload())),
            Self::RawIp if matches!(bytes, [0x60..=0x6F, ..]) => Ok((EtherType::Ipv6, bytes)),
            Self::RawIp => Ok((EtherType::Ipv4, bytes)),
            Self::Payload(ether_type) => Ok((ether_type, bytes)),
        }
    }
}
