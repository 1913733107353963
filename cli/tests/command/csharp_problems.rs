//! Types that cannot be read: each stops only those that need it, and the way out that it names works.

use crate::support::{Folder, outline};

const GOOD: (&str, &str) = ("good.cs", "[MemoryPackable] class Good { public byte X; }");

/// Asserts that `Bad` fails with these words, and that `Good` and the whole folder do not.
#[track_caller]
fn assert_stops_only_bad(folder: &Folder, words: &[&str]) {
    folder.write(GOOD.0, GOOD.1);
    folder.run("decode . Bad").assert_says(2, words);
    assert_eq!(folder.outline("Good", ""), "X: u8");
    let all = folder.run("schema .");
    all.assert_says(0, &[&words[..1], &["left out: Bad"]].concat());
    assert!(!all.model().types.contains_key("Bad"));
}

#[test]
fn a_member_or_a_base_from_a_dll() {
    let folder = Folder::with(&[(
        "bad.cs",
        "[MemoryPackable] class Bad : Entity, IPooled {\n public Vendor.Fixed64 Speed;\n public Bag<byte> Items; }",
    )]);
    assert_stops_only_bad(&folder, &["bad.cs:1: the base `Entity` is not declared", "--stand-in"]);
    folder.write("stand-in/entity.cs", "class Entity { public long Id; }");
    folder
        .run("decode bad.cs Bad --stand-in stand-in")
        .assert_says(2, &["bad.cs:2: no type `Vendor.Fixed64`", "--as 'Vendor.Fixed64=TYPE'"]);
    assert_eq!(
        folder.outline("Bad", "--stand-in stand-in --as Fixed64=long --as Bag<T>=T[]"),
        "Id: i64, Speed: i64, Items: list<u8>?"
    );
}

#[test]
fn only_a_base_named_like_an_interface_is_taken_for_one() {
    let folder = Folder::of_csharp(
        "[MemoryPackable] class A : IPooled<A>, Second { public int X; } [MemoryPackable] class B : IOStream {} [MemoryPackable] class C : Item {} [MemoryPackable] class D : List<int> {}",
    );
    assert_eq!(folder.outline("A", ""), "X: i32");
    folder.run("decode . B").assert_says(2, &["the base `IOStream`"]);
    folder.run("decode . C").assert_says(2, &["the base `Item`"]);
    folder.run("decode . D").assert_says(2, &["GenerateType.Collection"]);
}

#[test]
fn a_hand_written_formatter() {
    let folder = Folder::with(&[
        (
            "bad.cs",
            "[MemoryPackable] class Bad { [MemoryPackAllowSerialize] public Dictionary<byte, Money> Prices; }\nclass Money { decimal amount; }",
        ),
        ("formatter.cs", "\nclass MoneyFormatter : MemoryPackFormatter<Money> {}"),
    ]);
    assert_stops_only_bad(
        &folder,
        &[
            "bad.cs:2: `Money` is written by the hand-written formatter at ./formatter.cs:2",
            "--as 'Money=TYPE'",
        ],
    );
    // A class is not laid out in a pair, whatever it writes.
    assert_eq!(
        folder.pipe("decode . Bad --as Money=int --hex --compact", "01 01000000 07 09000000").ok(),
        r#"{"Prices":[[7,9]]}"#
    );
    folder.write("stand-in.cs", "[MemoryPackable] class Money { public long Cents; }");
    let ran = folder.run("schema . --stand-in stand-in.cs --exclude formatter.cs");
    assert_eq!(outline(&ran.model(), "Money"), "Cents: i64");
}

#[test]
fn a_formatter_of_a_struct_without_references_counts_only_where_it_is_called() {
    let folder = Folder::of_csharp(
        "struct Fix { long raw; } class FixFormatter : IMemoryPackFormatter<Fix> {}
        [MemoryPackable] class Copied { public Fix One; } [MemoryPackable] class Bad { public Queue<Fix> Many; }",
    );
    folder.run("schema . --type Copied").assert_says(0, &["here C# copies its memory"]);
    folder
        .run("decode . Bad")
        .assert_says(2, &["here `Fix` is written by the hand-written formatter"]);
}

#[test]
fn a_hand_written_formatter_attribute() {
    let folder = Folder::with(&[(
        "bad.cs",
        "[MemoryPackable] class Bad {\n [Short] public int A;\n [VendorFormatter] public string B; [MessagePackFormatter] public int C; }
        class ShortAttribute : MemoryPackCustomFormatterAttribute<int> {}",
    )]);
    assert_stops_only_bad(
        &folder,
        &["bad.cs:2: [Short] gives `A` a hand-written formatter", "--as 'Short=TYPE'"],
    );
    folder.run("decode . Bad --as Short=short").assert_says(2, &["bad.cs:3: [VendorFormatter]"]);
    assert_eq!(
        folder.outline("Bad", "--as Short=short --as VendorFormatter=byte[]"),
        "A: i16, B: list<u8>?, C: i32"
    );
}

#[test]
fn a_union_whose_cases_are_registered_at_run_time() {
    let folder = Folder::with(&[(
        "bad.cs",
        "[MemoryPackable] class Bad { public IMessage M; }\n[MemoryPackable(GenerateType.NoGenerate)] interface IMessage {}",
    )]);
    assert_stops_only_bad(
        &folder,
        &["bad.cs:2: `IMessage` lists no cases", "MemoryPackUnionFormatter(typeof(IMessage))"],
    );
    folder.write("cases.cs", "[MemoryPackUnionFormatter(typeof(IMessage)), MemoryPackUnion(4, typeof(Good))] class Cases {}");
    assert_eq!(folder.outline("IMessage", "--stand-in cases.cs"), "Good@4: Good");
}

#[test]
fn a_type_that_is_declared_twice() {
    for (client, server) in [
        (
            "[MemoryPackable] partial class Bad { public int A; }",
            "[MemoryPackable] partial class Bad { public int B; }",
        ),
        ("[MemoryPackable] class Bad { public int A; }", "class Bad {}"),
    ] {
        let folder = Folder::with(&[("Client/Net/bad.cs", client), ("Server/Net/bad.cs", server)]);
        assert_stops_only_bad(
            &folder,
            &[
                "Client/Net/bad.cs:1: `Bad` is declared twice, here and at ./Server/Net/bad.cs:1",
                "--exclude './Server'",
            ],
        );
        for excluded in ["./Server", "Server/", "Server/Net/bad.cs", "S*/**/*.cs"] {
            assert_eq!(folder.outline("Bad", &format!("--exclude {excluded}")), "A: i32");
        }
    }
}

#[test]
fn a_file_that_does_not_parse() {
    for (code, words) in [
        (
            "[MemoryPackable] class Bad {\n public int X public int Y; }",
            "bad.cs:2: the file does not parse",
        ),
        (
            "[MemoryPackable] class Bad {\n void F( { }",
            "bad.cs:2: the file does not parse: this bracket is not closed",
        ),
        (
            "}\n[MemoryPackable] class Bad { }",
            "bad.cs:1: the file does not parse: this brace closes nothing",
        ),
        (
            "[MemoryPackable] class Bad {\n string s = \"a; }",
            "bad.cs:2: the file does not parse: this string",
        ),
        (
            "[MemoryPackable] class Bad { }\n#if X\n",
            "bad.cs:2: the file does not parse: this #if has no #endif",
        ),
        (
            "[MemoryPackable] class Bad {\n<<<<<<< HEAD\n public int X;\n=======\n public long X;\n>>>>>>> other\n}",
            "bad.cs:2: the file does not parse",
        ),
    ] {
        assert_stops_only_bad(&Folder::with(&[("bad.cs", code)]), &[words, "--exclude"]);
    }
}

#[test]
fn a_broken_file_is_not_passed_over_for_another_type_of_the_same_name() {
    let folder = Folder::with(&[
        (
            "bad.cs",
            "enum Kind : byte {} namespace Game { [MemoryPackable] class Bad { public Kind K; } }",
        ),
        ("broken.cs", "namespace Game { class First { void F( { } enum Kind : long {} }"),
    ]);
    folder.run("decode . Bad").assert_says(2, &["broken.cs:1: the file does not parse"]);
}

#[test]
fn declarations_that_no_compiler_accepts_end_in_an_error() {
    for (code, words) in [
        ("[MemoryPackable] class Bad : Other {} class Other : Bad {}", "go in a circle"),
        ("[MemoryPackable] struct Bad { public Bad Inner; }", "depends on itself"),
        (
            "[MemoryPackable] class Bad { const int A = B, B = A; [MemoryPackOrder(A)] public int X; }",
            "depends on itself",
        ),
        (
            "[MemoryPackable] class Bad { public Grow<int> G; } [MemoryPackable] class Grow<T> { public T Value; public Grow<(T, T)> Next; }",
            "grows without end",
        ),
        (
            "[MemoryPackable] class Bad { public Fan<int> G; } [MemoryPackable] class Fan<T> { public Fan<T[]> A; public Fan<HashSet<T>> B; }",
            "itself",
        ),
        (
            "[MemoryPackable(GenerateType.VersionTolerant)] class Bad { [MemoryPackOrder(1)] public int X, Y; }",
            "`Y` needs a slot",
        ),
        ("[MemoryPackable] class Bad { public object Any; }", "no formatter"),
        (
            "[MemoryPackable] class Bad { public override int X { get; } }",
            "overrides a property that no base class",
        ),
        (
            "[MemoryPackable] struct Bad(int hidden) { public int Twice => hidden * 2; }",
            "hidden field",
        ),
    ] {
        Folder::of_csharp(code).run("decode . Bad").assert_says(2, &["a.cs:1: ", words]);
    }
    for deep in [
        "{".repeat(100_000),
        "class A { ".repeat(10_000),
        "$\"{".repeat(10_000),
        format!("\n#if {}", "(".repeat(100_000)),
    ] {
        Folder::of_csharp(&format!("[MemoryPackable] class Bad {{ {deep} }}"))
            .run("decode . Bad")
            .assert_says(2, &["does not parse"]);
    }
}

#[test]
fn what_has_no_effect_gets_a_warning() {
    let folder = Folder::of_csharp(
        "[MemoryPackable] class Save {} [MemoryPackable] class Page<T> {}
        [MemoryPackUnionFormatter(typeof(IElsewhere))] class Cases {}",
    );
    folder.write("Samples~/a.cs", "[MemoryPackable] class Save {}");
    folder.run("schema . --as Fixed=long --exclude Client --out a.json").assert_says(
        0,
        &[
            "--as Fixed matches no",
            "--exclude 'Client' matches nothing",
            "left out: Page",
            "a.cs:2: no type `IElsewhere`",
        ],
    );
    folder.run("schema a.json --unity").assert_says(0, &["do nothing to a schema file"]);
}

#[test]
fn a_callback_that_uses_the_writer_gets_a_warning() {
    let with_body = |body: &str| {
        Folder::of_csharp(&format!(
            "[MemoryPackable] class Save {{ public byte Level;
            [MemoryPackOnSerializing] static void Mark<T>(ref MemoryPackWriter<T> writer, ref Save value) {body} }}"
        ))
    };
    for body in ["{ writer.WriteUnmanaged(1); }", "=> writer.WriteUnmanaged(1);"] {
        with_body(body).run("schema .").assert_says(0, &["a.cs:2: this callback uses the writer"]);
    }
    assert_eq!(with_body("{ Log(value); }").outline("Save", ""), "Level: u8");
}

#[test]
fn a_stand_in_replaces_a_declaration_that_does_not_parse() {
    let folder =
        Folder::of_csharp("[MemoryPackable] class Save { public int X; public int int int; }");
    folder.run("decode a.cs Save").assert_says(2, &["does not parse", "--stand-in"]);
    folder.write("b.cs", "[MemoryPackable] class Save { public int X; }");
    assert_eq!(folder.outline("Save", "--stand-in b.cs"), "X: i32");
}
