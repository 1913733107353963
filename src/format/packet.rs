//! The spans of the built-in protocols, as `byte[]`. Users' own ask with `#[span(pack)]`.

use crate::__private::pack_as_bytes;
use crate::packet::{
    ArpSpan, EthernetSpan, Icmpv4Span, Icmpv6Span, Ipv4Span, Ipv6Span, TcpSpan, UdpSpan, VlanSpan,
};

pack_as_bytes!(EthernetSpan);
pack_as_bytes!(VlanSpan);
pack_as_bytes!(ArpSpan);
pack_as_bytes!(Ipv4Span);
pack_as_bytes!(Ipv6Span);
pack_as_bytes!(TcpSpan);
pack_as_bytes!(UdpSpan);
pack_as_bytes!(Icmpv4Span);
pack_as_bytes!(Icmpv6Span);
