//! Computing, filling in and updating checksums.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use proptest::prelude::*;
use spanpack::packet::*;

use crate::generate::*;

/// RFC 1071, word by word.
fn plain_checksum(bytes: &[u8]) -> u16 {
    !bytes.chunks(2).fold(0u16, |sum, word| {
        let (sum, carry) =
            sum.overflowing_add(u16::from_be_bytes([word[0], *word.get(1).unwrap_or(&0)]));
        sum + u16::from(carry)
    })
}

#[test]
fn equals_the_plain_sum_at_every_length_and_alignment() {
    let bytes: Vec<u8> = (0..400u32).map(|i| (i.wrapping_mul(2_654_435_761) >> 13) as u8).collect();
    for start in 0..4 {
        for end in start..bytes.len() {
            assert_eq!(checksum(&bytes[start..end]), plain_checksum(&bytes[start..end]));
        }
    }
}

#[test]
fn loses_no_carry_in_a_long_input() {
    for fill in [0, 0xFE, 0xFF] {
        let bytes = vec![fill; 600_001];
        assert_eq!(checksum(&bytes), plain_checksum(&bytes));
    }
}

#[test]
fn an_update_gives_the_result_of_rfc_1624_section_4() {
    assert_eq!(update_checksum(0xDD2F, &[0x55, 0x55], &[0x32, 0x85]), 0x0000);
}

fn udp_checksum(frame: &[u8]) -> u16 {
    u16::from_be_bytes([frame[40], frame[41]])
}

#[test]
fn a_udp_checksum_that_computes_to_zero_is_sent_as_all_ones() {
    // A payload that equals the checksum of a blank one brings the sum to all ones.
    let payload = udp_checksum(&udp_frame(over_ipv4(), &[0, 0])).to_be_bytes();
    let mut bytes = udp_frame(over_ipv4(), &payload);
    bytes[40..42].fill(7);
    FrameMut::new(&mut bytes).unwrap().fill_checksums();
    assert_eq!(udp_checksum(&bytes), 0xFFFF);
    assert_eq!(Frame::new(&bytes).unwrap().transport_checksum(), ChecksumStatus::Valid);

    let mut frame = FrameMut::new(&mut bytes).unwrap();
    frame.rewrite_source_port(1).unwrap();
    frame.rewrite_source_port(5000).unwrap();
    assert_eq!(udp_checksum(&bytes), 0xFFFF);
}

#[test]
fn an_absent_udp_checksum_stays_absent() {
    let mut bytes = udp_frame(over_ipv4(), b"abc");
    bytes[40..42].fill(0);
    let mut frame = FrameMut::new(&mut bytes).unwrap();
    frame.rewrite_destination_port(1).unwrap();
    frame.rewrite_source_address([1, 2, 3, 4]).unwrap();
    assert_eq!(Frame::new(&bytes).unwrap().transport_checksum(), ChecksumStatus::Absent);

    let udp = UdpSpan::new(&bytes[34..]).unwrap();
    assert!(udp.verify_checksum(Ipv4Addr::LOCALHOST, Ipv4Addr::LOCALHOST));
    assert!(!udp.verify_checksum(Ipv6Addr::LOCALHOST, Ipv6Addr::LOCALHOST));
}

/// Checks a packet whose next hop is not where `expected`, its UDP datagram, is bound.
fn check_routed(mut packet: Vec<u8>, expected: &[u8], next_hop: IpAddr) {
    assert_eq!(Frame::from_ip(&packet).unwrap().transport_checksum(), ChecksumStatus::Valid);
    let mut frame = FrameMut::from_ip(&mut packet).unwrap();
    frame.rewrite_destination_address(next_hop).unwrap();
    assert_eq!(frame.udp_mut().unwrap().as_bytes(), expected);
    frame.fill_checksums();
    assert!(packet.ends_with(expected));
}

#[test]
fn an_ipv4_source_route_puts_its_last_hop_in_the_checksum() {
    let udp = &udp_frame(over_ipv4(), b"abc")[34..];
    let routed = |pointer, destination: [u8; 4]| {
        let options = &[1, 131, 11, pointer, 9, 9, 9, 9, 10, 0, 0, 2];
        let plain = Ipv4::new([10, 0, 0, 1].into(), destination.into(), IpProtocol::Udp, udp);
        Ipv4 { ihl: 8, total_length: plain.total_length + 12, options, ..plain }.to_bytes().unwrap()
    };
    check_routed(routed(4, [8; 4]), udp, [7; 4].into());
    check_routed(routed(8, [9; 4]), udp, [7; 4].into());
    assert_eq!(Ipv4Span::new(&routed(12, [8; 4])).unwrap().last_hop(), None);
}

#[test]
fn an_ipv6_routing_header_puts_its_last_hop_in_the_checksum() {
    let udp = &udp_frame(over_ipv6(), b"abc")[54..];
    let routed = |kind, left, hops: [[u8; 16]; 2], destination: [u8; 16]| {
        let payload = [&[17, 4, kind, left, 0, 0, 0, 0], hops.as_flattened(), udp].concat();
        Ipv6::new([1; 16].into(), destination.into(), IpProtocol::Routing, &payload)
            .to_bytes()
            .unwrap()
    };
    check_routed(routed(0, 2, [[9; 16], [2; 16]], [8; 16]), udp, [7u8; 16].into());
    check_routed(routed(4, 1, [[2; 16], [9; 16]], [9; 16]), udp, [7u8; 16].into());
    let status = |packet: Vec<u8>| Frame::from_ip(&packet).unwrap().transport_checksum();
    assert_eq!(status(routed(0, 0, [[9; 16]; 2], [2; 16])), ChecksumStatus::Valid);
    assert_eq!(status(routed(3, 1, [[2; 16]; 2], [2; 16])), ChecksumStatus::Unverifiable);
}

#[test]
fn a_rewrite_of_a_missing_field_fails_and_changes_nothing() {
    let mut bytes = udp_frame(over_ipv4(), b"abc");
    bytes[21] = 1;
    let later_fragment = bytes.clone();
    let mut frame = FrameMut::new(&mut bytes).unwrap();
    assert_eq!(frame.rewrite_source_port(1).unwrap_err().kind(), ErrorKind::NoSuchField);
    assert_eq!(frame.rewrite_source_address(Ipv6Addr::LOCALHOST).unwrap_err().layer(), "Ipv6");
    assert_eq!(bytes, later_fragment);
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn filling_in_gives_the_checksums_of_etherparse(expected in frame(), dirt in 1..=u16::MAX) {
        let mut bytes = expected.clone();
        let mut frame = FrameMut::new(&mut bytes).unwrap();
        frame.ipv4_mut().into_iter().for_each(|mut ip| ip.set_checksum(dirt));
        frame.tcp_mut().into_iter().for_each(|mut tcp| tcp.set_checksum(dirt));
        frame.udp_mut().into_iter().for_each(|mut udp| udp.set_checksum(dirt));
        frame.icmpv4_mut().into_iter().for_each(|mut icmp| icmp.set_checksum(dirt));
        frame.icmpv6_mut().into_iter().for_each(|mut icmp| icmp.set_checksum(dirt));
        assert_eq!(frame.as_frame().unwrap().transport_checksum(), ChecksumStatus::Invalid);
        frame.fill_checksums();
        assert_eq!(bytes, expected);
    }

    #[test]
    fn rewrites_equal_a_fresh_sum_even_when_cut(
        mut bytes in frame(),
        v4 in any::<[[u8; 4]; 2]>(),
        v6 in any::<[[u8; 16]; 2]>(),
        ports in any::<(u16, u16)>(),
    ) {
        let cut = bytes.len() - Frame::new(&bytes).unwrap().payload().len() / 2;
        let mut frame = FrameMut::new_lenient(&mut bytes[..cut]).unwrap();
        let [from, to] = if frame.ipv4_mut().is_some() { v4.map(IpAddr::from) } else { v6.map(IpAddr::from) };
        frame.rewrite_source_address(from).unwrap();
        frame.rewrite_destination_address(to).unwrap();
        let rewritten = frame.rewrite_source_port(ports.0).and(frame.rewrite_destination_port(ports.1));

        let frame = Frame::new(&bytes).unwrap();
        assert_eq!(frame.network().unwrap().addresses(), Some((from, to)));
        assert_eq!(frame.transport().unwrap().ports(), rewritten.ok().map(|()| ports));
        let mut fresh = bytes.clone();
        FrameMut::new(&mut fresh).unwrap().fill_checksums();
        assert_eq!(bytes, fresh);
    }
}
