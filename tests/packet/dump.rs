//! The parts of the `pcap_dump` example, on files made here.

#[path = "../../examples/pcap_dump/capture.rs"]
mod capture;
#[path = "../../examples/pcap_dump/row.rs"]
mod row;

use std::io::Write;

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

/// The rows, and then the error if there is one.
fn dump(file: &[u8]) -> String {
    let mut rows = String::new();
    let result = capture::each_frame(file, |frame| {
        rows += &row::Row::new(1, &frame).to_string().replace('\t', "|");
        Ok(())
    });
    rows + &result.err().map(|error| format!(" {error}")).unwrap_or_default()
}

fn gzip(file: &[u8]) -> Vec<u8> {
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::none());
    zipped.write_all(file).and_then(|()| zipped.finish()).unwrap()
}

const CUT_TCP: &str = "1|60|154|04:04:04:04:04:04|02:02:02:02:02:02||2048||4|10.0.0.1|10.0.0.2|64|6|0|0|1|5000|80|1|2|16|512||100|||";

fn files_of_cut_tcp() -> [Vec<u8>; 2] {
    files(1, &tcp_frame(over_ipv4(), &[7; 100])[..60], 154)
}

#[test]
fn both_kinds_of_file_give_the_row_of_a_cut_frame_gzipped_or_not() {
    for file in files_of_cut_tcp() {
        assert_eq!([dump(&file), dump(&gzip(&file))], [CUT_TCP; 2]);
    }
}

#[test]
fn a_cut_file_says_so_after_its_whole_rows() {
    for (file, header_len) in files_of_cut_tcp().into_iter().zip([24, 48]) {
        let twice = [&file[..], &file[header_len..]].concat();
        let expected = format!("{CUT_TCP} the file is cut short, after 1 whole frame: ");
        for len in file.len() + 1..twice.len() {
            assert!(dump(&twice[..len]).starts_with(&expected), "{len}");
        }
        let zipped = gzip(&twice);
        assert!(dump(&zipped[..zipped.len() - 12]).starts_with(&expected));
        assert!(dump(&file[..3]).starts_with(" the file is cut short, after 0 whole frames: "));
    }
    assert_eq!([dump(b""), dump(&gzip(b""))], [" the file is empty"; 2]);
    assert_eq!(dump(b"frame\tlen\n"), " it is no pcap or pcapng file");
}

#[test]
fn a_damaged_gzip_stream_names_its_cause() {
    let [file, _] = files_of_cut_tcp();
    let mut zipped = gzip(&file);
    assert!(dump(&zipped[..5]).starts_with(" the file is cut short"));
    let crc_at = zipped.len() - 8;
    zipped[crc_at] ^= 1;
    let said = dump(&zipped);
    assert!(
        said.starts_with(CUT_TCP) && said.contains("gzip") && said.contains("checksum"),
        "{said}"
    );
}

#[test]
fn an_unknown_link_type_gets_its_lengths_and_the_dump_goes_on() {
    // Each section of a pcapng file has interfaces of its own.
    let ([_, unknown], [_, ethernet]) = (files(127, &[0; 20], 30), files_of_cut_tcp());
    assert_eq!(dump(&[unknown, ethernet].concat()), format!("1|20|30{}{CUT_TCP}", "|".repeat(24)));
}

#[test]
fn a_big_endian_file_is_read_too() {
    for (mut file, frame_start) in files(101, &[0; 4], 9).into_iter().zip([40, 76]) {
        file[..frame_start].chunks_mut(4).for_each(<[u8]>::reverse);
        if frame_start == 76 {
            // The link type of pcapng has 16 bits.
            file[36..40].rotate_left(2);
            file[80..].reverse();
        }
        assert_eq!(dump(&file), format!("1|4|9{}", "|".repeat(24)));
    }
}

#[test]
fn an_option_that_is_not_utf8_is_passed() {
    let [_, file] = files_of_cut_tcp();
    let comment = [words(&[1, 32, 1, 0, 0x0004_0001]), b"caf\xE9".into(), words(&[0, 32])].concat();
    assert_eq!(dump(&[&file[..28], &comment, &file[48..]].concat()), CUT_TCP);
}
