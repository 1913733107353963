//! `dotnet.tsv`, with no other crate's types. `tests/dotnet` checks those against the same rows.

use std::collections::BTreeMap;

use spanpack::dotnet::*;
use spanpack::{Pack, Unpack};

use crate::file::File;
use crate::twins::{Boxed, text, twins};

twins! {
    #[pack(unmanaged)] struct Half(u16);
    #[pack(unmanaged, packing = 1)] struct Tight(u8, i64, i16);
    #[pack(unmanaged, packing = 2)] struct Snug(u8, i64);
    #[pack(unmanaged, size = 12)] struct Placed { #[pack(offset = 6)] level: i16, #[pack(offset = 0)] id: i32 }
    #[pack(unmanaged)] struct Stamped(u8, DateTime, i32);
    #[pack(unmanaged)] struct Priced(u8, Decimal);
    #[pack(unmanaged)] struct KeyValuePair(u8, i32);
    #[pack(value_type)] struct Named(u8, String);

    #[repr(i32)] enum Team { Red, Green, Blue, #[pack(other)] Other(i32) }
}

bitflags::bitflags! {
    #[derive(Debug, PartialEq)]
    struct Access: u16 {
        const READ = 1;
        const WRITE = 2;
        const ADMIN = 0x100;
    }
}
spanpack::impl_flags!(Access: u16);

#[test]
fn every_case() {
    let mut file = File::open("dotnet.tsv");
    numbers(&mut file);
    times(&mut file);
    layouts(&mut file);
    containers(&mut file);
    file.finish();
}

fn numbers(file: &mut File) {
    let id: Guid = "00112233-4455-6677-8899-aabbccddeeff".parse().unwrap();
    file.value("guid", id);
    file.value("guid_option", Some(id));
    file.value("guid_in_map", BTreeMap::from([(1u8, id)]));
    file.value("guid_in_tuple", (id, 7));
    for (name, digits) in [
        ("decimal_1_0", "1.0"),
        ("decimal_1_00", "1.00"),
        ("decimal_negative", "-12345.6789"),
        ("decimal_max", "79228162514264337593543950335"),
        ("decimal_smallest", "0.0000000000000000000000000001"),
    ] {
        let number: Decimal = digits.parse().unwrap();
        file.value_by(name, &number, |read| assert_eq!(read.to_string(), digits));
    }
    file.value("decimal_option", Decimal::new(15, 1));
    file.value("safe_nullable", SafeNullable(Some(7)));
    file.value("safe_nullable_guid", SafeNullable(Some(id)));
    file.value("half", Half(0x3E00));
    file.value("half_in_tuple", (Half(0x3E00), 2u8));
    file.value("char_lone_surrogate", 0xD83Du16);
    file.value("enum_undeclared", Team::Other(99));
    file.value("flags", Access::READ | Access::ADMIN | Access::from_bits_retain(0x8000));
    file.value("vector3", Vector3::new(1.0, 2.0, 3.0));
    file.value("vector4_option", Some(Vector4::new(1.0, 2.0, 3.0, 4.0)));
    file.value("quaternion_in_map", BTreeMap::from([(1u8, Quaternion::new(2.0, 3.0, 4.0, 5.0))]));
    let rows = [[1u8, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [2, 3, 4, 1]];
    file.value("matrix_translation", Matrix4x4::new(rows.map(|row| row.map(f32::from))));
    file.value("big_integer_long", [&[0u8; 300][..], &[1]].concat());
    file.value("big_integer_128", 128i16.to_le_bytes().to_vec());
    file.value("big_integer_minus_129", (-129i16).to_le_bytes().to_vec());
    file.value("big_integer_zero", vec![0u8]);
}

fn time(date: [u32; 3], time: [u32; 4], kind: DateTimeKind) -> DateTime {
    let date = DateOnly::new(date[0], date[1], date[2]).unwrap();
    DateTime::new(date, TimeOnly::new(time[0], time[1], time[2], time[3]).unwrap(), kind).unwrap()
}

fn times(file: &mut File) {
    use DateTimeKind::{Local, Unspecified, Utc};
    let epoch = DateTime::UNIX_EPOCH;
    file.value("date_time_utc", time([2024, 2, 29], [12, 30, 45, 123_456_700], Utc));
    file.value("date_time_local", time([2024, 2, 29], [12, 30, 45, 0], Local));
    file.value("date_time_unspecified", time([1969, 12, 31], [0; 4], Unspecified));
    file.value("date_time_min", DateTime::MIN);
    file.value("date_time_max", DateTime::MAX);
    file.value("date_time_option", Some(epoch));
    file.value("date_time_in_tuple", (epoch, 7u8));
    file.value("date_time_in_map", BTreeMap::from([(7, epoch)]));
    let evening = time([2023, 10, 25], [17, 45, 0, 0], Unspecified);
    let west = DateTimeOffset::from_local(evening, -300).unwrap();
    file.value("offset_east", DateTimeOffset::from_local(evening, 480).unwrap());
    file.value("offset_west", west);
    file.value("offset_option", DateTimeOffset::from_utc(epoch, 0));
    file.value("offset_west_before_net10", west);
    file.value("offset_west_unity", UnityDateTimeOffset(west));
    file.value("time_span_negative", TimeSpan::from_ticks(-15_000_000));
    file.value("date_only", DateOnly::new(2024, 2, 29).unwrap());
    file.value("time_only", TimeOnly::new(23, 59, 58, 999_000_000).unwrap());
}

fn layouts(file: &mut File) {
    file.value("pack_1", Tight(1, 2, 3));
    file.value("pack_1_option", Some(Tight(1, 2, 3)));
    file.value("pack_2", Snug(1, 2));
    file.value("explicit_offsets", Placed { level: 1, id: 2 });
    file.value("struct_with_date_time", Stamped(1, DateTime::UNIX_EPOCH, 3));
    file.value("struct_with_decimal", Priced(1, Decimal::new(25, 1).unwrap()));
    file.value("struct_with_reference", Named(1, text("a")));
    file.value("struct_with_reference_option", Some(Named(1, text("a"))));
    file.value("struct_with_reference_none", None::<Named>);
    file.value("tuple_class", Tuple((1u8, 2)));
    file.value("tuple_class_null", None::<Tuple<(u8, i32)>>);
    file.value("tuple_class_eight", Tuple((1, 2, 3, 4, 5, 6, 7, Tuple((text("a"),)))));
    file.value("pairs_in_list", vec![KeyValuePair(1, 2)]);
}

fn containers(file: &mut File) {
    file.value("grid", MultiArray::new([2, 3], vec![1i16, 2, 3, 4, 5, 6]).unwrap());
    file.value("grid_null", None::<MultiArray<i16, 2>>);
    file.value("grid_zero_width", MultiArray::<i16, 2>::new([2, 0], vec![]).unwrap());
    file.value("grid_strings", MultiArray::new([2, 1], vec![Some(text("a")), None]).unwrap());
    file.value("grid_rank_3", MultiArray::new([2, 1, 2], vec![1u8, 2, 3, 4]).unwrap());
    file.value("grid_rank_4", MultiArray::new([1, 1, 2, 1], vec![1u8, 2]).unwrap());
    let words = ["a", "bb", "c"].map(|word| (word.len() as i32, text(word)));
    file.value("lookup", Lookup::from_iter(words));
    file.value("priority_queue", vec![(2u8, 10i64), (1, 20)]);
    file.value("lazy", Boxed(7));
    file.value("version_two_parts", Version::new(&[1, 2]).unwrap());
    file.value("version_four_parts", Version::new(&[1, 2, 3, 4]).unwrap());
    file.value("uri", text("../a b"));
    file.value("string_builder", text("abé"));
    file.value("bit_array", (0..33).map(|index| index % 3 == 0).collect::<BitArray>());
    file.value("bit_array_spare_words", BitArray::from_iter([true, false, true]));
}
