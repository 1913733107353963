//! Schema files that are old, new, or wrong.

use spanpack::__private::schema::model::Model;
use spanpack::Schema;

/// A copy of this file must go on opening, when the format and the test of the derive move on.
#[test]
fn a_file_of_version_1_opens_whole() {
    let json = include_str!("version_1.schema.json");
    assert_eq!(Model::from_json(json).unwrap().to_json(), json);
}

#[test]
fn a_file_that_cannot_be_written_is_named() {
    let error = Schema::new().with::<u8>().write("no/such/folder/game.schema.json").unwrap_err();
    assert!(
        error.to_string().starts_with("cannot write no/such/folder/game.schema.json: "),
        "{error}"
    );
    assert_eq!(error.io_error().unwrap().kind(), std::io::ErrorKind::NotFound);
}

#[track_caller]
fn assert_refused(types: &str, cause: &str) {
    let json = format!(r#"{{"spanpack_schema": 1, "language": "rust", "types": {{{types}}}}}"#);
    let error = Model::from_json(&json).unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
}

#[test]
fn a_file_of_another_version_or_of_no_version_says_so() {
    let error = |json| Model::from_json(json).unwrap_err().to_string();
    assert!(error(r#"{"spanpack_schema": 2, "new": 1}"#).contains("format version 2"));
    assert!(error(r#"{"gold": 500}"#).contains("it is no schema file"));
}

#[test]
fn types_that_cannot_exist_are_refused() {
    let alias = |ty: &str| format!(r#""A": {{"kind": "alias", "type": "{ty}"}}"#);
    for (ty, cause) in [
        ("B", "no type is called `B`"),
        ("A?", "holds itself"),
        ("tuple<u8, A>", "holds itself"),
        ("brotli<A>", "holds itself"),
        ("map<u8>", "is no type"),
        ("grid<u8, 250>", "2 to 4 dimensions"),
        ("safe_nullable<string>", "needs an unmanaged type"),
        ("array<array<u64, 65536>, 65536>", "takes more than"),
        ("map<array<u8, 2000000000>, array<u8, 2000000000>>", "takes more than"),
        (&("list<".repeat(100_000) + "u8"), "nests more than 64"),
        (&("u8".to_owned() + &"?".repeat(100_000)), "nests more than 64"),
    ] {
        assert_refused(&alias(ty), cause);
    }
    assert_refused(&[alias("u8"), alias("u8")].join(","), "`A` is defined twice");
    let chain = (0..10_000)
        .map(|index| format!(r#""T{index}": {{"kind": "alias", "type": "T{}"}},"#, index + 1));
    assert_refused(
        &(chain.collect::<String>() + r#""T10000": {"kind": "alias", "type": "u8"}"#),
        "more than 64",
    );
}

#[test]
fn definitions_that_contradict_themselves_are_refused() {
    let field = |offset: usize, ty: &str| {
        format!(
            r#""kind": "unmanaged", "size": 4, "align": 4, "fields": [{{"name": "x", "offset": {offset}, "type": "{ty}"}}]"#
        )
    };
    let members = |form: &str, members: &str| {
        format!(r#""kind": "class", "form": "{form}", "members": [{members}]"#)
    };
    for (definition, cause) in [
        (field(1, "u32"), "ends after the 4 bytes"),
        (field(usize::MAX, "u32"), "ends after the 4 bytes"),
        (field(0, "string"), "holds references"),
        (field(0, "A"), "holds itself"),
        (r#""kind": "unmanaged", "size": 4, "align": 3, "fields": []"#.into(), "no power of two"),
        (members("plain", r#"{"name": "x", "type": "u8"}, {"name": "x", "type": "u8"}"#), "`x` is there twice"),
        (members("plain", r#"{"name": "$id", "type": "u8"}"#), "cannot be a name"),
        (members("plain", r#"{"name": "x", "type": "u8", "defualt": 1}"#), "unknown field `defualt`"),
        (members("plain", r#"{"name": "x", "type": "u8", "default": 1, "missing": "error"}"#), "has two of"),
        (members("circular", r#"{"name": "x", "type": "u8"}"#), "needs a slot"),
        (members("circular", r#"{"name": "x", "slot": 249, "type": "u8"}"#), "needs a slot"),
        (r#""kind": "enum", "integer": "u8", "values": [{"name": "X", "value": 256}]"#.into(), "does not fit `u8`"),
        (r#""kind": "enum", "integer": "f32", "values": []"#.into(), "cannot be a `f32`"),
        (r#""kind": "union", "cases": [{"name": "X", "tag": 1, "type": "u8"}, {"name": "Y", "tag": 1, "type": "u8"}]"#.into(), "two cases have the tag 1"),
    ] {
        assert_refused(&format!(r#""A": {{{definition}}}"#), cause);
    }
}
