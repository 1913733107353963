//! IP and socket addresses, as unmanaged structs. An address is its octets in network order.

use core::net::{Ipv4Addr, Ipv6Addr, SocketAddrV4, SocketAddrV6};

use super::tuple::Pair;
use super::via::pack_via;

pack_via! {
    Ipv4Addr as [u8; 4], identical: true,
    to: |address| Ok(address.octets()),
    from: |octets| Ok(octets.into()),
}

pack_via! {
    Ipv6Addr as [u8; 16], identical: true,
    to: |address| Ok(address.octets()),
    from: |octets| Ok(octets.into()),
}

pack_via! {
    SocketAddrV4 as Pair<Ipv4Addr, u16>, identical: true,
    to: |address| Ok(Pair(*address.ip(), address.port())),
    from: |Pair(ip, port)| Ok(Self::new(ip, port)),
}

pack_via! {
    SocketAddrV6 as Pair<Pair<Ipv6Addr, u16>, [u32; 2]>, identical: true,
    to: |address| Ok(Pair(Pair(*address.ip(), address.port()), [address.flowinfo(), address.scope_id()])),
    from: |Pair(Pair(ip, port), [flow, scope])| Ok(Self::new(ip, port, flow, scope)),
}
