//! IP version 4.

use core::iter::FusedIterator;
use core::net::Ipv4Addr;

use super::options::{self, OptionList};
use super::{Fragment, IpProtocol, length_field};
use crate::packet::support::Site;
use crate::packet::{Error, Field, PacketSpan, checksum, update_checksum};

const LOOSE_SOURCE_ROUTE: u8 = 131;
const STRICT_SOURCE_ROUTE: u8 = 137;

/// An IPv4 packet (RFC 791).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PacketSpan)]
pub struct Ipv4<'a> {
    /// Always 4.
    #[span(union = 2, bits = 0..=3, equals = 4)]
    pub version: u8,
    /// The header's length with its options, in words of four bytes.
    #[span(bits = 4..=7)]
    pub ihl: u8,
    /// The differentiated services code point, of 6 bits.
    #[span(bits = 8..=13)]
    pub dscp: u8,
    /// The explicit congestion notification, of 2 bits.
    #[span(bits = 14..=15)]
    pub ecn: u8,
    /// The length of the header and the payload, in bytes. Segmentation offload leaves it 0.
    pub total_length: u16,
    /// The number that all fragments of one datagram share.
    pub identification: u16,
    /// Whether routers must not fragment the packet.
    #[span(union = 2, bit = 1)]
    pub dont_fragment: bool,
    /// Whether fragments follow this one.
    #[span(bit = 2)]
    pub more_fragments: bool,
    /// Where the payload lies in its datagram, in units of eight bytes.
    #[span(bits = 3..=15)]
    pub fragment_offset: u16,
    /// The hops that the packet may still take.
    pub ttl: u8,
    /// What the payload is.
    pub protocol: IpProtocol,
    /// The checksum of the header.
    pub checksum: u16,
    /// The sender.
    pub source: Ipv4Addr,
    /// The receiver, or the next hop of a source route.
    pub destination: Ipv4Addr,
    /// The options, with their padding.
    #[span(size = ihl * 4 - 20)]
    pub options: &'a [u8],
    /// What the packet carries, without the link's padding.
    #[span(size = total_length - ihl * 4, lenient)]
    pub payload: &'a [u8],
}

impl<'a> Ipv4<'a> {
    /// A packet with its lengths set, no options, a TTL of 64, and the checksum left to fill in.
    pub fn new(
        source: Ipv4Addr,
        destination: Ipv4Addr,
        protocol: IpProtocol,
        payload: &'a [u8],
    ) -> Self {
        Self {
            version: 4,
            ihl: 5,
            dscp: 0,
            ecn: 0,
            total_length: length_field(Ipv4Span::MIN_SIZE + payload.len()),
            identification: 0,
            dont_fragment: true,
            more_fragments: false,
            fragment_offset: 0,
            ttl: 64,
            protocol,
            checksum: 0,
            source,
            destination,
            options: &[],
            payload,
        }
    }
}

impl<'a> Ipv4Span<'a> {
    /// The header, with its options.
    #[inline]
    pub fn header(&self) -> &'a [u8] {
        &self.as_bytes()[..Self::MIN_SIZE + self.options().len()]
    }

    /// The options, one by one.
    #[inline]
    pub fn iter_options(&self) -> Ipv4Options<'a> {
        Ipv4Options(OptionList::new(self.options()))
    }

    /// Where the payload lies in its datagram, or `None` if it is the whole of it.
    #[inline]
    pub fn fragment(&self) -> Option<Fragment> {
        Fragment::new(self.identification().into(), self.fragment_offset(), self.more_fragments())
    }

    /// Whether the header's checksum is right.
    #[inline]
    pub fn verify_checksum(&self) -> bool {
        checksum(self.header()) == 0
    }

    /// The last hop of a source route that has hops left. TCP's and UDP's checksums cover it in
    /// place of the destination.
    pub fn last_hop(&self) -> Option<Ipv4Addr> {
        let mut options = self.iter_options().map_while(Result::ok);
        let route = options.find(|o| matches!(o.kind, LOOSE_SOURCE_ROUTE | STRICT_SOURCE_ROUTE))?;
        // The pointer counts from 1, from the start of the option.
        let (&pointer, hops) = route.data.split_first()?;
        let remaining = hops.get(usize::from(pointer).checked_sub(options::PREFIX + 2)?..)?;
        remaining.chunks_exact(4).next_back().map(Ipv4Addr::read)
    }
}

impl Ipv4SpanMut<'_> {
    /// Computes the header's checksum, and sets it.
    #[inline]
    pub fn fill_checksum(&mut self) {
        self.set_checksum(0);
        self.set_checksum(checksum(self.as_span().header()));
    }

    /// Sets the source, and updates the header's checksum only. The TCP and UDP checksums also
    /// cover this address; use [`FrameMut`](crate::packet::FrameMut) to update them too.
    #[inline]
    pub fn rewrite_source(&mut self, address: Ipv4Addr) {
        self.account_for(&self.source().octets(), &address.octets());
        self.set_source(address);
    }

    /// Sets the destination, and updates the header's checksum only, as
    /// [`rewrite_source`](Self::rewrite_source) does.
    #[inline]
    pub fn rewrite_destination(&mut self, address: Ipv4Addr) {
        self.account_for(&self.destination().octets(), &address.octets());
        self.set_destination(address);
    }

    /// Sets the TTL, and updates the header's checksum.
    #[inline]
    pub fn rewrite_ttl(&mut self, ttl: u8) {
        self.account_for(&[self.ttl()], &[ttl]);
        self.set_ttl(ttl);
    }

    #[inline]
    fn account_for(&mut self, old: &[u8], new: &[u8]) {
        self.set_checksum(update_checksum(self.checksum(), old, new));
    }
}

/// An option of an IPv4 header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ipv4Option<'a> {
    /// The whole type byte, such as 148 for a router alert.
    pub kind: u8,
    /// What follows the kind and the length.
    pub data: &'a [u8],
}

/// The options of an IPv4 header, up to the end of the list (kind 0) or the first error.
#[derive(Clone, Debug)]
pub struct Ipv4Options<'a>(OptionList<'a>);

impl<'a> Iterator for Ipv4Options<'a> {
    type Item = Result<Ipv4Option<'a>, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next(&Site("Ipv4", "options"))?.map(|(kind, data)| Ipv4Option { kind, data }))
    }
}

impl FusedIterator for Ipv4Options<'_> {}
