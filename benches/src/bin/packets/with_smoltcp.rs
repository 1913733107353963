//! smoltcp's views do not check the IP version, so that is checked here, as its own parsers do.

use smoltcp::wire::{
    EthernetFrame, EthernetProtocol, IpProtocol, Ipv4Packet, Ipv6Packet, TcpPacket, UdpPacket,
};

use crate::{Ports, TcpSummary};

#[inline(always)]
fn link_payload(frame: &[u8], ether_type: EthernetProtocol) -> Option<&[u8]> {
    let ethernet = EthernetFrame::new_checked(frame).ok()?;
    (ethernet.ethertype() == ether_type).then(|| ethernet.payload())
}

#[inline(always)]
fn ipv4_payload(frame: &[u8], protocol: IpProtocol) -> Option<&[u8]> {
    let ip = Ipv4Packet::new_checked(link_payload(frame, EthernetProtocol::Ipv4)?).ok()?;
    (ip.version() == 4 && ip.next_header() == protocol).then(|| ip.payload())
}

#[inline(always)]
fn ports(udp: &[u8]) -> Option<Ports> {
    UdpPacket::new_checked(udp).ok().map(|udp| (udp.src_port(), udp.dst_port()))
}

#[inline(always)]
fn change_port(frame: &mut [u8], port: u16, with_checksum: bool) -> Option<()> {
    let mut ethernet = EthernetFrame::new_checked(frame)
        .ok()
        .filter(|e| e.ethertype() == EthernetProtocol::Ipv4)?;
    let mut ip = Ipv4Packet::new_checked(ethernet.payload_mut())
        .ok()
        .filter(|ip| ip.version() == 4 && ip.next_header() == IpProtocol::Udp)?;
    let addresses = with_checksum.then(|| (ip.src_addr().into(), ip.dst_addr().into()));
    let mut udp = UdpPacket::new_checked(ip.payload_mut()).ok()?;
    udp.set_src_port(port);
    if let Some((source, destination)) = addresses {
        udp.fill_checksum(&source, &destination);
    }
    Some(())
}

#[inline(never)]
pub fn source_mac(frame: &[u8]) -> Option<[u8; 6]> {
    Some(EthernetFrame::new_checked(frame).ok()?.src_addr().0)
}

#[inline(never)]
pub fn udp4_ports(frame: &[u8]) -> Option<Ports> {
    ports(ipv4_payload(frame, IpProtocol::Udp)?)
}

#[inline(never)]
pub fn udp6_ports(frame: &[u8]) -> Option<Ports> {
    let ip = Ipv6Packet::new_checked(link_payload(frame, EthernetProtocol::Ipv6)?).ok()?;
    (ip.version() == 6 && ip.next_header() == IpProtocol::Udp).then(|| ports(ip.payload()))?
}

#[inline(never)]
pub fn tcp4_summary(frame: &[u8]) -> Option<TcpSummary> {
    let tcp = TcpPacket::new_checked(ipv4_payload(frame, IpProtocol::Tcp)?).ok()?;
    Some((tcp.src_port(), tcp.dst_port(), tcp.ack(), tcp.payload().len()))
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
    Some(!smoltcp::wire::checksum::data(bytes))
}
