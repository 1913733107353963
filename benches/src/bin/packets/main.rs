//! Packet spans beside etherparse, pnet_packet, smoltcp and hand-written indexing.
//!
//! Every rival starts from a raw frame, and gives the same answer. The `layers` races use each
//! library's views of single layers, its fastest way; the `whole frame` races use the one call that
//! slices everything, which only spanpack and etherparse have.

mod by_hand;
mod with_etherparse;
mod with_pnet;
mod with_smoltcp;
mod with_spanpack;

use std::fmt::Debug;
use std::hint::black_box;

use etherparse::PacketBuilder;
use spanpack_benches::race::Race;

type Ports = (u16, u16);
/// The ports, the ACK flag and the payload's size.
type TcpSummary = (u16, u16, bool, usize);

/// Races functions of a frame's bytes, once they are seen to agree.
macro_rules! race {
    ($job:literal, $frame:expr, $function:ident, $($name:literal => $module:ident),*) => {{
        let frame: &[u8] = $frame;
        agree($job, [$(($name, $module::$function(frame))),*]);
        Race::new($job)$(.rival($name, || $module::$function(black_box(frame))))*.run();
    }};
}

macro_rules! race_all {
    ($job:literal, $frame:expr, $function:ident) => {
        race!($job, $frame, $function,
            "spanpack" => with_spanpack, "by hand" => by_hand, "etherparse" => with_etherparse,
            "pnet_packet" => with_pnet, "smoltcp" => with_smoltcp)
    };
}

macro_rules! race_whole {
    ($job:literal, $frame:expr, $function:ident) => {
        race!($job, $frame, $function, "spanpack" => with_spanpack, "etherparse" => with_etherparse)
    };
}

/// Races rewrites of the source port, each on its own copy of the frame.
macro_rules! race_rewrite {
    ($job:literal, $frame:expr, $($name:literal => $function:path),*) => {{
        agree($job, [$(($name, {
            let mut frame = $frame.clone();
            $function(&mut frame, 40_000).map(|()| frame)
        })),*]);
        Race::new($job)$(.rival($name, {
            let (mut frame, mut port) = ($frame.clone(), 0u16);
            move || {
                port = port.wrapping_add(1);
                $function(black_box(&mut frame[..]), port)
            }
        }))*.run();
    }};
}

fn main() {
    let payload: Vec<u8> = (0..1500u32).map(|index| (index * 31 % 251) as u8).collect();
    let [udp4, udp6, tcp4] = frames(&payload[..100]);

    race_all!("layers: MAC address", &udp4, source_mac);
    race_all!("layers: UDP ports, IPv4", &udp4, udp4_ports);
    race_all!("layers: UDP ports, IPv6", &udp6, udp6_ports);
    race_all!("layers: TCP ports, ACK and payload size", &tcp4, tcp4_summary);
    race_rewrite!("layers: port rewrite, checksum untouched", udp4,
        "spanpack" => with_spanpack::set_port, "by hand" => by_hand::set_port,
        "etherparse" => with_etherparse::set_port, "pnet_packet" => with_pnet::set_port,
        "smoltcp" => with_smoltcp::set_port);
    // The peers have no incremental update, so they sum the datagram again.
    race_rewrite!("layers: port rewrite, checksum kept right", udp4,
        "spanpack" => with_spanpack::rewrite_port,
        "spanpack, FrameMut" => with_spanpack::rewrite_port_in_frame,
        "etherparse" => with_etherparse::rewrite_port, "pnet_packet" => with_pnet::rewrite_port,
        "smoltcp" => with_smoltcp::rewrite_port);
    race!("checksum of 1,500 bytes", &payload, checksum,
        "spanpack" => with_spanpack, "etherparse" => with_etherparse,
        "pnet_packet" => with_pnet, "smoltcp" => with_smoltcp);

    race_whole!("whole frame: UDP ports, IPv4", &udp4, sliced_udp_ports);
    race_whole!("whole frame: UDP ports, IPv6", &udp6, sliced_udp_ports);
    race_whole!("whole frame: TCP ports, ACK and payload size", &tcp4, sliced_tcp_summary);
}

fn agree<T: PartialEq + Debug, const N: usize>(job: &str, answers: [(&str, Option<T>); N]) {
    assert!(answers[0].1.is_some(), "{job}: the frame was refused");
    for (name, answer) in &answers {
        assert_eq!(*answer, answers[0].1, "{job}: {name} disagrees");
    }
}

/// UDP over IPv4, UDP over IPv6, and TCP over IPv4.
fn frames(payload: &[u8]) -> [Vec<u8>; 3] {
    let ethernet = || PacketBuilder::ethernet2([2, 0, 0, 0, 0, 1], [2, 0, 0, 0, 0, 2]);
    let ipv4 = || ethernet().ipv4([10, 0, 0, 1], [10, 0, 0, 2], 64);
    let [mut udp4, mut udp6, mut tcp4] = [const { Vec::new() }; 3];
    ipv4().udp(5000, 53).write(&mut udp4, payload).unwrap();
    ethernet().ipv6([1; 16], [2; 16], 64).udp(5000, 53).write(&mut udp6, payload).unwrap();
    ipv4().tcp(5000, 443, 1, 4096).ack(7).write(&mut tcp4, payload).unwrap();
    [udp4, udp6, tcp4]
}
