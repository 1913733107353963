//! Brotli members and payloads.

use std::cell::RefCell;
use std::io::{Read, Write};
use std::rc::Rc;

use spanpack::ErrorKind::*;
use spanpack::with::{Brotli, BrotliBytes, BrotliText};
use spanpack::{Options, Pack, Unpack, deserialize, serialize};

use crate::formatters::members;
use crate::support::hex;
use crate::support::paths::{
    assert_decodes, assert_no_prefix_decodes, decode_all, encode, refusal,
};
use crate::{assert_refused, assert_survives_damage};

members! {
    Blob(Vec<u8>) with BrotliBytes;
    Book(String) with BrotliText<5>;
    Books(Vec<Option<String>>) with Vec<Option<BrotliText>>;
    Pressed(Vec<u8>) with Brotli<5>;
    Maybe(Option<Vec<u8>>) with Brotli;
    Twice(Pressed) with Brotli;
}

fn inflate(stream: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    brotli::Decompressor::new(stream, 4096).read_to_end(&mut bytes).unwrap();
    bytes
}

fn deflate(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = brotli::CompressorWriter::new(Vec::new(), 4096, 4, 24);
    encoder.write_all(bytes).unwrap();
    encoder.into_inner()
}

/// Bytes that compress a little.
fn prose(len: usize) -> Vec<u8> {
    let step = |state: &u32| Some(state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223));
    std::iter::successors(Some(1), step)
        .map(|state| b"aaabbc e"[state as usize >> 29])
        .take(len)
        .collect()
}

fn limited(bytes: usize) -> Options {
    Options::new().with_max_decompressed_len(bytes)
}

#[test]
fn each_form_is_written_as_c_sharp_reads_it() {
    let blob = encode(&Blob(vec![7; 300]));
    assert_eq!(blob[..8], [300, blob.len() as u32 - 8].map(u32::to_le_bytes).concat());
    assert_eq!(inflate(&blob[8..]), [7; 300]);

    let book = encode(&Book("é😀".into()));
    assert_eq!((&book[..4], inflate(&book[4..])), (&[3, 0, 0, 0][..], hex("E9 00 3D D8 00 DE")));
    assert_eq!(encode(&Books(vec![None])), hex("01 00*3 FF*4"));

    assert_eq!(inflate(&encode(&Pressed(vec![7]))), [1, 0, 0, 0, 7]);
    assert_eq!(inflate(&encode(&Maybe(None))), [0xFF; 4]);
    assert_eq!(inflate(&spanpack::brotli::serialize(&7u16).unwrap()), [7, 0]);
}

#[test]
fn a_stream_ends_at_the_same_byte_in_any_segments() {
    for len in [0, 1, 251, 252, 253, 1020, 5000, 70_000] {
        let text = String::from_utf8(prose(len)).unwrap();
        let all =
            (Pressed(prose(len)), Book(text), Blob(prose(len)), Twice(Pressed(prose(len))), 9u8);
        assert_decodes(&encode(&all), &all);
    }
    assert_no_prefix_decodes::<Pressed>(&encode(&Pressed(prose(200))));
}

#[test]
fn every_quality_reads_back() {
    for quality in 0..=11 {
        let bytes = Options::new().serialize_brotli_with_quality(&prose(500), quality).unwrap();
        assert_eq!(spanpack::brotli::deserialize::<Vec<u8>>(&bytes).unwrap(), prose(500));
    }
    assert!(Options::new().serialize_brotli_with_quality(&0, 12).is_err());
}

#[test]
fn the_limit_is_exact_and_names_its_call() {
    let bytes = encode(&Pressed(vec![0; 1020]));
    decode_all::<Pressed>(&limited(1024), &bytes).unwrap();
    let error = decode_all::<Pressed>(&limited(1023), &bytes).unwrap_err();
    assert_eq!(error.kind(), DecompressionLimit);
    assert!(error.to_string().contains("`Options::with_max_decompressed_len`"), "{error}");
    assert_eq!(
        limited(1023).deserialize_brotli::<Vec<u8>>(&bytes).unwrap_err().kind(),
        DecompressionLimit
    );
}

#[test]
fn members_share_the_limit_with_one_another_and_the_payload() {
    let blobs = vec![Blob(vec![0; 100]); 10];
    let bytes = encode(&blobs);
    decode_all::<Vec<Blob>>(&limited(1000), &bytes).unwrap();
    assert_eq!(
        decode_all::<Vec<Blob>>(&limited(999), &bytes).unwrap_err().kind(),
        DecompressionLimit
    );
    let whole = |limit| limited(limit).deserialize_brotli::<Vec<Blob>>(&deflate(&bytes));
    // A stream inside another costs 1 KiB more.
    let total = bytes.len() + 10 * (100 + 1024);
    assert_eq!(whole(total).unwrap(), blobs);
    assert_eq!(whole(total - 1).unwrap_err().kind(), DecompressionLimit);
}

#[test]
fn a_short_input_cannot_start_decoders_without_end() {
    let bytes = encode(&vec![Pressed(vec![]); 2000]);
    let options = limited(1 << 20);
    assert_eq!(options.deserialize::<Vec<Pressed>>(&bytes).unwrap().len(), 2000);
    let error = options.deserialize_brotli::<Vec<Pressed>>(&deflate(&bytes)).unwrap_err();
    assert_eq!(error.kind(), DecompressionLimit);
}

#[test]
fn a_bomb_stops_at_either_limit() {
    let bomb = deflate(&vec![0; 4 << 20]);
    assert!(bomb.len() < 100);
    assert_eq!(
        decode_all::<Pressed>(&limited(1 << 16), &bomb).unwrap_err().kind(),
        DecompressionLimit
    );
    let frugal = Options::new().with_max_memory(1 << 16);
    assert_eq!(decode_all::<Pressed>(&frugal, &bomb).unwrap_err().kind(), MemoryLimit);
}

#[test]
fn a_claim_buys_no_memory_past_the_limit() {
    // A window of 16 MiB, and the header of a stored block that would fill it.
    let claim = hex("CF FF FF FF");
    assert_eq!(refusal::<Pressed>(&claim).kind(), UnexpectedEnd);
    assert_eq!(
        decode_all::<Pressed>(&limited(1 << 20), &claim).unwrap_err().kind(),
        DecompressionLimit
    );
    // A window of 1 GiB, which is no part of the standard.
    assert_refused::<Pressed>("11 1E 03", InvalidCompression);

    let stream = deflate(&[7]);
    let mut blob = Blob(Vec::new());
    let bytes = [&(100u32 << 20).to_le_bytes()[..], &serialize(&stream).unwrap()].concat();
    assert_eq!(
        spanpack::deserialize_in_place(&mut blob, &bytes).unwrap_err().kind(),
        InvalidLength
    );
    assert!(blob.0.capacity() <= 256);
}

#[test]
fn lengths_must_be_exact() {
    let stream = deflate(&[0x41; 10]);
    let blob = |raw: i32, extra: usize| {
        let padded = [&stream[..], &vec![0; extra]].concat();
        [&raw.to_le_bytes()[..], &serialize(&padded).unwrap()].concat()
    };
    assert_decodes(&blob(10, 0), &Blob(vec![0x41; 10]));
    for bytes in [blob(9, 0), blob(11, 0), blob(0, 0), blob(-1, 0), blob(10, 1)] {
        assert_eq!(refusal::<Blob>(&bytes).kind(), InvalidLength);
    }
    for units in [4, 6] {
        assert_eq!(
            refusal::<Book>(&[&[units, 0, 0, 0], &stream[..]].concat()).kind(),
            InvalidLength
        );
    }
    assert_refused::<Blob>("FF*8", UnexpectedNull);
    assert_eq!(
        refusal::<Book>(&[hex("01 00*3"), deflate(&hex("3D D8"))].concat()).kind(),
        InvalidText
    );
    assert_eq!(refusal::<Pressed>(&deflate(&[0; 5])).kind(), TrailingBytes);
    let followed = [deflate(&[7]), vec![0]].concat();
    assert_eq!(spanpack::brotli::deserialize::<u8>(&followed).unwrap_err().kind(), TrailingBytes);
}

#[test]
fn damage_gets_the_same_verdict_on_every_path() {
    let all = (Pressed([prose(60), vec![0; 900]].concat()), Blob(prose(30)), Book("la".repeat(9)));
    for limit in [1100, 500] {
        assert_survives_damage::<(Pressed, Blob, Book)>(&limited(limit), &encode(&all));
    }
}

#[test]
fn depth_is_counted_through_members() {
    #[derive(Pack, Unpack, Debug)]
    struct Onion(#[pack(with = Brotli)] Option<Box<Onion>>);

    let bytes = (0..300).fold(vec![0xFF], |inner, _| [vec![1], deflate(&inner)].concat());
    assert_eq!(deserialize::<Onion>(&bytes).unwrap_err().kind(), DepthLimit);
}

#[test]
fn members_share_circular_objects_and_fit_in_slots() {
    #[derive(Pack, Unpack, Default)]
    #[pack(circular)]
    struct Node(#[pack(order = 0)] Vec<u8>);

    type Link = Rc<RefCell<Node>>;

    #[derive(Pack, Unpack)]
    #[pack(version_tolerant)]
    struct Save(Link, #[pack(with = Brotli)] (Link, Link), Link);

    let [outer, inner] = [200, 900].map(|len| Rc::new(RefCell::new(Node(prose(len)))));
    let save: Save =
        deserialize(&encode(&Save(outer.clone(), (outer, inner.clone()), inner))).unwrap();
    assert!(Rc::ptr_eq(&save.0, &save.1.0) && Rc::ptr_eq(&save.1.1, &save.2));
    assert_eq!(save.2.borrow().0, prose(900));
}

#[test]
fn a_short_input_cannot_expand_to_a_long_stream_that_gives_nothing() {
    #[derive(Unpack)]
    struct NoBytes(#[pack(with = Brotli)] [u8; 0]);

    // An object whose member is a stream of empty metadata blocks.
    let payload = |blocks: usize| deflate(&[&[1, 0x0C][..], &vec![0x06; blocks], &[0x03]].concat());
    assert_eq!(limited(64_000).deserialize_brotli::<NoBytes>(&payload(900)).unwrap().0, [0u8; 0]);
    let error = limited(64_000).deserialize_brotli::<NoBytes>(&payload(2000)).err().unwrap();
    assert_eq!(error.kind(), DecompressionLimit);
}

/// A stream, spelt by RFC 7932, of meta-blocks that each give one zero and declare 256 block types.
fn costly_stream(meta_blocks: usize) -> Vec<u8> {
    // Each field is a value and its width in bits. A code of one symbol takes no bits to use.
    let one_symbol = |symbol, width| vec![(1, 2), (0, 2), (symbol, width)];
    let meta_block: Vec<(u32, usize)> = [
        vec![(0, 20), (1, 1), (7, 3), (127, 7)], // one byte long, with 256 types of literals
        [one_symbol(0, 9), one_symbol(0, 5), vec![(0, 2)]].concat(), // when to switch between them
        vec![(0, 8)],                            // one type of all else
        vec![(0, 2); 256],                       // each type's context mode
        [vec![(1, 1), (0, 3), (0, 1)], one_symbol(1, 1), vec![(1, 1), (0, 1)]].concat(), // the maps
        [one_symbol(0, 8), one_symbol(0, 8), one_symbol(8, 10), one_symbol(0, 6)].concat(),
    ]
    .concat();
    let fields = [vec![(0, 1)], meta_block.repeat(meta_blocks), vec![(3, 2)]].concat();
    let bits = fields
        .iter()
        .flat_map(|&(value, width)| (0..width).map(move |bit| (value >> bit) as u8 & 1));
    let bits: Vec<u8> = bits.collect();
    bits.chunks(8).map(|byte| byte.iter().rfold(0, |byte, bit| byte << 1 | bit)).collect()
}

#[test]
fn a_short_input_cannot_expand_to_streams_that_are_costly_to_decode() {
    #[derive(Unpack)]
    struct Zeros<const N: usize>(#[pack(with = Brotli)] [u8; N]);

    let member = |meta_blocks| [vec![1], costly_stream(meta_blocks)].concat();
    assert_eq!(inflate(&costly_stream(200)), [0; 200]);
    // As the input itself, the stream pays for its work with its length.
    assert_eq!(deserialize::<Zeros<200>>(&member(200)).unwrap().0, [0; 200]);
    assert_eq!(
        spanpack::brotli::deserialize::<Zeros<16>>(&deflate(&member(16))).unwrap().0,
        [0; 16]
    );
    let error = spanpack::brotli::deserialize::<Zeros<200>>(&deflate(&member(200))).err().unwrap();
    assert!(
        error.kind() == DecompressionLimit && error.to_string().contains("more work"),
        "{error}"
    );
}

#[test]
fn many_equal_streams_inside_one_still_open() {
    let members: Vec<_> = (0..100).map(|_| Pressed(prose(2000))).collect();
    let bytes = spanpack::brotli::serialize(&members).unwrap();
    assert!(bytes.len() * 20 < serialize(&members).unwrap().len());
    assert_eq!(spanpack::brotli::deserialize::<Vec<Pressed>>(&bytes).unwrap(), members);
}
