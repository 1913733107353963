//! Frames that etherparse builds, so that spanpack has no hand in what it is tested on.

use etherparse::*;
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

pub fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::default() }
}

fn words(most: usize) -> impl Strategy<Value = Vec<u8>> {
    vec(any::<[u8; 4]>(), 0..=most).prop_map(|words| words.concat())
}

fn ipv4() -> impl Strategy<Value = IpHeaders> {
    let numbers = any::<([u8; 4], [u8; 4], u8, u16, bool)>();
    (numbers, 0..64u8, 0..4u8, words(9)).prop_map(|(numbers, dscp, ecn, data)| {
        let (source, destination, time_to_live, identification, dont_fragment) = numbers;
        // One experimental option, since random bytes could spell a source route.
        let options = data.get(2..).map(|rest| [&[30, data.len() as u8], rest].concat());
        let header = Ipv4Header {
            dscp: dscp.try_into().unwrap(),
            ecn: ecn.try_into().unwrap(),
            options: options.unwrap_or_default()[..].try_into().unwrap(),
            source,
            destination,
            time_to_live,
            identification,
            dont_fragment,
            ..Default::default()
        };
        IpHeaders::Ipv4(header, Default::default())
    })
}

fn ipv6() -> impl Strategy<Value = IpHeaders> {
    let raw = || {
        option::of((0..3usize, any::<u8>()).prop_map(|(units, fill)| {
            Ipv6RawExtHeader::new_raw(IpNumber(0), &vec![fill; 6 + units * 8]).unwrap()
        }))
    };
    let numbers = any::<([u8; 16], [u8; 16], u8, u8, Option<u32>)>();
    (numbers, 0..1u32 << 20, raw(), raw(), option::of(words(4))).prop_map(
        |(numbers, flow_label, hop_by_hop_options, destination_options, icv)| {
            let (source, destination, hop_limit, traffic_class, atomic) = numbers;
            let flow_label = flow_label.try_into().unwrap();
            let header = Ipv6Header {
                source,
                destination,
                hop_limit,
                traffic_class,
                flow_label,
                ..Default::default()
            };
            let fragment = atomic
                .map(|id| Ipv6FragmentHeader::new(IpNumber(0), IpFragOffset::ZERO, false, id));
            let auth = icv.map(|icv| IpAuthHeader::new(IpNumber(0), 1, 2, &icv).unwrap());
            let extensions = Ipv6Extensions {
                hop_by_hop_options,
                destination_options,
                fragment,
                auth,
                routing: None,
            };
            IpHeaders::Ipv6(header, extensions)
        },
    )
}

fn tcp() -> impl Strategy<Value = TcpHeader> {
    any::<(u16, u16, u32, u32, u16, u16, [bool; 9])>()
        .prop_flat_map(|numbers| (Just(numbers), words(10)))
        .prop_map(|((from, to, sequence, acknowledgment, window, urgent, flags), options)| {
            let mut tcp = TcpHeader::new(from, to, sequence, window);
            (tcp.acknowledgment_number, tcp.urgent_pointer) = (acknowledgment, urgent);
            [tcp.ns, tcp.cwr, tcp.ece, tcp.urg, tcp.ack, tcp.psh, tcp.rst, tcp.syn, tcp.fin] =
                flags;
            tcp.set_options_raw(&options).unwrap();
            tcp
        })
}

/// TCP, UDP or ICMP over either IP, under up to two VLAN tags, with right checksums and no trailer.
pub fn frame() -> impl Strategy<Value = Vec<u8>> {
    let link = (
        any::<[[u8; 6]; 2]>(),
        vec((prop::sample::select(&[0x8100, 0x88A8, 0x9100u16][..]), any::<u16>()), 0..3),
    );
    let transport = (0..3, tcp(), vec(any::<u8>(), 0..150));
    (link, prop_oneof![ipv4(), ipv6()], transport).prop_map(
        |((macs, tags), ip, (kind, tcp, payload))| {
            let is_v4 = ip.ipv4().is_some();
            let builder = PacketBuilder::ethernet2(macs[0], macs[1]).ip(ip);
            let (a, b, mut out) = (tcp.source_port, tcp.destination_port, Vec::new());
            match kind {
                0 => builder.tcp_header(tcp).write(&mut out, &payload),
                1 => builder.udp(a, b).write(&mut out, &payload),
                _ if is_v4 => builder.icmpv4_echo_request(a, b).write(&mut out, &payload),
                _ => builder.icmpv6_echo_reply(a, b).write(&mut out, &payload),
            }
            .unwrap();
            let tags = tags.iter().flat_map(|(kind, tag)| [kind.to_be_bytes(), tag.to_be_bytes()]);
            out.splice(12..12, tags.flatten());
            out
        },
    )
}

/// A frame with some bytes changed, and perhaps cut.
pub fn damaged_frame() -> impl Strategy<Value = Vec<u8>> {
    let byte =
        prop_oneof![any::<u8>(), prop::sample::select(&[0, 1, 6, 17, 43, 44, 51, 58, 131u8][..])];
    (frame(), vec((12..90usize, byte), 0..4), 0..500usize).prop_map(|(mut frame, changes, len)| {
        for (index, byte) in changes {
            frame.get_mut(index).into_iter().for_each(|old| *old = byte);
        }
        frame.truncate(len);
        frame
    })
}

pub fn over_ipv4() -> PacketBuilderStep<IpHeaders> {
    PacketBuilder::ethernet2([2; 6], [4; 6]).ipv4([10, 0, 0, 1], [10, 0, 0, 2], 64)
}

pub fn over_ipv6() -> PacketBuilderStep<IpHeaders> {
    PacketBuilder::ethernet2([2; 6], [4; 6]).ipv6([1; 16], [2; 16], 64)
}

/// From port 5000 to port 53.
pub fn udp_frame(ip: PacketBuilderStep<IpHeaders>, payload: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    ip.udp(5000, 53).write(&mut out, payload).unwrap();
    out
}

/// From port 5000 to port 80.
pub fn tcp_frame(ip: PacketBuilderStep<IpHeaders>, payload: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    ip.tcp(5000, 80, 1, 512).ack(2).write(&mut out, payload).unwrap();
    out
}
