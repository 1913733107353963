//! Names and constants, as the C# compiler resolves them.

use crate::support::Folder;

#[test]
fn a_name_is_looked_up_from_the_inside_out() {
    let folder = Folder::with(&[
        (
            "types.cs",
            "enum Kind : sbyte {} namespace A { enum Kind : byte {} namespace B { enum Other : short {} } } namespace Lib { enum Kind : long {} enum Other : long {} }",
        ),
        (
            "outer.cs",
            "using Lib; namespace A.B { [MemoryPackable] class Outer { public Kind K; public Other O; public global::Kind G; } }",
        ),
        (
            "inner.cs",
            "namespace A.B { using Lib; [MemoryPackable] class Inner { public Kind K; public Other O; } }",
        ),
        (
            "scoped.cs",
            "using L = Lib; namespace A; using B; [MemoryPackable] class Scoped { public Other O; public L::Kind K; public L.Other P; }",
        ),
    ]);
    assert_eq!(folder.outline("Outer", ""), "K: A.Kind, O: A.B.Other, G: Kind");
    assert_eq!(folder.outline("Inner", ""), "K: Lib.Kind, O: A.B.Other");
    assert_eq!(folder.outline("Scoped", ""), "O: A.B.Other, K: Lib.Kind, P: Lib.Other");
}

#[test]
fn nested_types_see_the_parameters_and_the_bases_of_those_around_them() {
    let folder = Folder::of_csharp(
        "enum Hidden : byte {} enum FromInterface : byte {} interface IHas { enum FromInterface : long {} }
        class Base<T> { private enum Hidden : long {} [MemoryPackable] public class Row<U> { public T First; public U Second; } }
        [MemoryPackable] class Table : Base<short>, IHas { public Row<bool> Own; public Base<int>.Row<byte> Other; public Hidden H; public FromInterface F; }
        class Screen : UnityEngine.MonoBehaviour { [MemoryPackable] public class State { public int X; } }",
    );
    assert_eq!(
        folder.outline("Table", ""),
        "Own: Base.Row<i16, bool>?, Other: Base.Row<i32, u8>?, H: Hidden, F: FromInterface"
    );
    assert_eq!(folder.outline("Base<int>.Row<byte>", ""), "First: i32, Second: u8");
    assert_eq!(folder.outline("State", ""), "X: i32");
}

#[test]
fn constants_follow_the_arithmetic_of_their_types() {
    let folder = Folder::of_csharp(
        "static class Limits { public const int Base = Other.Two * 5; public const long Wide = 1L << 40; } class Other { public const byte Two = 2; }
        enum Signed { Top = 1 << 31, Wrapped = unchecked((int)0xFFFF_FFFE), Not = ~5, Shifted = -8 >> 1, Filled = -8 >>> 28, Next, Far = Limits.Base % 3, Chosen = sizeof(long) > 4 ? 'a' : 0 }
        enum Unsigned : uint { All = ~0u, Low = All >> 28, Later = Last + 1, Last = 0b11 }
        enum Long : long { Wide = Limits.Wide - 1, Least = long.MinValue, Literal = -2147483648 }
        enum Small : byte { A = 1, B = 2, NotA = unchecked((byte)~A), Escaped = (byte)'\\n' }",
    );
    assert_eq!(
        folder.outline("Signed", ""),
        "Top@-2147483648, Wrapped@-2, Not@-6, Shifted@-4, Filled@15, Next@16, Far@1, Chosen@97"
    );
    assert_eq!(folder.outline("Unsigned", ""), "All@4294967295, Low@15, Later@4, Last@3");
    assert_eq!(
        folder.outline("Long", ""),
        "Wide@1099511627775, Least@-9223372036854775808, Literal@-2147483648"
    );
    assert_eq!(folder.outline("Small", ""), "A@1, B@2, NotA@254, Escaped@10");
}

#[test]
fn an_attribute_is_known_by_its_alias_and_not_by_its_spelling() {
    let folder = Folder::with(&[
        (
            "globals.cs",
            "global using Sent = MemoryPack.MemoryPackableAttribute; global using SkipAttribute = MemoryPack.MemoryPackIgnoreAttribute;",
        ),
        ("own.cs", "namespace Own { class MemoryPackIgnoreAttribute : System.Attribute {} }"),
        (
            "a.cs",
            "[Sent] class A { [Skip] public int Skipped; [Own.MemoryPackIgnore] public int Kept; } /* [MemoryPackable] */ [Obsolete /* MemoryPackable */] class B {}",
        ),
    ]);
    let model = folder.model("");
    assert_eq!(model.types.keys().collect::<Vec<_>>(), ["A"]);
    assert_eq!(folder.outline("A", ""), "Kept: i32");
}

#[test]
fn a_type_is_named_by_any_unique_end_from_csharp_and_from_its_schema_file() {
    let folder = Folder::of_csharp(
        "namespace V1 { [MemoryPackable] class Item { public byte Code; } } namespace V2 { [MemoryPackable] class Item { public short Code; } }
        namespace Game { [MemoryPackable] class Page<T> { public T Last; } [MemoryPackable] class Book { public Page<string> Text; public Page<int?> Maybe; public Page<List<V1.Item>> Items; } }
        namespace View { class Book : UnityEngine.MonoBehaviour {} }",
    );
    folder.run("schema . --out game.json").ok();
    for source in ["a.cs", "game.json"] {
        let decode = |name: &str, bytes: &str| {
            folder.pipe(&format!("decode {source} {name} --hex --compact"), bytes)
        };
        assert_eq!(decode("V2::Item", "01 07 00").ok(), r#"{"Code":7}"#);
        assert_eq!(decode("Book", "FF").ok(), "null");
        assert_eq!(decode("Page<string>", "01 00000000").ok(), r#"{"Last":""}"#);
        assert_eq!(decode("Game.Page<Option<i32>>", "01 01000000 05000000").ok(), r#"{"Last":5}"#);
        assert_eq!(decode("Page<V1.Item[]>", "01 01000000 01 09").ok(), r#"{"Last":[{"Code":9}]}"#);
        assert_eq!(decode("Dictionary<byte,V1.Item>", "01000000 03 FF").ok(), "[[3,null]]");
        assert_eq!(decode("(byte,int)", "02000000 01000000").ok(), "[1,2]");
        decode("Item", "").assert_says(2, &["`Item` could be any of V1.Item, V2.Item"]);
        decode("ook", "").assert_says(2, &["no type is called `ook`; did you mean Game.Book?"]);
    }
    assert_eq!(
        folder.pipe("decode a.cs Page<int> --hex --compact", "01 05000000").ok(),
        r#"{"Last":5}"#
    );
    folder
        .run("decode game.json Page<int>")
        .assert_says(2, &["the schema has no `Page<int>`, only Game.Page<i32?>"]);
    folder.run("decode a.cs Page").assert_says(2, &["`Page` takes 1 type argument"]);
}

#[test]
fn brackets_and_directives_in_literals_and_comments_mean_nothing() {
    let folder = Folder::of_csharp(
        r###"[MemoryPackable] class A {
            string a = $"{(true ? "}" : $"{'}'}")}{{{1:0'}", b = @"\"" }
#if NEVER
", c = $$"""{ {{"}"}} "" }""", d = $@"{"{"}\";
            char e = '"', f = '\'';
            /* " */ public byte First; // '
            public static bool operator ==(A x, A y) { return true; }
            [MemoryPackable] public class Inner { public long Own; }
            public (int, int) Pair { get; set; } = (1, 2);
            void Later<T>() where T : class { syntax of !! a later C# ?; }
            public delegate (int, int) Maker<T>(T seed);
            public short Last;
        }"###,
    );
    assert_eq!(folder.outline("A", ""), "First: u8, Pair: tuple<i32, i32>, Last: i16");
}
