//! The types of .NET and of Unity.

use alloc::vec;
use alloc::vec::Vec;

use crate::dotnet::as_object::PackAsObject;
use crate::dotnet::*;
use crate::schema::builder::Identity;
use crate::schema::derived::{self, DescribeAsObject};
use crate::schema::model::Type;
use crate::schema::{Describe, Schema};

scalars! {
    Guid => Guid, Decimal => Decimal, Version => Version, BitArray => BitArray,
    DateTime => DateTime, DateTimeOffset => DateTimeOffset, UnityDateTimeOffset => UnityDateTimeOffset,
    TimeSpan => TimeSpan, DateOnly => DateOnly, TimeOnly => TimeOnly,
}

sequential_structs! {
    Vector2 => "System.Numerics.Vector2" { x: f32, y: f32 }
    Vector3 => "System.Numerics.Vector3" { x: f32, y: f32, z: f32 }
    Vector4 => "System.Numerics.Vector4" { x: f32, y: f32, z: f32, w: f32 }
    Quaternion => "System.Numerics.Quaternion" { x: f32, y: f32, z: f32, w: f32 }
    Plane => "System.Numerics.Plane" { normal: Vector3, d: f32 }
    Matrix3x2 => "System.Numerics.Matrix3x2" { rows: [[f32; 2]; 3] }
    Matrix4x4 => "System.Numerics.Matrix4x4" { rows: [[f32; 4]; 4] }
    Complex => "System.Numerics.Complex" { real: f64, imaginary: f64 }
    unity::Color => "UnityEngine.Color" { r: f32, g: f32, b: f32, a: f32 }
    unity::Color32 => "UnityEngine.Color32" { r: u8, g: u8, b: u8, a: u8 }
    unity::Bounds => "UnityEngine.Bounds" { center: Vector3, extents: Vector3 }
    unity::Rect => "UnityEngine.Rect" { x: f32, y: f32, width: f32, height: f32 }
    unity::Matrix4x4 => "UnityEngine.Matrix4x4" { columns: [[f32; 4]; 4] }
    unity::GradientColorKey => "UnityEngine.GradientColorKey" { color: unity::Color, time: f32 }
    unity::GradientAlphaKey => "UnityEngine.GradientAlphaKey" { alpha: f32, time: f32 }
    unity::Keyframe => "UnityEngine.Keyframe" { time: f32, value: f32, in_tangent: f32, out_tangent: f32 }
    unity::Vector2Int => "UnityEngine.Vector2Int" { x: i32, y: i32 }
    unity::Vector3Int => "UnityEngine.Vector3Int" { x: i32, y: i32, z: i32 }
    unity::RangeInt => "UnityEngine.RangeInt" { start: i32, length: i32 }
    unity::RectInt => "UnityEngine.RectInt" { x: i32, y: i32, width: i32, height: i32 }
    unity::BoundsInt => "UnityEngine.BoundsInt" { position: unity::Vector3Int, size: unity::Vector3Int }
    unity::LayerMask => "UnityEngine.LayerMask" { value: i32 }
}

/// One of Unity's enums, which are `int`s that may hold any value.
fn open_enum(schema: &mut Schema, name: &str, values: &[(&str, i32)]) -> Type {
    let values: Vec<_> =
        values.iter().map(|&(name, value)| (name, value.into(), &[][..])).collect();
    let identity = Identity::built_in(name, &[]);
    schema.define(&identity, |schema| derived::enumeration::<i32>(schema, true, &[], &values))
}

describe! {
    [] unity::WrapMode => |schema| open_enum(schema, "UnityEngine.WrapMode", Self::NAMED);
    [] unity::GradientMode => |schema| open_enum(schema, "UnityEngine.GradientMode", Self::NAMED);
    [K: Describe, V: Describe] KeyValuePair<K, V> => |schema| {
        Type::Pair([schema.bytes_of::<K>().ty, schema.bytes_of::<V>().ty].into())
    };
    [T: Describe] SafeNullable<T> => |schema| Type::SafeNullable(schema.bytes_of::<T>().ty.into());
    [T: Describe, const RANK: usize] MultiArray<T, RANK> => |schema| {
        Type::Grid(schema.bytes_of::<T>().ty.into(), RANK)
    };
    [T: DescribeAsObject + PackAsObject] AsObject<T> => |schema| T::describe(schema).ty;
}

same_bytes! {
    [K: Describe, V: Describe] Grouping<K, V> => Tuple<(K, Vec<V>)>;
    [K: Describe, V: Describe] Lookup<K, V> => [Option<Grouping<K, V>>];
}

/// Describes the `Tuple` of these items, and each shorter one.
macro_rules! tuple_classes {
    () => {};
    ($first:ident $($item:ident)*) => {
        describe! {
            [$first: Describe, $($item: Describe),*] Tuple<($first, $($item),*)> => |schema| {
                Type::TupleClass(vec![schema.bytes_of::<$first>().ty, $(schema.bytes_of::<$item>().ty),*])
            };
        }
        tuple_classes!($($item)*);
    };
}

tuple_classes!(A B C D E F G H);
