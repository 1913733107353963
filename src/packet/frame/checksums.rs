//! Verifies the checksum of a frame's transport layer.

use core::net::{IpAddr, Ipv6Addr};

use super::{Frame, Network, Transport};
use crate::packet::{ErrorKind, Ipv6Extension};

/// The verdict on a checksum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ChecksumStatus {
    /// The checksum is correct.
    Valid,
    /// The checksum is wrong, was left for the network card to fill in, or is 0 in UDP over IPv6,
    /// where a checksum is required.
    Invalid,
    /// There is no checksum: it is 0 in UDP over IPv4, or the frame has no transport header.
    Absent,
    /// Some of the data that the checksum covers is not available: the packet is a fragment, is cut
    /// short, or has a routing header of an unknown type.
    Unverifiable,
}

/// Which destination address goes into the pseudo-header of the transport checksum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Route {
    /// The destination in the IP header.
    Direct,
    /// The last hop of a source route or routing header, or `None` if it cannot be read.
    Via(Option<IpAddr>),
}

impl Frame<'_> {
    /// Verifies the checksum of TCP, UDP or ICMP. That of an IPv4 header has its own call,
    /// [`Ipv4Span::verify_checksum`](crate::packet::Ipv4Span::verify_checksum).
    pub fn transport_checksum(&self) -> ChecksumStatus {
        let valid = match (self.transport, self.covered_addresses()) {
            (None, _) => return ChecksumStatus::Absent,
            (Some(Transport::Udp(udp)), _) if udp.checksum() == 0 => {
                let is_required = matches!(self.network, Some(Network::Ipv6(_)));
                return if is_required { ChecksumStatus::Invalid } else { ChecksumStatus::Absent };
            }
            (Some(Transport::Tcp(tcp)), Some((from, to))) => tcp.verify_checksum(from, to),
            (Some(Transport::Udp(udp)), Some((from, to))) => udp.verify_checksum(from, to),
            (Some(Transport::Icmpv4(icmp)), Some(_)) => icmp.verify_checksum(),
            (Some(Transport::Icmpv6(icmp)), Some((IpAddr::V6(from), IpAddr::V6(to)))) => {
                icmp.verify_checksum(from, to)
            }
            _ => return ChecksumStatus::Unverifiable,
        };
        if valid { ChecksumStatus::Valid } else { ChecksumStatus::Invalid }
    }

    /// Returns the source and destination for the pseudo-header, or `None` if some of the data that
    /// the checksum covers is not available.
    pub(super) fn covered_addresses(&self) -> Option<(IpAddr, IpAddr)> {
        let cut = self.flaw.is_some_and(|flaw| flaw.kind() == ErrorKind::Truncated);
        // If the IP header gives no length, only UDP's length field shows that the data was cut.
        let udp_cut = matches!(self.transport, Some(Transport::Udp(udp))
            if usize::from(udp.length()) > udp.as_bytes().len());
        if cut || udp_cut || self.fragment.is_some() {
            return None;
        }
        let (source, destination) = self.network?.addresses()?;
        let source = self.home_address().map_or(source, IpAddr::from);
        match self.route() {
            Route::Direct => Some((source, destination)),
            Route::Via(last_hop) => Some((source, last_hop?)),
        }
    }

    /// Returns the Mobile IPv6 home address, if the packet has one. The pseudo-header uses it in
    /// place of the source address.
    pub(super) fn home_address(&self) -> Option<Ipv6Addr> {
        self.extensions().find_map(|extension| match extension {
            Ipv6Extension::DestinationOptions(header) => header.home_address(),
            _ => None,
        })
    }

    pub(super) fn route(&self) -> Route {
        if let Some(Network::Ipv4(ip)) = self.network {
            return ip.last_hop().map_or(Route::Direct, |hop| Route::Via(Some(hop.into())));
        }
        self.extensions().fold(Route::Direct, |route, extension| match extension {
            Ipv6Extension::Routing(header) if header.segments_left() != 0 => {
                Route::Via(header.last_hop().map(IpAddr::from))
            }
            _ => route,
        })
    }
}
