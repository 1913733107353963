//! The types of other crates, each behind its feature.

#[cfg(feature = "arrayvec-0_7")]
same_bytes! {
    [T: crate::Describe, const CAPACITY: usize] arrayvec::ArrayVec<T, CAPACITY> => [T];
    [const CAPACITY: usize] arrayvec::ArrayString<CAPACITY> => str;
}

#[cfg(feature = "chrono-0_4")]
scalars! {
    chrono::DateTime<chrono::Utc> => DateTime,
    chrono::DateTime<chrono::FixedOffset> => DateTimeOffset,
    chrono::NaiveDateTime => DateTime,
    chrono::NaiveDate => DateOnly,
    chrono::NaiveTime => TimeOnly,
    chrono::TimeDelta => TimeSpan,
}

#[cfg(feature = "compact_str-0_9")]
scalars!(compact_str_0_9::CompactString => String,);
#[cfg(feature = "compact_str-0_10")]
scalars!(compact_str_0_10::CompactString => String,);

#[cfg(any(
    feature = "glam-0_30",
    feature = "glam-0_32",
    feature = "glam-0_33",
    feature = "glam-0_34"
))]
macro_rules! glam {
    ($glam:ident) => {
        same_bytes! {
            [] $glam::Vec2 => crate::dotnet::Vector2;
            [] $glam::Vec3 => crate::dotnet::Vector3;
            [] $glam::Vec3A => crate::dotnet::Vector3;
            [] $glam::Vec4 => crate::dotnet::Vector4;
            [] $glam::Quat => crate::dotnet::Quaternion;
            [] $glam::Affine2 => crate::dotnet::Matrix3x2;
            [] $glam::Mat4 => crate::dotnet::Matrix4x4;
            [] $glam::IVec2 => crate::dotnet::unity::Vector2Int;
            [] $glam::IVec3 => crate::dotnet::unity::Vector3Int;
        }
    };
}

#[cfg(feature = "glam-0_30")]
glam!(glam_0_30);
#[cfg(feature = "glam-0_32")]
glam!(glam_0_32);
#[cfg(feature = "glam-0_33")]
glam!(glam_0_33);
#[cfg(feature = "glam-0_34")]
glam!(glam_0_34);

#[cfg(feature = "half-2")]
scalars!(half::f16 => F16,);

#[cfg(feature = "hashbrown-0_16")]
map_and_set!(hashbrown_0_16::HashMap, hashbrown_0_16::HashSet, [S, AnyHasher]);
#[cfg(feature = "hashbrown-0_17")]
map_and_set!(hashbrown_0_17::HashMap, hashbrown_0_17::HashSet, [S, AnyHasher]);
#[cfg(feature = "indexmap-2")]
map_and_set!(indexmap::IndexMap, indexmap::IndexSet, [S, AnyHasher]);

#[cfg(feature = "num-bigint-0_4")]
scalars!(num_bigint_0_4::BigInt => BigInteger, num_bigint_0_4::BigUint => BigInteger,);
#[cfg(feature = "num-bigint-0_5")]
scalars!(num_bigint_0_5::BigInt => BigInteger, num_bigint_0_5::BigUint => BigInteger,);

#[cfg(feature = "rust_decimal-1")]
scalars!(rust_decimal::Decimal => Decimal,);

#[cfg(feature = "smallvec-1")]
same_bytes!([A: smallvec::Array<Item: crate::Describe>] smallvec::SmallVec<A> => [A::Item];);

#[cfg(feature = "uuid-1")]
scalars!(uuid::Uuid => Guid,);
