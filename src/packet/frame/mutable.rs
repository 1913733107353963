//! A frame whose layers can be changed in place.

use core::ops::Range;

use super::{Frame, LinkType, Network, Transport};
use crate::packet::{
    Error, EthernetSpanMut, Icmpv4SpanMut, Icmpv6SpanMut, IpProtocol, Ipv4SpanMut, Ipv6SpanMut,
    TcpSpanMut, UdpSpanMut,
};

/// A frame to change in place, as a NAT or a load balancer does.
///
/// The `rewrite_` calls update every checksum that covers the field, without reading the payload.
/// So they work on a first fragment and on a frame that was cut short; a wrong checksum stays
/// wrong, and an absent one absent. A packet quoted in an ICMP error is not rewritten.
///
/// ```
/// use spanpack::packet::{ChecksumStatus, Frame, FrameMut};
///
/// # let mut bytes = *b"\x02\0\0\0\0\x02\x02\0\0\0\0\x01\x08\0\x45\0\0\x1e\0\0\x40\0\x40\x11\0\0\
/// # \x0a\0\0\x01\x0a\0\0\x02\x13\x88\0\x35\0\x0a\0\0hi";
/// let mut frame = FrameMut::new(&mut bytes)?;
/// frame.fill_checksums();
/// frame.rewrite_source_address([192, 0, 2, 7])?;
/// frame.rewrite_source_port(40_000)?;
///
/// assert_eq!(Frame::new(&bytes)?.transport_checksum(), ChecksumStatus::Valid);
/// # Ok::<(), spanpack::packet::Error>(())
/// ```
#[derive(Debug)]
pub struct FrameMut<'a> {
    bytes: &'a mut [u8],
    link_type: LinkType,
    ip: Option<(Version, Range<usize>)>,
    transport: Option<(IpProtocol, Range<usize>)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Version {
    V4,
    V6,
}

impl<'a> FrameMut<'a> {
    /// Slices as [`Frame::new`] does.
    #[inline(always)]
    pub fn new(bytes: &'a mut [u8]) -> Result<Self, Error> {
        Self::slice(bytes, LinkType::Ethernet, false)
    }

    /// Slices as [`Frame::new_lenient`] does.
    #[inline(always)]
    pub fn new_lenient(bytes: &'a mut [u8]) -> Result<Self, Error> {
        Self::slice(bytes, LinkType::Ethernet, true)
    }

    /// Slices as [`Frame::from_ip`] does.
    #[inline(always)]
    pub fn from_ip(bytes: &'a mut [u8]) -> Result<Self, Error> {
        Self::slice(bytes, LinkType::RawIp, false)
    }

    /// Slices as [`Frame::from_ip_lenient`] does.
    #[inline(always)]
    pub fn from_ip_lenient(bytes: &'a mut [u8]) -> Result<Self, Error> {
        Self::slice(bytes, LinkType::RawIp, true)
    }

    /// Slices as [`Frame::from_link`] does.
    #[inline(always)]
    pub fn from_link(link_type: impl Into<LinkType>, bytes: &'a mut [u8]) -> Result<Self, Error> {
        Self::slice(bytes, link_type.into(), false)
    }

    /// Slices as [`Frame::from_link_lenient`] does.
    #[inline(always)]
    pub fn from_link_lenient(
        link_type: impl Into<LinkType>,
        bytes: &'a mut [u8],
    ) -> Result<Self, Error> {
        Self::slice(bytes, link_type.into(), true)
    }

    #[inline(always)]
    fn slice(bytes: &'a mut [u8], link_type: LinkType, lenient: bool) -> Result<Self, Error> {
        let frame = Frame::slice(bytes, link_type, lenient)?;
        let range = |part: &[u8]| frame.offset_of(part)..frame.offset_of(part) + part.len();
        let ip = match frame.network {
            Some(Network::Ipv4(ip)) => Some((Version::V4, range(ip.as_bytes()))),
            Some(Network::Ipv6(ip)) => Some((Version::V6, range(ip.as_bytes()))),
            _ => None,
        };
        let transport = frame.transport.map(|transport| match transport {
            Transport::Tcp(tcp) => (IpProtocol::Tcp, range(tcp.as_bytes())),
            Transport::Udp(udp) => (IpProtocol::Udp, range(udp.as_bytes())),
            Transport::Icmpv4(icmp) => (IpProtocol::Icmpv4, range(icmp.as_bytes())),
            Transport::Icmpv6(icmp) => (IpProtocol::Icmpv6, range(icmp.as_bytes())),
        });
        Ok(Self { bytes, link_type, ip, transport })
    }

    /// Slices the current bytes again, leniently. It fails only if a setter has made the first
    /// header invalid.
    pub fn as_frame(&self) -> Result<Frame<'_>, Error> {
        Frame::slice(self.bytes, self.link_type, true)
    }

    /// The Ethernet header, if the bytes start with one.
    #[inline]
    pub fn ethernet_mut(&mut self) -> Option<EthernetSpanMut<'_>> {
        EthernetSpanMut::new(self.bytes).ok().filter(|_| self.link_type == LinkType::Ethernet)
    }

    /// The IPv4 packet, if there is one.
    #[inline]
    pub fn ipv4_mut(&mut self) -> Option<Ipv4SpanMut<'_>> {
        Some(Ipv4SpanMut::new_lenient(layer(self.bytes, &self.ip, Version::V4)?).ok()?.0)
    }

    /// The IPv6 packet, if there is one.
    #[inline]
    pub fn ipv6_mut(&mut self) -> Option<Ipv6SpanMut<'_>> {
        Some(Ipv6SpanMut::new_lenient(layer(self.bytes, &self.ip, Version::V6)?).ok()?.0)
    }

    /// The TCP segment, if there is one.
    #[inline(always)]
    pub fn tcp_mut(&mut self) -> Option<TcpSpanMut<'_>> {
        TcpSpanMut::new(layer(self.bytes, &self.transport, IpProtocol::Tcp)?).ok()
    }

    /// The UDP datagram, if there is one.
    #[inline(always)]
    pub fn udp_mut(&mut self) -> Option<UdpSpanMut<'_>> {
        Some(UdpSpanMut::new_lenient(layer(self.bytes, &self.transport, IpProtocol::Udp)?).ok()?.0)
    }

    /// The ICMPv4 message, if there is one.
    #[inline]
    pub fn icmpv4_mut(&mut self) -> Option<Icmpv4SpanMut<'_>> {
        Icmpv4SpanMut::new(layer(self.bytes, &self.transport, IpProtocol::Icmpv4)?).ok()
    }

    /// The ICMPv6 message, if there is one.
    #[inline]
    pub fn icmpv6_mut(&mut self) -> Option<Icmpv6SpanMut<'_>> {
        Icmpv6SpanMut::new(layer(self.bytes, &self.transport, IpProtocol::Icmpv6)?).ok()
    }
}

/// The bytes of a layer, if it is of the `wanted` kind.
#[inline(always)]
fn layer<'b, K: PartialEq>(
    bytes: &'b mut [u8],
    found: &Option<(K, Range<usize>)>,
    wanted: K,
) -> Option<&'b mut [u8]> {
    let (_, range) = found.as_ref().filter(|(kind, _)| *kind == wanted)?;
    bytes.get_mut(range.clone())
}
