//! Rust that is generated with `--borrowed`. `rust.rs` keeps its twins up to date.

use spanpack::dotnet::KeyValuePair;
use spanpack::{Arena, serialize};

use super::rust::assert_cases_agree;
use crate::support::{Folder, model_of};

#[path = "twins/borrowed_edges.rs"]
#[allow(dead_code, reason = "some of the types need only compile")]
mod edges;
#[path = "twins/borrowed_cases.rs"]
#[allow(dead_code, reason = "some of the types have no case")]
mod of_cases;

pub const EDGES: &str = include_str!("twins/edges.schema.json");

#[test]
fn every_case_is_read_through_an_arena_and_written_back() {
    let mut arena = Arena::new();
    assert_cases_agree(&model_of::<of_cases::AnyCase>(), |payload| {
        arena.reset();
        serialize(&arena.deserialize::<of_cases::AnyCase>(payload)?)
    });
}

#[test]
fn a_missing_member_has_its_default() {
    let arena = Arena::new();
    let old: of_cases::Options = arena.deserialize(&[1, 9]).unwrap();
    assert_eq!((old.volume, old.language, old.recent), (80, Some("en"), Some(&[][..])));

    let old: edges::Defaults = arena.deserialize(&[0]).unwrap();
    assert_eq!((old.title, old.rows), ("Sir", &[&["a"][..], &["b", "c"]][..]));
    assert_eq!((old.prices[0].mantissa(), &*old.stock[&1]), (15, "axe"));
    assert_eq!(old, edges::Defaults::default());

    let old: edges::Chain = arena.deserialize(&[1, 7]).unwrap();
    assert_eq!(old, edges::Chain { id: 7, ..Default::default() });
}

#[test]
fn a_type_that_holds_itself_points_into_the_arena() {
    use edges::{Chain, Links};
    let last = Chain { id: 2, links: Links { next: None } };
    let first = Chain { id: 1, links: Links { next: Some(&last) } };
    let bytes = serialize(&first).unwrap();
    assert_eq!(bytes, [2, 1, 1, 2, 2, 1, 255]);
    assert_eq!(Arena::new().deserialize::<Chain>(&bytes).unwrap(), first);
}

#[test]
fn a_formatter_reaches_into_lists_and_maps() {
    use edges::{FieldOfUtf16String, Wide};
    let entry = KeyValuePair { key: FieldOfUtf16String("b"), value: Wide::default() };
    let wide = Wide { lines: &[Some("a"), None], by_name: &[entry] };
    let json = r#"{"lines": ["a", null], "by_name": {"b": {"lines": [], "by_name": {}}}}"#;
    let folder = Folder::with(&[("a.json", EDGES), ("wide.json", json)]);
    folder.run("encode a.json Wide wide.json --out wide.bin").ok();
    let bytes = folder.read("wide.bin");
    assert_eq!(serialize(&wide).unwrap(), bytes);
    assert_eq!(Arena::new().deserialize::<Wide>(&bytes).unwrap(), wide);
}

#[test]
fn a_warning_names_the_members_that_still_allocate() {
    Folder::with(&[("a.json", EDGES)]).run("gen rust a.json --borrowed").assert_says(
        0,
        &[
            "has no borrowed form: Archive.pages\n",
            "lists or boxes of types that allocate: Archive.older, Archive.tags\n",
            "defaults are built at run time: Defaults.prices, Defaults.stock\n",
            "a default that is built at run time: Tag.0\n",
        ],
    );
}
