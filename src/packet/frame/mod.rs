//! A frame, sliced into its layers.

mod checksums;
mod layers;
mod link;
mod mutable;
mod rewrite;
mod slicer;

use super::{
    Error, ErrorKind, EtherType, EthernetSpan, Field, Fragment, IpProtocol, Ipv6Extension, Vlans,
};
pub use checksums::ChecksumStatus;
pub use layers::{Network, Transport};
pub use link::LinkType;
pub use mutable::FrameMut;

/// A frame's layers, found in one call and without copying.
///
/// Only the outermost header of each layer is sliced. An unknown protocol is no error: its bytes
/// are the [`payload`](Self::payload).
///
/// ```
/// use spanpack::packet::{Frame, Transport};
///
/// # let bytes = b"\x02\0\0\0\0\x02\x02\0\0\0\0\x01\x08\0\x45\0\0\x1e\0\0\x40\0\x40\x11\x26\xcd\
/// # \x0a\0\0\x01\x0a\0\0\x02\x13\x88\0\x35\0\x0a\0\0hi\0\0";
/// let frame = Frame::new(bytes)?;
/// let Some(Transport::Udp(udp)) = frame.transport() else { panic!("not UDP") };
/// assert_eq!((udp.destination_port(), udp.payload()), (53, &b"hi"[..]));
/// assert_eq!(frame.trailer(), [0, 0]);
/// # Ok::<(), spanpack::packet::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[doc(alias("EthernetFrame", "SlicedPacket"))]
pub struct Frame<'a> {
    bytes: &'a [u8],
    link_type: LinkType,
    // `ether_type` and `protocol` are stored as numbers rather than enums, so that each is matched
    // only once, at the place where it is used.
    ether_type: u16,
    network: Option<Network<'a>>,
    protocol: Option<u8>,
    fragment: Option<Fragment>,
    transport: Option<Transport<'a>>,
    payload: &'a [u8],
    trailer: &'a [u8],
    flaw: Option<Error>,
}

impl<'a> Frame<'a> {
    /// Slices an Ethernet frame. It fails if a layer is malformed or cut short.
    #[inline(always)]
    pub fn new(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::slice(bytes, LinkType::Ethernet, false)
    }

    /// Slices an Ethernet frame as far as its headers are complete. This suits captured frames,
    /// which are often truncated.
    ///
    /// A payload that is cut short, or whose length was left at 0, takes the bytes that are there,
    /// and [`flaw`](Self::flaw) says so. It fails only if there is no whole Ethernet header.
    #[inline(always)]
    pub fn new_lenient(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::slice(bytes, LinkType::Ethernet, true)
    }

    /// Like [`new`](Self::new), for bytes that start at an IP header of either version, such as
    /// those of a TUN device or a tunnel.
    #[inline(always)]
    pub fn from_ip(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::slice(bytes, LinkType::RawIp, false)
    }

    /// Like [`new_lenient`](Self::new_lenient), for bytes that start at an IP header, such as those
    /// that an ICMP error quotes. It fails only if there is no whole IP header.
    #[inline(always)]
    pub fn from_ip_lenient(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::slice(bytes, LinkType::RawIp, true)
    }

    /// Like [`new`](Self::new), for any link type. Pass an [`EtherType`] if the bytes have no link
    /// header and start with a packet of that protocol. [`LinkType`] has an example.
    #[inline(always)]
    pub fn from_link(link_type: impl Into<LinkType>, bytes: &'a [u8]) -> Result<Self, Error> {
        Self::slice(bytes, link_type.into(), false)
    }

    /// Like [`new_lenient`](Self::new_lenient), for any link type. It fails only if the bytes do
    /// not start with a complete header.
    #[inline(always)]
    pub fn from_link_lenient(
        link_type: impl Into<LinkType>,
        bytes: &'a [u8],
    ) -> Result<Self, Error> {
        Self::slice(bytes, link_type.into(), true)
    }

    /// All the bytes that the frame was sliced from. To read a link header other than Ethernet,
    /// make its span from these bytes.
    #[inline]
    pub fn as_bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The Ethernet header, if the bytes start with one.
    #[inline]
    pub fn ethernet(&self) -> Option<EthernetSpan<'a>> {
        EthernetSpan::new(self.bytes).ok().filter(|_| self.link_type == LinkType::Ethernet)
    }

    /// The VLAN tags, outermost first.
    #[inline]
    pub fn vlans(&self) -> Vlans<'a> {
        let (ether_type, rest) =
            self.link_type.open(self.bytes).unwrap_or((self.ether_type.into(), &[]));
        Vlans { ether_type, rest }
    }

    /// The EtherType after the VLAN tags, or `None` if the field holds something else, such as an
    /// IEEE 802.3 length. On a link with no EtherType field, it is derived from the IP version.
    #[inline]
    pub fn ether_type(&self) -> Option<EtherType> {
        Some(EtherType::from(self.ether_type)).filter(|ether_type| !ether_type.is_length())
    }

    /// The ARP or IP packet.
    #[inline]
    pub fn network(&self) -> Option<Network<'a>> {
        self.network
    }

    /// What the IP packet carries, after any IPv6 extension headers.
    #[inline]
    pub fn ip_protocol(&self) -> Option<IpProtocol> {
        self.protocol.map(IpProtocol::from)
    }

    /// Where the IP packet lies in its datagram, or `None` if it is no fragment.
    #[inline]
    pub fn fragment(&self) -> Option<Fragment> {
        self.fragment
    }

    /// The TCP, UDP or ICMP packet. A fragment has one only if it is the first.
    #[inline]
    pub fn transport(&self) -> Option<Transport<'a>> {
        self.transport
    }

    /// The source port and the destination port of TCP or UDP. A leniently sliced frame has them
    /// even if the rest of the header is cut off, as in the eight bytes that an ICMP error quotes.
    #[inline]
    pub fn ports(&self) -> Option<(u16, u16)> {
        if let Some(transport) = self.transport {
            return transport.ports();
        }
        let has_ports = matches!(self.ip_protocol()?, IpProtocol::Tcp | IpProtocol::Udp)
            && self.fragment.is_none_or(|fragment| fragment.offset == 0);
        let [source, destination] = <[u16; 2]>::read(self.payload.get(..4).filter(|_| has_ports)?);
        Some((source, destination))
    }

    /// What the innermost sliced layer carries, without the trailer.
    #[inline]
    pub fn payload(&self) -> &'a [u8] {
        self.payload
    }

    /// What follows the ARP, IP or IEEE 802.3 packet: padding, a checksum, a switch's timestamp.
    #[inline]
    pub fn trailer(&self) -> &'a [u8] {
        self.trailer
    }

    /// The error that strict slicing gives for these bytes, if it gives one.
    #[inline]
    pub fn flaw(&self) -> Option<Error> {
        self.flaw
    }

    /// How many bytes are missing from the outermost truncated layer, or 0 if none is truncated.
    #[inline]
    pub fn missing_len(&self) -> usize {
        let cut = self.flaw.filter(|flaw| flaw.kind() == ErrorKind::Truncated);
        cut.map_or(0, |cut| cut.needed() - cut.available())
    }

    /// The IPv6 extension headers that are whole.
    fn extensions(&self) -> impl Iterator<Item = Ipv6Extension<'a>> {
        let extensions = match self.network {
            Some(Network::Ipv6(ip)) => Some(ip.extensions()),
            _ => None,
        };
        extensions.into_iter().flatten().map_while(Result::ok)
    }

    /// Where `part`, a slice of the frame, starts.
    #[inline(always)]
    fn offset_of(&self, part: &[u8]) -> usize {
        part.as_ptr().addr() - self.bytes.as_ptr().addr()
    }
}
