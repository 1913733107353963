//! Slices a frame by walking from each layer to the next.
//!
//! This code is inlined into the caller, so that the lenient branches are compiled out of a strict
//! call, and a caller pays only for the layers that it reads. Each step parses a header from
//! `payload`, and then narrows `payload` to what that header carries.

use super::{Frame, LinkType, Network, Transport};
use crate::packet::protocols::Ieee8023Span;
use crate::packet::{
    ArpSpan, Error, ErrorKind, EtherType, Fragment, Icmpv4Span, Icmpv6Span, IpProtocol, Ipv4Span,
    Ipv6Extension, Ipv6Extensions, Ipv6Span, TcpSpan, UdpSpan, VlanSpan,
};

impl<'a> Frame<'a> {
    #[inline(always)]
    pub(super) fn slice(
        bytes: &'a [u8],
        link_type: LinkType,
        lenient: bool,
    ) -> Result<Self, Error> {
        let (ether_type, payload) = link_type.open(bytes)?;
        let mut frame = Self {
            bytes,
            link_type,
            ether_type: ether_type.into(),
            network: None,
            protocol: None,
            fragment: None,
            transport: None,
            payload,
            trailer: &[],
            flaw: None,
        };
        if let Err(error) = frame.slice_network(lenient) {
            let has_header = link_type.has_header() || frame.payload.len() < bytes.len();
            frame.tolerate(Some(error), lenient && has_header)?;
        }
        Ok(frame)
    }

    #[inline(always)]
    fn slice_network(&mut self, lenient: bool) -> Result<(), Error> {
        // Only Ethernet and a VLAN tag can have a length in place of the EtherType.
        let mut may_be_length = self.link_type == LinkType::Ethernet;
        let protocol = loop {
            match EtherType::from(self.ether_type) {
                EtherType::Ipv4 => break self.slice_ipv4(lenient)?,
                EtherType::Ipv6 => break self.slice_ipv6(lenient)?,
                EtherType::Arp => {
                    let arp = self.placed(ArpSpan::new(self.payload))?;
                    self.enter(Network::Arp(arp), &[]);
                    return Ok(());
                }
                other if other.is_vlan() => {
                    let tag = self.placed(VlanSpan::new(self.payload))?;
                    (self.ether_type, self.payload) = (tag.ether_type().into(), tag.payload());
                    may_be_length = true;
                }
                other if other.is_length() && may_be_length => {
                    return self.slice_ieee802_3(lenient);
                }
                _ => return Ok(()),
            }
        };
        match self.fragment {
            Some(fragment) if fragment.offset != 0 => Ok(()),
            _ => self.slice_transport(protocol, lenient),
        }
    }

    #[inline(always)]
    fn slice_ieee802_3(&mut self, lenient: bool) -> Result<(), Error> {
        let start = self.offset_of(self.payload) - Ieee8023Span::MIN_SIZE;
        let (framed, flaw) = Ieee8023Span::new_lenient(&self.bytes[start..])?;
        (self.payload, self.trailer) = self.payload.split_at(framed.payload().len());
        self.tolerate(flaw.map(|flaw| flaw.offset_by(start)), lenient)
    }

    #[inline(always)]
    fn slice_ipv4(&mut self, lenient: bool) -> Result<u8, Error> {
        let ip = self.span(lenient, Ipv4Span::new, lenient_ipv4)?;
        self.enter(Network::Ipv4(ip), ip.payload());
        let protocol = ip.protocol().into();
        (self.protocol, self.fragment) = (Some(protocol), ip.fragment());
        Ok(protocol)
    }

    #[inline(always)]
    fn slice_ipv6(&mut self, lenient: bool) -> Result<u8, Error> {
        let start = self.offset_of(self.payload);
        let ip = self.span(lenient, Ipv6Span::new, Ipv6Span::new_lenient)?;
        self.enter(Network::Ipv6(ip), ip.payload());
        let mut protocol = ip.next_header().into();
        let mut error = None;
        if !matches!(ip.next_header(), IpProtocol::Tcp | IpProtocol::Udp) {
            let upper;
            (upper, self.fragment, error) = skip_extensions(ip);
            (protocol, self.payload) = (upper.protocol().into(), upper.rest());
        }
        self.protocol = Some(protocol);
        error.map_or(Ok(protocol), |error| Err(error.offset_by(start)))
    }

    #[inline(always)]
    fn slice_transport(&mut self, protocol: u8, lenient: bool) -> Result<(), Error> {
        let transport = match protocol.into() {
            IpProtocol::Tcp => Transport::Tcp(self.placed(TcpSpan::new(self.payload))?),
            IpProtocol::Udp => Transport::Udp(self.slice_udp(lenient)?),
            IpProtocol::Icmpv4 => Transport::Icmpv4(self.placed(Icmpv4Span::new(self.payload))?),
            IpProtocol::Icmpv6 => Transport::Icmpv6(self.placed(Icmpv6Span::new(self.payload))?),
            _ => return Ok(()),
        };
        (self.transport, self.payload) = (Some(transport), transport.payload());
        Ok(())
    }

    #[inline(always)]
    fn slice_udp(&mut self, lenient: bool) -> Result<UdpSpan<'a>, Error> {
        let (udp, flaw) = self.placed(UdpSpan::new_lenient(self.payload))?;
        // In a first fragment, UDP's length covers the whole datagram, so truncation is expected.
        let flaw =
            flaw.filter(|flaw| self.fragment.is_none() || flaw.kind() != ErrorKind::Truncated);
        self.tolerate(flaw.map(|flaw| flaw.offset_by(self.offset_of(self.payload))), lenient)?;
        Ok(udp)
    }

    /// Makes a span from the payload, with `new_lenient` if `lenient` is set and `new` otherwise.
    #[inline(always)]
    fn span<S>(
        &mut self,
        lenient: bool,
        new: impl FnOnce(&'a [u8]) -> Result<S, Error>,
        new_lenient: impl FnOnce(&'a [u8]) -> Result<(S, Option<Error>), Error>,
    ) -> Result<S, Error> {
        if !lenient {
            return self.placed(new(self.payload));
        }
        let (span, flaw) = self.placed(new_lenient(self.payload))?;
        self.tolerate(flaw.map(|flaw| flaw.offset_by(self.offset_of(self.payload))), true)?;
        Ok(span)
    }

    #[inline(always)]
    fn enter(&mut self, network: Network<'a>, payload: &'a [u8]) {
        self.trailer = self.payload.get(network.as_bytes().len()..).unwrap_or_default();
        (self.network, self.payload) = (Some(network), payload);
    }

    /// Adjusts an error's offset to count from the start of the frame, not of the current payload.
    #[inline(always)]
    fn placed<T>(&self, result: Result<T, Error>) -> Result<T, Error> {
        result.map_err(|error| error.offset_by(self.offset_of(self.payload)))
    }

    /// In strict mode, returns `flaw` as an error. In lenient mode, records it unless the frame
    /// already has a flaw.
    #[inline(always)]
    fn tolerate(&mut self, flaw: Option<Error>, lenient: bool) -> Result<(), Error> {
        match flaw {
            Some(error) if !lenient => return Err(error),
            _ => self.flaw = self.flaw.or(flaw),
        }
        Ok(())
    }
}

/// Parses an IPv4 packet leniently. A total length of 0 is tolerated, because segmentation offload
/// leaves it so. Any other total length that is less than the header's length is an error.
#[inline(always)]
fn lenient_ipv4(bytes: &[u8]) -> Result<(Ipv4Span<'_>, Option<Error>), Error> {
    match Ipv4Span::new_lenient(bytes)? {
        (ip, Some(flaw)) if flaw.kind() == ErrorKind::InvalidLength && ip.total_length() != 0 => {
            Err(flaw)
        }
        whole_or_cut => Ok(whole_or_cut),
    }
}

/// Skips the IPv6 extension headers, up to the upper layer or the first error. Few packets have
/// any, so this function is not inlined.
fn skip_extensions(ip: Ipv6Span<'_>) -> (Ipv6Extensions<'_>, Option<Fragment>, Option<Error>) {
    let (mut extensions, mut fragment, mut error) = (ip.extensions(), None, None);
    for extension in &mut extensions {
        match extension {
            Ok(Ipv6Extension::Fragment(header)) => fragment = header.fragment().or(fragment),
            other => error = other.err(),
        }
    }
    (extensions, fragment, error)
}
