//! Formatters and version tolerance beside the plain struct, and UTF-16 beside encoding_rs.

use std::hint::black_box;

use encoding_rs::mem::{convert_str_to_utf16, convert_utf16_to_str};
use spanpack::{Options, StringEncoding};

use super::one_value::{encode, in_place};
use crate::data::logs::{Log, NullableLog, TolerantLog};
use crate::data::{Random, chat};
use crate::race::Race;

type Generate = fn(&mut Random) -> Vec<String>;

/// The texts of the UTF-16 races.
pub const TEXTS: [(&str, Generate); 3] = [
    ("names", |r| r.exactly(20_000, |r| r.word(3, 16))),
    ("chat", |r| r.exactly(10_000, chat::sentence)),
    ("pages", |r| r.exactly(100, |r| r.exactly(100, |r| r.word(10, 90)).join("é"))),
];

pub(super) fn races(logs: &[Log]) -> Vec<Race<'static>> {
    let nullable: Vec<NullableLog> =
        spanpack::deserialize(&spanpack::serialize(logs).unwrap()).unwrap();
    let tolerant: Vec<TolerantLog> = logs.iter().cloned().map(Into::into).collect();
    let mut races = vec![
        Race::new("encode variants of logs")
            .spanpack("plain", encode(Options::new(), logs.to_vec()))
            .spanpack("NullAsDefault", encode(Options::new(), nullable.clone()))
            .spanpack("version-tolerant", encode(Options::new(), tolerant.clone())),
        Race::new("in-place variants of logs")
            .spanpack("plain", in_place(Options::new(), logs.to_vec()))
            .spanpack("NullAsDefault", in_place(Options::new(), nullable))
            .spanpack("version-tolerant", in_place(Options::new(), tolerant)),
    ];
    for (name, generate) in TEXTS {
        races.extend(utf16_races(name, generate(&mut Random::new(9))));
    }
    races
}

/// encoding_rs only converts, between buffers that it is given: it writes no lengths.
fn utf16_races(name: &str, texts: Vec<String>) -> [Race<'static>; 2] {
    let options = Options::new().with_string_encoding(StringEncoding::Utf16);
    let encoded: Vec<Vec<u16>> = texts.iter().map(|text| text.encode_utf16().collect()).collect();
    let mut units = vec![0; texts.iter().map(String::len).sum()];
    let mut rooms: Vec<String> = encoded.iter().map(|units| " ".repeat(3 * units.len())).collect();
    let decoding = Race::new(format!("decode UTF-16 {name}"))
        .spanpack("spanpack", in_place(options.clone(), texts.clone()))
        .rival("encoding_rs", move || {
            let pairs = black_box(&encoded).iter().zip(black_box(&mut rooms));
            pairs.map(|(units, room)| convert_utf16_to_str(units, room)).sum::<usize>()
        });
    let encoding = Race::new(format!("encode UTF-16 {name}"))
        .spanpack("spanpack", encode(options, texts.clone()))
        .rival("encoding_rs", move || {
            let room = black_box(&mut units);
            black_box(&texts)
                .iter()
                .fold(0, |at, text| at + convert_str_to_utf16(text, &mut room[at..]))
        });
    [encoding, decoding]
}
