//! The header slices are etherparse's fastest views. It has no mutable ones.

use etherparse::checksum::Sum16BitWords;
use etherparse::{
    EtherType, Ethernet2HeaderSlice, IpNumber, Ipv4HeaderSlice, Ipv6HeaderSlice, SlicedPacket,
    TcpSlice, TransportSlice, UdpSlice,
};

use crate::{Ports, TcpSummary};

#[inline(always)]
fn link_payload(frame: &[u8], ether_type: EtherType) -> Option<&[u8]> {
    (Ethernet2HeaderSlice::from_slice(frame).ok()?.ether_type() == ether_type).then(|| &frame[14..])
}

#[inline(always)]
fn ipv4(frame: &[u8], protocol: IpNumber) -> Option<(Ipv4HeaderSlice<'_>, &[u8])> {
    let packet = link_payload(frame, EtherType::IPV4)?;
    let ip = Ipv4HeaderSlice::from_slice(packet).ok().filter(|ip| ip.protocol() == protocol)?;
    let payload = packet.get(ip.slice().len()..ip.total_len().into())?;
    Some((ip, payload))
}

#[inline(always)]
fn ports(udp: UdpSlice) -> Ports {
    (udp.source_port(), udp.destination_port())
}

#[inline(always)]
fn summary(tcp: TcpSlice) -> TcpSummary {
    (tcp.source_port(), tcp.destination_port(), tcp.ack(), tcp.payload().len())
}

#[inline(never)]
pub fn source_mac(frame: &[u8]) -> Option<[u8; 6]> {
    Some(Ethernet2HeaderSlice::from_slice(frame).ok()?.source())
}

#[inline(never)]
pub fn udp4_ports(frame: &[u8]) -> Option<Ports> {
    UdpSlice::from_slice(ipv4(frame, IpNumber::UDP)?.1).ok().map(ports)
}

#[inline(never)]
pub fn udp6_ports(frame: &[u8]) -> Option<Ports> {
    let packet = link_payload(frame, EtherType::IPV6)?;
    let ip =
        Ipv6HeaderSlice::from_slice(packet).ok().filter(|ip| ip.next_header() == IpNumber::UDP)?;
    UdpSlice::from_slice(packet.get(40..40 + usize::from(ip.payload_length()))?).ok().map(ports)
}

#[inline(never)]
pub fn tcp4_summary(frame: &[u8]) -> Option<TcpSummary> {
    TcpSlice::from_slice(ipv4(frame, IpNumber::TCP)?.1).ok().map(summary)
}

#[inline(never)]
pub fn set_port(frame: &mut [u8], port: u16) -> Option<()> {
    let (ip, payload) = ipv4(frame, IpNumber::UDP)?;
    UdpSlice::from_slice(payload).ok()?;
    let start = 14 + ip.slice().len();
    frame[start..start + 2].copy_from_slice(&port.to_be_bytes());
    Some(())
}

#[inline(never)]
pub fn rewrite_port(frame: &mut [u8], port: u16) -> Option<()> {
    let (ip, payload) = ipv4(frame, IpNumber::UDP)?;
    let (udp, start) = (UdpSlice::from_slice(payload).ok()?, 14 + ip.slice().len());
    let mut header = udp.to_header();
    header.source_port = port;
    header.checksum =
        header.calc_checksum_ipv4_raw(ip.source(), ip.destination(), udp.payload()).ok()?;
    frame[start..start + 8].copy_from_slice(&header.to_bytes());
    Some(())
}

#[inline(never)]
pub fn checksum(bytes: &[u8]) -> Option<u16> {
    Some(Sum16BitWords::new().add_slice(bytes).ones_complement().to_be())
}

#[inline(never)]
pub fn sliced_udp_ports(frame: &[u8]) -> Option<Ports> {
    let TransportSlice::Udp(udp) = SlicedPacket::from_ethernet(frame).ok()?.transport? else {
        return None;
    };
    Some(ports(udp))
}

#[inline(never)]
pub fn sliced_tcp_summary(frame: &[u8]) -> Option<TcpSummary> {
    let TransportSlice::Tcp(tcp) = SlicedPacket::from_ethernet(frame).ok()?.transport? else {
        return None;
    };
    Some(summary(tcp))
}
