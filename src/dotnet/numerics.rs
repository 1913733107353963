//! `System.Numerics`.

use super::pod::{array_conversions, plain_structs};

plain_structs! {
    /// `Vector2`, of `System.Numerics` and of Unity.
    Vector2, align 4 { x: f32, y: f32 }
    /// `Vector3`, of `System.Numerics` and of Unity.
    ///
    /// ```
    /// use spanpack::dotnet::Vector3;
    ///
    /// let path = vec![Vector3::new(1.0, 2.0, 3.0), [4.0, 5.0, 6.0].into()];
    /// assert_eq!(spanpack::serialize(&path)?.len(), 4 + 2 * 12);
    /// # Ok::<(), spanpack::Error>(())
    /// ```
    Vector3, align 4 { x: f32, y: f32, z: f32 }
    /// `Vector4`, of `System.Numerics` and of Unity.
    Vector4, align 4 { x: f32, y: f32, z: f32, w: f32 }
    /// `Quaternion`, of `System.Numerics` and of Unity. As in C#, the default is all zeros.
    Quaternion, align 4 { x: f32, y: f32, z: f32, w: f32 }
    /// `System.Numerics.Plane`.
    Plane, align 4 { normal: Vector3, d: f32 }
    /// `System.Numerics.Matrix3x2`. The last row is the translation.
    Matrix3x2, align 4 { rows: [[f32; 2]; 3] }
    /// `System.Numerics.Matrix4x4`. The last row is the translation.
    Matrix4x4, align 4 { rows: [[f32; 4]; 4] }
    /// `System.Numerics.Complex`.
    Complex, align 8 { real: f64, imaginary: f64 }
}

array_conversions!(Vector2: [f32; 2], Vector3: [f32; 3], Vector4: [f32; 4], Quaternion: [f32; 4]);
