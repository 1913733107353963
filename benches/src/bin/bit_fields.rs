//! Reads and writes headers of bit fields with `spanpack::binary`, deku, and shifts by hand.
//!
//! Every rival checks its bounds and that a value fits its bits, and every writer reuses its buffer.

use std::hint::black_box;
use std::io::Cursor;

use deku::prelude::{DekuRead, DekuReader, DekuWrite, DekuWriter};
use spanpack::binary::{Layout, Reader, Writer};
use spanpack_benches::race::Race;

const HEADERS: usize = 10_000;

/// The first three words of an IPv4 header.
#[derive(Layout, DekuRead, DekuWrite, PartialEq)]
#[layout(big_endian)]
#[deku(endian = "big")]
struct Header {
    #[layout(bits = 4)]
    #[deku(bits = 4)]
    version: u8,
    #[layout(bits = 4)]
    #[deku(bits = 4)]
    words: u8,
    #[layout(bits = 6)]
    #[deku(bits = 6)]
    service: u8,
    #[layout(bits = 2)]
    #[deku(bits = 2)]
    congestion: u8,
    length: u16,
    id: u16,
    #[layout(bits = 3)]
    #[deku(bits = 3)]
    flags: u8,
    #[layout(bits = 13)]
    #[deku(bits = 13)]
    offset: u16,
    rest: u32,
}

fn read_by_hand(bytes: &mut &[u8]) -> Option<Header> {
    let (own, rest) = bytes.split_first_chunk::<12>()?;
    *bytes = rest;
    let pair = |at: usize| u16::from_be_bytes([own[at], own[at + 1]]);
    Some(Header {
        version: own[0] >> 4,
        words: own[0] & 15,
        service: own[1] >> 2,
        congestion: own[1] & 3,
        length: pair(2),
        id: pair(4),
        flags: own[6] >> 5,
        offset: pair(6) & 0x1FFF,
        rest: u32::from_be_bytes([own[8], own[9], own[10], own[11]]),
    })
}

fn write_by_hand(header: &Header, buffer: &mut Vec<u8>) -> Option<()> {
    let Header { version, words, service, congestion, length, id, flags, offset, rest } = *header;
    (version < 16 && words < 16 && service < 64 && congestion < 4 && flags < 8 && offset < 1 << 13)
        .then_some(())?;
    let mut bytes = [version << 4 | words, service << 2 | congestion, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    bytes[2..4].copy_from_slice(&length.to_be_bytes());
    bytes[4..6].copy_from_slice(&id.to_be_bytes());
    bytes[6..8].copy_from_slice(&(u16::from(flags) << 13 | offset).to_be_bytes());
    bytes[8..].copy_from_slice(&rest.to_be_bytes());
    buffer.extend_from_slice(&bytes);
    Some(())
}

#[inline(always)]
fn read_all(mut read: impl FnMut() -> Header) -> Vec<Header> {
    (0..HEADERS).map(|_| read()).collect()
}

type ReadAll = fn(&[u8]) -> Vec<Header>;
type WriteAll = fn(&[Header], &mut Vec<u8>);

const READERS: [(&str, ReadAll); 3] = [
    ("spanpack", |bytes| {
        let mut reader = Reader::new(bytes);
        read_all(|| reader.read().unwrap())
    }),
    ("deku", |bytes| {
        let mut reader = deku::reader::Reader::new(Cursor::new(bytes));
        read_all(|| Header::from_reader_with_ctx(&mut reader, ()).unwrap())
    }),
    ("by hand", |mut bytes| read_all(|| read_by_hand(&mut bytes).unwrap())),
];

const WRITERS: [(&str, WriteAll); 3] = [
    ("spanpack", |headers, buffer| {
        let mut writer = Writer::from_vec(buffer);
        headers.iter().for_each(|header| _ = writer.write(header).unwrap());
    }),
    ("deku", |headers, buffer| {
        let mut writer = deku::writer::Writer::new(Cursor::new(buffer));
        headers.iter().for_each(|header| header.to_writer(&mut writer, ()).unwrap());
        writer.finalize().unwrap();
    }),
    ("by hand", |headers, buffer| {
        headers.iter().for_each(|header| write_by_hand(header, buffer).unwrap())
    }),
];

fn main() {
    let noise =
        (1..=12 * HEADERS as u64).map(|n| (n.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as u8);
    let bytes = &noise.collect::<Vec<u8>>()[..];
    let headers = &READERS[2].1(bytes)[..];

    let mut race = Race::new("read bit fields");
    for (name, read) in READERS {
        assert!(read(bytes) == headers, "{name} reads other headers");
        race = race.rival(name, move || read(black_box(bytes)));
    }
    race.run();

    let mut race = Race::new("write bit fields");
    for (name, write) in WRITERS {
        let mut buffer = Vec::new();
        write(headers, &mut buffer);
        assert!(buffer == bytes, "{name} writes other bytes");
        race = race.rival(name, move || {
            buffer.clear();
            write(black_box(headers), black_box(&mut buffer));
        });
    }
    race.run();
}
