//! Generated C#, which is read back by the importer, so that these tests need no .NET.

use spanpack_cli::model::{Definition, Form, Member, Missing, Model, Object, Type};

use crate::csharp_cases::{TYPES, cases};
use crate::random_schema::cases::{self as random_cases, Origin};
use crate::random_schema::types;
use crate::support::{Codec, Folder, hex};

/// The model of the C# that is generated from `model`. Its types are in the namespace `G`.
fn read_back(model: &Model, flags: &str) -> Model {
    let folder = Folder::with(&[("schema.json", &model.to_json())]);
    folder.run("gen csharp schema.json --namespace G --out a.cs").ok();
    folder.model(flags)
}

#[track_caller]
fn assert_writes_back(model: &Model, name: &str, bytes: &[u8]) {
    let codec = Codec::new(model, &Type::Named(name.into()));
    let json = codec.decode(bytes).unwrap_or_else(|fault| panic!("{name}: {fault}"));
    assert_eq!(codec.encode(&json).unwrap(), bytes, "{name}");
}

#[test]
fn every_case_has_its_bytes_on_dotnet_and_on_unity() {
    let mut model = Folder::with(&[]).run_words(&["schema", TYPES]).model();
    // Types are renamed, so each case is reached through a class whose name is known.
    for (index, [name, ..]) in cases().into_iter().enumerate() {
        let ty = Type::Named(name.into());
        let member = Member {
            name: "Value".into(),
            slot: None,
            ty,
            missing: Missing::Error,
            doc: String::new(),
        };
        let holder = Object { form: Form::Plain, doc: String::new(), members: vec![member] };
        model.types.insert(format!("Case{index}"), Definition::Class(holder));
    }
    for runtime in ["", "--unity"] {
        let generated = read_back(&model, runtime);
        for (index, [.., bytes]) in cases().into_iter().enumerate() {
            assert_writes_back(&generated, &format!("G.Case{index}"), &hex(&format!("01 {bytes}")));
        }
    }
}

#[test]
fn random_schemas_have_their_bytes_on_dotnet_and_on_unity() {
    for seed in 1..=8 {
        let model = types::model(seed, true);
        let generated = read_back(&model, ["", "--unity"][seed as usize % 2]);
        for case in
            random_cases::all(&model, seed).iter().filter(|case| case.origin == Origin::Written)
        {
            assert_writes_back(&generated, "G.Everything", &case.bytes);
        }
    }
}

#[test]
fn it_reads_as_if_written_by_hand() {
    use spanpack::{Describe, Pack};

    /// One player's progress.
    #[derive(Pack, Describe)]
    #[pack(version_tolerant)]
    struct Save {
        #[pack(order = 0)]
        player_name: String,
        /// From 0 to 100, & never `null`.
        #[pack(order = 2, default = 80)]
        volume: u8,
        #[pack(order = 3)]
        best: Option<(u8, i64)>,
    }

    let folder = Folder::with(&[("a.json", &crate::support::schema_of::<Save>())]);
    assert_eq!(
        folder.run("gen csharp a.json --namespace Game").ok(),
        include_str!("twins/Save.cs").trim_end()
    );
}

/// `Deserialize` would clear the ids of the decode that runs the initializer.
#[test]
fn a_default_that_is_decoded_leaves_circular_objects_alone() {
    let schema = r#"{"spanpack_schema": 1, "language": "rust", "types": {"Node": {"kind": "class", "form": "circular",
        "members": [{"name": "pair", "slot": 0, "type": "tuple<u8, string>", "default_bytes": "0700000000"}]}}}"#;
    let ran = Folder::with(&[("a.json", schema)]).run("gen csharp a.json");
    ran.assert_says(0, &["new MemoryPackReader(new byte[] { 7, 0, 0, 0, 0 }, "]);
    assert!(!ran.out.contains("Deserialize"));
}

#[test]
fn what_csharp_cannot_declare_is_an_error_with_a_way_out() {
    for (definition, pieces) in [
        (
            r#""class", "members": [{"name": "map", "type": "brotli<u8>"}]"#,
            ["A.map: ", "`BrotliBytes` instead"],
        ),
        (
            r#""class", "members": [{"name": "bits", "type": "list<packed_bools>"}]"#,
            ["A.bits: ", "an object of its own"],
        ),
        (
            r#""class", "members": [{"name": "big", "type": "array<u8, 5000>"}]"#,
            ["A.big: ", "use a list"],
        ),
        (
            r#""union", "cases": [{"name": "Id", "tag": 0, "type": "u8"}]"#,
            ["A.Id: ", "remove `transparent`"],
        ),
        (r#""union", "cases": []"#, ["A: ", "add one"]),
    ] {
        let schema = format!(
            r#"{{"spanpack_schema": 1, "language": "rust", "types": {{"A": {{"kind": {definition}}}}}}}"#
        );
        Folder::with(&[("a.json", &schema)]).run("gen csharp a.json").assert_says(2, &pieces);
    }
}
