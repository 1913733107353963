//! Padding, fragments, offload and snap lengths.

use proptest::prelude::*;
use spanpack::packet::*;

use crate::generate::*;

#[test]
fn an_ieee_802_3_length_bounds_the_payload() {
    let bytes = [&[2; 12][..], &[0x81, 0, 0, 5, 0, 3], b"llc", &[0; 4]].concat();
    let frame = Frame::new(&bytes).unwrap();
    assert_eq!(
        (frame.ether_type(), frame.payload(), frame.trailer()),
        (None, &b"llc"[..], &[0; 4][..])
    );

    let error = Frame::new(&bytes[..20]).unwrap_err();
    assert_eq!(error.to_string(), "needed 3 bytes but found 2, at byte 18, in Ieee8023.payload");
    assert_eq!(Frame::new_lenient(&bytes[..20]).unwrap().payload(), b"ll");
}

#[test]
fn tags_stack_to_any_depth() {
    let mut bytes = udp_frame(over_ipv4(), b"x");
    bytes.splice(12..12, (0..100).flat_map(|id| [0x91, 0, 0, id]));
    let frame = Frame::new(&bytes).unwrap();
    assert!(frame.vlans().map(|tag| tag.id()).eq(0..100));
    assert_eq!(frame.payload(), b"x");
}

#[test]
fn only_the_first_ipv4_fragment_has_a_transport_header() {
    let mut bytes = udp_frame(over_ipv4(), &[7; 100]);
    bytes.truncate(14 + 36);
    (bytes[17], bytes[20]) = (36, 0x20);
    let first = Frame::new(&bytes).unwrap();
    assert_eq!(
        (first.transport().unwrap().ports(), first.payload()),
        (Some((5000, 53)), &[7; 8][..])
    );
    assert_eq!(first.transport_checksum(), ChecksumStatus::Unverifiable);

    bytes[21] = 2;
    let later = Frame::new(&bytes).unwrap();
    assert_eq!((later.transport(), later.payload()), (None, &bytes[34..]));
    assert_eq!(later.fragment().map(|fragment| (fragment.offset, fragment.more)), Some((16, true)));
}

#[test]
fn the_data_of_a_later_ipv6_fragment_is_no_header() {
    let payload = [60, 0, 0, 8, 0, 0, 0, 9, 17, 0, 0, 0, 0, 0, 0, 0];
    let packet = Ipv6::new([1; 16].into(), [2; 16].into(), IpProtocol::Fragment, &payload);
    let packet = packet.to_bytes().unwrap();
    let frame = Frame::from_ip(&packet).unwrap();
    assert_eq!(
        (frame.ip_protocol(), frame.payload()),
        (Some(IpProtocol::DestinationOptions), &payload[8..])
    );
    assert_eq!(
        frame.fragment().map(|fragment| (fragment.identification, fragment.offset)),
        Some((9, 8))
    );
}

#[test]
fn a_length_that_offload_left_at_zero_runs_to_the_end_if_lenient() {
    for (ip, length_at, layer) in [(over_ipv4(), 16, "Ipv4"), (over_ipv6(), 18, "Ipv6")] {
        let mut bytes = tcp_frame(ip, &[7; 3000]);
        bytes[length_at..][..2].fill(0);
        let error = Frame::new(&bytes).unwrap_err();
        assert_eq!((error.kind(), error.layer()), (ErrorKind::InvalidLength, layer));
        let frame = Frame::new_lenient(&bytes).unwrap();
        assert_eq!(
            (frame.payload().len(), frame.missing_len(), frame.flaw()),
            (3000, 0, Some(error))
        );
    }
}

#[test]
fn only_a_total_length_of_zero_is_taken_for_offload() {
    let mut bytes = tcp_frame(over_ipv4(), b"x");
    for total_length in 1..20 {
        bytes[17] = total_length;
        let frame = Frame::new_lenient(&bytes).unwrap();
        assert_eq!(
            (frame.network(), frame.ports(), frame.flaw()),
            (None, None, Frame::new(&bytes).err())
        );
        assert_eq!(
            Frame::from_ip_lenient(&bytes[14..]).unwrap_err().kind(),
            ErrorKind::InvalidLength
        );
    }
}

#[test]
fn a_cut_header_still_gives_its_ports() {
    for mut bytes in [tcp_frame(over_ipv4(), b"x"), udp_frame(over_ipv4(), b"x")] {
        let expected = Frame::new(&bytes).unwrap().transport().unwrap().ports();
        let ports = |bytes: &[u8]| Frame::from_ip_lenient(&bytes[14..]).unwrap().ports();
        assert_eq!([37, 38, 42].map(|len| ports(&bytes[..len])), [None, expected, expected]);
        bytes[21] = 1;
        assert_eq!(ports(&bytes), None, "a later fragment has no header");
    }
}

#[test]
fn a_udp_checksum_of_zero_is_absent_only_over_ipv4() {
    for (ip, at, expected) in
        [(over_ipv4(), 40, ChecksumStatus::Absent), (over_ipv6(), 60, ChecksumStatus::Invalid)]
    {
        let mut bytes = udp_frame(ip, b"x");
        bytes[at..][..2].fill(0);
        assert_eq!(Frame::new(&bytes).unwrap().transport_checksum(), expected);
    }
}

#[test]
fn a_cut_datagram_keeps_its_checksum_and_zero_is_still_invalid_over_ipv6() {
    for (checksum, expected) in [(0, ChecksumStatus::Invalid), (1, ChecksumStatus::Unverifiable)] {
        let mut bytes = udp_frame(over_ipv6(), b"data");
        bytes[60..62].copy_from_slice(&[0, checksum]);
        bytes.pop();
        let before = bytes.clone();
        FrameMut::new_lenient(&mut bytes).unwrap().fill_checksums();
        assert_eq!(bytes, before);
        assert_eq!(Frame::new_lenient(&bytes).unwrap().transport_checksum(), expected);
    }
}

#[test]
fn a_checksum_covers_the_home_address_and_not_the_source() {
    // etherparse sums it with the home address as the source.
    let udp = &udp_frame(over_ipv6(), b"x")[54..];
    let payload = [&[17, 2, 0, 1, 1, 0, 201, 16][..], &[1; 16], udp].concat();
    let packet =
        Ipv6::new([9; 16].into(), [2; 16].into(), IpProtocol::DestinationOptions, &payload);
    let mut bytes = packet.to_bytes().unwrap();
    assert_eq!(Frame::from_ip(&bytes).unwrap().transport_checksum(), ChecksumStatus::Valid);

    FrameMut::from_ip(&mut bytes).unwrap().rewrite_source_address([8; 16]).unwrap();
    assert!(bytes.ends_with(udp));
    FrameMut::from_ip(&mut bytes).unwrap().fill_checksums();
    assert!(bytes.ends_with(udp));
}

#[test]
fn an_empty_ipv6_packet_keeps_its_padding_apart() {
    let packet = Ipv6::new([1; 16].into(), [2; 16].into(), IpProtocol::NoNextHeader, &[]);
    let bytes = [packet.to_bytes().unwrap(), vec![0; 6]].concat();
    let frame = Frame::from_ip(&bytes).unwrap();
    assert_eq!((frame.payload().len(), frame.trailer().len()), (0, 6));
}

#[test]
fn errors_count_from_the_start_of_the_frame() {
    let error = |mut bytes: Vec<u8>, at: usize, value| {
        bytes[at] = value;
        Frame::new(&bytes).unwrap_err().to_string()
    };
    let (udp4, udp6) = (|| udp_frame(over_ipv4(), b"ab"), udp_frame(over_ipv6(), b"ab"));
    assert_eq!(
        error(udp4(), 14, 0x65),
        "the field cannot hold this value, at byte 14, in Ipv4.version"
    );
    assert_eq!(
        error(udp4(), 14, 0x44),
        "the size or position is impossible, at byte 34, in Ipv4.options"
    );
    assert_eq!(
        error(udp4(), 39, 7),
        "the size or position is impossible, at byte 42, in Udp.payload"
    );
    assert_eq!(error(udp4(), 39, 11), "needed 3 bytes but found 2, at byte 42, in Udp.payload");
    assert_eq!(error(udp4(), 23, 6), "needed 20 bytes but found 10, at byte 34, in Tcp");
    assert_eq!(
        error(udp6, 20, 60),
        "needed 1094 bytes but found 8, at byte 56, in Ipv6OptionsHeader.options"
    );
}

#[test]
fn errors_convert_and_keep_their_words() {
    let error = UdpSpan::new(&[0, 0, 0, 0, 0, 9, 0, 0]).unwrap_err();
    let (general, io) = (spanpack::Error::from(error), std::io::Error::from(error));
    assert_eq!((general.kind(), general.offset()), (spanpack::ErrorKind::UnexpectedEnd, Some(8)));
    assert_eq!((general.to_string(), io.to_string()), (error.to_string(), error.to_string()));
    assert_eq!(io.kind(), std::io::ErrorKind::UnexpectedEof);
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn every_cut_is_an_error_or_keeps_the_whole_headers(bytes in frame()) {
        let headers = bytes.len() - Frame::new(&bytes).unwrap().payload().len();
        for len in 0..bytes.len() {
            let error = Frame::new(&bytes[..len]).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Truncated);
            assert_eq!(error.offset() + error.available(), len);
            let Ok(frame) = Frame::new_lenient(&bytes[..len]) else {
                assert!(len < 14);
                continue;
            };
            assert_eq!((frame.flaw(), frame.transport().is_some()), (Some(error), len >= headers));
            if len >= headers {
                assert_eq!((frame.payload(), frame.missing_len()), (&bytes[headers..len], bytes.len() - len));
                assert_eq!(frame.transport_checksum(), ChecksumStatus::Unverifiable);
            }
        }
    }
}
