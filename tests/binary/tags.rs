//! Enums whose tag is a varint or an earlier field, and unknown variants with data.

use spanpack::ErrorKind;
use spanpack::binary::{Layout, Reader};

use crate::common::{check, fault, layouts, refusal};

layouts! {
    #[layout(varint)]
    #[repr(u16)]
    enum Packet { Small(u8) = 1, Large = 300 }

    #[layout(varint)]
    #[repr(i32)]
    enum Id { Negative = -1, #[layout(other)] Other(i32) }

    #[repr(u8)]
    enum Kind { Number = 1, Nested = 2, #[layout(other)] Other(u8) }

    #[repr(u8)]
    enum Value { Number(u16) = 1, Nested(Box<Entry>) = 2 }

    struct Entry { kind: Kind, flags: u8, #[layout(tag = kind)] value: Value }

    /// As the options of DHCP are.
    #[layout(prefix = u8)]
    #[repr(u8)]
    enum Setting { Pad = 0, #[layout(other)] Unknown { code: u8, data: Vec<u8> }, End = 255 }

    #[repr(u8)]
    enum Body { Ping = 1, #[layout(other)] Unknown(#[layout(rest)] Vec<u8>) }

    struct Message { head: u8, #[layout(size_of = body)] len: u8, #[layout(tag = head >> 4)] body: Body }
}

#[test]
fn a_tag_can_be_a_varint_on_the_type_or_on_the_field() {
    check(&(Packet::Small(7), Packet::Large), &[1, 7, 0xAC, 2]);
    check(&[Id::Negative, Id::Other(128)], &[0xFF, 0xFF, 0xFF, 0xFF, 0x0F, 0x80, 1]);
    assert_eq!(
        refusal::<Packet>(&[0x81, 0x80, 4]).to_string(),
        "`Packet` has no value 65537, at byte 0, in Packet"
    );

    layouts!(
        struct Fields(#[layout(varint)] Kind, #[layout(varint)] Value);
    );
    check(&Fields(Kind::Other(200), Value::Number(3)), &[0xC8, 1, 1, 3, 0]);
}

#[test]
fn an_earlier_field_chooses_the_variant() {
    let entry = |kind, value| Entry { kind, flags: 9, value };
    check(
        &entry(Kind::Nested, Value::Nested(entry(Kind::Number, Value::Number(7)).into())),
        &[2, 9, 1, 9, 7, 0],
    );
    assert_eq!(
        refusal::<Entry>(&[3, 9, 0]).to_string(),
        "`Value` has no value 3, at byte 2, in Entry.value"
    );
    assert_eq!(
        entry(Kind::Nested, Value::Number(7)).to_bytes().unwrap_err().to_string(),
        "the variant has the tag 1, but the earlier fields give 2, at byte 2, in Entry.value"
    );
    assert_eq!(fault(Reader::new(&[2; 100_000]).read::<Entry>()).0, ErrorKind::DepthLimit);
}

#[test]
fn an_unknown_variant_keeps_its_tag_and_its_data() {
    // The `other` variant's own discriminant, 1, is as unknown as any.
    let unknown = |code| Setting::Unknown { code, data: vec![7] };
    check(&[Setting::Pad, unknown(1), unknown(53), Setting::End], &[0, 1, 1, 7, 53, 1, 7, 255]);
    assert_eq!(fault(unknown(255).to_bytes()), (ErrorKind::InvalidValue, 0));

    check(
        &(Message { head: 0x70, len: 2, body: Body::Unknown(vec![8, 9]) }, 1u8),
        &[0x70, 2, 8, 9, 1],
    );
    check(&Message { head: 0x1F, len: 0, body: Body::Ping }, &[0x1F, 0]);
    assert_eq!(
        fault(Message { head: 0x10, len: 0, body: Body::Unknown(vec![]) }.to_bytes()).0,
        ErrorKind::InvalidValue
    );
    assert!(
        Body::Unknown(vec![]).to_bytes().unwrap_err().to_string().contains("does not hold its tag")
    );
}
