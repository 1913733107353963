//! Arrays, lookups, tuples and nullables.

use spanpack::ErrorKind::*;
use spanpack::dotnet::*;
use spanpack::{Options, deserialize_in_place};

use crate::support::hex;
use crate::support::paths::{assert_bytes, assert_decodes, encode};
use crate::{assert_charged, assert_refused, assert_row, assert_survives_damage, row};

#[test]
fn dimensions_must_agree_with_the_count() {
    type Grid = MultiArray<u8, 2>;
    assert_refused::<Grid>("03 02 00*3 02 00*3 03 00*3 01 02 03", InvalidLength);
    // 65,536 squared wraps to zero in 32 bits.
    assert_refused::<Grid>("03 00 00 01 00 00 00 01 00 00*4", InvalidLength);
    assert_refused::<Grid>("03 FE FF*3 FE FF*3 04 00*7", InvalidLength);
    assert_refused::<Grid>("03 00 80 00 00 00 80 00 00 00 00 00 40", UnexpectedEnd);
    assert_refused::<Grid>("02 00*8", InvalidHeader);
    assert!(Grid::new([usize::MAX, 0], vec![]).is_err());
}

#[test]
fn a_failed_decode_leaves_a_consistent_array() {
    let mut grid = MultiArray::new([1, 2], vec![Some(String::new()), None]).unwrap();
    let bytes = row("grid_strings", 0);
    deserialize_in_place(&mut grid, &bytes[..bytes.len() - 1]).unwrap_err();
    assert_eq!(grid.dimensions().iter().product::<usize>(), grid.as_slice().len());
}

#[test]
fn containers_reuse_their_memory() {
    let mut grid = MultiArray::new([4, 4], vec![0i16; 16]).unwrap();
    let mut bits = BitArray::new(100);
    let before = (grid.as_slice().as_ptr(), bits.as_words().as_ptr());
    deserialize_in_place(&mut grid, &row("grid", 0)).unwrap();
    deserialize_in_place(&mut bits, &row("bit_array", 0)).unwrap();
    assert_eq!((grid.as_slice().as_ptr(), bits.as_words().as_ptr()), before);
    assert_eq!((grid[[1, 2]], bits.len()), (6, 33));
}

#[test]
fn containers_are_charged() {
    assert_charged(&MultiArray::new([10, 10], vec![0u32; 100]).unwrap(), 400);
    assert_charged(&BitArray::new(3200), 400);
    assert_charged(&Lookup::from_iter([(1u8, 1u8)]), 500);
}

#[test]
fn a_bit_array_needs_its_words() {
    assert_refused::<BitArray>("02 21 00*3 01 00*7", InvalidLength);
    assert_refused::<BitArray>("02 FF FF FF 7F 00 00 00 04", UnexpectedEnd);
    assert_decodes(&hex("02 00*4 01 00*3 FF*4"), &BitArray::new(0));
    assert_decodes(&hex("02 20 00*3 01 00*3 FF*4"), &BitArray::from_iter([true; 32]));
}

#[test]
fn a_lookup_drops_null_groups_and_refuses_a_key_twice() {
    assert_decodes(&hex("02 00*3 FF 02 07 01 00*3 09"), &Lookup::from_iter([(7u8, 9u8)]));
    assert_refused::<Lookup<u8, u8>>("02 00*3 02 07 00*4 02 07 00*4", DuplicateKey);
    assert_refused::<Lookup<u8, u8>>("01 00*3 02 07 FF*4", UnexpectedNull);
    let group = |key, words: &[&str]| Grouping {
        key,
        elements: words.iter().map(|&word| String::from(word)).collect(),
    };
    assert_row("lookup", vec![group(1, &["a", "c"]), group(2, &["bb"])]);
}

#[test]
fn a_tuple_class_needs_all_its_items() {
    assert_refused::<Tuple<(u8, u8)>>("01 07", InvalidHeader);
    assert_refused::<Tuple<(u8, u8)>>("FF", UnexpectedNull);
}

#[test]
fn a_safe_nullable_is_null_by_its_first_byte() {
    assert_bytes(&SafeNullable::<i32>(None), &[0; 8]);
    assert_decodes(&hex("00 AA*7"), &SafeNullable::<char>(None));
    assert_bytes(&Some(SafeNullable(Some(7u16))), &hex("01 00 01 00 07 00"));
}

#[test]
fn flags_are_primitives_in_a_tuple() {
    bitflags::bitflags! {
        #[derive(Debug, PartialEq)]
        struct Access: u16 { const READ = 1; }
    }
    spanpack::impl_flags!(Access: u16);
    assert_bytes(&(7u8, Access::from_bits_retain(0x8001)), &hex("01 80 07 00"));
}

#[test]
fn damage_gets_the_same_verdict_on_every_path() {
    type All = (
        MultiArray<String, 2>,
        Lookup<u8, String>,
        BitArray,
        Version,
        SafeNullable<char>,
        DateTimeOffset,
    );
    let all: All = (
        MultiArray::new([1, 2], vec!["a".into(), "é".into()]).unwrap(),
        Lookup::from_iter([(2, "b".into()), (3, "c".into())]),
        BitArray::new(33),
        Version::default(),
        SafeNullable(Some('x')),
        DateTimeOffset::default(),
    );
    assert_survives_damage::<All>(&Options::new(), &encode(&all));
}
