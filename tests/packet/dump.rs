//! The parts of the `pcap_dump` example, on files made here.

#[path = "../../examples/pcap_dump/capture.rs"]
mod capture;
#[path = "../../examples/pcap_dump/row.rs"]
mod row;

use crate::generate::{over_ipv4, tcp_frame};

fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// A pcap and a pcapng file of one frame, whose captured length is a multiple of four.
fn files(link_type: u32, frame: &[u8], wire_len: u32) -> [Vec<u8>; 2] {
    let len = frame.len() as u32;
    let pcap = words(&[0xA1B2_C3D4, 0x0004_0002, 0, 0, 65_535, link_type, 0, 0, len, wire_len]);
    let section = words(&[0x0A0D_0D0A, 28, 0x1A2B_3C4D, 1, !0, !0, 28]);
    let interface = words(&[1, 20, link_type, 65_535, 20]);
    let packet = words(&[6, 32 + len, 0, 0, 0, len, wire_len]);
    [[&pcap, frame].concat(), [&section, &interface, &packet, frame, &words(&[32 + len])].concat()]
}

fn dump(file: &[u8]) -> Result<String, String> {
    let mut rows = String::new();
    let result = capture::each_frame(file, |bytes, wire_len| {
        rows += &row::Row::new(1, bytes, wire_len).to_string().replace('\t', "|");
        Ok(())
    });
    result.map(|()| rows).map_err(|error| error.to_string())
}

#[test]
fn both_kinds_of_file_give_the_row_of_a_cut_frame() {
    let expected = "1|60|154|04:04:04:04:04:04|02:02:02:02:02:02||2048||4|10.0.0.1|10.0.0.2|64|6|0|0|1|5000|80|1|2|16|512||100|||";
    for file in files(1, &tcp_frame(over_ipv4(), &[7; 100])[..60], 154) {
        assert_eq!(dump(&file).unwrap(), expected);
        assert!(dump(&file[..file.len() - 1]).is_err());
    }
}

#[test]
fn another_link_type_is_refused() {
    for file in files(101, &[0; 20], 20) {
        assert_eq!(dump(&file).unwrap_err(), "the link type is RAW, not Ethernet");
    }
}
