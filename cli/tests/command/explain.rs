//! `explain`: the table, and the causes that it names.

use spanpack::dotnet::{DateTimeOffset, UnityDateTimeOffset};
use spanpack::with::Brotli;
use spanpack::{Describe, Pack, Unpack, serialize};

use crate::support::{Codec, model_of};
use crate::twins::{Message, Padded, Person, person, text, twins};

#[track_caller]
fn explained<Reader: Describe>(bytes: &[u8]) -> String {
    Codec::of_root(&model_of::<Reader>()).explain(bytes)
}

#[test]
fn every_byte_but_padding_is_in_a_row() {
    twins! {
        #[pack(version_tolerant)] struct Written { name: String, old: u8, at: Padded, last: Message, #[pack(with = Brotli)] pressed: u16 }
        #[pack(version_tolerant)] struct Save {
            #[pack(order = 0)] name: String, #[pack(order = 2)] at: Padded, #[pack(order = 3)] last: Message,
            #[pack(order = 4, with = Brotli)] pressed: u16, #[pack(order = 5, default = 80)] volume: u8,
        }
    }
    let written = Written {
        name: text("Zoë"),
        old: 9,
        at: Padded(1, 2, 3),
        last: Message::Kick(4),
        pressed: 5,
    };
    let expected = r#"
 offset  bytes                    member                                value
      0  05 0C 01 18 05 06        Save                                  (slots with the lengths [12, 1, 24, 5, 6])
      6  FB FF FF FF 03 00 00 00  Save.name                             "Zoë"
         5A 6F C3 AB
     18  09                       Save                                  (slot 1, which the type does not have)
     19  01                       Save.at.0                             1
     27  02 00 00 00 00 00 00 00  Save.at.1                             2
     35  03 00                    Save.at.2                             3
     43  FA FF FF                 Save.last                             (the tag 65535: Kick)
     46  01                       Save.last.Kick                        (1 member)
     47  04                       Save.last.Kick.0                      4
                                  Save.pressed                          (Brotli, which holds 2 bytes)
     +0  05 00                    Save.pressed                          5
     48  83 00 80 05 00 03        Save.pressed                          (the Brotli stream of the rows above)
         (absent)                 Save.volume                           80 (its default)
"#;
    assert_eq!(explained::<Save>(&serialize(&written).unwrap()), expected[1..]);
}

#[test]
fn it_stops_at_the_byte_that_goes_wrong() {
    twins!(
        struct Wide(i64, Option<String>);
    );
    let table = explained::<Person>(&serialize(&Wide(-2, Some(text("a")))).unwrap());
    let rows: Vec<String> =
        table.lines().map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(rows[2..4], ["1 FE FF FF FF Person.0 -2", "5 FF FF FF FF Person.1 null"]);
    assert_eq!(
        rows[4],
        "9 FE FF FF FF 01 00 00 00 Person <-- the payload has 9 bytes after the value"
    );
    assert!(table.contains("likely cause: a member is wider on the writer's side"), "{table}");
}

#[test]
fn it_names_the_likely_cause() {
    twins! {
        #[pack(version_tolerant)] struct Tolerant(i32, Option<String>);
        #[pack(version_tolerant)] struct Narrow(i16, Option<String>);
        struct Newer(i32, Option<String>, u8);
        struct Sure(i32, String);
    }
    let bytes = serialize(&person(40, "John")).unwrap();
    let unity =
        UnityDateTimeOffset(DateTimeOffset::from_utc(spanpack::dotnet::DateTime::MAX, 0).unwrap());
    for (table, cause) in [
        (explained::<Person>(&bytes[..10]), "the payload is cut short"),
        (explained::<Person>(&[]), "the payload is empty"),
        (explained::<Person>(b"0228000000ffffffff\n"), "add --hex"),
        (explained::<Person>(b"AigAAAD/////"), "add --base64"),
        (explained::<Person>(br#"{"0": 40}"#), "the input is JSON"),
        (
            explained::<Person>(&spanpack::brotli::serialize(&person(40, "John")).unwrap()),
            "add --brotli",
        ),
        (explained::<Person>(&serialize(&bytes).unwrap()), "add --frames"),
        (explained::<Person>(&[&[7], &bytes[..]].concat()), "the type fits after the first 1 byte"),
        (
            explained::<Person>(&serialize(&Newer(1, None, 2)).unwrap()),
            "newer and has more members",
        ),
        (
            explained::<Person>(&serialize(&Tolerant(1, None)).unwrap()),
            "the writer's type is version-tolerant",
        ),
        (explained::<Tolerant>(&bytes), "the writer's type is not version-tolerant"),
        (explained::<Tolerant>(&serialize(&Narrow(1, None)).unwrap()), "another type in this slot"),
        (explained::<Sure>(&serialize(&Person(1, None)).unwrap()), "the writer sent null"),
        (explained::<Message>(&[9, 0]), "has another case"),
        (explained::<DateTimeOffset>(&serialize(&unity).unwrap()), "Unity and .NET"),
    ] {
        let first = table.lines().find(|line| line.starts_with("likely cause: "));
        assert!(first.is_some_and(|first| first.contains(cause)), "{cause}:\n{table}");
    }
}
