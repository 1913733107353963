//! Damaged frames through every call.

use proptest::prelude::*;
use spanpack::packet::*;

use crate::generate::{config, damaged_frame};

/// Uses every getter, through `Debug`, and every iterator, which must end within its bytes.
fn read_all(frame: &Frame) -> String {
    let limit = frame.as_bytes().len();
    let items = match (frame.network(), frame.transport()) {
        (_, Some(Transport::Tcp(tcp))) => tcp.iter_options().take(limit).count(),
        (_, Some(Transport::Icmpv4(icmp))) => icmp.message().iter().count(),
        (Some(Network::Ipv4(ip)), _) => ip.iter_options().take(limit).count(),
        (Some(Network::Ipv6(ip)), _) => ip.extensions().take(limit).count(),
        _ => frame.vlans().take(limit).count(),
    };
    assert!(items < limit);
    format!("{frame:?} {:?} {}", frame.transport_checksum(), frame.missing_len())
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn strict_and_lenient_slicing_agree(bytes in damaged_frame()) {
        match (Frame::new(&bytes), Frame::new_lenient(&bytes)) {
            (Ok(strict), lenient) => assert_eq!(read_all(&strict), read_all(&lenient.unwrap())),
            (Err(error), Ok(lenient)) => assert_eq!(lenient.flaw(), Some(error), "{}", read_all(&lenient)),
            (Err(error), Err(lenient)) => assert_eq!((lenient, error.layer()), (error, "Ethernet")),
        }
    }

    #[test]
    fn rewrites_survive_spoilt_lengths_and_spare_the_link_header(
        mut bytes in damaged_frame(),
        length in any::<Option<u8>>(),
    ) {
        let before = bytes.clone();
        if let Ok(mut frame) = FrameMut::new_lenient(&mut bytes) {
            if let Some(length) = length {
                frame.tcp_mut().into_iter().for_each(|mut tcp| tcp.set_data_offset(length));
                frame.udp_mut().into_iter().for_each(|mut udp| udp.set_length(length.into()));
                frame.ipv4_mut().into_iter().for_each(|mut ip| ip.set_ihl(length >> 4));
                frame.ipv6_mut().into_iter().for_each(|mut ip| ip.set_payload_length(length.into()));
            }
            _ = frame.rewrite_source_port(1);
            _ = frame.rewrite_destination_address([1; 4]);
            _ = frame.rewrite_destination_address([1u8; 16]);
            frame.fill_checksums();
            read_all(&frame.as_frame().unwrap());
            assert_eq!(bytes[..14], before[..14]);
        }
    }
}
