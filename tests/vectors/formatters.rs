//! `formatters.tsv`.

use std::sync::Arc;

use spanpack::with::{BitPacked, Brotli, BrotliBytes, BrotliText, Interned, Utf16};
use spanpack::{Pack, Unpack};

use crate::file::File;
use crate::twins::{Person, person, text, twins};

twins! {
    struct Wide(#[pack(with = Option<Utf16>)] Option<String>, String);
    struct Shared(#[pack(with = Option<Interned>)] Option<Arc<str>>, u8);
    struct Bits(#[pack(with = Option<BitPacked>)] Option<Vec<bool>>, u8);
    struct PressedBytes(#[pack(with = BrotliBytes)] Option<Vec<u8>>, u8);
    struct PressedText(#[pack(with = BrotliText)] Option<String>, u8);
    struct PressedValue(#[pack(with = Brotli)] Option<Person>, u8);
}

#[test]
fn every_case() {
    let mut file = File::open("formatters.tsv");
    file.value("utf16_member", Wide(Some(text("hé")), text("hé")));
    file.value("interned", Shared(Some("hé".into()), 9));
    file.value("bits_null", Bits(None, 9));
    for count in [0, 1, 32, 33, 65] {
        let every_third = (0..count).map(|index| index % 3 == 0).collect();
        file.value(&format!("bits_{count}"), Bits(Some(every_third), 9));
    }
    file.value("brotli_bytes", PressedBytes(Some(vec![0; 1000]), 9));
    file.value("brotli_bytes_null", PressedBytes(None, 9));
    file.value("brotli_bytes_empty", PressedBytes(Some(vec![]), 9));
    file.value("brotli_text", PressedText(Some("é".repeat(500)), 9));
    file.value("brotli_text_null", PressedText(None, 9));
    file.value("brotli_text_empty", PressedText(Some(text("")), 9));
    file.value("brotli_value", PressedValue(Some(person(40, "John")), 9));
    file.value("brotli_value_null", PressedValue(None, 9));

    let payload = file.take("brotli_payload").bytes(0);
    let people: Vec<Person> = spanpack::brotli::deserialize(&payload).unwrap();
    assert_eq!(people, vec![person(40, "John"); 100]);
    file.finish();
}
