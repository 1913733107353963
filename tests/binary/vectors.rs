//! The bytes of .NET's `BinaryWriter`, from `vectors/binary.tsv`.

use std::collections::BTreeMap;

use spanpack::ErrorKind;
use spanpack::binary::{ByteOrder, Encoding, Layout, Writer};

use crate::cases;
use crate::common::{check, on_each_reader, refusal};

#[derive(Layout, Debug, PartialEq)]
struct Person {
    age: i16,
    name: String,
}

#[derive(Layout, Debug, PartialEq)]
struct Int(#[layout(varint)] i32);

#[derive(Layout, Debug, PartialEq)]
struct Long(#[layout(varint)] i64);

fn text(text: &str, encoding: Encoding, order: ByteOrder, bytes: &[u8]) {
    let mut writer = Writer::new().with_encoding(encoding).with_byte_order(order);
    assert_eq!(writer.write(text).unwrap().as_bytes(), bytes);
    let read =
        on_each_reader!(bytes, |r| r.set_encoding(encoding).set_byte_order(order).read::<String>());
    assert_eq!(read.unwrap(), text);
}

#[test]
fn every_row_passes() {
    use ByteOrder::{Big, Little};
    let rows = cases::load("binary.tsv");
    assert!(!rows.is_empty());
    for row in rows {
        println!("{}", row.name);
        let bytes = &row.bytes(0)[..];
        let refused = |error: spanpack::Error, kind| assert_eq!(error.kind(), kind);
        match (row.check.as_str(), row.name.as_str()) {
            ("both", "numbers") => {
                check(&(true, -2i8, -3i16, 4u32, -5i64, 1.5f32, -2.25f64), bytes)
            }
            ("both", "varint_127") => check(&Int(127), bytes),
            ("both", "varint_128") => check(&Int(128), bytes),
            ("both", "varint_16384") => check(&Int(16384), bytes),
            ("both", "varint_max") => check(&Int(i32::MAX), bytes),
            ("both", "varint_minus_1") => check(&Int(-1), bytes),
            ("both", "varint64_large") => check(&Long(1 << 40), bytes),
            ("both", "varint64_minus_1") => check(&Long(-1), bytes),
            ("both", "string_empty") => check(&String::new(), bytes),
            ("both", "string_utf8") => check(&String::from("aé世😀"), bytes),
            ("both", "string_200_bytes") => check(&"x".repeat(200), bytes),
            ("both", "string_utf16") => text("aé世😀", Encoding::Utf16, Little, bytes),
            ("both", "string_utf16_big_endian") => text("aé世😀", Encoding::Utf16, Big, bytes),
            ("both", "string_utf32") => text("aé世😀", Encoding::Utf32, Little, bytes),
            ("both", "string_latin1") => text("Grüße", Encoding::Latin1, Little, bytes),
            ("both", "string_ascii") => text("John", Encoding::Ascii, Little, bytes),
            ("both", "record") => check(&Person { age: 10, name: "John".into() }, bytes),
            ("both", "list_of_strings") => check(&vec![String::from("a"), "bc".into()], bytes),
            ("both", "map_string_to_int") => {
                check(&BTreeMap::from([(String::from("a"), 1), ("b".into(), 2)]), bytes)
            }
            ("refuse", "varint_overflow") => {
                refused(refusal::<Int>(bytes), ErrorKind::InvalidValue)
            }
            ("refuse", "varint64_overflow") => {
                refused(refusal::<Long>(bytes), ErrorKind::InvalidValue)
            }
            ("refuse", "varint_cut") => refused(refusal::<Int>(bytes), ErrorKind::UnexpectedEnd),
            ("refuse", "string_negative_length") => {
                refused(refusal::<String>(bytes), ErrorKind::InvalidLength)
            }
            ("refuse", "string_cut") => refused(refusal::<String>(bytes), ErrorKind::UnexpectedEnd),
            (check, name) => panic!("the `{check}` row `{name}` has no check"),
        }
    }
}

#[test]
fn a_record_is_what_binary_writer_writes() {
    check(&Person { age: 10, name: "John".into() }, &[0x0A, 0x00, 0x04, 0x4A, 0x6F, 0x68, 0x6E]);
}
