//! The command's own declarations of the structs and enums of .NET, Unity and MemoryPack, as C#.

use std::fmt::Write;

/// C# declarations of the built-in types, with only their fields. Unity's types are declared as in
/// MemoryPack's shims for servers.
const DECLARATIONS: &str = "
namespace MemoryPack {
    enum GenerateType { Object, VersionTolerant, CircularReference, Collection, NoGenerate }
    enum SerializeLayout { Sequential, Explicit }
}
namespace System.Runtime.InteropServices {
    enum LayoutKind { Sequential = 0, Explicit = 2, Auto = 3 }
}
namespace System {
    enum DayOfWeek { Sunday, Monday, Tuesday, Wednesday, Thursday, Friday, Saturday }
    enum DateTimeKind { Unspecified, Utc, Local }
}
namespace System.Numerics {
    struct Vector2 { float X, Y; }
    struct Vector3 { float X, Y, Z; }
    struct Vector4 { float X, Y, Z, W; }
    struct Quaternion { float X, Y, Z, W; }
    struct Plane { Vector3 Normal; float D; }
    struct Matrix3x2 { float M11, M12, M21, M22, M31, M32; }
    struct Matrix4x4 { float M11, M12, M13, M14, M21, M22, M23, M24, M31, M32, M33, M34, M41, M42, M43, M44; }
    struct Complex { double Real, Imaginary; }
}
namespace UnityEngine {
    struct Vector2 { float x, y; }
    struct Vector3 { float x, y, z; }
    struct Vector4 { float x, y, z, w; }
    struct Quaternion { float x, y, z, w; }
    struct Color { float r, g, b, a; }
    struct Color32 { byte r, g, b, a; }
    struct Bounds { Vector3 center, extents; }
    struct Rect { float x, y, width, height; }
    struct Matrix4x4 { float m00, m10, m20, m30, m01, m11, m21, m31, m02, m12, m22, m32, m03, m13, m23, m33; }
    struct GradientColorKey { Color color; float time; }
    struct GradientAlphaKey { float alpha, time; }
    struct Vector2Int { int x, y; }
    struct Vector3Int { int x, y, z; }
    struct RangeInt { int start, length; }
    struct RectInt { int x, y, width, height; }
    struct BoundsInt { Vector3Int position, size; }
    struct LayerMask { int value; }
    enum WrapMode { Default = 0, Once = 1, Clamp = 1, Loop = 2, PingPong = 4, ClampForever = 8 }
    enum GradientMode { Blend, Fixed }
    [MemoryPackable] class Gradient { public GradientColorKey[] colorKeys; public GradientAlphaKey[] alphaKeys; public GradientMode mode; }
    [MemoryPackable] class RectOffset { public int left, right, top, bottom; }
}
namespace Unity.Mathematics {
    struct half { System.Half value; }
    struct quaternion { float4 value; }
    struct RigidTransform { quaternion rot; float3 pos; }
";

/// Unity overlays an `int` on the four bytes of this struct, so it has the alignment of an `int`.
pub(super) const ALIGNED_AS_INT: &str = "UnityEngine.Color32";

pub(super) fn source() -> String {
    let mut source = DECLARATIONS.to_owned();
    for element in ["float", "double", "int", "uint", "bool", "half"] {
        for rows in 2..=4 {
            let fields = ["x", "y", "z", "w"][..rows].join(", ");
            _ = writeln!(source, "struct {element}{rows} {{ {element} {fields}; }}");
            for columns in (2..=4).filter(|_| element != "half") {
                let fields = ["c0", "c1", "c2", "c3"][..columns].join(", ");
                _ = writeln!(
                    source,
                    "struct {element}{rows}x{columns} {{ {element}{rows} {fields}; }}"
                );
            }
        }
    }
    source + "}"
}
