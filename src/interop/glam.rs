//! glam's types, as those of `System.Numerics` and Unity.
//!
//! glam may align a type to 16 bytes where C# aligns the matching type to 4. Alignment only affects
//! the offset within a struct or an `Option`, which is taken from the type's `Shape`. The bytes of
//! a slice are the same either way.

use crate::dotnet::pod::pack_as_memory;
use crate::dotnet::{Matrix3x2, Matrix4x4, Quaternion, Vector2, Vector3, Vector4, unity};
use crate::format::via::pack_via;

macro_rules! conversions {
    ($glam:ty, $twin:ty, $to:expr, $from:expr) => {
        impl From<$glam> for $twin {
            #[inline]
            fn from(value: $glam) -> Self {
                bytemuck::cast($to(value))
            }
        }

        impl From<$twin> for $glam {
            #[inline]
            fn from(value: $twin) -> Self {
                $from(bytemuck::cast(value))
            }
        }
    };
}

macro_rules! same_memory {
    ($($glam:ty: $($twin:ty),+;)*) => {$(
        pack_as_memory!($glam, align: 4);
        $(conversions!($glam, $twin, core::convert::identity, core::convert::identity);)+
    )*};
}

macro_rules! release {
    ($glam:ident) => {
        same_memory! {
            $glam::Vec2: Vector2;
            $glam::Vec3: Vector3;
            $glam::Vec4: Vector4;
            $glam::Quat: Quaternion;
            $glam::IVec2: unity::Vector2Int;
            $glam::IVec3: unity::Vector3Int;
            // `System.Numerics` stores rows and multiplies row vectors, so the same transform has
            // the same memory in all three.
            $glam::Mat4: Matrix4x4, unity::Matrix4x4;
        }

        conversions!($glam::Vec3A, Vector3, |vector: $glam::Vec3A| vector.to_array(), $glam::Vec3A::from_array);
        pack_via!($glam::Vec3A as Vector3, to: |vector| Ok((*vector).into()), from: |vector| Ok(vector.into()));

        conversions!($glam::Affine2, Matrix3x2, |matrix: $glam::Affine2| matrix.to_cols_array(), |columns| {
            $glam::Affine2::from_cols_array(&columns)
        });
        pack_via!($glam::Affine2 as Matrix3x2, to: |matrix| Ok((*matrix).into()), from: |matrix| Ok(matrix.into()));
    };
}

#[cfg(feature = "glam-0_30")]
release!(glam_0_30);
#[cfg(feature = "glam-0_32")]
release!(glam_0_32);
#[cfg(feature = "glam-0_33")]
release!(glam_0_33);
#[cfg(feature = "glam-0_34")]
release!(glam_0_34);
