//! The flags that every language has.

use crate::csharp_cases::TYPES;
use crate::support::Folder;

const LANGUAGES: [&str; 3] = ["rust", "csharp", "typescript"];

fn shop() -> Folder {
    Folder::of_csharp(
        "[MemoryPackable] record Item(int Id); [MemoryPackable] record Buy(Item Item); [MemoryPackable] record Whisper(string Text);",
    )
}

#[test]
fn the_output_is_the_same_on_every_run() {
    for language in LANGUAGES {
        let run = || Folder::with(&[]).run_words(&["gen", language, TYPES]).ok().to_owned();
        assert!(run() == run(), "{language}");
    }
}

#[test]
fn a_root_brings_the_types_that_it_holds_and_no_others() {
    for language in LANGUAGES {
        let ran = shop().run(&format!("gen {language} a.cs --type Buy"));
        assert_eq!(
            [" Buy", " Item", "Whisper"].map(|name| ran.ok().contains(name)),
            [true, true, false]
        );
    }
}

#[test]
fn check_fails_on_a_file_that_is_out_of_date_and_leaves_it() {
    let (folder, check) = (shop(), "gen rust a.cs --out a.rs --check");
    folder.run(check).assert_says(1, &["a.rs is out of date: it cannot be read"]);
    folder.run("gen rust a.cs --out a.rs").ok();
    let current = String::from_utf8(folder.read("a.rs")).unwrap();
    // As Git and editors may leave it on Windows.
    folder.write("a.rs", format!("\u{feff}{}", current.replace('\n', "\r\n")));
    folder.run(check).ok();
    for (old, message) in [
        (current.replace("id: i32", "id: u8"), "should be `pub id: i32,`"),
        (current.clone() + "struct More;", "it should end after line"),
    ] {
        folder.write("a.rs", &old);
        folder.run(check).assert_says(1, &[message]);
        assert_eq!(folder.read("a.rs"), old.as_bytes());
    }
}

#[test]
fn a_wrong_use_exits_with_2() {
    for (words, message) in [
        ("gen rust a.cs --check", "--out"),
        ("gen go a.cs", "typescript"),
        ("gen csharp a.cs --with uuid", "--with is only for `gen rust`"),
        ("gen typescript a.cs --borrowed", "--borrowed is only for `gen rust`"),
        ("gen rust a.cs --namespace Game", "--namespace is only for `gen csharp`"),
        ("gen csharp a.cs --namespace Game.class", "`class` cannot be a part of it"),
        ("gen rust a.cs --derive Eq)]", "Eq)]"),
        ("gen typescript a.cs --type Sell", "Sell"),
    ] {
        shop().run(words).assert_says(2, &[message]);
    }
}

#[test]
fn a_default_that_only_the_source_can_work_out_is_a_warning() {
    let folder = Folder::of_csharp(
        "[MemoryPackable] class A { [SuppressDefaultInitialization] public int Seed = Environment.TickCount; }",
    );
    for language in ["rust", "csharp"] {
        folder
            .run(&format!("gen {language} a.cs"))
            .assert_says(0, &["warning: A.Seed: only the source's program"]);
    }
}

#[test]
fn the_constants_of_floats_and_chars_are_defaults_in_every_language() {
    let folder = Folder::of_csharp(
        "[MemoryPackable] class Save {
            [SuppressDefaultInitialization] public float Best = float.NegativeInfinity;
            [SuppressDefaultInitialization] public double None = double.NaN;
            [SuppressDefaultInitialization] public char Mark = 'x';
        }",
    );
    for (language, constants) in [
        ("rust", ["f32::NEG_INFINITY", "f64::NAN", "default = 120"]),
        ("csharp", ["float.NegativeInfinity", "double.NaN", r"'\u0078'"]),
        ("typescript", [": -Infinity;", ": NaN;", r#""\u0078""#]),
    ] {
        let ran = folder.run(&format!("gen {language} ."));
        constants.iter().for_each(|constant| assert!(ran.ok().contains(constant), "{constant}"));
    }
}

#[test]
fn a_member_that_generated_code_cannot_fill_in_gets_a_warning() {
    let folder = Folder::of_csharp(
        "
        #nullable enable
        [MemoryPackable(GenerateType.VersionTolerant)] class Save {
            [MemoryPackOrder(0), SuppressDefaultInitialization] public int Seed = Environment.TickCount;
            [MemoryPackOrder(1)] public Log Log = new();
        }
        [MemoryPackable] class Log { public IQuest Last = new Idle(); }
        [MemoryPackable, MemoryPackUnion(0, typeof(Idle))] interface IQuest {}
        [MemoryPackable] class Idle : IQuest {}",
    );
    for (language, outcome) in
        [("rust", "lacks it reads as zero"), ("typescript", "lacks it is an error")]
    {
        let warnings = [
            "Save.Seed: only the source's program",
            outcome,
            "Save.Log: a union has no empty value",
        ];
        folder.run(&format!("gen {language} .")).assert_says(0, &warnings);
    }
    folder.write("old/a.cs", "[MemoryPackable(GenerateType.VersionTolerant)] class Save { [MemoryPackOrder(0)] public int Seed; }");
    folder.run("check old a.cs").assert_says(0, &["Save.Log", "C# leaves it null"]);
}
