//! Checksums, against published values.

use spanpack::ErrorKind::ChecksumMismatch;
use spanpack::Result;
use spanpack::binary::{Layout, Writer, checksum};

use crate::common::{check, fault, read};

#[test]
fn sums_have_their_known_values() {
    let ones = [0xFF; 70_000];
    assert_eq!(checksum::sum8(b"123456789"), 0xDD);
    assert_eq!(checksum::sum16(&ones), (70_000 * 255 % 65_536) as u16);
    assert_eq!(checksum::sum32(&ones), 70_000 * 255);
    assert_eq!(checksum::fletcher16(b"abcdefgh"), 0x0627);
    assert_eq!(checksum::fletcher16(&[&ones[..], b"abcdef"].concat()), 0x2057);
}

#[test]
fn an_intel_hex_record_ends_in_its_lrc() -> Result<()> {
    #[derive(Layout, Debug, PartialEq)]
    #[layout(big_endian)]
    struct Record {
        len: u8,
        address: u16,
        kind: u8,
        #[layout(size = len)]
        data: Vec<u8>,
        #[layout(checksum = checksum::lrc)]
        lrc: u8,
    }
    let record = |lrc| Record { len: 3, address: 0x30, kind: 0, data: vec![0x02, 0x33, 0x7A], lrc };
    let bytes = [0x03, 0x00, 0x30, 0x00, 0x02, 0x33, 0x7A, 0x1E];
    check(&record(0x1E), &bytes);
    assert_eq!(record(0).to_bytes()?, bytes);
    for damaged in 1..bytes.len() {
        let mut wrong = bytes;
        wrong[damaged] ^= 1;
        assert_eq!(fault(read::<Record>(&wrong)), (ChecksumMismatch, 7));
    }
    Ok(())
}

#[derive(Layout, Debug, PartialEq)]
#[layout(start = 0x10)]
struct Inner(u8, #[layout(checksum = checksum::xor)] u8);

#[derive(Layout, Debug, PartialEq)]
#[layout(start = 0x80)]
struct Outer {
    #[layout(checksum = checksum::sum16, over = inner..=last, big_endian)]
    first: u16,
    inner: Inner,
    #[layout(prefix = u8)]
    data: Vec<u8>,
    #[layout(checksum = |bytes| bytes.len() as u8, over = inner..data)]
    len: u8,
    #[layout(checksum = checksum::sum8, over = data)]
    last: u8,
}

#[test]
fn checksums_nest_and_may_come_before_their_bytes() -> Result<()> {
    let value = Outer { first: 0x2F, inner: Inner(1, 0x11), data: vec![4], len: 3, last: 5 };
    let bytes = [0x80, 0, 0x2F, 0x10, 1, 0x11, 1, 4, 3, 5];
    check(&value, &bytes);
    let blank = Outer { first: 0, inner: Inner(1, 0), data: vec![4], len: 0, last: 0 };
    assert_eq!(Writer::from_stream(Vec::new()).write((7u8, blank))?.get_ref()[1..], bytes);
    assert_eq!(
        fault(read::<Outer>(&[0x80, 0, 0, 0x10, 1, 0x11, 1, 4, 3, 5])),
        (ChecksumMismatch, 1)
    );
    Ok(())
}

#[test]
fn a_stream_gets_nothing_of_a_checksummed_value_that_fails() -> Result<()> {
    let long = Outer { first: 0, inner: Inner(0, 0), data: vec![0; 256], len: 0, last: 0 };
    let mut writer = Writer::from_stream(Vec::new());
    assert!(writer.write(long).is_err());
    assert_eq!(writer.write(1u8)?.get_ref(), &[1]);
    Ok(())
}

#[cfg(feature = "crc")]
#[test]
fn crcs_have_their_check_values() {
    use checksum::*;
    let short = [crc16_arc, crc16_ccitt_false, crc16_modbus, crc16_xmodem];
    assert_eq!(short.map(|crc| crc(b"123456789")), [0xBB3D, 0x29B1, 0x4B37, 0x31C3]);
    assert_eq!([crc32, crc32c].map(|crc| crc(b"123456789")), [0xCBF4_3926, 0xE306_9283]);
}

#[cfg(feature = "crc")]
#[test]
fn the_last_chunk_of_every_png() {
    #[derive(Layout, Debug, PartialEq)]
    #[layout(big_endian)]
    struct Chunk {
        len: u32,
        kind: [u8; 4],
        #[layout(size = len)]
        data: Vec<u8>,
        #[layout(checksum = checksum::crc32, over = kind..)]
        crc: u32,
    }
    check(
        &Chunk { len: 0, kind: *b"IEND", data: vec![], crc: 0xAE42_6082 },
        b"\0\0\0\0IEND\xAE\x42\x60\x82",
    );
}
