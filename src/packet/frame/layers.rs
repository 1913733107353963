//! The spans that a frame's layers can be.

use core::net::IpAddr;

use crate::packet::{ArpSpan, Icmpv4Span, Icmpv6Span, Ipv4Span, Ipv6Span, TcpSpan, UdpSpan};

/// The network layer of a frame: an ARP or IP packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Network<'a> {
    /// An ARP packet.
    Arp(ArpSpan<'a>),
    /// An IPv4 packet.
    Ipv4(Ipv4Span<'a>),
    /// An IPv6 packet.
    Ipv6(Ipv6Span<'a>),
}

impl<'a> Network<'a> {
    /// The packet's bytes.
    #[inline(always)]
    pub fn as_bytes(&self) -> &'a [u8] {
        match self {
            Self::Arp(arp) => arp.as_bytes(),
            Self::Ipv4(ip) => ip.as_bytes(),
            Self::Ipv6(ip) => ip.as_bytes(),
        }
    }

    /// The source and the destination of an IP packet.
    #[inline(always)]
    pub fn addresses(&self) -> Option<(IpAddr, IpAddr)> {
        match self {
            Self::Arp(_) => None,
            Self::Ipv4(ip) => Some((ip.source().into(), ip.destination().into())),
            Self::Ipv6(ip) => Some((ip.source().into(), ip.destination().into())),
        }
    }
}

/// The transport layer of a frame, which an IP packet carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transport<'a> {
    /// A TCP segment.
    Tcp(TcpSpan<'a>),
    /// A UDP datagram.
    Udp(UdpSpan<'a>),
    /// An ICMPv4 message.
    Icmpv4(Icmpv4Span<'a>),
    /// An ICMPv6 message.
    Icmpv6(Icmpv6Span<'a>),
}

impl<'a> Transport<'a> {
    /// The packet's bytes.
    #[inline(always)]
    pub fn as_bytes(&self) -> &'a [u8] {
        match self {
            Self::Tcp(tcp) => tcp.as_bytes(),
            Self::Udp(udp) => udp.as_bytes(),
            Self::Icmpv4(icmp) => icmp.as_bytes(),
            Self::Icmpv6(icmp) => icmp.as_bytes(),
        }
    }

    /// What follows the header.
    #[inline(always)]
    pub fn payload(&self) -> &'a [u8] {
        match self {
            Self::Tcp(tcp) => tcp.payload(),
            Self::Udp(udp) => udp.payload(),
            Self::Icmpv4(icmp) => icmp.payload(),
            Self::Icmpv6(icmp) => icmp.payload(),
        }
    }

    /// The source port and the destination port of TCP or UDP.
    #[inline(always)]
    pub fn ports(&self) -> Option<(u16, u16)> {
        match self {
            Self::Tcp(tcp) => Some((tcp.source_port(), tcp.destination_port())),
            Self::Udp(udp) => Some((udp.source_port(), udp.destination_port())),
            Self::Icmpv4(_) | Self::Icmpv6(_) => None,
        }
    }
}
