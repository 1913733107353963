//! Turns a frame into a row.

use std::fmt::{self, Display};

use spanpack::packet::{
    ChecksumStatus, ErrorKind, Frame, Ipv4Span, Ipv6Extension, Ipv6Span, LinkType, Network,
    Transport,
};

use super::capture::Captured;

#[rustfmt::skip]
pub const COLUMNS: [&str; 27] = [
    "frame", "caplen", "len", "eth_dst", "eth_src", "vlan_ids", "ethertype", "arp_op",
    "ip_version", "ip_src", "ip_dst", "ip_ttl", "ip_proto", "ip_frag_offset", "ip_more_fragments",
    "ip_checksum_ok", "src_port", "dst_port", "tcp_seq", "tcp_ack", "tcp_flags", "tcp_window",
    "tcp_option_kinds", "l4_payload_len", "l4_checksum_ok", "icmp_type", "icmp_code",
];

/// A cell for each column, empty where the column does not apply.
#[derive(Default)]
pub struct Row([String; COLUMNS.len()]);

impl Row {
    /// A frame of an unknown link type gets only its lengths.
    pub fn new(number: u64, Captured { link_type, bytes, wire_len }: &Captured) -> Self {
        let mut row = Self::default();
        row.set("frame", number).set("caplen", bytes.len()).set("len", wire_len);
        let link_type = LinkType::from_capture(*link_type);
        if let Some(frame) =
            link_type.and_then(|link_type| Frame::from_link_lenient(link_type, bytes).ok())
        {
            row.link(&frame);
            row.network(&frame);
            row.transport(&frame, (*wire_len as usize).saturating_sub(bytes.len()));
        }
        row
    }

    fn link(&mut self, frame: &Frame) {
        if let Some(ethernet) = frame.ethernet() {
            self.set("eth_dst", ethernet.destination()).set("eth_src", ethernet.source());
        }
        self.set("vlan_ids", list(frame.vlans().map(|tag| tag.id())));
        if let Some(ether_type) = frame.ether_type() {
            self.set("ethertype", u16::from(ether_type));
        }
    }

    fn network(&mut self, frame: &Frame) {
        match frame.network() {
            Some(Network::Arp(arp)) => _ = self.set("arp_op", u16::from(arp.operation())),
            Some(Network::Ipv4(ip)) => self.ipv4(ip),
            Some(Network::Ipv6(ip)) => self.ipv6(ip),
            _ => {}
        }
        if let Some(protocol) = frame.ip_protocol() {
            self.set("ip_proto", u8::from(protocol));
        }
    }

    fn ipv4(&mut self, ip: Ipv4Span) {
        self.set("ip_version", ip.version()).set("ip_ttl", ip.ttl());
        self.set("ip_src", ip.source()).set("ip_dst", ip.destination());
        self.set("ip_checksum_ok", u8::from(ip.verify_checksum()));
        self.fragment(ip.fragment_offset(), ip.more_fragments());
    }

    fn ipv6(&mut self, ip: Ipv6Span) {
        self.set("ip_version", ip.version()).set("ip_ttl", ip.hop_limit());
        self.set("ip_src", ip.source()).set("ip_dst", ip.destination());
        for extension in ip.extensions() {
            if let Ok(Ipv6Extension::Fragment(header)) = extension {
                self.fragment(header.fragment_offset(), header.more_fragments());
            }
        }
    }

    fn fragment(&mut self, units: u16, more: bool) {
        self.set("ip_frag_offset", units * 8).set("ip_more_fragments", u8::from(more));
    }

    /// `uncaptured` is how many of the frame's bytes the snap length cut off.
    fn transport(&mut self, frame: &Frame, uncaptured: usize) {
        if let Some((source, destination)) = frame.ports() {
            self.set("src_port", source).set("dst_port", destination);
        }
        let Some(transport) = frame.transport() else { return };
        // With no length in the IP header, the packet runs to the end of the frame on the wire.
        let unbounded = frame.flaw().is_some_and(|flaw| flaw.kind() == ErrorKind::InvalidLength);
        let missing = if unbounded { uncaptured } else { frame.missing_len() };
        self.set("l4_payload_len", transport.payload().len() + missing);
        match frame.transport_checksum() {
            ChecksumStatus::Valid if missing == 0 => _ = self.set("l4_checksum_ok", 1),
            ChecksumStatus::Invalid if missing == 0 => _ = self.set("l4_checksum_ok", 0),
            _ => {}
        }
        match transport {
            Transport::Tcp(tcp) => {
                self.set("tcp_seq", tcp.sequence_number());
                self.set("tcp_ack", tcp.acknowledgment_number());
                self.set("tcp_flags", tcp.flags().bits()).set("tcp_window", tcp.window());
                let kinds = tcp.iter_options().flatten().map(|option| option.kind());
                self.set("tcp_option_kinds", list(kinds));
            }
            Transport::Udp(udp) if udp.length() >= 8 => {
                self.set("l4_payload_len", udp.length() - 8);
            }
            Transport::Icmpv4(icmp) => self.icmp(icmp.message_type().into(), icmp.code()),
            Transport::Icmpv6(icmp) => self.icmp(icmp.message_type().into(), icmp.code()),
            _ => {}
        }
    }

    fn icmp(&mut self, message_type: u8, code: u8) {
        self.set("icmp_type", message_type).set("icmp_code", code);
    }

    fn set(&mut self, column: &str, value: impl Display) -> &mut Self {
        let index = COLUMNS.iter().position(|name| *name == column).expect("a listed column");
        self.0[index] = value.to_string();
        self
    }
}

impl Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.join("\t"))
    }
}

fn list(items: impl Iterator<Item = impl Display>) -> String {
    items.map(|item| item.to_string()).collect::<Vec<_>>().join(",")
}
