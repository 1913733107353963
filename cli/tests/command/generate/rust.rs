//! Generated Rust. The files in `twins/` are compiled here, and so rustfmt and clippy see them too.
//!
//! After a change to the generator, `TWINS=overwrite cargo test -p spanpack-cli twins` writes them again.

use std::collections::BTreeSet;

use serde_json::Value;
use spanpack_cli::model::{Case, Definition, Model, Type, Union};

use super::agreement::assert_agrees;
use super::borrowed::EDGES;
use crate::csharp_cases::{TYPES, as_in_cases, cases};
use crate::random_schema;
use crate::support::{Codec, Folder, hex, model_of};

#[path = "twins/cases.rs"]
#[allow(dead_code, reason = "some of the types have no case")]
mod of_cases;
#[path = "twins/random16.rs"]
mod random16;
#[path = "twins/random6.rs"]
mod random6;

/// The types of `csharp/`, and a union of those that have a case, through which one call reads any of them.
fn with_union_of_cases() -> (Model, Vec<&'static str>) {
    let mut model = Folder::with(&[]).run_words(&["schema", TYPES]).model();
    let names = Vec::from_iter(BTreeSet::from_iter(cases().into_iter().map(|[name, ..]| name)));
    let case = |(tag, &name): (u16, &&str)| Case {
        name: name.into(),
        tag,
        ty: Type::Named(name.into()),
        doc: String::new(),
    };
    let union = Union { cases: (0..).zip(&names).map(case).collect(), doc: String::new() };
    model.types.insert("AnyCase".into(), Definition::Union(union));
    (model, names)
}

#[test]
fn the_twins_are_up_to_date() {
    let folder = Folder::with(&[]);
    for (name, model, flags) in [
        ("cases", with_union_of_cases().0, "--with=half,indexmap --derive=spanpack::Describe"),
        ("random6", random_schema::types::model(6, false), "--with=half,indexmap"),
        ("random16", random_schema::types::model(16, false), "--with=indexmap"),
        (
            "borrowed_cases",
            with_union_of_cases().0,
            "--borrowed --with=half,indexmap --derive=spanpack::Describe",
        ),
        ("borrowed_edges", Model::from_json(EDGES).unwrap(), "--borrowed"),
    ] {
        folder.write("schema.json", model.to_json());
        let twin = format!("{}/tests/command/generate/twins/{name}.rs", env!("CARGO_MANIFEST_DIR"));
        let mut words = vec!["gen", "rust", "schema.json", "--out", &twin];
        words.extend(flags.split(' '));
        words.extend(std::env::var_os("TWINS").is_none().then_some("--check"));
        folder.run_words(&words).ok();
    }
}

/// A value without what differs between C# and its twin: the casing of names, and the types that stand in.
fn comparable(value: &Value) -> Value {
    let plain = |name: &str| name.replace(['_', '.'], "").to_lowercase();
    match value {
        // A `char` is a `u16`.
        Value::String(text) if text.len() == 1 => text.as_bytes()[0].into(),
        Value::Array(items) => items.iter().map(comparable).collect(),
        // An unmanaged `KeyValuePair` is a struct.
        Value::Object(pair) if pair.keys().map(|name| plain(name)).eq(["key", "value"]) => {
            pair.values().map(comparable).collect()
        }
        // As a list, so that the order counts and no two names merge.
        Value::Object(members) => (members.iter())
            .map(|(name, member)| match (name.as_str(), member) {
                ("$case", Value::String(case)) => plain(case).into(),
                // Of two names that differ only in casing, one gets a number.
                _ => serde_json::json!([plain(name).trim_end_matches('2'), comparable(member)]),
            })
            .collect(),
        _ => value.clone(),
    }
}

/// `described` is the schema of a twin's `AnyCase`, and `rewrite` reads a payload as that and writes it again.
pub fn assert_cases_agree(
    described: &Model,
    mut rewrite: impl FnMut(&[u8]) -> spanpack::Result<Vec<u8>>,
) {
    let (names, codec) = (with_union_of_cases().1, Codec::of_root(described));
    for [name, check, expected, bytes] in cases() {
        let tag = names.iter().position(|&known| known == name).unwrap();
        let payload = |bytes: &str| [vec![tag as u8], hex(bytes)].concat();
        let written = rewrite(&payload(&bytes.replace("..", "AA")))
            .unwrap_or_else(|cause| panic!("{name}: {cause}"));
        assert!(check == "read" || written == payload(bytes), "{name}");

        // The twin's own schema says which of its fields has which value.
        let json = serde_json::from_str(&codec.decode(&written).unwrap()).unwrap();
        let found = &as_in_cases(described, &described.roots[0], &json)["$value"];
        let expected = serde_json::from_str(expected).unwrap();
        assert_eq!(comparable(found), comparable(&expected), "{name}");
    }
}

#[test]
fn every_case_is_read_with_its_values_and_written_back() {
    assert_cases_agree(&model_of::<of_cases::AnyCase>(), |payload| {
        spanpack::serialize(&spanpack::deserialize::<of_cases::AnyCase>(payload)?)
    });
}

#[test]
fn a_twin_has_the_defaults_and_keeps_unknown_values() {
    use of_cases::{EnumsTeam, Options};
    let old: Options = spanpack::deserialize(&[1, 9]).unwrap();
    assert_eq!((old.version, old.forgotten, old.volume, old.scale), (9, 0, 80, -1.5));
    assert_eq!((old.language.as_deref(), &old.recent), (Some("en"), &Some(vec![])));
    assert_eq!(old, Options { version: 9, ..Options::default() });
    assert_eq!(spanpack::deserialize::<EnumsTeam>(&[77, 0, 0, 0]).unwrap(), EnumsTeam::Unknown(77));
}

#[test]
fn random_schemas_agree_with_decode() {
    assert_agrees::<random6::Everything>(&random_schema::types::model(6, false), 6);
    assert_agrees::<random16::Everything>(&random_schema::types::model(16, false), 16);
}

#[test]
fn a_flag_picks_the_types_of_other_crates() {
    let folder = Folder::of_csharp(
        "[MemoryPackable] struct A { public Guid Id; public DateTime At; public UnityEngine.Vector3 Place; public HashSet<int> Seen; }",
    );
    folder.run("gen rust a.cs").assert_says(
        0,
        &[
            "id: dotnet::Guid",
            "at: dotnet::DateTime",
            "place: dotnet::Vector3",
            "Option<HashSet<i32>>",
        ],
    );
    folder.run("gen rust a.cs --with uuid,chrono,glam,indexmap").assert_says(
        0,
        &[
            "chrono-0_4, glam-0_30 or a later one, indexmap-2, uuid-1.",
            "id: uuid::Uuid",
            "at: chrono::DateTime<chrono::Utc>",
            "place: glam::Vec3",
            "Option<indexmap::IndexSet<i32>>",
        ],
    );
}

#[test]
fn clippy_is_told_of_a_default_that_looks_like_a_constant() {
    let is_allowed = |default: &str| {
        let code = format!(
            "[MemoryPackable] class A {{ [SuppressDefaultInitialization] public float Turn = {default}f; }}"
        );
        Folder::of_csharp(&code)
            .run("gen rust a.cs")
            .ok()
            .contains("#[allow(clippy::approx_constant)]\nimpl")
    };
    assert_eq!(["3.14", "-0.7071", "3.1", "2.25"].map(is_allowed), [true, true, false, false]);
}

#[test]
fn a_case_that_is_named_by_a_number_gets_a_word() {
    let schema = r#"{"spanpack_schema": 1, "language": "rust", "types": {"U": {"kind": "union",
        "cases": [{"name": "0", "tag": 0, "type": "list<u8>"}, {"name": "a", "tag": 1, "type": "u8"}]}}}"#;
    Folder::with(&[("a.json", schema)]).run("gen rust a.json").assert_says(0, &["Item0(Vec<u8>)"]);
}
