//! Every getter, on generated frames, beside etherparse's.

use etherparse::{LinkExtSlice, LinkSlice, NetSlice, SlicedPacket, TransportSlice};
use proptest::collection::vec;
use proptest::prelude::*;
use spanpack::packet::*;

use crate::generate::{config, damaged_frame, frame};

fn compare_link(ours: &Frame, theirs: &SlicedPacket) {
    let Some(LinkSlice::Ethernet2(link)) = &theirs.link else { panic!("not Ethernet") };
    let ethernet = ours.ethernet().unwrap();
    assert_eq!(
        (ethernet.source().0, ethernet.destination().0),
        (link.source(), link.destination())
    );
    assert_eq!(u16::from(ethernet.ether_type()), link.ether_type().0);
    assert_eq!(ours.vlans().count(), theirs.link_exts.len());
    for (ours, theirs) in ours.vlans().zip(&theirs.link_exts) {
        let LinkExtSlice::Vlan(theirs) = theirs else { panic!("not a VLAN tag") };
        assert_eq!(ours.id(), theirs.vlan_identifier().value());
        assert_eq!(ours.priority(), theirs.priority_code_point().value());
        assert_eq!(ours.drop_eligible(), theirs.drop_eligible_indicator());
        assert_eq!(u16::from(ours.ether_type()), theirs.ether_type().0);
    }
}

fn compare_network(frame: &Frame, theirs: &NetSlice) {
    match (frame.network().unwrap(), theirs) {
        (Network::Ipv4(ip), NetSlice::Ipv4(theirs)) => {
            let header = theirs.header();
            assert_eq!((ip.ihl(), ip.total_length()), (header.ihl(), header.total_len()));
            assert_eq!((ip.dscp(), ip.ecn()), (header.dcp().value(), header.ecn().value()));
            assert_eq!((ip.identification(), ip.ttl()), (header.identification(), header.ttl()));
            assert_eq!(ip.dont_fragment(), header.dont_fragment());
            assert_eq!(ip.more_fragments(), header.more_fragments());
            assert_eq!(ip.fragment_offset(), header.fragments_offset().value());
            assert_eq!(u8::from(ip.protocol()), header.protocol().0);
            assert_eq!((ip.checksum(), ip.options()), (header.header_checksum(), header.options()));
            assert_eq!(
                (ip.source(), ip.destination()),
                (header.source_addr(), header.destination_addr())
            );
        }
        (Network::Ipv6(ip), NetSlice::Ipv6(theirs)) => {
            let header = theirs.header();
            assert_eq!(ip.traffic_class(), header.traffic_class());
            assert_eq!(ip.flow_label(), header.flow_label().value());
            assert_eq!(
                (ip.payload_length(), ip.hop_limit()),
                (header.payload_length(), header.hop_limit())
            );
            assert_eq!(
                (ip.source(), ip.destination()),
                (header.source_addr(), header.destination_addr())
            );
            assert_eq!(frame.ip_protocol(), Some(theirs.payload().ip_number.0.into()));
            let extensions: Vec<_> = ip.extensions().map(|e| e.unwrap().as_bytes()).collect();
            assert_eq!(extensions.concat(), theirs.extensions().slice());
        }
        pair => panic!("the network layers differ: {pair:?}"),
    }
}

fn compare_transport(ours: Transport, theirs: &TransportSlice) {
    match (ours, theirs) {
        (Transport::Tcp(tcp), TransportSlice::Tcp(theirs)) => {
            assert_eq!(ours.ports(), Some((theirs.source_port(), theirs.destination_port())));
            assert_eq!(tcp.sequence_number(), theirs.sequence_number());
            assert_eq!(tcp.acknowledgment_number(), theirs.acknowledgment_number());
            assert_eq!((tcp.window(), tcp.checksum()), (theirs.window_size(), theirs.checksum()));
            assert_eq!(tcp.urgent_pointer(), theirs.urgent_pointer());
            assert_eq!((tcp.options(), tcp.payload()), (theirs.options(), theirs.payload()));
            for (flag, set) in [
                (TcpFlags::FIN, theirs.fin()),
                (TcpFlags::SYN, theirs.syn()),
                (TcpFlags::RST, theirs.rst()),
                (TcpFlags::PSH, theirs.psh()),
                (TcpFlags::ACK, theirs.ack()),
                (TcpFlags::URG, theirs.urg()),
                (TcpFlags::ECE, theirs.ece()),
                (TcpFlags::CWR, theirs.cwr()),
                (TcpFlags::from_bits_retain(0x100), theirs.ns()),
            ] {
                assert_eq!(tcp.flags().contains(flag), set, "{flag:?}");
            }
        }
        (Transport::Udp(udp), TransportSlice::Udp(theirs)) => {
            assert_eq!(ours.ports(), Some((theirs.source_port(), theirs.destination_port())));
            assert_eq!((udp.length(), udp.checksum()), (theirs.length(), theirs.checksum()));
            assert_eq!(udp.payload(), theirs.payload());
        }
        (Transport::Icmpv4(icmp), TransportSlice::Icmpv4(theirs)) => {
            assert_eq!(
                (icmp.message_type().into(), icmp.code()),
                (theirs.type_u8(), theirs.code_u8())
            );
            assert_eq!(
                (icmp.rest_of_header(), icmp.as_bytes()),
                (theirs.bytes5to8(), theirs.slice())
            );
        }
        (Transport::Icmpv6(icmp), TransportSlice::Icmpv6(theirs)) => {
            assert_eq!(
                (icmp.message_type().into(), icmp.code()),
                (theirs.type_u8(), theirs.code_u8())
            );
            assert_eq!(
                (icmp.rest_of_header(), icmp.payload()),
                (theirs.bytes5to8(), theirs.payload())
            );
        }
        pair => panic!("the transport layers differ: {pair:?}"),
    }
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn whole_frames_read_alike(bytes in frame(), trailer in vec(any::<u8>(), 0..8)) {
        let bytes = [bytes, trailer.clone()].concat();
        let (ours, theirs) = (Frame::new(&bytes).unwrap(), SlicedPacket::from_ethernet(&bytes).unwrap());
        compare_link(&ours, &theirs);
        compare_network(&ours, theirs.net.as_ref().unwrap());
        compare_transport(ours.transport().unwrap(), theirs.transport.as_ref().unwrap());
        assert_eq!((ours.trailer(), ours.fragment()), (&trailer[..], None));
        assert_eq!(ours.transport_checksum(), ChecksumStatus::Valid);

        let packet = Frame::from_ip(ours.network().unwrap().as_bytes()).unwrap();
        assert_eq!((packet.ethernet(), packet.vlans().count()), (None, 0));
        assert_eq!((packet.network(), packet.transport()), (ours.network(), ours.transport()));
    }

    #[test]
    fn damaged_frames_that_both_accept_read_alike(bytes in damaged_frame()) {
        if let (Ok(ours), Ok(theirs)) = (Frame::new(&bytes), SlicedPacket::from_ethernet(&bytes)) {
            if let Some(network @ (NetSlice::Ipv4(_) | NetSlice::Ipv6(_))) = &theirs.net {
                // etherparse reads on into the data of a later fragment.
                if ours.fragment().is_none() || matches!(network, NetSlice::Ipv4(_)) {
                    compare_network(&ours, network);
                }
            }
            if let (Some(ours), Some(theirs)) = (ours.transport(), &theirs.transport) {
                compare_transport(ours, theirs);
            }
        }
    }

    #[test]
    fn ipv4_setters_write_what_etherparse_does(
        (dscp, ecn, units) in (0..64u8, 0..4u8, 0..8192u16),
        (dont, more, identification, ttl, protocol) in any::<(bool, bool, u16, u8, u8)>(),
        (source, destination) in any::<([u8; 4], [u8; 4])>(),
    ) {
        let mut theirs = etherparse::Ipv4Header::new(0, ttl, protocol.into(), source, destination).unwrap();
        (theirs.dscp, theirs.ecn) = (dscp.try_into().unwrap(), ecn.try_into().unwrap());
        (theirs.dont_fragment, theirs.more_fragments) = (dont, more);
        (theirs.identification, theirs.fragment_offset) = (identification, units.try_into().unwrap());
        theirs.header_checksum = theirs.calc_header_checksum();

        let mut bytes = [0xFF; 20];
        bytes[..7].copy_from_slice(&[0x45, 0xFF, 0, 20, 0xFF, 0xFF, 0x7F]);
        let mut ip = Ipv4SpanMut::new(&mut bytes).unwrap();
        ip.set_dscp(dscp);
        ip.set_ecn(ecn);
        ip.set_identification(identification);
        ip.set_dont_fragment(dont);
        ip.set_more_fragments(more);
        ip.set_fragment_offset(units);
        ip.set_protocol(protocol.into());
        ip.set_source(source.into());
        ip.set_destination(destination.into());
        ip.fill_checksum();
        ip.rewrite_ttl(ttl);
        assert_eq!(bytes[..], theirs.to_bytes()[..]);
    }
}
