//! The structs of .NET and Unity that a language has already, and so need not be declared.

use crate::model::Scalar::{F32, F64, I32, U8};
use crate::model::{Definition, Model, Scalar, Type};

/// A known struct that consists of a fixed count of numbers of one type.
pub(super) struct EngineType {
    name: &'static str,
    numbers: (usize, Scalar),
    /// The name of the matching type in `spanpack::dotnet`, or empty if there is none.
    pub(super) dotnet: &'static str,
    /// The name of the matching type in `glam`, or empty if there is none.
    pub(super) glam: &'static str,
}

macro_rules! engine_types {
    ($($name:literal $count:literal $number:ident $dotnet:literal $glam:literal;)*) => {
        &[$(EngineType { name: $name, numbers: ($count, $number), dotnet: $dotnet, glam: $glam }),*]
    };
}

const ENGINE_TYPES: &[EngineType] = engine_types! {
    "System.Numerics.Vector2" 2 F32 "Vector2" "Vec2";
    "System.Numerics.Vector3" 3 F32 "Vector3" "Vec3";
    "System.Numerics.Vector4" 4 F32 "Vector4" "Vec4";
    "System.Numerics.Quaternion" 4 F32 "Quaternion" "Quat";
    "System.Numerics.Plane" 4 F32 "Plane" "";
    "System.Numerics.Matrix3x2" 6 F32 "Matrix3x2" "Affine2";
    "System.Numerics.Matrix4x4" 16 F32 "Matrix4x4" "Mat4";
    "System.Numerics.Complex" 2 F64 "Complex" "";
    "UnityEngine.Vector2" 2 F32 "Vector2" "Vec2";
    "UnityEngine.Vector3" 3 F32 "Vector3" "Vec3";
    "UnityEngine.Vector4" 4 F32 "Vector4" "Vec4";
    "UnityEngine.Quaternion" 4 F32 "Quaternion" "Quat";
    "UnityEngine.Matrix4x4" 16 F32 "unity::Matrix4x4" "Mat4";
    "UnityEngine.Color" 4 F32 "unity::Color" "";
    "UnityEngine.Color32" 4 U8 "unity::Color32" "";
    "UnityEngine.Bounds" 6 F32 "unity::Bounds" "";
    "UnityEngine.Rect" 4 F32 "unity::Rect" "";
    "UnityEngine.GradientColorKey" 5 F32 "unity::GradientColorKey" "";
    "UnityEngine.GradientAlphaKey" 2 F32 "unity::GradientAlphaKey" "";
    "UnityEngine.Vector2Int" 2 I32 "unity::Vector2Int" "IVec2";
    "UnityEngine.Vector3Int" 3 I32 "unity::Vector3Int" "IVec3";
    "UnityEngine.RangeInt" 2 I32 "unity::RangeInt" "";
    "UnityEngine.RectInt" 4 I32 "unity::RectInt" "";
    "UnityEngine.BoundsInt" 6 I32 "unity::BoundsInt" "";
    "UnityEngine.LayerMask" 1 I32 "unity::LayerMask" "";
    "Unity.Mathematics.float2" 2 F32 "" "Vec2";
    "Unity.Mathematics.float3" 3 F32 "" "Vec3";
    "Unity.Mathematics.float4" 4 F32 "" "Vec4";
    "Unity.Mathematics.quaternion" 4 F32 "" "Quat";
    "Unity.Mathematics.float4x4" 16 F32 "" "Mat4";
    "Unity.Mathematics.int2" 2 I32 "" "IVec2";
    "Unity.Mathematics.int3" 3 I32 "" "IVec3";
};

/// Returns the engine type that a definition matches. The layout is checked as well as the name,
/// because a server may declare its own `UnityEngine.Vector3`.
pub(super) fn find(model: &Model, name: &str) -> Option<&'static EngineType> {
    let known = ENGINE_TYPES.iter().find(|known| known.name == name)?;
    let (count, number) = known.numbers;
    let Definition::Unmanaged(own) = model.types.get(name)? else { return None };
    let size = crate::wire::unmanaged_size(number.shape())?;
    let is_same = (own.size, own.align) == (count * size, size.max(4))
        && count_of(model, &Type::Named(name.into()), number) == Some(count);
    is_same.then_some(known)
}

/// How many of these numbers a type is made of, if it has nothing else.
fn count_of(model: &Model, ty: &Type, number: Scalar) -> Option<usize> {
    match ty {
        Type::Scalar(scalar) => (*scalar == number).then_some(1),
        Type::Array(element, len) => count_of(model, element, number)?.checked_mul(*len),
        Type::Named(name) => match &model.types[name] {
            Definition::Unmanaged(own) => {
                own.fields.iter().map(|field| count_of(model, &field.ty, number)).sum()
            }
            _ => None,
        },
        _ => None,
    }
}
