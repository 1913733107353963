//! Files, pipes, wrappings and exit codes.

use crate::support::{Folder, hex};

fn person() -> Folder {
    Folder::of_csharp("[MemoryPackable] partial record Person(int Age, string Name);")
}

const JSON: &str = r#"{"Age":40,"Name":null}"#;

#[test]
fn json_is_laid_out_for_a_person() {
    let folder = Folder::of_csharp(
        "[MemoryPackable] class A { public System.Numerics.Vector2 At; public byte[] Few, Many; public string[] Names, None; public Dictionary<int, string> ById; }",
    );
    let expected = r#"{
  "At": {"X": 1.0, "Y": 2.5},
  "Few": [0, 10, 200],
  "Many": [
    1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
    17
  ],
  "Names": [
    "a"
  ],
  "None": [],
  "ById": [
    [7, "b"]
  ]
}"#;
    assert_eq!(
        folder.pipe("decode a.cs A", folder.pipe("encode a.cs A", expected).bytes).ok(),
        expected
    );
}

#[test]
fn bytes_can_be_spelt_compressed_or_in_files() {
    let folder = person();
    for (flags, spelt) in [("--hex", "0228000000ffffffff"), ("--base64", "AigAAAD/////")] {
        assert_eq!(folder.pipe(&format!("encode a.cs Person {flags}"), JSON).ok(), spelt);
        assert_eq!(
            folder
                .pipe(
                    &format!("decode a.cs Person - --compact {flags}"),
                    format!("\u{feff}{spelt}\r\n")
                )
                .ok(),
            JSON
        );
    }
    // PowerShell's `>` writes UTF-16.
    let utf16 = |text: &[u8]| {
        format!("\u{feff}{}", std::str::from_utf8(text).unwrap())
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>()
    };
    folder.write("person.json", utf16(JSON.as_bytes()));
    folder.write("schema.json", utf16(&folder.run("schema a.cs").bytes));
    folder.run("encode schema.json Person person.json --brotli --out person.bin").ok();
    assert_eq!(
        spanpack::brotli::deserialize::<[u8; 9]>(&folder.read("person.bin")).unwrap()[..],
        hex("02 28 00 00 00 FF*4")
    );
    assert_eq!(folder.run("decode schema.json Person person.bin --brotli --compact").ok(), JSON);

    let written_by_csharp = crate::cases::load_path("../vectors/formatters.tsv")
        .into_iter()
        .find(|case| case.name == "brotli_payload");
    let people =
        folder.pipe("decode a.cs Person[] --brotli --compact", written_by_csharp.unwrap().bytes(0));
    assert_eq!(people.ok(), format!("[{}]", [r#"{"Age":40,"Name":"John"}"#; 100].join(",")));
}

#[test]
fn a_run_of_frames_is_a_line_for_each() {
    let (folder, lines) = (person(), format!("{JSON}\nnull"));
    let frames = hex("09 00 00 00 02 28 00 00 00 FF*4 01 00 00 00 FF");
    assert_eq!(folder.pipe("decode a.cs Person --frames", &frames).ok(), lines);
    assert_eq!(folder.pipe("encode a.cs Person --frames", &lines).bytes, frames);
    folder
        .pipe("explain a.cs Person --frames", &frames)
        .assert_says(0, &["frame 1: 9 bytes", "frame 2: 1 byte"]);
    folder
        .pipe("decode a.cs Person --frames", &frames[..17])
        .assert_says(1, &[JSON, "in frame 2: "]);
    folder.pipe("encode a.cs Person", &lines).assert_says(1, &["2 JSON values; --frames"]);
    folder.pipe("encode a.cs Person --frames", "null\n  {]").assert_says(1, &["line 2, column 4"]);

    let header =
        "--frames --hex --length-bytes 2 --big-endian --tag-after 1 --length-counts after-length";
    let tagged = r#"{"$tag":"07","$value":null}"#;
    assert_eq!(folder.pipe(&format!("decode a.cs Person {header}"), "00 02 07 FF").ok(), tagged);
    assert_eq!(folder.pipe(&format!("encode a.cs Person {header}"), tagged).ok(), "000207ff");
    folder
        .pipe(&format!("encode a.cs Person {header}"), r#"{"$tag":"0707","$value":null}"#)
        .assert_says(1, &["in frame 1: "]);
}

#[test]
fn a_bad_payload_exits_with_1_and_a_wrong_use_with_2() {
    let folder = person();
    folder.write("kept.json", "kept");
    let cut = folder.pipe("decode a.cs Person --hex --out kept.json", "02 28 00 00 00 FF");
    cut.assert_says(1, &["Person.Name: the input ends too soon", "(at byte 5)"]);
    assert_eq!((&*cut.out, &*folder.read("kept.json")), ("", &b"kept"[..]));
    folder.pipe("explain a.cs Person --hex", "03").assert_says(1, &["likely cause"]);
    folder.pipe("decode a.cs Person --hex", "0x0").assert_says(1, &[]);
    folder.pipe("encode a.cs Person", "").assert_says(1, &["the input has no JSON"]);
    for (words, message) in [
        ("", "Examples:"),
        ("decode a.cs", "<TYPE>"),
        ("decode a.cs Person none.bin", "cannot read none.bin"),
        ("decode none.cs Person", "cannot read none.cs"),
        ("decode none.json Person", "cannot read none.json"),
        ("decode kept.json Person", "a SOURCE is a schema file"),
        ("decode a.cs Person<", "is no type"),
        ("decode a.cs Person --tag-after 1", "--frames"),
        ("schema . --exclude a.cs", "has no .cs file"),
    ] {
        folder.run(words).assert_says(2, &[message]);
    }
}

#[test]
fn every_help_has_an_example() {
    for command in ["", "schema", "decode", "encode", "explain", "check", "gen"] {
        person()
            .run(&format!("{command} --help"))
            .assert_says(0, &["Example", &format!("spanpack {command}")]);
    }
}
