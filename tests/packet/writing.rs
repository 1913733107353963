//! Writing a struct as a new packet.

use spanpack::packet::{ErrorKind, PacketSpan};

#[derive(Clone, Copy, PacketSpan)]
struct Message<'a> {
    #[span(union = 2, bits = 0..=3, equals = 1)]
    version: u8,
    #[span(overlay)]
    first_byte: u8,
    #[span(at = 3)]
    length: u8,
    #[span(size = 2)]
    tag: &'a [u8],
    #[span(size = length)]
    body: &'a [u8],
    end: u8,
}

const MESSAGE: Message =
    Message { version: 1, first_byte: 0, length: 3, tag: b"TG", body: b"abc", end: 9 };
const BYTES: &[u8] = b"\x10\0\0\x03TGabc\x09";

#[test]
fn gaps_in_a_dirty_buffer_are_zeroed_and_the_rest_is_spared() {
    let mut buffer = [0xEE; 12];
    let span = MESSAGE.write_to(&mut buffer).unwrap();
    assert_eq!((span.as_bytes(), span.body(), span.end()), (BYTES, &b"abc"[..], 9));
    assert_eq!(buffer[10..], [0xEE; 2]);
}

#[test]
fn every_short_buffer_is_an_error() {
    for len in 0..BYTES.len() {
        let error = MESSAGE.write_to(&mut [0; 10][..len]).unwrap_err();
        assert_eq!(
            (error.kind(), error.offset() + error.available()),
            (ErrorKind::BufferFull, len)
        );
    }
}

#[test]
fn what_would_not_read_back_is_refused() {
    for (message, kind, field) in [
        (Message { length: 2, ..MESSAGE }, ErrorKind::SizeMismatch, "body"),
        (Message { length: 4, ..MESSAGE }, ErrorKind::SizeMismatch, "body"),
        (Message { length: 200, ..MESSAGE }, ErrorKind::SizeMismatch, "body"),
        (Message { tag: b"T", ..MESSAGE }, ErrorKind::SizeMismatch, "tag"),
        (Message { version: 2, ..MESSAGE }, ErrorKind::InvalidValue, "version"),
        (Message { first_byte: 0x30, ..MESSAGE }, ErrorKind::Conflict, "version"),
        (Message { first_byte: 0x02, ..MESSAGE }, ErrorKind::Conflict, "first_byte"),
    ] {
        let error = message.to_bytes().unwrap_err();
        assert_eq!((error.kind(), error.field()), (kind, Some(field)));
    }
    assert_eq!(Message { first_byte: 0x12, ..MESSAGE }.to_bytes().unwrap()[0], 0x12);
}

#[test]
fn a_wrong_length_is_told_with_both_sizes() {
    let error = Message { length: 200, ..MESSAGE }.to_bytes().unwrap_err();
    let expected =
        "the packet gives the field 200 bytes but its value has 3, at byte 6, in Message.body";
    assert_eq!(error.to_string(), expected);
}
