//! Plain indexing, with the checks that the spans make.

use std::ops::Range;

use crate::{Ports, TcpSummary};

#[inline(always)]
fn word(bytes: &[u8], at: usize) -> u16 {
    u16::from_be_bytes([bytes[at], bytes[at + 1]])
}

#[inline(always)]
fn ipv4_payload(frame: &[u8], protocol: u8) -> Option<Range<usize>> {
    if frame.len() < 34 || word(frame, 12) != 0x0800 || frame[14] >> 4 != 4 {
        return None;
    }
    let (header, total) = (usize::from(frame[14] & 15) * 4, usize::from(word(frame, 16)));
    (header >= 20 && frame[23] == protocol).then_some(14 + header..14 + total)
}

#[inline(always)]
fn is_udp(udp: &[u8]) -> bool {
    udp.len() >= 8 && (8..=udp.len()).contains(&usize::from(word(udp, 4)))
}

#[inline(always)]
fn ports(udp: &[u8]) -> Option<Ports> {
    is_udp(udp).then(|| (word(udp, 0), word(udp, 2)))
}

#[inline(never)]
pub fn source_mac(frame: &[u8]) -> Option<[u8; 6]> {
    frame.get(..14)?[6..12].try_into().ok()
}

#[inline(never)]
pub fn udp4_ports(frame: &[u8]) -> Option<Ports> {
    ports(frame.get(ipv4_payload(frame, 17)?)?)
}

#[inline(never)]
pub fn udp6_ports(frame: &[u8]) -> Option<Ports> {
    if frame.len() < 54 || word(frame, 12) != 0x86DD || frame[14] >> 4 != 6 || frame[20] != 17 {
        return None;
    }
    ports(frame.get(54..54 + usize::from(word(frame, 18)))?)
}

#[inline(never)]
pub fn tcp4_summary(frame: &[u8]) -> Option<TcpSummary> {
    let tcp = frame.get(ipv4_payload(frame, 6)?).filter(|tcp| tcp.len() >= 20)?;
    let header = usize::from(tcp[12] >> 4) * 4;
    (20..=tcp.len())
        .contains(&header)
        .then(|| (word(tcp, 0), word(tcp, 2), tcp[13] & 0x10 != 0, tcp.len() - header))
}

#[inline(never)]
pub fn set_port(frame: &mut [u8], port: u16) -> Option<()> {
    let udp = frame.get_mut(ipv4_payload(frame, 17)?)?;
    is_udp(udp).then(|| udp[..2].copy_from_slice(&port.to_be_bytes()))
}
