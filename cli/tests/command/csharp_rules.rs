//! MemoryPack's rules for forms that `csharp/` has no case of.

use spanpack_cli::model::{Definition, Missing};

use crate::support::Folder;

#[test]
fn arrays_nest_in_the_order_of_their_ranks() {
    let folder = Folder::of_csharp(
        "\n#nullable enable\n[MemoryPackable] class A { public int[,][] X; public int[]?[,] Y; public Memory<byte>? Z; public System.Collections.Immutable.ImmutableArray<int> W; }",
    );
    assert_eq!(
        folder.outline("A", ""),
        "X: grid<list<i32>, 2>, Y: grid<list<i32>?, 2>, Z: managed<list<u8>>?, W: list<i32>?"
    );
}

#[test]
fn a_struct_has_the_fields_that_the_compiler_makes() {
    let folder = Folder::of_csharp(
        "interface IId { int Id { get; } }
        struct Stored : IId { int IId.Id { get; } public byte Lazy { get => field; set => field = value; } public long Computed { get => this.field2; } short field2; }
        struct Copied(byte seed) { public byte Seed = seed; }
        [MemoryPackable] struct WithEvent { public event Action Changed; public byte A; int hidden; }
        [MemoryPackable] struct WithUnknown { public byte A; [MemoryPackIgnore] public FromDll Cache; string name; }
        [StructLayout(LayoutKind.Explicit)] record struct Either([field: FieldOffset(0)] int Whole, [field: FieldOffset(0)] float Real);",
    );
    assert_eq!(folder.outline("Stored", ""), "IId.Id@0: i32, Lazy@4: u8, field2@6: i16, size 8");
    assert_eq!(folder.outline("Copied", ""), "Seed@0: u8, size 1");
    assert_eq!(folder.outline("WithEvent", ""), "A: u8");
    assert_eq!(folder.outline("WithUnknown", ""), "A: u8");
    assert_eq!(folder.outline("Either", ""), "Whole@0: i32, Real@0: f32, size 4");
}

#[test]
fn a_generic_struct_that_can_never_hold_a_reference_is_always_its_memory() {
    let folder = Folder::of_csharp(
        "[MemoryPackable] struct Loose<T> { public T Value; } [MemoryPackable] struct Strict<T> where T : unmanaged { public T Value; }
        struct Handle<T> { public int Index; }
        [MemoryPackable] class A<T> { public Queue<Loose<int>> L; public Queue<Strict<int>> S; public Loose<T> Open; public Loose<int> Closed; public Handle<FromDll> H; }",
    );
    assert_eq!(
        folder.outline("A<int>", ""),
        "L: list<Loose.AsObject<i32>>?, S: list<Strict<i32>>?, Open: Loose.AsObject<i32>, Closed: Loose<i32>, H: Handle<FromDll>"
    );
}

#[test]
fn the_vectors_of_unity_are_known() {
    let folder = Folder::with(&[(
        "a.cs",
        "using UnityEngine; using Unity.Mathematics; struct A { byte a; Color32 b; Vector3 c; Bounds d; quaternion e; half2 f; bool3 g; double2x3 h; }",
    )]);
    let expected = "a@0: u8, b@4: UnityEngine.Color32, c@8: UnityEngine.Vector3, d@20: UnityEngine.Bounds, e@44: Unity.Mathematics.quaternion, \
                    f@60: Unity.Mathematics.half2, g@64: Unity.Mathematics.bool3, h@72: Unity.Mathematics.double2x3, size 120";
    assert_eq!(folder.outline("A", ""), expected);
}

#[test]
fn unity_has_its_own_tuples_and_offsets() {
    let folder = Folder::with(&[(
        "Assets/a.cs",
        "[MemoryPackable] class A { public (byte, int) Pair; public System.DateTimeOffset When; }",
    )]);
    folder.run("schema .").assert_says(
        0,
        &["Assets/a.cs:1: Unity lays out a tuple differently", "a DateTimeOffset", "--unity"],
    );
    let json = folder.pipe(
        "decode . A --unity --hex --compact",
        "02 01000000 02000000 0000000000000000 0000000000000000",
    );
    assert_eq!(json.ok(), r#"{"Pair":{"Item1":1,"Item2":2},"When":"0001-01-01T00:00:00+00:00"}"#);
    assert!(folder.outline("A", "--unity").ends_with("When: unity_date_time_offset"));
}

#[test]
fn member_formatters_and_the_rest_of_the_library() {
    let folder = Folder::of_csharp(
        "[MemoryPackable] class A { [BrotliFormatter] public byte[] A1; [BrotliStringFormatter] public string A2; [BrotliFormatter<List<int>>] public List<int> A3;
            public System.Text.StringBuilder B; public Lazy<int> C; public System.Linq.ILookup<string, int> D; public PriorityQueue<byte, int> E; public SafeNullable<short> F;
            public (int, int, int, int, int, int, int, string) G; int[] all; public ref int H => ref all[0]; }",
    );
    let expected = "A1: brotli_bytes_or_null, A2: brotli_string?, A3: brotli<list<i32>?>, B: utf16_string?, C: tuple_class<i32>?, \
                    D: list<tuple_class<string, list<i32>>?>?, E: list<tuple<u8, i32>>?, F: safe_nullable<i16>, \
                    G: tuple<i32, i32, i32, i32, i32, i32, i32, tuple<string?>>, H: i32";
    assert_eq!(folder.outline("A", ""), expected);
}

#[test]
fn a_default_is_a_literal_only_where_the_source_tells_it() {
    let folder = Folder::of_csharp(
        "\n#nullable enable\n[Flags] enum Access : byte { Read = 1, Write = 2 }
        [MemoryPackable(GenerateType.CircularReference, SerializeLayout.Sequential)] class A {
            const float Half = 1 / 2f;
            public float B = 0.1f, C = Half; public decimal D = 1.50m; public char E = 'x'; public Access F = Access.Read | Access.Write; public int? G = 0;
            public string H = nameof(A) + \"\\u00e9\", I, J = null!; public int[] K = { 1, -2 }; public Dictionary<int, int> L = new(16);
            public Guid M = Guid.NewGuid(); public int N = 1; A() { N = 2; } }",
    );
    let expected = r#"{"$id":0,"B":0.1,"C":0.5,"D":"1.50","E":"x","F":"Read | Write","G":0,"H":"Aé","I":null,"J":null,"K":[1,-2],"L":[],"$absent":["B","C","D","E","F","G","H","I","J","K","L","M","N"]}"#;
    assert_eq!(folder.pipe("decode . A --hex --compact", "00 00").ok(), expected);
    assert_eq!(folder.pipe("encode . A --hex", expected).ok(), "0000");
    let members = folder.model("").types["A"].members().to_vec();
    assert!(members[11..].iter().all(|member| member.missing == Missing::Computed));
}

#[test]
fn doc_comments_become_plain_text() {
    let folder = Folder::of_csharp(
        "\n/// <summary>\n/// A <see cref=\"Move\"/> &amp; <c>more</c>.\n/// </summary>\n/// <param name=\"X\">Across.</param>
        [MemoryPackable] record Move(int X) { /** <summary>a < b</summary> */ public int Y; // Not a doc.\n public int Z; }",
    );
    let Definition::Class(class) = &folder.model("").types["Move"] else { panic!() };
    assert_eq!(class.doc, "A `Move` & `more`.");
    assert_eq!(
        class.members.iter().map(|member| &*member.doc).collect::<Vec<_>>(),
        ["Across.", "a < b", ""]
    );
}

#[test]
fn cases_of_one_name_get_more_of_it() {
    let folder = Folder::of_csharp(
        "namespace A { [MemoryPackable] class Hit {} } namespace B { [MemoryPackable] class Hit {} } [MemoryPackable] class Box<T> {}
        [MemoryPackable, MemoryPackUnion(0, typeof(A.Hit)), MemoryPackUnion(1, typeof(B.Hit)), MemoryPackUnion(2, typeof(Box<int>)), MemoryPackUnion(type: typeof(Box<bool>), tag: 3)] interface IAny {}",
    );
    assert_eq!(
        folder.outline("IAny", ""),
        "A.Hit@0: A.Hit, B.Hit@1: B.Hit, Box<i32>@2: Box<i32>, Box<bool>@3: Box<bool>"
    );
}

#[test]
fn maybe_null_makes_a_reference_nullable() {
    let folder = Folder::of_csharp(
        "\n#nullable enable\n[MemoryPackable] class Save { [MaybeNull] public string Name; [MaybeNull] public int Level; }",
    );
    assert_eq!(folder.outline("Save", ""), "Name: string?, Level: i32");
}
