//! The declarations of `csharp/types` that need a key of their own, against the bytes that C# wrote.

use std::collections::{BTreeMap, VecDeque};
use std::fmt::Debug;

use spanpack::dotnet::AsObject;
use spanpack::{Pack, Unpack, UnpackOwned};

use crate::support::cases::load_path;
use crate::support::hex;
use crate::support::paths::{assert_bytes, assert_decodes, assert_no_prefix_decodes, encode};

/// Checks every row of a C# type against these values, in order.
#[track_caller]
fn assert_rows<T: Pack + UnpackOwned + PartialEq + Debug>(name: &str, values: &[T]) {
    let rows: Vec<_> =
        load_path("csharp/cases.tsv").into_iter().filter(|row| row.name == name).collect();
    assert_eq!(rows.len(), values.len(), "{name}");
    for (row, value) in rows.iter().zip(values) {
        assert_decodes(&row.bytes(0xAA), value);
        assert_no_prefix_decodes::<T>(&row.bytes(0));
        if row.check == "both" {
            assert_eq!(encode(value), row.bytes(0), "{name}");
        }
    }
}

macro_rules! twins {
    ($($item:item)*) => {$(
        #[derive(Pack, Unpack, Debug, PartialEq)]
        $item
    )*};
}

type Text = Option<String>;

fn text(text: &str) -> Text {
    Some(text.into())
}

twins! {
    #[pack(struct)] struct Stamped<T>(u8, T);
    #[pack(struct, version_tolerant)] struct Wrapped<T>(T);
    #[pack(struct, version_tolerant)] struct Tolerant { #[pack(order = 2)] name: Text, #[pack(order = 0)] id: i32 }
    struct Holds<T>(T, Option<T>);
}

#[test]
fn a_generic_struct_is_raw_or_an_object_by_its_argument() {
    type Raw = Stamped<i16>;
    twins! {
        struct StampedRaw(Raw, Option<Raw>, Option<Vec<Raw>>, Option<Vec<Raw>>);
        struct StampedText(Stamped<Text>, Option<Stamped<Text>>, Option<Vec<Stamped<Text>>>);
    }
    let lists = [vec![Stamped(5, 6), Stamped(7, 8)], vec![Stamped(9, 10), Stamped(11, 12)]];
    let [array, list] = lists.map(Some);
    let full = StampedRaw(Stamped(1, 2), Some(Stamped(3, 4)), array, list);
    assert_rows("Generics.StampedRaw", &[full, StampedRaw(Stamped(1, 2), None, None, None)]);

    let list = vec![Stamped(5, text("é6")), Stamped(7, text("t8"))];
    let full = StampedText(Stamped(1, text("t2")), Some(Stamped(3, text("t4"))), Some(list));
    assert_rows("Generics.StampedText", &[full, StampedText(Stamped(1, None), None, None)]);
}

#[test]
fn a_raw_struct_can_be_an_object_all_the_same() {
    type Object = AsObject<Stamped<i16>>;
    twins! {
        struct Loose<T>(T);
        struct ByFormatter(Option<VecDeque<Object>>, Option<Vec<(String, Object)>>, Option<Loose<Object>>);
    }
    let object = |tick, value| AsObject(Stamped(tick, value));
    let by_name = vec![("é9".into(), object(5, 6)), ("t10".into(), object(7, 8))];
    let full = ByFormatter(
        Some([object(1, 2), object(3, 4)].into()),
        Some(by_name),
        Some(Loose(object(11, 12))),
    );
    assert_rows("Generics.StampedByFormatter", &[full, ByFormatter(None, None, None)]);
    assert_bytes(&AsObject(Wrapped(7u16)), &hex("01 02 07 00"));
}

#[test]
fn a_struct_can_be_version_tolerant() {
    assert_rows(
        "Generics.WrappedRaw",
        &[Holds(Wrapped(1u16), Some(Wrapped(2))), Holds(Wrapped(1), None)],
    );
    let full = Holds(Wrapped(text("t1")), Some(Wrapped(text("t2"))));
    assert_rows("Generics.WrappedText", &[full, Holds(Wrapped(None), None)]);

    let tolerant = |id, name| Tolerant { id, name };
    assert_rows("Structs.Tolerant", &[tolerant(1, text("t2")), tolerant(1, None)]);
    let full = Holds(tolerant(1, text("t2")), Some(tolerant(3, text("t4"))));
    assert_rows("Structs.HoldsTolerant", &[full, Holds(tolerant(1, None), None)]);
    // C# reads null into a struct as its default, and so does a member that the data lacks.
    assert_decodes(&[0xFF], &tolerant(0, None));
    assert_decodes(&[0], &Holds(tolerant(0, None), None));
}

#[test]
fn only_the_object_follows_order_and_only_raw_memory_follows_offsets() {
    twins! {
        #[pack(struct)] struct Ordered<T>(#[pack(order = 1)] u8, #[pack(order = 0)] T);
        #[pack(struct, size = 4)] struct Placed<T>(#[pack(offset = 2)] u8, #[pack(offset = 0)] T);
        #[pack(value_type, version_tolerant)] struct NeverRaw(u8);
        #[pack(struct)] struct Tree(u8, Vec<Tree>);
    }
    assert_bytes(&Ordered(1, 2u8), &[1, 2]);
    assert_bytes(&Ordered(1, String::new()), &hex("02 00*4 01"));
    assert_bytes(&Placed(1, 2u8), &[2, 0, 1, 0]);
    assert_bytes(&Placed(1, String::new()), &hex("02 01 00*4"));
    assert_bytes(&Some(NeverRaw(7)), &[1, 1, 1, 7]);
    assert_bytes(&Tree(1, vec![Tree(2, vec![])]), &hex("02 01 01 00*3 02 02 00*4"));
}

#[test]
fn a_case_can_be_a_collection_or_version_tolerant() {
    twins! {
        enum Audited {
            #[pack(tag = 1, version_tolerant)] Rename { #[pack(order = 1)] name: Text },
            #[pack(tag = 2, transparent)] Names(Vec<String>),
        }
        struct Shop(Option<BTreeMap<u8, i32>>, Option<Vec<String>>);
    }
    let names = Audited::Names(vec!["t1".into(), "t2".into()]);
    assert_rows("Unions.IAudited", &[Audited::Rename { name: text("t1") }, names]);
    // A newer writer, with a slot before the name and one after it.
    assert_decodes(&hex("01 03 01 04 02 09 00*4 09 09"), &Audited::Rename { name: text("") });

    let full = Shop(Some([(3, 1), (4, 2)].into()), Some(vec!["t5".into(), "é6".into()]));
    assert_rows("Unions.Shop", &[full, Shop(None, None)]);
}

#[test]
fn a_default_stands_for_an_initializer_that_is_kept() {
    twins! {
        enum Team { Red, Blue }
        struct Options {
            version: u8,
            forgotten: i32,
            #[pack(default = 80)] volume: i32,
            #[pack(default = -1.5)] scale: f32,
            #[pack(default = Some("en".into()))] language: Text,
            #[pack(default = Team::Blue)] team: Team,
            #[pack(default = Some(vec![]))] recent: Option<Vec<i32>>,
        }
        #[pack(version_tolerant)] struct TolerantOptions(i32, #[pack(default = 80)] i32, u8);
    }
    let options = |version, forgotten, volume, scale, language, team, recent| Options {
        version,
        forgotten,
        volume,
        scale,
        language,
        team,
        recent,
    };
    assert_rows(
        "Defaults.Options",
        &[
            options(1, 2, 3, 4.5, text("t5"), Team::Red, Some(vec![7, 8])),
            options(1, 2, 3, 4.5, None, Team::Blue, None),
            options(9, 0, 80, -1.5, text("en"), Team::Blue, Some(vec![])),
        ],
    );
    assert_rows("Defaults.TolerantOptions", &[TolerantOptions(1, 2, 3), TolerantOptions(0, 80, 9)]);
}
