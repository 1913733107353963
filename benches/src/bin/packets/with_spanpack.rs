use spanpack::packet::{
    EtherType, EthernetSpan, EthernetSpanMut, Frame, FrameMut, IpProtocol, Ipv4Span, Ipv4SpanMut,
    Ipv6Span, TcpFlags, TcpSpan, Transport, UdpSpan, UdpSpanMut,
};

use crate::{Ports, TcpSummary};

#[inline(always)]
fn link_payload(frame: &[u8], ether_type: EtherType) -> Option<&[u8]> {
    let ethernet = EthernetSpan::new(frame).ok()?;
    (ethernet.ether_type() == ether_type).then(|| ethernet.payload())
}

#[inline(always)]
fn ipv4_payload(frame: &[u8], protocol: IpProtocol) -> Option<&[u8]> {
    let ip = Ipv4Span::new(link_payload(frame, EtherType::Ipv4)?).ok()?;
    (ip.protocol() == protocol).then(|| ip.payload())
}

#[inline(always)]
fn udp_mut(frame: &mut [u8]) -> Option<UdpSpanMut<'_>> {
    let ethernet =
        EthernetSpanMut::new(frame).ok().filter(|e| e.ether_type() == EtherType::Ipv4)?;
    let ip = Ipv4SpanMut::new(ethernet.into_payload()).ok()?;
    (ip.protocol() == IpProtocol::Udp).then(|| UdpSpanMut::new(ip.into_payload()).ok())?
}

#[inline(always)]
fn ports(udp: UdpSpan) -> Ports {
    (udp.source_port(), udp.destination_port())
}

#[inline(always)]
fn summary(tcp: TcpSpan) -> TcpSummary {
    let ack = tcp.flags().contains(TcpFlags::ACK);
    (tcp.source_port(), tcp.destination_port(), ack, tcp.payload().len())
}

#[inline(never)]
pub fn source_mac(frame: &[u8]) -> Option<[u8; 6]> {
    Some(EthernetSpan::new(frame).ok()?.source().octets())
}

#[inline(never)]
pub fn udp4_ports(frame: &[u8]) -> Option<Ports> {
    UdpSpan::new(ipv4_payload(frame, IpProtocol::Udp)?).ok().map(ports)
}

#[inline(never)]
pub fn udp6_ports(frame: &[u8]) -> Option<Ports> {
    let ip = Ipv6Span::new(link_payload(frame, EtherType::Ipv6)?).ok()?;
    (ip.next_header() == IpProtocol::Udp).then(|| UdpSpan::new(ip.payload()).ok().map(ports))?
}

#[inline(never)]
pub fn tcp4_summary(frame: &[u8]) -> Option<TcpSummary> {
    TcpSpan::new(ipv4_payload(frame, IpProtocol::Tcp)?).ok().map(summary)
}

#[inline(never)]
pub fn set_port(frame: &mut [u8], port: u16) -> Option<()> {
    udp_mut(frame).map(|mut udp| udp.set_source_port(port))
}

#[inline(never)]
pub fn rewrite_port(frame: &mut [u8], port: u16) -> Option<()> {
    udp_mut(frame).map(|mut udp| udp.rewrite_source_port(port))
}

#[inline(never)]
pub fn rewrite_port_in_frame(frame: &mut [u8], port: u16) -> Option<()> {
    FrameMut::new(frame).ok()?.rewrite_source_port(port).ok()
}

#[inline(never)]
pub fn checksum(bytes: &[u8]) -> Option<u16> {
    Some(spanpack::packet::checksum(bytes))
}

#[inline(never)]
pub fn sliced_udp_ports(frame: &[u8]) -> Option<Ports> {
    let Transport::Udp(udp) = Frame::new(frame).ok()?.transport()? else { return None };
    Some(ports(udp))
}

#[inline(never)]
pub fn sliced_tcp_summary(frame: &[u8]) -> Option<TcpSummary> {
    let Transport::Tcp(tcp) = Frame::new(frame).ok()?.transport()? else { return None };
    Some(summary(tcp))
}
