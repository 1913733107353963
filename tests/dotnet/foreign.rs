//! Other crates' types, against the bytes that C# wrote.

#![allow(unused_imports, reason = "each is needed under some feature")]

use std::collections::BTreeMap;

use spanpack::ErrorKind::*;
use spanpack::{Pack, Unpack, deserialize, deserialize_in_place, dotnet, serialize};

use crate::support::hex;
use crate::support::paths::{assert_bytes, assert_decodes, encode, refusal};
use crate::{assert_charged, assert_refused, assert_row, row};

#[cfg(feature = "uuid-1")]
#[test]
fn uuid() {
    let id = uuid::uuid!("00112233-4455-6677-8899-aabbccddeeff");
    assert_row("guid", id);
    assert_row("guid_option", Some(id));
    assert_row("guid_in_tuple", (id, 7));
    assert_eq!(dotnet::Guid::from(id).to_string(), id.to_string());
}

#[cfg(feature = "rust_decimal-1")]
#[test]
fn rust_decimal() {
    use rust_decimal::Decimal;

    assert_row("decimal_1_00", Decimal::new(100, 2));
    assert_row("decimal_negative", Decimal::new(-123_456_789, 4));
    assert_row("decimal_max", Decimal::MAX);
    assert_row("decimal_option", Some(Decimal::new(15, 1)));
    let minus_zero = hex("00 00 02 80 00*12");
    assert_eq!(encode(&deserialize::<Decimal>(&minus_zero).unwrap()), minus_zero);
    assert_refused::<Decimal>("00 00 1D 00*13", InvalidValue);
    assert_refused::<Decimal>("01 00*15", InvalidValue);
}

#[cfg(feature = "half-2")]
#[test]
fn half() {
    assert_row("half", half::f16::from_f32(1.5));
    assert_row("half_in_tuple", (half::f16::from_f32(1.5), 2u8));
}

#[cfg(feature = "chrono-0_4")]
mod times {
    use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Utc};

    use super::*;

    fn parse<T: std::str::FromStr<Err: std::fmt::Debug>>(text: &str) -> T {
        text.parse().unwrap()
    }

    #[test]
    fn each_has_the_bytes_of_its_twin() {
        #[derive(Pack, Unpack, Debug, PartialEq)]
        #[pack(transparent)]
        struct Unity(
            #[pack(with = spanpack::with::Via<dotnet::UnityDateTimeOffset>)] DateTime<FixedOffset>,
        );

        assert_row("date_time_utc", parse::<DateTime<Utc>>("2024-02-29T12:30:45.1234567Z"));
        assert_row("date_time_in_tuple", (DateTime::UNIX_EPOCH, 7u8));
        assert_row("date_time_min", parse::<NaiveDateTime>("0001-01-01T00:00:00"));
        assert_row("date_time_max", parse::<NaiveDateTime>("9999-12-31T23:59:59.9999999"));
        assert_row("offset_east", parse::<DateTime<FixedOffset>>("2023-10-25T17:45:00+08:00"));
        assert_row("offset_west_unity", Unity(parse("2023-10-25T17:45:00-05:00")));
        assert_row("time_span_negative", TimeDelta::milliseconds(-1500));
        assert_row("date_only", parse::<NaiveDate>("2024-02-29"));
        assert_row("time_only", parse::<NaiveTime>("23:59:58.999"));
        let west: DateTime<FixedOffset> = deserialize(&row("offset_west", 0)).unwrap();
        assert_eq!(west.offset().local_minus_utc(), -5 * 3600);
    }

    #[test]
    fn time_rounds_down_to_a_tick() {
        assert_eq!(
            encode(&parse::<DateTime<Utc>>("2024-02-29T12:30:45.123456799Z")),
            row("date_time_utc", 0)
        );
        assert_eq!(encode(&TimeDelta::nanoseconds(-1)), [0xFF; 8]);
        assert_eq!(encode(&deserialize::<TimeDelta>(&hex("00*7 80")).unwrap()), hex("00*7 80"));
    }

    #[test]
    fn a_local_time_is_no_instant() {
        assert_eq!(refusal::<DateTime<Utc>>(&row("date_time_local", 0)).kind(), InvalidValue);
        assert_decodes(&row("date_time_local", 0), &parse::<NaiveDateTime>("2024-02-29T12:30:45"));
        assert_decodes(
            &row("date_time_unspecified", 0),
            &parse::<DateTime<Utc>>("1969-12-31T00:00:00Z"),
        );
    }

    #[test]
    fn what_does_not_fit_is_an_error() {
        let at_offset =
            |seconds| DateTime::UNIX_EPOCH.with_timezone(&FixedOffset::east_opt(seconds).unwrap());
        for outcome in [
            serialize(&DateTime::<Utc>::MAX_UTC),
            serialize(&parse::<NaiveDateTime>("0000-12-31T23:59:59")),
            serialize(&parse::<DateTime<Utc>>("2016-12-31T23:59:60Z")),
            serialize(&parse::<NaiveTime>("23:59:60")),
            serialize(&NaiveDate::MIN),
            serialize(&NaiveDate::MAX),
            serialize(&TimeDelta::MIN),
            serialize(&at_offset(30)),
            serialize(&at_offset(15 * 3600)),
        ] {
            assert_eq!(outcome.unwrap_err().kind(), InvalidValue);
        }
        assert_refused::<NaiveDate>("FF FF FF 7F", InvalidValue);
        assert_refused::<NaiveTime>("FF*8", InvalidValue);
        assert_refused::<NaiveDateTime>("FF*7 3F", InvalidValue);
    }
}

macro_rules! for_each_release {
    ($($feature:literal $release:ident),+ => $body:block) => {$(
        #[cfg(feature = $feature)]
        #[test]
        fn $release() {
            use ::$release::*;
            $body
        }
    )+};
}

for_each_release!("glam-0_30" glam_0_30, "glam-0_32" glam_0_32, "glam-0_33" glam_0_33, "glam-0_34" glam_0_34 => {
    assert_row("vector3", Vec3::new(1.0, 2.0, 3.0));
    assert_row("vector3", Vec3A::new(1.0, 2.0, 3.0));
    assert_row("vector4_option", Some(Vec4::new(1.0, 2.0, 3.0, 4.0)));
    assert_row("quaternion_in_map", BTreeMap::from([(1u8, Quat::from_xyzw(2.0, 3.0, 4.0, 5.0))]));
    let moved = Mat4::from_translation(Vec3::new(2.0, 3.0, 4.0));
    assert_row("matrix_translation", moved);
    assert_bytes(&vec![moved; 2], &[hex("02 00*3"), row("matrix_translation", 0).repeat(2)].concat());
    assert_eq!(dotnet::unity::Matrix4x4::from(moved).columns[3], [2.0, 3.0, 4.0, 1.0]);
    let slid = Affine2::from_translation(Vec2::new(2.0, 3.0));
    assert_bytes(&slid, &encode(&[1f32, 0.0, 0.0, 1.0, 2.0, 3.0]));
    assert_bytes(&IVec2::new(1, -1), &hex("01 00*3 FF*4"));
});

for_each_release!("num-bigint-0_4" num_bigint_0_4, "num-bigint-0_5" num_bigint_0_5 => {
    assert_row("big_integer_long", BigInt::from(1) << 2400u32);
    assert_row("big_integer_128", BigInt::from(128));
    assert_row("big_integer_128", BigUint::from(128u8));
    assert_row("big_integer_minus_129", BigInt::from(-129));
    assert_row("big_integer_zero", BigInt::from(0));
    assert_row("big_integer_zero", BigUint::from(0u8));
    for zero in ["FF*4", "00*4", "FE 00*257"] {
        assert_decodes(&hex(zero), &BigInt::from(0));
    }
    assert_bytes(&Some(BigInt::from(-1)), &hex("01 01 00*3 FF"));
    assert_refused::<BigUint>("01 00*3 FF", InvalidValue);
    assert_charged(&(BigInt::from(1) << 2400u32), 610);
});

for_each_release!("compact_str-0_9" compact_str_0_9, "compact_str-0_10" compact_str_0_10 => {
    assert_row("uri", CompactString::new("../a b"));
    assert_decodes(&row("string_builder", 0), &CompactString::new("abé"));
    assert_refused::<CompactString>("FE FF*3 01 00*3 FF", InvalidText);
    assert_charged(&CompactString::new("a".repeat(100)), 100);
    let mut text = CompactString::with_capacity(100);
    deserialize_in_place(&mut text, &encode(&"b".repeat(50))).unwrap();
    assert_eq!((text.len(), text.capacity()), (50, 100));
});

#[cfg(feature = "smallvec-1")]
#[test]
fn smallvec() {
    use smallvec::SmallVec;

    assert_row("priority_queue", SmallVec::<[_; 1]>::from_slice(&[(2u8, 10i64), (1, 20)]));
    let mut words = SmallVec::<[String; 3]>::new();
    for (count, is_spilled) in [(2, false), (3, false), (1, false), (9, true), (2, true)] {
        let list: Vec<_> = (0..count).map(|index| (index + count).to_string()).collect();
        deserialize_in_place(&mut words, &encode(&list)).unwrap();
        assert_eq!((&words[..], words.spilled()), (&list[..], is_spilled));
    }
    assert_charged(&SmallVec::<[u32; 2]>::from_elem(7, 100), 400);
}

#[cfg(feature = "indexmap-2")]
#[test]
fn indexmap() {
    type Map<K, V> = indexmap::IndexMap<K, V, std::hash::RandomState>;
    type Set<T> = indexmap::IndexSet<T, std::hash::RandomState>;

    assert_row("date_time_in_map", Map::from_iter([(7, dotnet::DateTime::UNIX_EPOCH)]));
    let mut map = Map::from_iter([(1u8, String::with_capacity(64)), (5, String::new())]);
    deserialize_in_place(&mut map, &hex("02 00*3 09 00*4 01 00*4")).unwrap();
    assert_eq!((map.keys().collect::<Vec<_>>(), map[0].capacity()), (vec![&9, &1], 64));
    assert_refused::<Map<u8, u8>>("02 00*3 01 02 01 03", DuplicateKey);
    let set: Set<u8> = deserialize(&hex("03 00*3 09 01 09")).unwrap();
    assert_eq!(encode(&set), hex("02 00*3 09 01"));
    assert_charged(&Set::from_iter(0..100u64), 3000);
}

for_each_release!("hashbrown-0_16" hashbrown_0_16, "hashbrown-0_17" hashbrown_0_17 => {
    type Hasher = std::hash::RandomState;
    let map = HashMap::<u8, String, Hasher>::from_iter([(7, "".into())]);
    assert_bytes(&map, &hex("01 00*3 07 00*4"));
    assert_bytes(&HashMap::<u8, u16, Hasher>::from_iter([(7, 9)]), &hex("01 00*3 07 .. 09 00"));
    assert_decodes(&hex("02 00*3 07 07"), &HashSet::<u8, Hasher>::from_iter([7]));
    assert_refused::<HashMap<u8, u8, Hasher>>("02 00*3 07 01 07 02", DuplicateKey);
});

#[cfg(feature = "arrayvec-0_7")]
#[test]
fn arrayvec() {
    use arrayvec::{ArrayString, ArrayVec};

    assert_bytes(&ArrayVec::<u16, 3>::from_iter([1, 2]), &hex("02 00*3 01 00 02 00"));
    assert_bytes(&ArrayVec::<String, 2>::from_iter(["".into(), "".into()]), &hex("02 00*11"));
    assert_bytes(&ArrayVec::<String, 2>::new(), &hex("00*4"));
    assert_bytes(&Some(ArrayString::<2>::from("é").unwrap()), &hex("FD FF*3 01 00*3 C3 A9"));
    assert_decodes(&hex("01 00*3 E9 00"), &ArrayString::<2>::from("é").unwrap());
    assert_refused::<ArrayVec<u8, 1>>("02 00*3 01 02", InvalidLength);
    assert_refused::<ArrayString<1>>("01 00*3 E9 00", InvalidLength);
}
