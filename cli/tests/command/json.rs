//! The JSON of values that `vectors/` has no row for, and JSON that is wrong.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use spanpack::dotnet::*;
use spanpack::with::LossyText;
use spanpack::{Describe, Pack, Unpack};

use crate::support::{Codec, Folder, hex, model_of};
use crate::twins::{Message, Person, Tiny, twins};

/// Asserts that these bytes and this JSON give each other.
#[track_caller]
fn assert_both<T: Describe>(bytes: &str, json: &str) {
    let model = model_of::<T>();
    assert_eq!(Codec::of_root(&model).decode(&hex(bytes)).unwrap(), json);
    assert_encodes::<T>(json, bytes);
}

#[track_caller]
fn assert_encodes<T: Describe>(json: &str, bytes: &str) {
    assert_eq!(Codec::of_root(&model_of::<T>()).encode(json).unwrap(), hex(bytes), "{json}");
}

#[track_caller]
fn assert_refused<T: Describe>(json: &str, message: &str) {
    let fault = Codec::of_root(&model_of::<T>()).encode(json).unwrap_err().to_string();
    assert!(fault.contains(message), "{fault}");
}

#[test]
fn numbers_keep_every_bit() {
    assert_both::<u64>("FF*6 1F 00", "9007199254740991");
    assert_both::<u64>("00*6 20 00", r#""9007199254740992""#);
    assert_both::<u128>("FF*16", r#""340282366920938463463374607431768211455""#);
    assert_encodes::<i128>("-170141183460469231731687303715884105728", "00*15 80");
    assert_both::<[f32; 5]>(
        "00 00 C0 7F 00 00 C0 FF 01 00 80 7F 00 00 80 FF FD 43 AE 15",
        r#"["NaN","-NaN","NaN(0x7f800001)","-Infinity",7.038531e-26]"#,
    );
    assert_both::<Decimal>("00 00 02 80 00*12", r#""-0.00""#);
    assert_both::<Decimal>("00 00 FF 00 00*12", r#"{"$bytes":"0000ff00000000000000000000000000"}"#);
    assert_encodes::<Decimal>("7.50", "00 00 02 00 00*4 EE 02 00*6");
    assert_encodes::<(u8, f32)>("[3.0, 1]", "00 00 80 3F 03 00*3");
}

#[test]
fn times_keep_their_kinds_and_their_extremes() {
    assert_both::<DateTime>("01 00*6 80", r#""0001-01-01T00:00:00.0000001 (local)""#);
    assert_both::<DateTime>("00*7 C0", r#""0001-01-01T00:00:00 (local, repeated hour)""#);
    assert_both::<DateTime>("FF*7 3F", r#"{"$bytes":"ffffffffffffff3f"}"#);
    assert_both::<TimeSpan>("00*7 80", r#""-10675199.02:48:05.4775808""#);
    assert_encodes::<DateTime>(r#""1970-01-01 00:00:00.000Z""#, "00 80 B5 F7 F5 7F 9F 48");
    for wrong in [
        "17-05-24T00:00:00",
        "2023-02-29T00:00:00",
        "2024-01-01T00:00:00.00000001",
        "2024-01-01T00:00:00+02:00",
    ] {
        assert_refused::<DateTime>(&format!("{wrong:?}"), "expected a time such as");
    }
}

#[test]
fn text_keeps_its_encoding_and_its_units() {
    twins!(
        struct Lossy(#[pack(with = LossyText)] String);
    );
    assert_both::<String>("02 00 00 00 61 00 00 D8", r#"{"$utf16":[97,55296]}"#);
    assert_both::<Lossy>("01 FD FF FF FF FF FF FF FF 61 FF", r#"{"0":{"$utf8":[97,255]}}"#);
    assert_both::<String>("FC FF FF FF 03 00 00 00 22 0A 5C", r#""\"\n\\""#);
    assert_encodes::<String>(r#""\ud83d\ude00""#, "FB FF FF FF 02 00 00 00 F0 9F 98 80");
}

#[test]
fn a_map_keeps_its_order_whatever_its_keys() {
    let (b, dollar) = ("FE FF FF FF 01 00 00 00 62", "FC FF FF FF 03 00 00 00 24 69 64");
    assert_both::<BTreeMap<String, u8>>(
        &format!("02 00 00 00 {b} 01 {dollar} 02"),
        r#"{"b":1,"$id":2}"#,
    );
    assert_both::<BTreeMap<String, u8>>(
        &format!("02 00 00 00 {b} 01 01 00 00 00 61 00 02"),
        r#"[["b",1],[{"$utf16":"a"},2]]"#,
    );
    assert_encodes::<BTreeMap<u8, u8>>(r#"{"9": 1, "2": 3}"#, "02 00 00 00 09 01 02 03");
    // Equal keys whose bytes differ, in their encoding and in their padding.
    let text = model_of::<BTreeMap<String, u8>>();
    assert!(
        Codec::of_root(&text)
            .decode(&hex(&format!("02 00 00 00 {b} 01 01 00 00 00 62 00 02")))
            .unwrap_err()
            .message
            .contains("twice")
    );
    let padded = model_of::<BTreeMap<Option<u8>, u8>>();
    assert!(
        Codec::of_root(&padded)
            .decode(&hex("02 00 00 00 00 01 07 00 02 07"))
            .unwrap_err()
            .message
            .contains("twice")
    );
}

#[test]
fn a_null_inside_a_nullable_differs_from_null() {
    assert_both::<Vec<Option<Option<u8>>>>(
        "03 00 00 00 00 00 00 01 00 00 01 01 07",
        r#"[null,{"$value":null},{"$value":7}]"#,
    );
    assert_both::<Option<Option<String>>>("01 FF FF FF FF", r#"{"$value":null}"#);
    assert_encodes::<Option<Option<u8>>>("7", "01 01 07");
}

#[test]
fn flags_are_joined_by_bars() {
    bitflags::bitflags! {
        struct Access: i8 {
            const READ = 1;
            const ROOT = -128;
        }
    }
    spanpack::impl_flags!(Access: i8);
    assert_both::<[Access; 4]>("00 81 C5 04", r#"[0,"READ | ROOT","READ | ROOT | 68",4]"#);
    assert_encodes::<Access>(r#""ROOT, READ""#, "81");
}

twins! {
    struct Plain { a: u8, #[pack(default = 7)] b: u8, c: String }
    #[pack(version_tolerant)] struct Tolerant { #[pack(order = 1, default = 7)] b: u8, #[pack(order = 3)] c: u8 }
}

#[test]
fn an_absent_member_is_written_only_once_it_is_edited() {
    assert_both::<Plain>("01 05", r#"{"a":5,"b":7,"c":"","$absent":["b","c"]}"#);
    assert_encodes::<Plain>(r#"{"a":5,"b":8,"c":"","$absent":["b","c"]}"#, "02 05 08");
    assert_encodes::<Plain>(
        r#"{"a":5,"b":7,"c":"x","$absent":["b","c"]}"#,
        "03 05 07 FE FF FF FF 01 00 00 00 78",
    );
    assert_both::<Tolerant>(
        "06 02 00 00 01 00 00 AB CD 09",
        r#"{"b":7,"c":9,"$absent":["b"],"$unknown":{"0":"abcd"},"$slots":6}"#,
    );
    assert_encodes::<Tolerant>(r#"{"c":9,"b":0,"$absent":["b"]}"#, "04 00 01 00 01 00 09");
}

#[test]
fn a_new_circular_object_gets_an_id_that_no_other_has() {
    #[derive(Pack, Unpack, Describe, Default)]
    #[pack(circular)]
    struct Node(Option<Rc<RefCell<Node>>>);

    assert_encodes::<Node>(r#"{"0": {"$id": 0, "0": {"$ref": 0}}}"#, "01 05 01 01 02 00 FA 00");
    assert_refused::<Node>(r#"{"0": {"$ref": 5}}"#, "Node.0: no earlier object has the id 5");
    assert_refused::<Node>(
        r#"{"$id": 1, "0": {"$id": 1, "0": null}}"#,
        "two objects have the id 1",
    );
}

#[test]
fn fields_that_overlap_are_all_shown_and_must_agree() {
    let folder = Folder::of_csharp(
        "[StructLayout(LayoutKind.Explicit)] struct A { [FieldOffset(0)] short Whole; [FieldOffset(0)] bool Flag; [FieldOffset(1)] byte High; }",
    );
    let model = folder.model("--type A");
    let (codec, json) =
        (Codec::of_root(&model), r#"{"Whole":258,"Flag":{"$bytes":"02"},"High":1}"#);
    assert_eq!(
        (codec.decode(&[2, 1]).unwrap(), codec.encode(json).unwrap()),
        (json.into(), vec![2, 1])
    );
    assert_eq!(codec.encode(r#"{"High":5}"#).unwrap(), [0, 5]);
    assert!(
        codec
            .encode(r#"{"Whole":258,"High":5}"#)
            .unwrap_err()
            .to_string()
            .starts_with("A.High: this field shares its bytes")
    );
}

#[test]
fn bad_json_gets_its_path_and_its_cause() {
    assert_refused::<Vec<Plain>>(
        r#"[{"a":256,"b":1,"c":""}]"#,
        "list<Plain>[0].a: expected a whole number from 0 to 255, found 256",
    );
    assert_refused::<Plain>(r#"{"a":1.5,"b":1,"c":""}"#, "Plain.a: expected a whole number");
    assert_refused::<Plain>(r#"{"a":1,"c":""}"#, r#"Plain: the member "b" is missing"#);
    assert_refused::<Plain>(
        r#"{"a":1,"B":1,"c":""}"#,
        r#"there is no member "B"; did you mean b?"#,
    );
    assert_refused::<Plain>(r#"{"a":1,"a":2,"b":1,"c":""}"#, r#"the key "a" is there twice"#);
    assert_refused::<Plain>(
        r#"{"a":1,"b":1,"c":null}"#,
        "Plain.c: the value is null, and its type is not nullable",
    );
    assert_refused::<Tolerant>(
        r#"{"b":1,"c":1,"$unknown":{"3":"00"}}"#,
        r#"Tolerant.$unknown: slot 3 is the member "c""#,
    );
    assert_refused::<Message>(
        r#"{"Pong":{}}"#,
        r#"the union has no case "Pong"; did you mean Ping?"#,
    );
    assert_refused::<Tiny>("7", "the enum has no value 7");
    assert_refused::<Tiny>(r#""Middle""#, "there is Low, High");
    assert_refused::<f32>("1e39", "a number that fits f32");
    assert_refused::<[u8; 2]>("[1]", "expected a list of 2, found a list of 1");
    assert_refused::<BTreeMap<String, u8>>(
        r#"{"hp":1,"hp":2}"#,
        r#"["hp"]: the map has this key twice"#,
    );
    assert_refused::<MultiArray<u8, 2>>(
        r#"{"$sizes":[2,2],"$items":[1]}"#,
        "hold 4 elements, not 1",
    );
    assert_refused::<Person>("{\n  \"0\": 1,\n  \"1\" null}", "malformed at line 3, column 7");
    assert_refused::<Person>(r#"{"0": 1"#, "malformed at line 1");
}

#[test]
fn an_absent_member_before_an_edited_one_needs_a_value() {
    let folder = crate::support::Folder::of_csharp(
        "\n#nullable enable\n[MemoryPackable] class Save { public string Name; public int Gold; }",
    );
    let edited = r#"{"Name": null, "Gold": 5, "$absent": ["Name", "Gold"]}"#;
    folder
        .pipe("encode . Save", edited)
        .assert_says(1, &["Save.Name", "only the last members can be absent"]);
}
