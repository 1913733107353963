//! The attributes of `#[derive(Layout)]`, against bytes worked out by hand.

use std::collections::{BTreeSet, HashMap, VecDeque};

use spanpack::ErrorKind::*;
use spanpack::Result;
use spanpack::binary::{ByteOrder, Layout, Reader, Sink, Source, U24, Writer};

use crate::common::{check, check_whole, fault, read, refusal};

const STX: u8 = 2;

#[derive(Layout, Debug, PartialEq)]
#[layout(start = STX, delimiter = '|', end = 3)]
struct Status {
    device_id: i32,
    enabled: bool,
}

#[test]
fn constants_are_written_unasked_and_checked() {
    let bytes = [2, 124, 42, 0, 0, 0, 124, 0, 124, 3];
    check(&Status { device_id: 42, enabled: false }, &bytes);
    for offset in [0, 1, 6, 8, 9] {
        let mut wrong = bytes;
        wrong[offset] = b',';
        assert_eq!(fault(read::<Status>(&wrong)), (ConstantMismatch, offset as u64));
    }
    assert_eq!(
        refusal::<Status>(&[2, 124, 42, 0, 0, 0, 44]).to_string(),
        "expected the bytes [7C], but found [2C], at byte 6, in Status.enabled"
    );
}

#[test]
fn fields_have_their_own_constants_and_padding() {
    #[derive(Layout, Debug, PartialEq)]
    #[layout(big_endian, start = 0xCAFE_u16)]
    struct Line {
        #[layout(before = "$", after = [1, 2])]
        a: u8,
        #[layout(pad_before = 2, pad_after = size_of::<u8>(), after = b"\r\n")]
        b: u8,
        #[layout(skip)]
        cache: Vec<std::time::Instant>,
    }
    check(&Line { a: 7, b: 8, cache: Vec::new() }, b"\xCA\xFE$\x07\x01\x02\0\0\x08\r\n\0");
}

#[derive(Layout, Debug, PartialEq)]
struct Inherits(u16, String);

#[test]
fn style_is_inherited_overridden_and_restored() -> Result<()> {
    #[derive(Layout, Debug, PartialEq)]
    #[layout(big_endian, encoding = utf16, prefix = u16)]
    struct Outer {
        a: u16,
        #[layout(little_endian)]
        b: [u16; 1],
        c: Inherits,
        #[layout(little_endian, encoding = latin1)]
        d: Inherits,
        #[layout(prefix = u8)]
        e: Vec<Vec<u8>>,
    }
    let value = Outer {
        a: 1,
        b: [2],
        c: Inherits(3, "c".into()),
        d: Inherits(4, "é".into()),
        e: vec![vec![5]],
    };
    let bytes = b"\0\x01\x02\0\0\x03\0\x02\0c\x04\0\x01\0\xE9\x01\0\x01\x05\x06\0";
    check(&(value, 6u16), bytes);

    let mut reader = Reader::new(&bytes[..5]);
    assert_eq!(reader.read::<Outer>().unwrap_err().path(), "Outer.c.0");
    assert_eq!(reader.byte_order(), ByteOrder::Little);
    Ok(())
}

#[test]
fn a_cut_inside_neighbouring_numbers_names_its_field() {
    #[derive(Layout, Debug)]
    struct Point {
        _x: u8,
        _y: u32,
        _z: u16,
    }
    let error = refusal::<Vec<Point>>(&[[2].as_slice(), &[0; 10]].concat());
    assert_eq!(
        error.to_string(),
        "the input ends too soon: it has 2 of 4 bytes, at byte 9, in [1]._y"
    );
}

#[derive(Layout, Debug, PartialEq, Clone)]
struct Lengths {
    len: u8,
    #[layout(size = 4)]
    name: String,
    #[layout(size = 3, fill = ' ')]
    code: Box<str>,
    #[layout(terminator = 0)]
    note: String,
    #[layout(size = len - 1)]
    blob: Vec<u8>,
    #[layout(size = len)]
    text: String,
    #[layout(count = 4 / len as usize)]
    list: VecDeque<u16>,
}

#[test]
fn lengths_come_from_constants_and_earlier_fields() {
    let (name, code, note, text) = ("ab".into(), "c".into(), "d".into(), "e\0".into());
    let value = Lengths { len: 2, name, code, note, blob: vec![9], text, list: [1, 2].into() };
    check(&value, b"\x02ab\0\0c  d\0\x09e\0\x01\0\x02\0");

    let error = Lengths { text: "e".into(), ..value.clone() }.to_bytes().unwrap_err();
    assert_eq!((error.kind(), error.path().as_str()), (InvalidLength, "Lengths.text"));
    assert_eq!(fault(Lengths { len: 0, ..value }.to_bytes()), (InvalidLength, 10));
    assert_eq!(fault(read::<Lengths>(b"\0ab\0\0c  d\0")), (InvalidLength, 10));
}

#[test]
fn a_field_can_take_the_rest() {
    #[derive(Layout, Debug, PartialEq)]
    struct Tail(Inherits, #[layout(rest)] Vec<(u8, char)>);
    check_whole(&Tail(Inherits(1, "".into()), vec![(2, 'a'), (3, 'b')]), b"\x01\0\0\x02a\x03b");
    assert_eq!(refusal::<Tail>(b"\x01\0\0\x02a\x03").path(), "Tail.1[1]");
}

#[test]
fn collections_have_counts_and_no_key_twice() {
    check(&HashMap::from([(1u8, Some(Box::new(2u8)))]), &[1, 1, 1, 2]);
    check(&(BTreeSet::from([2u8, 1]), bytes::Bytes::from_static(&[3])), &[2, 1, 2, 1, 3]);
    check(&[String::from("a"), String::new()], b"\x01a\0");
    assert_eq!(fault(read::<HashMap<u8, u8>>(&[2, 1, 5, 1, 6])), (DuplicateKey, 3));
}

#[derive(Layout, Debug, PartialEq, Clone, Copy)]
#[repr(u16)]
enum Kind {
    Ping = 1,
    Data = 0x200,
    #[layout(other)]
    Unknown(u16),
}

#[derive(Layout, Debug, PartialEq)]
enum Plain {
    A = -1,
    B,
}

#[test]
fn enums_stand_for_their_integers() {
    #[derive(Layout, Debug, PartialEq)]
    struct Narrow(
        #[layout(repr = u8)] Kind,
        #[layout(repr = U24, big_endian)] u32,
        #[layout(repr = i32)] bool,
    );
    check(&[Kind::Data, Kind::Unknown(7)], &[0, 2, 7, 0]);
    check(&[Plain::A, Plain::B], &[0xFF, 0xFF, 0xFF, 0xFF, 0, 0, 0, 0]);
    check(&Narrow(Kind::Ping, 0x0102, true), &[1, 0, 1, 2, 1, 0, 0, 0]);
    assert_eq!(fault(Narrow(Kind::Data, 0, true).to_bytes()), (InvalidValue, 0));
    assert_eq!(fault(Narrow(Kind::Ping, 1 << 24, true).to_bytes()), (InvalidValue, 1));
    assert_eq!(fault(read::<Plain>(&[5, 0, 0, 0])), (UnknownVariant, 0));
}

#[test]
fn an_enum_with_fields_follows_its_discriminant() {
    #[derive(Layout, Debug, PartialEq)]
    #[layout(start = 2, delimiter = ',', end = 3)]
    #[repr(u8)]
    enum Command {
        Stop = 5,
        Move { x: i8, y: i8 },
        Say(String) = 9,
    }
    check(&Command::Stop, b"\x02,\x05,\x03");
    check(&Command::Move { x: 1, y: -1 }, b"\x02,\x06,\x01,\xFF,\x03");
    check(&Command::Say("a".into()), b"\x02,\x09,\x01a,\x03");
    assert_eq!(
        refusal::<Command>(b"\x02,\x07").to_string(),
        "`Command` has no value 7, at byte 2, in Command"
    );
    assert_eq!(refusal::<Command>(b"\x02,\x06,\x01,").path(), "Command.Move.y");
}

mod digit {
    use super::*;

    pub fn read<T: From<u8>>(reader: &mut Reader<impl Source>) -> Result<T> {
        let digit = reader.read::<char>()?.to_digit(10);
        Ok((digit.ok_or_else(|| spanpack::Error::custom("no digit"))? as u8).into())
    }

    pub fn write(value: &(impl Into<u8> + Copy), writer: &mut Writer<impl Sink>) -> Result<()> {
        writer.write(b'0' + (*value).into()).map(drop)
    }
}

#[test]
fn codecs_serve_a_field_or_a_type() {
    #[derive(Layout, Debug, PartialEq, Clone, Copy)]
    #[layout(with = digit, end = ';')]
    struct Digit(u8);
    impl From<u8> for Digit {
        fn from(value: u8) -> Self {
            Self(value)
        }
    }
    impl From<Digit> for u8 {
        fn from(value: Digit) -> Self {
            value.0
        }
    }
    #[derive(Layout, Debug, PartialEq)]
    struct Both(Digit, #[layout(with = digit)] u8);

    check(&Both(Digit(4), 2), b"4;2");
    assert_eq!(refusal::<Both>(b"4;x").to_string(), "no digit, at byte 2, in Both.1");
    assert_eq!(fault(read::<Both>(b"x")), (Custom, 0));
}

#[test]
fn a_constant_from_a_macro_is_still_one_byte() {
    macro_rules! framed {
        ($start:literal, $delimiter:literal, $end:expr) => {
            #[derive(Layout, Debug, PartialEq)]
            #[layout(start = $start, delimiter = $delimiter, end = $end)]
            struct Framed(#[layout(before = (7))] u8);
        };
    }
    framed!(0x02, '|', 0x03);
    assert_eq!(Framed(9).to_bytes().unwrap(), [2, b'|', 7, 9, b'|', 3]);
}

#[test]
fn addresses_keep_network_order() {
    #[derive(Layout, Debug, PartialEq)]
    #[layout(little_endian)]
    struct Peer(std::net::Ipv4Addr, spanpack::packet::MacAddr);

    let (peer, bytes) =
        (Peer([10, 0, 0, 1].into(), [1, 2, 3, 4, 5, 6].into()), [10, 0, 0, 1, 1, 2, 3, 4, 5, 6]);
    assert_eq!(peer.to_bytes().unwrap(), bytes);
    assert_eq!(Peer::from_bytes(bytes).unwrap(), peer);
}
