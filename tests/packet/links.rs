//! Frames that start with another header than Ethernet's.

use etherparse::{LinuxSllPacketType, PacketBuilder};
use spanpack::packet::*;

use crate::generate::{over_ipv4, over_ipv6, udp_frame};

#[test]
fn a_cooked_frame_is_sliced_and_rewritten() {
    let mut bytes = Vec::new();
    let link = PacketBuilder::linux_sll(LinuxSllPacketType::OUTGOING, 6, [1, 2, 3, 4, 5, 6, 0, 0]);
    link.ipv4([10, 0, 0, 1], [10, 0, 0, 2], 64).udp(5000, 53).write(&mut bytes, b"hi").unwrap();
    let header = LinuxCookedSpan::new(&bytes).unwrap();
    assert_eq!((header.packet_type(), header.address_length(), header.address()[5]), (4, 6, 6));

    FrameMut::from_link(LinkType::LinuxCooked, &mut bytes).unwrap().rewrite_source_port(7).unwrap();
    let frame = Frame::from_link(LinkType::LinuxCooked, &bytes).unwrap();
    assert_eq!(
        (frame.ports(), frame.payload(), frame.ethernet()),
        (Some((7, 53)), &b"hi"[..], None)
    );
    assert_eq!(frame.transport_checksum(), ChecksumStatus::Valid);
}

#[test]
fn each_link_leads_to_its_packet() {
    let (v4, v6) = (&udp_frame(over_ipv4(), b"hi")[14..], &udp_frame(over_ipv6(), b"hi")[14..]);
    let cooked_v2 = b"\x86\xDD\0\0\0\0\0\x03\0\x01\x04\x06abcdef\0\0";
    let span = LinuxCookedV2Span::new(cooked_v2).unwrap();
    assert_eq!((span.interface_index(), span.hardware_type(), span.packet_type()), (3, 1, 4));
    let headers: [(u16, &[u8], &[u8]); 7] = [
        (276, cooked_v2, v6),
        (0, &[2, 0, 0, 0], v4),
        (0, &[30, 0, 0, 0], v6),
        (108, &[0, 0, 0, 24], v6),
        (101, &[], v6),
        (228, &[], v4),
        (229, &[], v6),
    ];
    for (number, header, packet) in headers {
        let bytes = [header, packet].concat();
        let frame = Frame::from_link(LinkType::from_capture(number).unwrap(), &bytes).unwrap();
        let ether_type = if packet == v4 { EtherType::Ipv4 } else { EtherType::Ipv6 };
        assert_eq!(
            (frame.ether_type(), frame.payload()),
            (Some(ether_type), &b"hi"[..]),
            "{number}"
        );
    }
    assert_eq!(LinkType::from_capture(127), None);
}

#[test]
fn an_ether_type_names_what_the_bytes_start_with() {
    let tagged = [&[0, 5, 8, 0][..], &udp_frame(over_ipv4(), b"hi")[14..]].concat();
    let frame = Frame::from_link(EtherType::Vlan, &tagged).unwrap();
    assert!(frame.vlans().map(|tag| tag.id()).eq([5]) && frame.payload() == b"hi");
    assert_eq!(Frame::from_link(EtherType::Ipv6, &tagged[4..]).unwrap_err().layer(), "Ipv6");
    assert!(Frame::from_link_lenient(EtherType::Ipv4, &tagged[4..9]).is_err());
    assert_eq!(Frame::from_link_lenient(EtherType::Vlan, &tagged[..9]).unwrap().missing_len(), 15);
}

#[test]
fn a_number_that_is_no_ether_type_leaves_the_payload_whole() {
    let cooked = |device: u16, protocol: u16| {
        [&[0, 0][..], &device.to_be_bytes(), &[0; 10], &protocol.to_be_bytes(), b"llc payload"]
            .concat()
    };
    for (link_type, bytes) in [
        (LinkType::LinuxCooked, cooked(1, 4)),
        (LinkType::LinuxCooked, cooked(824, 0x0800)),
        (LinkType::Loopback, b"\x07\0\0\0llc payload".into()),
        (EtherType::Other(3).into(), b"llc payload".into()),
    ] {
        let frame = Frame::from_link(link_type, &bytes).unwrap();
        assert_eq!((frame.ether_type(), frame.payload()), (None, &b"llc payload"[..]));
    }
}
