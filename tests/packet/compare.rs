//! Every getter beside etherparse's. The fuzzer uses this too.

use etherparse::{LinkExtSlice, LinkSlice, NetSlice, SlicedPacket, TransportSlice};
use spanpack::packet::*;

pub fn compare_link(ours: &Frame, theirs: &SlicedPacket) {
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

pub fn compare_network(frame: &Frame, theirs: &NetSlice) {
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

pub fn compare_transport(ours: Transport, theirs: &TransportSlice) {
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

/// The two do not accept the same frames, so this compares what both do. It tells how many layers
/// that was, for the caller to check that there were some.
pub fn compare_if_both_accept(bytes: &[u8]) -> usize {
    let (Ok(ours), Ok(theirs)) = (Frame::new(bytes), SlicedPacket::from_ethernet(bytes)) else {
        return 0;
    };
    let mut layers = 0;
    if let Some(network @ (NetSlice::Ipv4(_) | NetSlice::Ipv6(_))) = &theirs.net {
        // etherparse reads on into the data of a later fragment.
        if ours.fragment().is_none() || matches!(network, NetSlice::Ipv4(_)) {
            compare_network(&ours, network);
            layers += 1;
        }
    }
    if let (Some(ours), Some(theirs)) = (ours.transport(), &theirs.transport) {
        compare_transport(ours, theirs);
        layers += 1;
    }
    layers
}
