//! The standard library's types, against the bytes of the C# declarations in the docs.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};
use std::hash::{BuildHasherDefault, DefaultHasher};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV6};
use std::num::{NonZero, Wrapping};
use std::ops::Bound;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::atomic::AtomicU16;
use std::sync::{Arc, Mutex};
use std::time::{Duration, UNIX_EPOCH};

use spanpack::bytes::{Bytes, BytesMut};
use spanpack::{ErrorKind, Reader, Writer, deserialize};

use crate::support::hex;
use crate::support::paths::{assert_bytes, encode, refusal};

const A: &str = "FE FF FF FF 01 00 00 00 61";

#[test]
fn pointers_and_cells_have_the_bytes_of_their_value() {
    assert_bytes(&Box::<str>::from("a"), &hex(A));
    assert_bytes(&Rc::<str>::from("a"), &hex(A));
    assert_bytes(&Arc::new("a".to_owned()), &hex(A));
    assert_bytes(&Cow::Borrowed("a"), &hex(A));
    assert_bytes(&PathBuf::from("a"), &hex(A));
    assert_bytes(&Rc::new(RefCell::new("a".to_owned())), &hex(A));
    assert_bytes(&Some(Box::new(7i16)), &hex("01 .. 07 00"));
    assert_bytes(&(Cell::new(1u8), Wrapping(2i16), Reverse(3u8)), &hex("02 00 01 03"));
    assert_eq!(encode(&(Mutex::new(1u8), AtomicU16::new(2))), hex("02 00 01 .."));
}

#[test]
fn collections_are_a_count_and_their_elements() {
    let bytes = hex("02 00 00 00 09 07");
    assert_bytes(&Box::<[u8]>::from([9, 7]), &bytes);
    assert_bytes(&Arc::<[u8]>::from([9, 7]), &bytes);
    assert_bytes(&Bytes::from_static(&[9, 7]), &bytes);
    assert_bytes(&BytesMut::from(&[9, 7][..]), &bytes);
    assert_eq!(encode(&BinaryHeap::from([7u8, 9])), bytes);
    assert_eq!(deserialize::<BinaryHeap<u8>>(&bytes).unwrap().into_sorted_vec(), [7, 9]);

    type Hasher = BuildHasherDefault<DefaultHasher>;
    assert_bytes(&HashSet::<u8, Hasher>::from_iter([9]), &hex("01 00 00 00 09"));
    assert_bytes(&HashMap::<u8, i16, Hasher>::from_iter([(9, 7)]), &hex("01 00 00 00 09 .. 07 00"));
}

#[test]
fn pod_slices_are_read_at_any_alignment() {
    let numbers: Vec<u64> = (0..1000).map(|n| n * 0x0101_0101_0101).collect();
    for count in [3, 1000] {
        let elements = numbers[..count].iter().flat_map(|number| number.to_le_bytes());
        let bytes: Vec<u8> = (count as i32).to_le_bytes().into_iter().chain(elements).collect();
        assert_bytes(&numbers[..count].to_vec(), &bytes);
        for shift in 0..8 {
            let shifted = [&[0; 8][..shift], &bytes].concat();
            assert_eq!(deserialize::<Vec<u64>>(&shifted[shift..]).unwrap(), numbers[..count]);
        }
    }
}

#[test]
fn a_length_that_starts_like_null_is_not_null_in_any_segment() {
    for (len, header) in [(256, "FF FE FF FF 00 01 00 00"), (65536, "FF FF FE FF 00 00 01 00")] {
        assert_bytes(&Some("x".repeat(len)), &hex(&format!("{header} 78*{len}")));
    }
    assert_bytes(&Some(vec![7u8; 255]), &hex("FF 00 00 00 07*255"));
}

#[test]
fn times() {
    assert_bytes(&Duration::new(3, 5), &hex("03 00*7 05 00 00 00 ..*4"));
    assert_bytes(&(UNIX_EPOCH - Duration::from_nanos(1)), &hex("FF*8 FF C9 9A 3B ..*4"));
    assert_eq!(refusal::<Duration>(&hex("FF*8 00 CA 9A 3B ..*4")).kind(), ErrorKind::InvalidValue);
}

#[test]
fn addresses() {
    assert_bytes(&Ipv4Addr::new(10, 0, 0, 1), &hex("0A 00 00 01"));
    assert_bytes(&IpAddr::V6(Ipv6Addr::LOCALHOST), &hex("01 01 00*15 01"));
    assert_bytes(&SocketAddr::from(([10, 0, 0, 1], 258)), &hex("00 01 0A 00 00 01 02 01"));
    assert_bytes(
        &SocketAddrV6::new(Ipv6Addr::LOCALHOST, 2, 3, 4),
        &hex("00*15 01 02 00 .. .. 03 00 00 00 04 00 00 00"),
    );
}

#[test]
fn results_ranges_and_units() {
    assert_bytes(&Ok::<u8, String>(7), &hex("00 01 07"));
    assert_bytes(&Err::<u8, String>("a".into()), &hex(&format!("01 01 {A}")));
    assert_bytes(&Ok::<(), u8>(()), &hex("00 01 .."));
    assert_bytes(&(Bound::Excluded(7u8), Bound::<u8>::Unbounded), &hex("01 01 07 02 00"));
    assert_bytes(&(1i16..2), &hex("01 00 02 00"));
    assert_bytes(&Some(1i16..=2), &hex("01 .. 01 00 02 00"));
    assert_bytes(&(..7u8, 8u8..), &hex("07 08"));
    assert_bytes(&Some(Some("a".to_owned())), &hex(&format!("01 {A}")));
    assert_bytes(&Some(None::<String>), &hex("01 FF FF FF FF"));
}

#[test]
fn values_that_rust_forbids_are_refused() {
    assert_bytes(&Some(NonZero::new(7u16).unwrap()), &hex("01 .. 07 00"));
    assert_eq!(refusal::<NonZero<u16>>(&[0, 0]).kind(), ErrorKind::InvalidValue);
    assert_eq!(refusal::<Vec<char>>(&hex("01 00 00 00 00 D8 00 00")).offset(), Some(4));
    assert_eq!(refusal::<String>(&hex("02 00 00 00 61 00 3D D8")).offset(), Some(6));
}

#[test]
fn varints_take_the_form_of_their_type() {
    let mut bytes = Vec::new();
    let mut writer = Writer::new(&mut bytes);
    writer.write_varint(-120i64).unwrap();
    writer.write_varint(-121i32).unwrap();
    writer.write_varint(128u8).unwrap();
    writer.write_varint(128i32).unwrap();
    writer.write_varint(128u64).unwrap();
    writer.write_varint(-32769i64).unwrap();
    writer.write_varint(u64::MAX).unwrap();
    writer.finish().unwrap();
    assert_eq!(bytes, hex("88 86 87 87 80 84 80 00 85 80 00 82 FF 7F FF FF 81 FF*8"));

    let mut reader = Reader::new(&bytes);
    assert_eq!(
        [(); 6].map(|()| reader.read_varint::<i32>().unwrap()),
        [-120, -121, 128, 128, 128, -32769]
    );
    assert_eq!(reader.read_varint::<i64>().unwrap_err().kind(), ErrorKind::InvalidValue);
}
