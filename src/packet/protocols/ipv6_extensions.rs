//! The extension headers of IPv6.

use core::iter::FusedIterator;
use core::net::Ipv6Addr;

use super::{Fragment, IpProtocol, Ipv6Span};
use crate::packet::{Error, Field, PacketSpan};

/// A header of hop-by-hop or destination options (RFC 8200).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PacketSpan)]
pub struct Ipv6OptionsHeader<'a> {
    /// The type of the header that follows this one.
    pub next_header: IpProtocol,
    /// The header's length in units of eight bytes, less one.
    pub length: u8,
    /// The options, with their padding.
    #[span(size = length * 8 + 6)]
    pub options: &'a [u8],
}

const ONE_BYTE_OF_PADDING: u8 = 0;
const HOME_ADDRESS: u8 = 201;

impl Ipv6OptionsHeaderSpan<'_> {
    /// The address in Mobile IPv6's home address option (RFC 6275). If the option is in a
    /// destination options header, the transport checksum covers this address instead of the
    /// source.
    pub fn home_address(&self) -> Option<Ipv6Addr> {
        let mut options = self.options();
        loop {
            options = match options {
                [ONE_BYTE_OF_PADDING, rest @ ..] => rest,
                [HOME_ADDRESS, 16, rest @ ..] => return rest.get(..16).map(Ipv6Addr::read),
                [_, length, rest @ ..] => rest.get(usize::from(*length)..)?,
                _ => return None,
            };
        }
    }
}

/// A routing header (RFC 8200).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PacketSpan)]
pub struct Ipv6Routing<'a> {
    /// The type of the header that follows this one.
    pub next_header: IpProtocol,
    /// The header's length in units of eight bytes, less one.
    pub length: u8,
    /// The routing type, which determines the format of `data`.
    pub routing_type: u8,
    /// The listed hops that are still to be visited.
    pub segments_left: u8,
    /// The route.
    #[span(size = length * 8 + 4)]
    pub data: &'a [u8],
}

impl Ipv6RoutingSpan<'_> {
    /// The final address of the route, for the routing types that list whole addresses: 0, 2 and 4.
    /// While segments are left, the transport checksum covers it instead of the destination.
    pub fn last_hop(&self) -> Option<Ipv6Addr> {
        let mut hops = self.data().get(4..)?.chunks_exact(16).map(Ipv6Addr::read);
        match self.routing_type() {
            0 | 2 => hops.next_back(),
            // Segment routing lists the hops backwards.
            4 => hops.next(),
            _ => None,
        }
    }
}

/// A fragment header (RFC 8200).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PacketSpan)]
pub struct Ipv6Fragment {
    /// What the first fragment's data starts with.
    pub next_header: IpProtocol,
    /// Where the data lies in its datagram, in units of eight bytes.
    #[span(at = 2, union = 2, bits = 0..=12)]
    pub fragment_offset: u16,
    /// Whether fragments follow this one.
    #[span(bit = 15)]
    pub more_fragments: bool,
    /// The number that all fragments of one datagram share.
    pub identification: u32,
}

impl Ipv6FragmentSpan<'_> {
    /// Where the data lies in its datagram, or `None` if it is the whole of it.
    #[inline]
    pub fn fragment(&self) -> Option<Fragment> {
        Fragment::new(self.identification(), self.fragment_offset(), self.more_fragments())
    }
}

/// An authentication header (RFC 4302).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PacketSpan)]
pub struct Ipv6Authentication<'a> {
    /// The type of the header that follows this one.
    pub next_header: IpProtocol,
    /// The header's length in words of four bytes, less two.
    pub length: u8,
    /// The security parameters index.
    #[span(at = 4)]
    pub spi: u32,
    /// The packet's sequence number, which protects against replays.
    pub sequence_number: u32,
    /// The integrity check value.
    #[span(size = length * 4 - 4)]
    pub icv: &'a [u8],
}

/// An extension header of an IPv6 packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ipv6Extension<'a> {
    /// Options for every hop.
    HopByHop(Ipv6OptionsHeaderSpan<'a>),
    /// Hops to visit.
    Routing(Ipv6RoutingSpan<'a>),
    /// The place of a fragment.
    Fragment(Ipv6FragmentSpan<'a>),
    /// Options for the destination.
    DestinationOptions(Ipv6OptionsHeaderSpan<'a>),
    /// IPsec authentication.
    Authentication(Ipv6AuthenticationSpan<'a>),
}

impl<'a> Ipv6Extension<'a> {
    /// The header's bytes.
    #[inline]
    pub fn as_bytes(&self) -> &'a [u8] {
        match self {
            Self::HopByHop(header) | Self::DestinationOptions(header) => header.as_bytes(),
            Self::Routing(header) => header.as_bytes(),
            Self::Fragment(header) => header.as_bytes(),
            Self::Authentication(header) => header.as_bytes(),
        }
    }

    /// What follows the header.
    #[inline]
    pub fn next_header(&self) -> IpProtocol {
        self.as_bytes()[0].into()
    }
}

/// The extension headers of an IPv6 packet, up to the first error or the data of a later fragment.
///
/// Once the iterator has ended, [`protocol`](Self::protocol) and [`rest`](Self::rest) describe the
/// upper layer.
#[derive(Clone, Debug)]
pub struct Ipv6Extensions<'a> {
    protocol: IpProtocol,
    rest: &'a [u8],
    /// Where `rest` starts in the packet.
    offset: usize,
    stopped: bool,
}

impl<'a> Ipv6Extensions<'a> {
    #[inline]
    pub(super) fn new(protocol: IpProtocol, payload: &'a [u8]) -> Self {
        Self { protocol, rest: payload, offset: Ipv6Span::MIN_SIZE, stopped: false }
    }

    /// The protocol that follows the headers yielded so far.
    #[inline]
    pub fn protocol(&self) -> IpProtocol {
        self.protocol
    }

    /// The bytes after the headers yielded so far.
    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }
}

impl<'a> Iterator for Ipv6Extensions<'a> {
    type Item = Result<Ipv6Extension<'a>, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        use Ipv6Extension::{Authentication, DestinationOptions, Fragment, HopByHop, Routing};
        let rest = self.rest;
        let header = match self.protocol {
            _ if self.stopped => return None,
            IpProtocol::HopByHop => Ipv6OptionsHeaderSpan::new(rest).map(HopByHop),
            IpProtocol::Routing => Ipv6RoutingSpan::new(rest).map(Routing),
            IpProtocol::Fragment => Ipv6FragmentSpan::new(rest).map(Fragment),
            IpProtocol::DestinationOptions => {
                Ipv6OptionsHeaderSpan::new(rest).map(DestinationOptions)
            }
            IpProtocol::Authentication => Ipv6AuthenticationSpan::new(rest).map(Authentication),
            _ => return None,
        };
        let header = header.map_err(|error| error.offset_by(self.offset));
        self.stopped = true;
        if let Ok(header) = header {
            let size = header.as_bytes().len();
            (self.protocol, self.rest) = (header.next_header(), &rest[size..]);
            self.offset += size;
            self.stopped = matches!(header, Fragment(header) if header.fragment_offset() != 0);
        }
        Some(header)
    }
}

impl FusedIterator for Ipv6Extensions<'_> {}
