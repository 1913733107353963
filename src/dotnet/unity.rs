//! Unity's value types. Each struct declared here is `Pod`, and aligns to 4 bytes on the wire.
//!
//! ```
//! use spanpack::dotnet::unity::{Color32, Vector2Int};
//!
//! assert_eq!(spanpack::serialize(&Color32::new(255, 128, 0, 255))?, [255, 128, 0, 255]);
//! assert_eq!(spanpack::serialize(&Vector2Int::new(1, 2))?, [1, 0, 0, 0, 2, 0, 0, 0]);
//! # Ok::<(), spanpack::Error>(())
//! ```

use super::pod::{array_conversions, plain_structs, pod_struct};
pub use super::{Quaternion, UnityDateTimeOffset, Vector2, Vector3, Vector4};
use crate::Shape;

plain_structs! {
    /// `Color`.
    Color, align 4 { r: f32, g: f32, b: f32, a: f32 }
    /// `Color32`.
    #[derive(Eq, Hash)]
    Color32, align 4 { r: u8, g: u8, b: u8, a: u8 }
    /// `Bounds`. The extents are half of the size, whereas C#'s constructor takes the full size.
    Bounds, align 4 { center: Vector3, extents: Vector3 }
    /// `Rect`.
    Rect, align 4 { x: f32, y: f32, width: f32, height: f32 }
    /// Unity's `Matrix4x4`. The last column is the translation.
    Matrix4x4, align 4 { columns: [[f32; 4]; 4] }
    /// `GradientColorKey`.
    GradientColorKey, align 4 { color: Color, time: f32 }
    /// `GradientAlphaKey`.
    GradientAlphaKey, align 4 { alpha: f32, time: f32 }
    /// `Keyframe`, as MemoryPack's shims for .NET declare it. The engine's own struct is longer.
    Keyframe, align 4 { time: f32, value: f32, in_tangent: f32, out_tangent: f32 }
    /// `Vector2Int`.
    #[derive(Eq, Hash, PartialOrd, Ord)]
    Vector2Int, align 4 { x: i32, y: i32 }
    /// `Vector3Int`.
    #[derive(Eq, Hash, PartialOrd, Ord)]
    Vector3Int, align 4 { x: i32, y: i32, z: i32 }
    /// `RangeInt`.
    #[derive(Eq, Hash)]
    RangeInt, align 4 { start: i32, length: i32 }
    /// `RectInt`.
    #[derive(Eq, Hash)]
    RectInt, align 4 { x: i32, y: i32, width: i32, height: i32 }
    /// `BoundsInt`.
    #[derive(Eq, Hash)]
    BoundsInt, align 4 { position: Vector3Int, size: Vector3Int }
    /// `LayerMask`: a bit for each layer.
    #[derive(Eq, Hash)]
    LayerMask, align 4 { value: i32 }
}

array_conversions!(Color: [f32; 4], Color32: [u8; 4], Vector2Int: [i32; 2], Vector3Int: [i32; 3]);

/// Declares enums as numbers with constants, since C# allows any value.
macro_rules! open_enums {
    ($($name:ident { $($constant:ident $original:literal = $value:literal),+ })*) => {$(
        pod_struct! {
            shape: Shape::primitive(4);
            #[doc = concat!("The enum `", stringify!($name), "`, with any value.")]
            #[derive(Debug, PartialEq, Eq, Hash)]
            pub struct $name {
                /// The enum's number.
                pub value: i32,
            }
        }

        #[cfg(feature = "schema")]
        impl $name {
            /// The values that have names in C#.
            pub(crate) const NAMED: &[(&str, i32)] = &[$(($original, $value)),+];
        }

        impl $name {$(
            #[doc = concat!("`", stringify!($name), ".", $original, "`.")]
            pub const $constant: Self = Self { value: $value };
        )+}
    )*};
}

open_enums! {
    WrapMode {
        DEFAULT "Default" = 0,
        ONCE "Once" = 1,
        LOOP "Loop" = 2,
        PING_PONG "PingPong" = 4,
        CLAMP_FOREVER "ClampForever" = 8
    }
    GradientMode { BLEND "Blend" = 0, FIXED "Fixed" = 1 }
}
