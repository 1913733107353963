//! Project files, symbols, and files as people save them.

use crate::support::Folder;

const SAVE: &str = "[MemoryPackable] partial class Save {\n public string Name;\n#if SERVER\n public int Secret;\n#endif\n}";

#[test]
fn the_nearest_project_gives_usings_symbols_and_nullability() {
    let folder = Folder::with(&[
        (
            "Directory.Build.props",
            "<Project><PropertyGroup><Nullable>enable</Nullable><DefineConstants>SHARED</DefineConstants></PropertyGroup></Project>",
        ),
        (
            "src/Directory.Build.props",
            r#"<Project><Import Project="$([MSBuild]::GetPathOfFileAbove('Directory.Build.props', '$(MSBuildThisFileDirectory)../'))" />
            <ItemGroup Condition="!$(MSBuildProjectName.EndsWith('Tests')) And '$(Nullable)' == 'enable'"><Using Include="System.Int64" Alias="Id" /></ItemGroup></Project>"#,
        ),
        (
            "src/Game/Game.csproj",
            r#"<Project><PropertyGroup><TargetFramework>net8.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings><DefineConstants>$(DefineConstants);OWN</DefineConstants></PropertyGroup>
            <PropertyGroup Condition="'$(Configuration)' == 'Debug'"><DefineConstants>$(DefineConstants);CHEATS</DefineConstants></PropertyGroup>
            <ItemGroup><Compile Remove="Old\**" /></ItemGroup></Project>"#,
        ),
        (
            "src/Game/Net/Save.cs",
            "[MemoryPackable] class Save { public Id Id; public List<string> Names;\n#if SHARED && OWN && NET7_0_OR_GREATER && !NET9_0_OR_GREATER && !NETSTANDARD2_1\npublic byte Set;\n#endif\n#if CHEATS\npublic byte Cheat;\n#endif\n}",
        ),
        ("src/Game/Old/Save.cs", "class Save {}"),
        ("src/Game/obj/Save.cs", "class Save {}"),
        ("src/Game/.hidden/Save.cs", "class Save {}"),
    ]);
    assert_eq!(
        folder.outline("Save", "--undefine CHEATS"),
        "Id: i64, Names: list<string>, Set: u8"
    );
    assert_eq!(
        folder.outline("Save", "--define CHEATS --undefine OWN"),
        "Id: i64, Names: list<string>, Cheat: u8"
    );
    for source in ["src/Game/Net", "src/Game/Net/Save.cs", "src/Game/Game.csproj"] {
        folder
            .run(&format!("schema {source}"))
            .assert_says(0, &[r#""type": "i64""#, "Save.cs:5: the bytes of Save depend on CHEATS"]);
    }
}

#[test]
fn each_file_has_the_project_that_lists_it_and_the_global_usings_of_that_project() {
    let project = |symbol: &str, file: &str| {
        format!(
            r#"<Project><PropertyGroup><DefineConstants>{symbol}</DefineConstants></PropertyGroup><ItemGroup><Compile Include="{file}" /></ItemGroup></Project>"#
        )
    };
    let folder = Folder::with(&[
        ("Assembly-CSharp.csproj", &project("CLIENT", r"Assets\Other.cs")),
        ("Net.csproj", &project("SERVER", r"Assets\Net\Save.cs")),
        (
            "Assets/Net/Save.cs",
            &format!(
                "global using Id = byte; {SAVE} [MemoryPackable] class Own {{ public Id Id; }}"
            ),
        ),
        (
            "Assets/Other.cs",
            "global using Id = long; [MemoryPackable] class Other { public Id Id; }",
        ),
        ("Library/Cache.cs", "class Other {}"),
    ]);
    assert_eq!(folder.outline("Save", ""), "Name: string?, Secret: i32");
    assert_eq!([folder.outline("Own", ""), folder.outline("Other", "")], ["Id: u8", "Id: i64"]);
}

#[test]
fn a_name_is_not_taken_for_dotnets_where_it_could_be_anothers() {
    let folder = Folder::with(&[
        ("plain/a.cs", "[MemoryPackable] class A { public Version V; }"),
        ("vendor/a.cs", "using Vendor; [MemoryPackable] class A { public Version V; }"),
        ("project/a.cs", "[MemoryPackable] class A { public Version V; }"),
        ("project/a.csproj", "<Project />"),
    ]);
    folder.run("schema plain").assert_says(0, &[r#""type": "version?""#]);
    folder.run("schema vendor").assert_says(2, &["no type `Version` is declared"]);
    folder.run("schema project").assert_says(2, &["no type `Version` is declared"]);
}

#[test]
fn an_unset_symbol_is_a_warning_only_where_it_changes_the_bytes() {
    let folder = Folder::with(&[
        ("save.cs", SAVE),
        (
            "quiet.cs",
            "[MemoryPackable] class Quiet {\n#if EDITOR\n [Tooltip] \n#endif\n public int X;\n#if DEBUG\n void Log() {}\n int counter;\n#endif\n void F() { try {\n#if A\n } catch (E) {\n#else\n } catch {\n#endif\n } } }",
        ),
        ("both.cs", "[MemoryPackable] class Both {\n#if ONE && TWO\n public int X;\n#endif\n}"),
        ("far.cs", "[MemoryPackable] partial class Far { public int X; }"),
        (
            "far.more.cs",
            "#if MORE\npartial class Far { public int Y; }\n[MemoryPackable] class OnlyMore {}\n#endif",
        ),
    ]);
    folder
        .run("schema . --type Save")
        .assert_says(0, &["save.cs:3: the bytes of Save depend on SERVER"]);
    folder.run("schema . --type Both").assert_says(0, &["the bytes of Both depend on ONE, TWO"]);
    folder
        .run("schema . --type Far")
        .assert_says(0, &["far.more.cs:1: the bytes of Far depend on MORE"]);
    folder
        .run("schema . --type OnlyMore")
        .assert_says(2, &["an #if in ./far.more.cs skips it", "--define"]);
    assert_eq!(folder.outline("Quiet", ""), "X: i32");
    assert_eq!(folder.outline("Save", "--undefine SERVER"), "Name: string?");
    assert_eq!(folder.outline("Save", "-D CLIENT;SERVER"), "Name: string?, Secret: i32");
}

#[test]
fn the_order_of_files_is_a_warning_only_where_it_changes_the_bytes() {
    let folder = Folder::with(&[
        (
            "B.cs",
            "[MemoryPackable] partial class Loose { public int B; } [MemoryPackable] partial class Ordered { [MemoryPackOrder(0)] public int B; } [MemoryPackable] partial class Logic { public int B; }",
        ),
        (
            "a.cs",
            "partial class Loose { public int A; } partial class Ordered { [MemoryPackOrder(1)] public int A; } partial class Logic { int cache; public void Run() {} }",
        ),
    ]);
    folder
        .run("schema . --type Loose")
        .assert_says(0, &["a.cs:1: `A` is taken to come before `B` at ./B.cs:1"]);
    assert_eq!(
        [folder.outline("Ordered", ""), folder.outline("Logic", "")],
        ["B: i32, A: i32", "B: i32"]
    );
}

#[test]
fn a_file_is_read_however_it_was_saved() {
    let code =
        "/// 体力\n#if !NEVER // no\n[MemoryPackable]\u{a0}class A { public int 体力; }\n#endif\n";
    let utf16 = |mark: &str, unit: fn(u16) -> [u8; 2]| {
        format!("{mark}{code}").encode_utf16().flat_map(unit).collect::<Vec<u8>>()
    };
    let utf32 = format!("\u{feff}{code}")
        .chars()
        .flat_map(|symbol| u32::from(symbol).to_le_bytes())
        .collect();
    let (marked, crlf, cr) =
        (format!("\u{feff}{code}"), code.replace('\n', "\r\n"), code.replace('\n', "\r"));
    for bytes in [
        marked.into(),
        crlf.into(),
        cr.into(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        utf32,
    ] {
        let folder = Folder::with(&[]);
        folder.write("A.CS", bytes);
        assert_eq!(folder.outline("A", ""), "体力: i32");
    }
}

#[test]
fn a_legacy_code_page_is_guessed_and_can_be_named() {
    // In Shift JIS, the second byte of 表 is that of a backslash.
    let comment = "/// プレイヤーのデータを保存します。これはテストです。\n";
    let folder = Folder::with(&[]);
    let save = |name: &str, code: &str| {
        folder.write(name, encoding_rs::SHIFT_JIS.encode(&format!("{comment}{code}")).0)
    };
    save("a.cs", "[MemoryPackable] class A { const string T = \"表\"; public int X; }");
    save("b.cs", "[MemoryPackable] class B { public int 体力; }");
    folder
        .run("schema . --type A")
        .assert_says(0, &["プレイヤーのデータ", "a.cs as Shift_JIS", "--encoding"]);
    assert_eq!(folder.outline("A", "--encoding shift_jis"), "X: i32");
    assert_eq!(folder.pipe("decode . A --hex --compact", "01 07000000").ok(), r#"{"X":7}"#);
    folder.run("schema . --type B").assert_says(
        0,
        &["b.cs:2: the file is not Unicode, and was read as Shift_JIS", "--encoding"],
    );
    assert_eq!(folder.outline("B", "--encoding shift_jis"), "体力: i32");
}
