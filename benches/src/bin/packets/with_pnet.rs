//! pnet_packet checks only that each fixed header is there: no version, and no length field.

use pnet_packet::ethernet::{EtherTypes, EthernetPacket, MutableEthernetPacket};
use pnet_packet::ip::{IpNextHeaderProtocol, IpNextHeaderProtocols};
use pnet_packet::ipv4::{Ipv4Packet, MutableIpv4Packet};
use pnet_packet::ipv6::Ipv6Packet;
use pnet_packet::tcp::{TcpFlags, TcpPacket};
use pnet_packet::udp::{self, MutableUdpPacket, UdpPacket};
use pnet_packet::{MutablePacket, Packet};

use crate::{Ports, TcpSummary};

#[inline(always)]
fn in_ipv4<T>(
    frame: &[u8],
    protocol: IpNextHeaderProtocol,
    read: impl FnOnce(&[u8]) -> Option<T>,
) -> Option<T> {
    let ethernet = EthernetPacket::new(frame).filter(|e| e.get_ethertype() == EtherTypes::Ipv4)?;
    let ip = Ipv4Packet::new(ethernet.payload())?;
    (ip.get_next_level_protocol() == protocol).then(|| read(ip.payload()))?
}

#[inline(always)]
fn ports(udp: &[u8]) -> Option<Ports> {
    UdpPacket::new(udp).map(|udp| (udp.get_source(), udp.get_destination()))
}

#[inline(always)]
fn change_port(frame: &mut [u8], port: u16, with_checksum: bool) -> Option<()> {
    let mut ethernet =
        MutableEthernetPacket::new(frame).filter(|e| e.get_ethertype() == EtherTypes::Ipv4)?;
    let mut ip = MutableIpv4Packet::new(ethernet.payload_mut())
        .filter(|ip| ip.get_next_level_protocol() == IpNextHeaderProtocols::Udp)?;
    let addresses = with_checksum.then(|| (ip.get_source(), ip.get_destination()));
    let mut datagram = MutableUdpPacket::new(ip.payload_mut())?;
    datagram.set_source(port);
    if let Some((source, destination)) = addresses {
        datagram.set_checksum(udp::ipv4_checksum(&datagram.to_immutable(), &source, &destination));
    }
    Some(())
}

#[inline(never)]
pub fn source_mac(frame: &[u8]) -> Option<[u8; 6]> {
    Some(EthernetPacket::new(frame)?.get_source().octets())
}

#[inline(never)]
pub fn udp4_ports(frame: &[u8]) -> Option<Ports> {
    in_ipv4(frame, IpNextHeaderProtocols::Udp, ports)
}

#[inline(never)]
pub fn udp6_ports(frame: &[u8]) -> Option<Ports> {
    let ethernet = EthernetPacket::new(frame).filter(|e| e.get_ethertype() == EtherTypes::Ipv6)?;
    let ip = Ipv6Packet::new(ethernet.payload())?;
    (ip.get_next_header() == IpNextHeaderProtocols::Udp).then(|| ports(ip.payload()))?
}

#[inline(never)]
pub fn tcp4_summary(frame: &[u8]) -> Option<TcpSummary> {
    in_ipv4(frame, IpNextHeaderProtocols::Tcp, |segment| {
        let tcp = TcpPacket::new(segment)?;
        let ack = tcp.get_flags() & TcpFlags::ACK != 0;
        Some((tcp.get_source(), tcp.get_destination(), ack, tcp.payload().len()))
    })
}

#[inline(never)]
pub fn set_port(frame: &mut [u8], port: u16) -> Option<()> {
    change_port(frame, port, false)
}

#[inline(never)]
pub fn rewrite_port(frame: &mut [u8], port: u16) -> Option<()> {
    change_port(frame, port, true)
}

#[inline(never)]
pub fn checksum(bytes: &[u8]) -> Option<u16> {
    // The word to skip is past the end.
    Some(pnet_packet::util::checksum(bytes, bytes.len()))
}
