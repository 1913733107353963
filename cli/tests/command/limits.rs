//! Payloads, JSON and schemas from strangers.

use spanpack::{ErrorKind, Options, Pack, Unpack};
use spanpack_cli::model::Model;

use crate::support::{Codec, Folder, hex, model_of, schema_of};
use crate::twins::{Player, twins};

twins! {
    struct Chain(Option<Box<Chain>>);
    #[pack(transparent)] struct Trie(Vec<Trie>);
    enum Nest { End, #[pack(transparent)] More(Box<Nest>) }
}

fn chain(levels: usize) -> Vec<u8> {
    [vec![1; levels], vec![0xFF]].concat()
}

#[test]
fn depth_has_the_limit_of_the_library_and_a_flag_raises_it() {
    let folder = Folder::with(&[("s.json", &schema_of::<(Chain, Trie, Nest)>())]);
    assert!(
        spanpack::deserialize::<Chain>(&chain(256)).is_ok()
            && spanpack::deserialize::<Chain>(&chain(257)).is_err()
    );
    let json = folder.pipe("decode s.json Chain --compact", chain(256));
    assert_eq!(folder.pipe("encode s.json Chain", json.ok()).bytes, chain(256));
    folder
        .pipe("decode s.json Chain", chain(257))
        .assert_says(1, &["256 levels; --max-depth raises it"]);
    let deep = folder.pipe("decode s.json Chain --compact --max-depth 10000", chain(10_000));
    assert_eq!(
        folder.pipe("encode s.json Chain --max-depth 10000", deep.ok()).bytes,
        chain(10_000)
    );
    folder.pipe("encode s.json Chain", deep.ok()).assert_says(1, &["more than 256 levels"]);
    folder.pipe("decode s.json Trie", [1, 0, 0, 0].repeat(5000)).assert_says(1, &["256 levels"]);
    folder.pipe("decode s.json Nest", [1; 5000]).assert_says(1, &["256 levels"]);
    folder.write("deep.json", "[".repeat(1_000_000) + &"]".repeat(1_000_000));
    folder.run("encode s.json Trie deep.json").assert_says(1, &["more than 256 levels"]);
}

fn model(types: &str) -> Model {
    Model::from_json(&format!(
        r#"{{"spanpack_schema": 1, "language": "rust", "roots": ["A"], "types": {{{types}}}}}"#
    ))
    .unwrap()
}

fn strict(model: &Model) -> Codec<'_> {
    let mut codec = Codec::of_root(model);
    codec.settings.limits = Options::new().with_max_memory(100_000).with_max_depth(20);
    codec
}

#[test]
fn a_schema_cannot_make_much_out_of_few_bytes() {
    let doubled = |level: usize| {
        let field = |name: &str| {
            format!(
                r#"{{"name": "{name}", "offset": 0, "type": "{}"}}"#,
                if level == 0 { "u8".into() } else { format!("T{}", level - 1) }
            )
        };
        format!(
            r#""T{level}": {{"kind": "unmanaged", "size": 1, "align": 1, "fields": [{}, {}]}},"#,
            field("x"),
            field("y")
        )
    };
    let overlapping =
        (0..50).map(doubled).collect::<String>() + r#""A": {"kind": "alias", "type": "T49"}"#;
    for (types, bytes, kind) in [
        (&*overlapping, "00", ErrorKind::MemoryLimit),
        (
            r#""A": {"kind": "alias", "type": "array<array<array<u16, 0>, 2000000000>, 2000000000>"}"#,
            "",
            ErrorKind::MemoryLimit,
        ),
        (
            r#""A": {"kind": "alias", "type": "array<array<string, 0>, 2000000000>"}"#,
            "",
            ErrorKind::MemoryLimit,
        ),
        (
            r#""A": {"kind": "class", "members": [{"name": "x", "type": "array<u8, 1000000>"}]}"#,
            "00",
            ErrorKind::MemoryLimit,
        ),
        (
            r#""A": {"kind": "class", "members": [{"name": "x", "type": "A", "default_bytes": "00"}]}"#,
            "00",
            ErrorKind::DepthLimit,
        ),
        (
            r#""A": {"kind": "class", "members": [{"name": "x", "type": "u8", "default": "seven"}]}"#,
            "00",
            ErrorKind::InvalidValue,
        ),
    ] {
        assert_eq!(
            strict(&model(types)).decode(&hex(bytes)).unwrap_err().kind,
            kind,
            "{types:.100}"
        );
    }
    let huge = model(r#""A": {"kind": "unmanaged", "size": 2000000000, "align": 1, "fields": []}"#);
    assert_eq!(Codec::of_root(&huge).encode("{}").unwrap_err().kind, ErrorKind::MemoryLimit);
}

#[test]
fn a_brotli_bomb_meets_the_limit() {
    let folder = Folder::with(&[("s.json", &schema_of::<Vec<u8>>())]);
    let bomb = spanpack::brotli::serialize(&vec![0u8; 1 << 20]).unwrap();
    folder
        .pipe("decode s.json byte[] --brotli --max-memory 100000", bomb)
        .assert_says(1, &["--max-memory raises it"]);
}

#[test]
fn a_damaged_payload_gets_the_verdict_of_the_library() {
    let case = crate::cases::load_path("../vectors/core.tsv")
        .into_iter()
        .find(|case| case.name == "object_player")
        .unwrap();
    let (model, mut random) = (model_of::<Option<Player>>(), fastrand::Rng::with_seed(7));
    let (codec, mut accepted) = (Codec::of_root(&model), 0);
    for _ in 0..3000 {
        let mut bytes = case.bytes(0);
        let at = random.usize(..bytes.len());
        bytes[at] = [0, 1, 2, 0x7F, 0xFA, 0xFF, random.u8(..)][random.usize(..7)];
        let (expected, decoded) =
            (spanpack::deserialize::<Option<Player>>(&bytes), codec.decode(&bytes));
        assert_eq!(codec.explain(&bytes).contains("likely cause"), decoded.is_err());
        match (expected, decoded) {
            (Ok(expected), Ok(json)) => {
                let again: Option<Player> =
                    spanpack::deserialize(&codec.encode(&json).unwrap()).unwrap();
                assert_eq!(format!("{again:?}"), format!("{expected:?}"));
                accepted += 1;
            }
            (Err(_), Err(_)) => {}
            (expected, decoded) => panic!("{bytes:02X?}: {expected:?} and {decoded:?}"),
        }
    }
    assert!((1000..2900).contains(&accepted), "{accepted}");
}
