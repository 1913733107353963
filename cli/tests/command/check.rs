//! `check`: each row of the page on versioning, and how types are matched.

use spanpack::with::NullAsDefault;
use spanpack::{Describe, Pack, Schema, Unpack};
use spanpack_cli::check::compare;

use crate::support::{Folder, model_of, schema_of};

/// Declares the old and the new types, each with a root called `T`, and asserts whether new code reads old
/// bytes, whether old code reads new ones, and some words of the report.
macro_rules! assert_verdicts {
    ($({ $($old:item)* } => { $($new:item)* }, $verdict:expr, $words:expr;)*) => {$({
        let old = { $(#[derive(Pack, Describe)] #[allow(dead_code)] $old)* model_of::<T>() };
        let new = { $(#[derive(Pack, Describe)] #[allow(dead_code)] $new)* model_of::<T>() };
        assert_verdict(&old, &new, $verdict, $words);
    })*};
}

#[track_caller]
fn assert_verdict(
    old: &spanpack_cli::model::Model,
    new: &spanpack_cli::model::Model,
    expected: (bool, bool),
    words: &str,
) {
    let (report, mut printed) = (compare(old, new, &[]).unwrap(), Vec::new());
    report.print(true, &mut printed).unwrap();
    let printed = String::from_utf8(printed).unwrap().replace("command.check.", "");
    let verdict =
        (!report.fails(false), report.changes.iter().all(|change| !change.backward.breaks));
    assert!(verdict == expected && printed.contains(words), "{words}:\n{printed}");
}

const BOTH: (bool, bool) = (true, true);
const FORWARD: (bool, bool) = (true, false);
const BACKWARD: (bool, bool) = (false, true);
const NEITHER: (bool, bool) = (false, false);

#[test]
fn objects() {
    assert_verdicts! {
        { struct T { gold: u32 } } => { struct T { coins: u32 } }, BOTH, "T.coins: it is taken for a new name of `gold`";
        { struct T { a: u8 } } => { struct T { a: u8, b: String } }, FORWARD, "T.b: the member was added";
        { struct T { a: u8 } } => { struct T { a: u8, b: U } struct U; }, NEITHER, "the member has no default";
        { struct T { a: u8, b: u8 } } => { struct T { a: u8 } }, BACKWARD, "T.b: the member was deleted";
        { struct T { level: u8, gold: u32, gems: u32 } } => { struct T { level: u8, gems: u32 } }, NEITHER, "the bytes of `gold` are read as `gems`";
        { struct T { a: u8, c: u8 } } => { struct T { a: u8, b: u8, c: u8 } }, NEITHER, "T.b: the member was added in the place of another";
        { struct T { gold: u32, gems: u32 } } => { struct T { gems: u32, gold: u32 } }, NEITHER, "T.gold: the member moved from position 0 to 1";
        { struct T { gold: u32, gems: u32 } } => { struct T { #[pack(order = 1)] gems: u32, #[pack(order = 0)] gold: u32 } }, BOTH, "0 changes";
        { struct T(u8); } => { #[pack(version_tolerant)] struct T(u8); }, NEITHER, "it was a plain object, and is version-tolerant";
        { struct T(u8, u8); } => { #[pack(struct)] struct T(u8, u8); }, NEITHER, "the object T became T, which is 2 bytes of memory";
        { struct T(Vec<Option<U>>); struct U { deep: u8 } } => { struct T(Vec<Option<V>>); struct V { deep: u16 } }, NEITHER, "V.deep: its type changed from u8 to u16";
        { struct T { #[pack(default = 1)] a: u8 } } => { struct T { #[pack(default = 2)] a: u8 } }, BOTH, "its default changed";
    }
}

#[test]
fn slots() {
    assert_verdicts! {
        { #[pack(version_tolerant)] struct T { a: u8 } } => { #[pack(version_tolerant)] struct T { a: u8, b: u8 } }, BOTH, "it is skipped";
        { #[pack(version_tolerant)] struct T { a: u8, b: u8 } } => { #[pack(version_tolerant)] struct T { #[pack(order = 1)] b: u8 } }, BOTH, "T.a: the member was deleted";
        { #[pack(version_tolerant)] struct T { a: u8, b: u8 } } => { #[pack(version_tolerant)] struct T { b: u8 } }, NEITHER, "the bytes of `a` are read as `b`";
        { #[pack(version_tolerant)] struct T { a: u8 } } => { #[pack(version_tolerant)] struct T { #[pack(order = 4)] a: u8 } }, NEITHER, "the value of `a` is lost";
        { #[pack(version_tolerant)] struct T { a: u8 } } => { #[pack(version_tolerant)] struct T { b: String } }, NEITHER, "from u8 to string";
        { #[derive(Default)] #[pack(circular)] struct T { a: u8, next: Option<std::rc::Rc<T>> } } => { #[derive(Default)] #[pack(circular)] struct T { a: u8 } }, BOTH, "it is skipped";
        { #[derive(Default)] #[pack(circular)] struct T { first: Option<std::rc::Rc<T>>, all: Vec<std::rc::Rc<T>> } }
            => { #[derive(Default)] #[pack(circular)] struct T { #[pack(order = 1)] all: Vec<std::rc::Rc<T>> } }, BACKWARD, "later references to a `T`";
    }
}

#[test]
fn unmanaged_types() {
    assert_verdicts! {
        { #[pack(struct)] struct T { x: f32, y: f32 } } => { #[pack(struct)] struct T { y: f32, x: f32 } }, NEITHER, "T.x: the field moved from offset 0 to 4";
        { #[pack(struct)] struct T { a: u32, b: u8 } } => { #[pack(struct)] struct T { a: u32, b: u8, c: u8 } }, NEITHER, "T.c: the field was added to an unmanaged struct";
        { #[pack(struct)] struct T { a: u32 } } => { #[pack(unmanaged, size = 8)] struct T { a: u32 } }, NEITHER, "size changed from 4 bytes to 8";
        { #[pack(struct)] struct T { a: u32 } } => { #[pack(struct)] struct T { b: u32 } }, BOTH, "a new name of `a`";
        { struct T(spanpack::dotnet::Vector3); } => { struct T([f32; 3]); }, BOTH, "0 changes";
        { struct T((u8, i32)); } => { struct T((i32, u8)); }, NEITHER, "from tuple<u8, i32> to tuple<i32, u8>";
        { struct T(Option<[u32; 2]>); } => { struct T(Option<(u32, u32)>); }, NEITHER, "its type changed";
    }
}

#[test]
fn unions_and_enums() {
    assert_verdicts! {
        { enum T { A(u8) } } => { enum T { A(u8), B } }, FORWARD, "`B` is an error when it is sent";
        { enum T { A(u8), B } } => { enum T { A(u8) } }, BACKWARD, "T.B: the case was deleted";
        { enum T { A(u8), B(u8) } } => { enum T { B(u8), A(u8) } }, NEITHER, "`A` is read as `B`";
        { enum T { BuyRequest(u8), SellRequest(u8) } } => { enum T { Sell(u8), Buy(u8) } }, NEITHER, "`BuyRequest` is read as `Sell`";
        { enum T { BuyRequest(u8), SellRequest(u8) } } => { enum T { Buy(u8), Sell(u8) } }, BOTH, "a new name of `BuyRequest`";
        { struct T(Team, Job); enum Team { Red } enum Job { Cook } } => { struct T(Job, Job); enum Job { Cook } }, NEITHER, "from Team to Job, which is no new name";
        { enum T { A(u8) } } => { enum T { Z(u8) } }, BOTH, "a new name of `A`";
        { enum T { A(U) } struct U(u8); } => { enum T { A(Option<U>) } struct U(u8); }, NEITHER, "BREAKS";
        { enum T { A(U) } struct U(u8); } => { enum T { A(U, u8) } struct U(u8); }, NEITHER, "BREAKS";
        { enum T { A, B } } => { enum T { A, B, C(u8) } }, NEITHER, "the enum T became the union T";
        { enum T { A } } => { enum T { A, B } }, FORWARD, "T.B: the value was added";
        { #[repr(i32)] enum T { A, #[pack(other)] Other(i32) } } => { enum T { A, B } }, BOTH, "it is kept as a number";
        { enum T { A, C } } => { enum T { A, B, C } }, NEITHER, "`C` is read as `B`";
        { enum T { A } } => { #[repr(u8)] enum T { A } }, NEITHER, "its integer changed from i32 to u8";
        { struct T(U); #[repr(u8)] enum U { A } } => { struct T(u8); }, FORWARD, "a number that the enum lacks";
    }
}

#[test]
fn wrappers_and_collections() {
    use std::collections::{BTreeMap, BTreeSet, HashMap};
    assert_verdicts! {
        { struct T(String, Vec<u8>, U); struct U; } => { struct T(Option<String>, Option<Vec<u8>>, Option<U>); struct U; }, FORWARD, "null is an error, once it is sent";
        { struct T(Option<String>); } => { struct T(String); }, BACKWARD, "from string? to string";
        { struct T(u8); } => { struct T(Option<u8>); }, NEITHER, "from u8 to u8?";
        { struct T(Option<String>); } => { struct T(Option<Option<String>>); }, NEITHER, "string??";
        { struct T(Option<U>); struct U(String); } => { struct T(Option<U>); #[pack(struct)] struct U(String); }, NEITHER, "BREAKS T.0";
        { struct T(Vec<u8>, BTreeMap<u8, u8>, String, u8); } => { struct T(BTreeSet<u8>, HashMap<u8, u8>, &'static str, Box<U>); #[pack(transparent)] struct U(u8); }, BOTH, "0 changes";
        { struct T(u8); } => { struct T(Option<String>); }, NEITHER, "1 change:";
        { struct T(i32); } => { struct T(u32); }, NEITHER, "from i32 to u32";
        { #[pack(transparent)] struct T(Vec<T>); } => { #[pack(transparent)] struct T(BTreeSet<T>); }, BOTH, "0 changes";
    }
}

#[test]
fn roots_are_matched_by_their_members_and_by_what_holds_them() {
    described! {
        #[derive(Pack)] struct Save { gold: u32, gems: u32 }
        #[derive(Pack)] struct Chat { text: String }
        #[derive(Pack)] struct SaveGame { gems: u32, gold: u32 }
        #[derive(Pack)] struct Say { text: String }
    }
    let model =
        |schema: Schema| spanpack_cli::model::Model::from_json(&schema.to_json().unwrap()).unwrap();
    let old = model(Schema::new().with::<Save>().with::<Chat>());
    assert_verdict(
        &old,
        &model(Schema::new().with::<SaveGame>().with::<Say>()),
        NEITHER,
        "SaveGame.gold: the member moved",
    );
    assert_verdict(
        &old,
        &model(Schema::new().with::<Save>().with::<Say>()),
        BOTH,
        "Say: it was called Chat",
    );
    assert_verdict(&old, &model(Schema::new().with::<Save>()), BACKWARD, "Chat: the type is gone");
    assert_verdict(
        &old,
        &model(Schema::new().with::<Vec<Save>>().with::<Chat>()),
        NEITHER,
        "from Save to list<Save>",
    );
}

#[test]
fn a_rust_twin_is_checked_against_its_csharp() {
    described! {
        #[derive(Pack, Unpack)]
        struct Player { max_health: u16, #[pack(with = NullAsDefault)] bag: Vec<Slot>, at: spanpack::dotnet::Vector3, team: Side, key: u16 }
        #[derive(Pack, Unpack)] #[pack(struct)] struct Slot { item_id: u32, count: u8 }
        #[derive(Pack, Unpack)] #[repr(u8)] enum Side { Red, DarkBlue }
    }
    let csharp = "using UnityEngine; namespace Game { enum Team : byte { RED, DARK_BLUE } struct Stack { public uint ItemID; public byte Count; }
        [MemoryPackable] class Player { public ushort MaxHealth; public Stack[] Bag; public Vector3 At; public Team Team; public char Key; }
        [MemoryPackable] class OnlyInUnity { public int X; } [MemoryPackable] class Unreadable : FromDll {} }";
    let folder = Folder::with(&[
        ("rust.json", &schema_of::<Player>()),
        ("same/a.cs", csharp),
        ("wider/a.cs", &csharp.replace("byte Count", "int Count")),
    ]);
    folder.run("check same rust.json --both-ways").assert_says(
        0,
        &["no twin, so not compared: Game.OnlyInUnity", "each side reads what the other writes"],
    );
    folder.run("check rust.json same --both-ways").assert_says(0, &[]);
    folder
        .run("check wider rust.json")
        .assert_says(1, &["Slot.count: its type changed from i32 to u8"]);
}

#[test]
fn the_exit_code_is_the_verdict() {
    let save = |members: &str| {
        format!(
            "[MemoryPackable] class Save {{ public int Gold; {members} }} [MemoryPackable] class Other {{}}"
        )
    };
    let folder = Folder::with(&[
        ("old.cs", &save("")),
        ("grown.cs", &save("public int Gems;")),
        ("unreadable.cs", &save("public FromDll Gems;")),
        (
            "renamed.cs",
            "[MemoryPackable] class A { public long Coins; } [MemoryPackable] class B { public int Coins; }",
        ),
        ("rust.json", &schema_of::<std::time::Duration>()),
    ]);
    folder.run("check old.cs old.cs --both-ways").assert_says(0, &["2 types compared, 0 changes"]);
    folder
        .run("check old.cs grown.cs")
        .assert_says(0, &["ok     Save.Gems: the member was added", "old code, new bytes: no, "]);
    folder.run("check old.cs grown.cs --both-ways").assert_says(1, &["BREAKS Save.Gems"]);
    folder.run("check grown.cs old.cs").assert_says(1, &["new code cannot read all old bytes"]);
    folder
        .run("check old.cs unreadable.cs")
        .assert_says(2, &["no type `FromDll`", "are not checked"]);
    folder.run("check old.cs unreadable.cs --type Other").assert_says(0, &[]);
    folder.run("check old.cs renamed.cs --type Save=B").assert_says(0, &[]);
    folder.run("check old.cs renamed.cs --type Save=A").assert_says(1, &["from i32 to i64"]);
    folder.run("check old.cs rust.json").assert_says(2, &["no type of one source matches"]);
}

#[test]
fn a_change_that_the_user_knows_to_be_harmless_can_pass() {
    let save = |values: &str, name: &str| {
        format!(
            "#nullable enable\nenum Team {{ {values} }} [MemoryPackable] class Save {{ public Team Team; public {name} Name; }}"
        )
    };
    let folder = Folder::with(&[
        ("old.cs", &save("Red, Blue, Last = Blue, Count", "string?")),
        ("grown.cs", &save("Red, Blue, Green, Last = Green, Count", "string?")),
        ("sure.cs", &save("Red, Blue, Last = Blue, Count", "string")),
    ]);
    folder.run("check old.cs grown.cs").assert_says(1, &["ok     Team.Last", "BREAKS Team.Count"]);
    folder
        .run("check old.cs grown.cs --allow Team.Count --allow Gone")
        .assert_says(0, &["waived Team.Count", "--allow Gone matches no change"]);
    folder.run("check old.cs sure.cs").assert_says(1, &["from string? to string"]);
    folder.run("check old.cs sure.cs --all-nullable").assert_says(0, &["0 changes"]);
}

#[test]
fn one_of_the_engines_structs_is_never_a_new_name_for_another() {
    let save =
        |ty: &str| format!("[MemoryPackable] class Save {{ public UnityEngine.{ty} Value; }}");
    let folder = Folder::with(&[("old.cs", &save("Color")), ("new.cs", &save("Rect"))]);
    folder.run("check old.cs new.cs").assert_says(1, &["one type is read as the other"]);
}
