//! The library's own types and formatters.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::*;
use std::net::*;
use std::num::{NonZero, Wrapping};
use std::ops::*;
use std::rc::Rc;
use std::sync::atomic::AtomicU16;
use std::sync::{Arc, Mutex, RwLock};
use std::time::{Duration, SystemTime};

use spanpack::__private::With;
use spanpack::bytes::{BufMut, Bytes};
use spanpack::dotnet::{self, unity};
use spanpack::schema::Description;
use spanpack::with::*;
use spanpack::{Describe, Pack, Schema, Shape, Writer};

use crate::{model_of, spelling};

macro_rules! assert_spellings {
    ($($($type:ty),+ => $expected:literal;)*) => {$($(
        assert_eq!(spelling::<$type>(), $expected, stringify!($type));
    )+)*};
}

#[test]
fn standard_types() {
    assert_spellings! {
        u64, usize, NonZero<u64>, Wrapping<u64>, Box<u64>, &u64, Cell<u64> => "u64";
        AtomicU16, Mutex<u16>, RwLock<u16>, RefCell<u16>, Arc<u16>, std::cmp::Reverse<u16> => "u16";
        char => "rune";
        i128 => "i128";
        str, String, Cow<str>, Rc<str>, std::path::PathBuf => "string";
        [u8], Vec<u8>, Bytes, VecDeque<u8>, LinkedList<u8>, BinaryHeap<u8>, spanpack::packet::UdpSpan => "list<u8>";
        HashSet<bool>, BTreeSet<bool> => "set<bool>";
        HashMap<String, Option<f32>>, BTreeMap<&str, Option<f32>> => "map<string, f32?>";
        Option<Option<String>> => "string??";
        [u8; 4], Ipv4Addr => "array<u8, 4>";
        RangeFrom<i8>, RangeTo<i8>, RangeToInclusive<i8> => "array<i8, 1>";
        Range<i8>, RangeInclusive<i8> => "pair<i8, i8>";
        (u8, i64) => "tuple<u8, i64>";
        (u8, u8, u8, u8, u8, u8, u8, i16, String) => "tuple<u8, u8, u8, u8, u8, u8, u8, tuple<i16, string>>";
        (), RangeFull, std::marker::PhantomData<std::fs::File> => "std.Unit";
        Duration => "std.Duration";
        SystemTime => "std.SystemTime";
        SocketAddrV6 => "std.SocketAddrV6";
        SocketAddr => "std.SocketAddr";
        IpAddr => "std.IpAddr";
        Result<u8, String> => "std.Result<u8, string>";
        Bound<u8> => "std.Bound<u8>";
    }
}

#[test]
fn dotnet_types() {
    assert_spellings! {
        dotnet::Guid => "guid";
        dotnet::UnityDateTimeOffset => "unity_date_time_offset";
        dotnet::Version => "version";
        dotnet::SafeNullable<u16> => "safe_nullable<u16>";
        dotnet::MultiArray<u8, 3> => "grid<u8, 3>";
        dotnet::Grouping<u8, bool>, dotnet::Tuple<(u8, Vec<bool>)> => "tuple_class<u8, list<bool>>";
        dotnet::Lookup<u8, bool> => "list<tuple_class<u8, list<bool>>?>";
        dotnet::Plane => "System.Numerics.Plane";
        dotnet::Complex => "System.Numerics.Complex";
        unity::Color32 => "UnityEngine.Color32";
        unity::BoundsInt => "UnityEngine.BoundsInt";
        unity::GradientColorKey => "UnityEngine.GradientColorKey";
        unity::WrapMode => "UnityEngine.WrapMode";
    }
}

#[test]
fn formatters() {
    assert_spellings! {
        With<Vec<Option<Utf16>>, Vec<Option<String>>> => "list<utf16_string?>";
        With<BTreeMap<LossyText, NullAsDefault>, BTreeMap<String, Vec<u8>>> => "map<lossy_string, list<u8>?>";
        With<HashSet<Interned>, HashSet<Arc<str>>> => "set<string>";
        With<[Box<BitPacked>; 2], [Box<Vec<bool>>; 2]> => "array<packed_bools, 2>";
        With<Via<dotnet::TimeSpan>, Duration> => "time_span";
        With<Iterated, Range<u8>> => "list<u8>";
    }
    #[cfg(feature = "brotli")]
    assert_spellings! {
        With<BrotliBytes, Vec<u8>>, With<BrotliBytes<9>, &[u8]> => "brotli_bytes";
        With<BrotliBytes, Option<Vec<u8>>> => "brotli_bytes_or_null";
        With<BrotliText, Option<String>> => "brotli_string?";
        With<Brotli, Option<String>> => "brotli<string?>";
    }
}

macro_rules! with_features {
    ($($feature:literal: $($type:ty),+ => $expected:literal;)*) => {$(
        #[cfg(feature = $feature)]
        assert_spellings!($($type),+ => $expected;);
    )*};
}

#[test]
fn types_of_other_crates() {
    with_features! {
        "arrayvec-0_7": arrayvec::ArrayVec<u8, 3> => "list<u8>";
        "arrayvec-0_7": arrayvec::ArrayString<3> => "string";
        "chrono-0_4": chrono::DateTime<chrono::Utc>, chrono::NaiveDateTime => "date_time";
        "chrono-0_4": chrono::DateTime<chrono::FixedOffset> => "date_time_offset";
        "chrono-0_4": (chrono::NaiveDate, chrono::NaiveTime, chrono::TimeDelta) => "tuple<date_only, time_only, time_span>";
        "compact_str-0_9": compact_str_0_9::CompactString => "string";
        "compact_str-0_10": compact_str_0_10::CompactString => "string";
        "glam-0_30": glam_0_30::Vec3, glam_0_30::Vec3A => "System.Numerics.Vector3";
        "glam-0_32": glam_0_32::Mat4 => "System.Numerics.Matrix4x4";
        "glam-0_33": glam_0_33::IVec2 => "UnityEngine.Vector2Int";
        "glam-0_34": glam_0_34::Affine2 => "System.Numerics.Matrix3x2";
        "half-2": half::f16 => "f16";
        "hashbrown-0_16": hashbrown_0_16::HashSet<u8, std::hash::RandomState> => "set<u8>";
        "hashbrown-0_17": hashbrown_0_17::HashMap<u8, u8, std::hash::RandomState> => "map<u8, u8>";
        "indexmap-2": indexmap::IndexMap<u8, u8, std::hash::RandomState> => "map<u8, u8>";
        "num-bigint-0_4": num_bigint_0_4::BigInt => "big_integer";
        "num-bigint-0_5": num_bigint_0_5::BigUint => "big_integer";
        "rust_decimal-1": rust_decimal::Decimal => "decimal";
        "smallvec-1": smallvec::SmallVec<[i8; 2]> => "list<i8>";
        "uuid-1": uuid::Uuid => "guid";
    }
}

/// A hand-written formatter of this shape, which says that it writes the bytes of `$twin`.
macro_rules! hand_written {
    ($name:ident, $shape:expr, $twin:ty) => {
        struct $name;

        impl Pack for $name {
            const SHAPE: Shape = $shape;

            fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> spanpack::Result<()> {
                writer.write(&<$twin>::default())
            }
        }

        impl Describe for $name {
            fn describe(schema: &mut Schema) -> Description {
                schema.bytes_of::<$twin>()
            }
        }
    };
}

#[test]
fn a_hand_written_formatter_keeps_its_own_shape() {
    hand_written!(Alike, <u32 as Pack>::SHAPE, u32);
    hand_written!(Unshaped, Shape::VALUE, u32);
    hand_written!(Unaligned, Shape::unmanaged(4, 1), u32);
    hand_written!(Contradicted, Shape::COLLECTION, u32);
    assert_spellings! {
        Option<Alike> => "u32?";
        Option<Unshaped> => "managed<u32>?";
        Option<Unaligned> => "spanpack.Aligned1<u32>?";
    }
    let error = Schema::new().with::<Vec<Contradicted>>().to_json().unwrap_err().to_string();
    assert!(error.starts_with("`Contradicted` says that it writes the bytes of `u32`"), "{error}");
}

#[test]
fn flags_have_their_names_if_the_type_tells_them() {
    bitflags::bitflags! {
        struct Access: i8 {
            const READ = 1;
            const ROOT = -128;
        }
    }
    spanpack::impl_flags!(Access: i8);

    struct Bare(u16);

    impl Bare {
        fn from_bits_retain(bits: u16) -> Self {
            Self(bits)
        }

        fn bits(&self) -> u16 {
            self.0
        }
    }
    spanpack::impl_flags!(Bare: u16);

    let named = model_of::<Access>().to_json();
    assert!(
        named.contains(r#""flags": true"#)
            && named.contains(r#"{ "name": "ROOT", "value": -128 }"#),
        "{named}"
    );
    assert!(model_of::<Bare>().to_json().contains(r#""values": []"#));
}
