//! Any bytes as a frame and as each span: every getter beside etherparse's, and every setter.

#![no_main]

#[allow(dead_code)]
#[path = "../../tests/packet/compare.rs"]
mod compare;

use libfuzzer_sys::fuzz_target;
use spanpack::packet::*;
use spanpack_fuzz::setup::shown;

/// Sets each field from `noise` and reads it back, and then reads all, whatever the lengths now say.
macro_rules! set_all {
    ($span:ident, $bytes:expr, $noise:expr, $($set:ident $get:ident: $raw:ty $(, $bits:literal)?;)*) => {
        if let Ok(mut span) = $span::new(&mut $bytes.to_vec()) {
            $(
                let value = || bytemuck::pod_read_unaligned::<$raw>(&$noise[..size_of::<$raw>()]) $(& ((1 << $bits) - 1))?;
                span.$set(value().into());
                let expected = if false { span.$get() } else { value().into() };
                assert_eq!(span.$get(), expected, stringify!($get));
            )*
            std::hint::black_box(format!("{span} {span:?}"));
        }
    };
}

fn setters(bytes: &[u8], noise: &[u8; 16]) {
    set_all!(EthernetSpanMut, bytes, noise, set_destination destination: [u8; 6]; set_source source: [u8; 6];
        set_ether_type ether_type: u16;);
    set_all!(VlanSpanMut, bytes, noise, set_priority priority: u8, 3; set_id id: u16, 12; set_ether_type ether_type: u16;);
    set_all!(ArpSpanMut, bytes, noise, set_hardware_type hardware_type: u16; set_protocol_type protocol_type: u16;
        set_hardware_length hardware_length: u8; set_protocol_length protocol_length: u8; set_operation operation: u16;);
    set_all!(Ipv4SpanMut, bytes, noise, set_version version: u8, 4; set_ihl ihl: u8, 4; set_dscp dscp: u8, 6;
        set_ecn ecn: u8, 2; set_total_length total_length: u16; set_identification identification: u16;
        set_fragment_offset fragment_offset: u16, 13; set_ttl ttl: u8; set_protocol protocol: u8;
        set_checksum checksum: u16; set_source source: [u8; 4]; set_destination destination: [u8; 4];);
    set_all!(Ipv6SpanMut, bytes, noise, set_version version: u8, 4; set_traffic_class traffic_class: u8;
        set_flow_label flow_label: u32, 20; set_payload_length payload_length: u16; set_next_header next_header: u8;
        set_hop_limit hop_limit: u8; set_source source: [u8; 16]; set_destination destination: [u8; 16];);
    set_all!(Ipv6OptionsHeaderSpanMut, bytes, noise, set_next_header next_header: u8; set_length length: u8;);
    set_all!(Ipv6RoutingSpanMut, bytes, noise, set_next_header next_header: u8; set_length length: u8;
        set_routing_type routing_type: u8; set_segments_left segments_left: u8;);
    set_all!(Ipv6FragmentSpanMut, bytes, noise, set_next_header next_header: u8;
        set_fragment_offset fragment_offset: u16, 13; set_identification identification: u32;);
    set_all!(Ipv6AuthenticationSpanMut, bytes, noise, set_next_header next_header: u8; set_length length: u8;
        set_spi spi: u32; set_sequence_number sequence_number: u32;);
    set_all!(TcpSpanMut, bytes, noise, set_source_port source_port: u16; set_destination_port destination_port: u16;
        set_sequence_number sequence_number: u32; set_acknowledgment_number acknowledgment_number: u32;
        set_data_offset data_offset: u8, 4; set_window window: u16; set_checksum checksum: u16;
        set_urgent_pointer urgent_pointer: u16;);
    set_all!(UdpSpanMut, bytes, noise, set_source_port source_port: u16; set_destination_port destination_port: u16;
        set_length length: u16; set_checksum checksum: u16;);
    set_all!(Icmpv4SpanMut, bytes, noise, set_message_type message_type: u8; set_code code: u8;
        set_checksum checksum: u16; set_rest_of_header rest_of_header: [u8; 4];);
    set_all!(Icmpv6SpanMut, bytes, noise, set_message_type message_type: u8; set_code code: u8;
        set_checksum checksum: u16; set_rest_of_header rest_of_header: [u8; 4];);
}

/// The setters of flags and of bytes, which may refuse a length but must not panic.
fn other_setters(bytes: &[u8], noise: &[u8; 16]) {
    macro_rules! call {
        ($span:ident: $($set:ident($value:expr)),+) => {
            if let Ok(mut span) = $span::new(&mut bytes.to_vec()) {
                $(_ = std::hint::black_box((span.$set($value), shown(&span)));)+
            }
        };
    }
    let (flag, blob) = (noise[0] & 1 == 1, &noise[..usize::from(noise[1] % 17)]);
    call!(EthernetSpanMut: set_payload(blob));
    call!(VlanSpanMut: set_drop_eligible(flag), set_payload(blob));
    call!(ArpSpanMut: set_sender_hardware(blob), set_sender_protocol(blob), set_target_hardware(blob), set_target_protocol(blob));
    call!(Ipv4SpanMut: set_dont_fragment(flag), set_more_fragments(flag), set_options(blob), set_payload(blob), rewrite_ttl(noise[2]));
    call!(Ipv6SpanMut: set_payload(blob));
    call!(Ipv6OptionsHeaderSpanMut: set_options(blob));
    call!(Ipv6RoutingSpanMut: set_data(blob));
    call!(Ipv6FragmentSpanMut: set_more_fragments(flag));
    call!(Ipv6AuthenticationSpanMut: set_icv(blob));
    call!(TcpSpanMut: set_flags(TcpFlags::from_bits_retain(noise[2].into())), set_options(blob), set_payload(blob));
    call!(UdpSpanMut: set_payload(blob));
    call!(Icmpv4SpanMut: set_payload(blob));
    call!(Icmpv6SpanMut: set_payload(blob));
}

fn read_all(frame: &Frame) -> String {
    let network = match frame.network() {
        Some(Network::Ipv4(ip)) => {
            shown(&(Vec::from_iter(ip.iter_options()), ip.verify_checksum(), ip.last_hop()))
        }
        Some(Network::Ipv6(ip)) => shown(&Vec::from_iter(ip.extensions())),
        Some(Network::Arp(arp)) => shown(&(arp.sender(), arp.target())),
        _ => String::new(),
    };
    let transport = match frame.transport() {
        Some(Transport::Tcp(tcp)) => shown(&Vec::from_iter(tcp.iter_options())),
        Some(Transport::Icmpv4(icmp)) => shown(&icmp.message()),
        Some(Transport::Icmpv6(icmp)) => shown(&(icmp.echo(), icmp.mtu())),
        _ => String::new(),
    };
    let layers =
        (Vec::from_iter(frame.vlans()), frame.ether_type(), frame.payload(), frame.trailer());
    shown(&(
        frame,
        layers,
        network,
        transport,
        frame.transport_checksum(),
        frame.missing_len(),
        frame.ports(),
    ))
}

/// A checksum that was right stays right through each rewrite.
fn rewrites(bytes: &[u8], noise: &[u8; 16]) {
    let mut bytes = bytes.to_vec();
    let Ok(mut frame) = FrameMut::new_lenient(&mut bytes) else { return };
    // Over IPv6 a UDP checksum of 0 is invalid even where too much is missing to compute another.
    let is_ipv6 = frame.ipv6_mut().is_some();
    if let Some(mut udp) = frame.udp_mut().filter(|udp| is_ipv6 && udp.checksum() == 0) {
        udp.set_checksum(1);
    }
    frame.fill_checksums();
    let status = frame.as_frame().unwrap().transport_checksum();
    assert_ne!(status, ChecksumStatus::Invalid);
    let port = u16::from_le_bytes([noise[0], noise[1]]);
    let _refused_where_absent = [
        frame.rewrite_source_port(port),
        frame.rewrite_destination_port(!port),
        frame.rewrite_source_address(*noise),
        frame.rewrite_destination_address(*noise),
        frame.rewrite_source_address([noise[0], noise[1], noise[2], noise[3]]),
        frame.rewrite_destination_address([noise[4], noise[5], noise[6], noise[7]]),
    ];
    assert_eq!(frame.as_frame().unwrap().transport_checksum(), status);
}

#[derive(PacketSpan)]
struct Inner<'a> {
    flags: u8,
    #[span(count = if flags & 1 != 0 { flags >> 6 } else { 1 << (flags % 70) })]
    list: &'a [u16],
}

#[derive(PacketSpan)]
struct Outer<'a> {
    #[span(nested)]
    inner: Inner<'a>,
    #[span(nested, size = inner.flags & 0x1E)]
    udp: Udp<'a>,
    rest: &'a [spanpack::binary::U24],
}

/// Whatever is written over a span's bytes, its nested spans and lists stay readable.
fn nested(bytes: &[u8], noise: &[u8; 16]) {
    if let Ok(mut outer) = OuterSpanMut::new(&mut bytes.to_vec()) {
        let lengths = |outer: &OuterSpanMut| {
            (outer.inner().list().len(), outer.udp().payload().len(), outer.rest().len())
        };
        let before = lengths(&outer);
        outer.as_bytes_mut().iter_mut().zip(noise).for_each(|(byte, noise)| *byte = *noise);
        assert_eq!(lengths(&outer), before, "{outer}");
        std::hint::black_box(shown(&outer));
    }
}

fuzz_target!(|input: &[u8]| {
    let Some((noise, bytes)) = input.split_first_chunk() else { return };
    compare::compare_if_both_accept(bytes);
    let links = [LinkType::LinuxCooked, LinkType::LinuxCookedV2, LinkType::Loopback];
    let ether_type = EtherType::from(u16::from_be_bytes([noise[1], noise[2]]));
    let link_type = links.get(usize::from(noise[0] % 4)).copied().unwrap_or(ether_type.into());
    for (strict, lenient) in [
        (Frame::from_link(link_type, bytes), Frame::from_link_lenient(link_type, bytes)),
        (Frame::new(bytes), Frame::new_lenient(bytes)),
        (Frame::from_ip(bytes), Frame::from_ip_lenient(bytes)),
    ] {
        match (strict, lenient.map(|frame| (read_all(&frame), frame.flaw()))) {
            (Ok(strict), lenient) => assert_eq!(lenient, Ok((read_all(&strict), None))),
            (Err(error), lenient) => {
                assert_eq!(lenient.map_or_else(Some, |(_, flaw)| flaw), Some(error))
            }
        }
    }
    let head = &bytes[..bytes.len().min(96)];
    setters(head, noise);
    other_setters(head, noise);
    rewrites(bytes, noise);
    nested(head, noise);
});
