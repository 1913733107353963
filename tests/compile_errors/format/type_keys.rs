use spanpack::Pack;

#[derive(Pack)]
#[pack(tolerant)]
struct UnknownKey;

#[derive(Pack)]
#[pack(unmanaged, circular)]
struct TwoForms;

#[derive(Pack)]
#[pack(union)]
struct UnionOnStruct;

#[derive(Pack)]
#[pack(version_tolerant)]
enum FormOnEnum {
    A,
}

#[derive(Pack)]
#[pack(transparent)]
struct TwoFields(u8, u8);

#[derive(Pack)]
#[pack(packing = 1, size = 8)]
struct LayoutOnObject(u8);

#[derive(Pack)]
#[pack(unmanaged, packing = 3)]
struct OddPacking(u8);

#[derive(Pack)]
#[pack(pod, after_unpack = check)]
struct HookOnPod(u8);

#[derive(Pack)]
#[pack(circular)]
struct Borrows<'a>(&'a str);

#[derive(Pack)]
#[pack(bound = T)]
struct BareBound<T>(T);

#[derive(Pack)]
#[pack(unmanaged, version_tolerant, default)]
struct TolerantMemory(u8);

#[derive(Pack)]
#[pack(version_tolerant, default)]
enum TolerantUnion {
    #[pack(transparent)]
    Two(u8, u8),
    Text(#[pack(default = "no name")] String),
}

#[derive(Pack)]
union Overlapping {
    byte: u8,
}

fn main() {}
