//! The common protocols, one file each.

mod arp;
mod captures;
mod ethernet;
mod icmpv4;
mod icmpv6;
mod ip;
mod ipv4;
mod ipv6;
mod ipv6_extensions;
mod options;
mod pseudo_header;
mod tcp;
mod tcp_flags;
mod tcp_options;
mod udp;
mod vlan;

pub use arp::{Arp, ArpOperation, ArpSpan, ArpSpanMut};
pub use captures::{
    LinuxCooked, LinuxCookedSpan, LinuxCookedSpanMut, LinuxCookedV2, LinuxCookedV2Span,
    LinuxCookedV2SpanMut, Loopback, LoopbackSpan, LoopbackSpanMut,
};
pub use ethernet::{EtherType, Ethernet, EthernetSpan, EthernetSpanMut};
pub use icmpv4::{Icmpv4, Icmpv4Message, Icmpv4Span, Icmpv4SpanMut, Icmpv4Type};
pub use icmpv6::{Icmpv6, Icmpv6Span, Icmpv6SpanMut, Icmpv6Type};
pub use ip::{Fragment, IpProtocol};
pub use ipv4::{Ipv4, Ipv4Option, Ipv4Options, Ipv4Span, Ipv4SpanMut};
pub use ipv6::{Ipv6, Ipv6Span, Ipv6SpanMut};
pub use ipv6_extensions::{
    Ipv6Authentication, Ipv6AuthenticationSpan, Ipv6AuthenticationSpanMut, Ipv6Extension,
    Ipv6Extensions, Ipv6Fragment, Ipv6FragmentSpan, Ipv6FragmentSpanMut, Ipv6OptionsHeader,
    Ipv6OptionsHeaderSpan, Ipv6OptionsHeaderSpanMut, Ipv6Routing, Ipv6RoutingSpan,
    Ipv6RoutingSpanMut,
};
pub use tcp::{Tcp, TcpSpan, TcpSpanMut};
pub use tcp_flags::TcpFlags;
pub use tcp_options::{SackBlocks, TcpOption, TcpOptions};
pub use udp::{Udp, UdpSpan, UdpSpanMut};
pub use vlan::{Vlan, VlanSpan, VlanSpanMut, Vlans};

pub(super) use ethernet::Ieee8023Span;
use pseudo_header::address_sum;

/// Converts a protocol's enum to and from its number.
macro_rules! numbered {
    ($name:ident: $integer:ty) => {
        impl From<$integer> for $name {
            #[inline(always)]
            fn from(number: $integer) -> Self {
                $crate::packet::BitField::from_raw(number.into())
            }
        }

        impl From<$name> for $integer {
            #[inline(always)]
            fn from(value: $name) -> Self {
                $crate::packet::BitField::to_raw(&value) as Self
            }
        }
    };
}
use numbered;

/// Converts a length for a 16-bit field. A length that is too large becomes `u16::MAX`, so that
/// writing the packet later fails with a size mismatch.
fn length_field(length: usize) -> u16 {
    u16::try_from(length).unwrap_or(u16::MAX)
}
