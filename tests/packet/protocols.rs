//! What each protocol has beyond its fields.

use std::net::Ipv4Addr;

use etherparse::TcpOptionElement as Element;
use spanpack::packet::*;

use crate::generate::*;

fn segment_with(options: &[u8]) -> Vec<u8> {
    let plain = Tcp::new(1, 2, TcpFlags::SYN, &[9; 40]);
    Tcp { data_offset: 5 + options.len() as u8 / 4, options, ..plain }.to_bytes().unwrap()
}

#[test]
fn tcp_options_read_as_etherparse_wrote_them() {
    let written = etherparse::TcpOptions::try_from_elements(&[
        Element::MaximumSegmentSize(1460),
        Element::Noop,
        Element::WindowScale(7),
        Element::SelectiveAcknowledgementPermitted,
        Element::Timestamp(3, 4),
        Element::SelectiveAcknowledgement((5, 6), [Some((7, 8)), None, None]),
    ]);
    let bytes = segment_with(written.unwrap().as_slice());
    let options: Vec<_> =
        TcpSpan::new(&bytes).unwrap().iter_options().map(Result::unwrap).collect();
    let [plain @ .., TcpOption::Sack(blocks), TcpOption::End] = &options[..] else {
        panic!("{options:?}")
    };
    assert!(blocks.clone().eq([(5, 6), (7, 8)]));
    let expected = [
        TcpOption::MaximumSegmentSize(1460),
        TcpOption::NoOperation,
        TcpOption::WindowScale(7),
        TcpOption::SackPermitted,
        TcpOption::Timestamps { value: 3, echo: 4 },
    ];
    assert_eq!(plain, expected);
}

#[test]
fn a_malformed_tcp_option_ends_the_iteration_with_an_error() {
    for (options, kind, offset) in [
        ([1, 30, 0, 1], ErrorKind::InvalidLength, 21),
        ([1, 30, 1, 1], ErrorKind::InvalidLength, 21),
        ([2, 3, 0, 1], ErrorKind::InvalidLength, 20),
        ([5, 2, 1, 1], ErrorKind::InvalidLength, 20),
        ([1, 30, 4, 1], ErrorKind::Truncated, 21),
        ([1, 1, 1, 30], ErrorKind::Truncated, 23),
    ] {
        let bytes = segment_with(&options);
        let mut items = TcpSpan::new(&bytes).unwrap().iter_options().skip_while(Result::is_ok);
        let error = items.next().unwrap().unwrap_err();
        assert_eq!(
            (error.kind(), error.offset(), items.next()),
            (kind, offset, None),
            "{options:?}"
        );
    }
}

#[test]
fn arp_reads_as_etherparse_wrote_it() {
    use etherparse::{ArpHardwareId, ArpPacket, EtherType, PacketBuilder};
    let operation = etherparse::ArpOperation::REPLY;
    let arp = ArpPacket::new(
        ArpHardwareId::ETHERNET,
        EtherType::IPV4,
        operation,
        &[1; 6],
        &[2; 4],
        &[3; 6],
        &[4; 4],
    );
    let mut bytes = Vec::new();
    PacketBuilder::ethernet2([1; 6], [3; 6]).arp(arp.unwrap()).write(&mut bytes).unwrap();
    bytes.resize(60, 0);
    let frame = Frame::new(&bytes).unwrap();
    let Some(Network::Arp(arp)) = frame.network() else { panic!("{frame:?}") };
    assert_eq!((arp.operation(), frame.trailer().len()), (ArpOperation::Reply, 18));
    assert_eq!(arp.sender(), Some((MacAddr([1; 6]), Ipv4Addr::from([2; 4]))));
    assert_eq!(arp.target(), Some((MacAddr([3; 6]), Ipv4Addr::from([4; 4]))));
}

#[test]
fn icmpv4_messages_read_as_etherparse_wrote_them() {
    use etherparse::icmpv4::*;
    use etherparse::{IcmpEchoHeader, Icmpv4Header, Icmpv4Type as Theirs};
    let quoted = &b"quoted"[..];
    let times = TimestampMessage {
        id: 1,
        seq: 2,
        originate_timestamp: 3,
        receive_timestamp: 4,
        transmit_timestamp: 5,
    };
    let redirect =
        RedirectHeader { code: RedirectCode::RedirectForHost, gateway_internet_address: [9; 4] };
    for (theirs, expected) in [
        (
            Theirs::EchoReply(IcmpEchoHeader { id: 1, seq: 2 }),
            Icmpv4Message::Echo { identifier: 1, sequence_number: 2, data: quoted },
        ),
        (
            Theirs::DestinationUnreachable(DestUnreachableHeader::FragmentationNeeded {
                next_hop_mtu: 1400,
            }),
            Icmpv4Message::DestinationUnreachable { next_hop_mtu: 1400, quoted },
        ),
        (Theirs::Redirect(redirect), Icmpv4Message::Redirect { gateway: [9; 4].into(), quoted }),
        (
            Theirs::TimeExceeded(TimeExceededCode::TtlExceededInTransit),
            Icmpv4Message::TimeExceeded { quoted },
        ),
        (
            Theirs::ParameterProblem(ParameterProblemHeader::PointerIndicatesError(8)),
            Icmpv4Message::ParameterProblem { pointer: 8, quoted },
        ),
        (
            Theirs::TimestampReply(times),
            Icmpv4Message::Timestamp {
                identifier: 1,
                sequence_number: 2,
                originate: 3,
                receive: 4,
                transmit: 5,
            },
        ),
    ] {
        let bytes = [&Icmpv4Header::new(theirs).to_bytes()[..], quoted].concat();
        assert_eq!(Icmpv4Span::new(&bytes).unwrap().message(), Ok(expected));
    }
}

#[test]
fn icmpv4_messages_with_a_body_need_all_of_it() {
    let entries = &[10, 0, 0, 1, 0, 0, 0, 5];
    let advertisement = [&[9, 0, 0, 0, 1, 2, 7, 8][..], entries].concat();
    let mask = [18, 0, 0, 0, 0, 1, 0, 2, 255, 255, 0, 0];
    for (bytes, expected) in [
        (
            &advertisement[..],
            Icmpv4Message::RouterAdvertisement { lifetime: 1800, entry_size: 8, entries },
        ),
        (
            &mask,
            Icmpv4Message::AddressMask {
                identifier: 1,
                sequence_number: 2,
                mask: [255, 255, 0, 0].into(),
            },
        ),
    ] {
        assert_eq!(Icmpv4Span::new(bytes).unwrap().message(), Ok(expected));
        let cut = Icmpv4Span::new(&bytes[..bytes.len() - 1]).unwrap();
        assert_eq!(cut.message().unwrap_err().kind(), ErrorKind::Truncated);
    }
}

#[test]
fn icmpv6_gives_the_fields_of_its_type() {
    let (echo, too_big) = ([128, 0, 0, 0, 0, 1, 0, 2], [2, 0, 0, 0, 0, 0, 5, 0]);
    let read = |bytes| Icmpv6Span::new(bytes).map(|icmp| (icmp.echo(), icmp.mtu()));
    assert_eq!((read(&echo), read(&too_big)), (Ok((Some((1, 2)), None)), Ok((None, Some(1280)))));
}

#[test]
fn built_packets_equal_those_of_etherparse() {
    let udp = Udp::new(5000, 53, b"abc").to_bytes().unwrap();
    let tcp = Tcp::new(5000, 80, TcpFlags::ACK, b"abc");
    let tcp = Tcp { sequence_number: 1, acknowledgment_number: 2, window: 512, ..tcp }
        .to_bytes()
        .unwrap();
    let v4 =
        Ipv4::new([10, 0, 0, 1].into(), [10, 0, 0, 2].into(), IpProtocol::Udp, &udp).to_bytes();
    let v6 = Ipv6::new([1; 16].into(), [2; 16].into(), IpProtocol::Tcp, &tcp).to_bytes();
    for (ether_type, ip, expected) in [
        (EtherType::Ipv4, v4, udp_frame(over_ipv4(), b"abc")),
        (EtherType::Ipv6, v6, tcp_frame(over_ipv6(), b"abc")),
    ] {
        let (source, destination) = (MacAddr([2; 6]), MacAddr([4; 6]));
        let mut bytes =
            Ethernet { destination, source, ether_type, payload: &ip.unwrap() }.to_bytes().unwrap();
        FrameMut::new(&mut bytes).unwrap().fill_checksums();
        assert_eq!(bytes, expected);
    }
    assert_eq!(
        Udp::new(1, 2, &[0; 65_528]).to_bytes().unwrap_err().kind(),
        ErrorKind::SizeMismatch
    );
}

#[test]
fn a_malformed_mac_address_is_refused_at_its_fault() {
    let offset = |text: &str| text.parse::<MacAddr>().unwrap_err().offset();
    let texts = ["", "02:00:00:00:00", "02:00:00:00:00:011", "+2:00:00:00:00:01", "02.00", "0é"];
    assert_eq!(texts.map(offset), [0, 14, 17, 0, 2, 1]);
}
