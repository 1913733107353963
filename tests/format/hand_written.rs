//! A recursive container with a hand-written formatter keeps the limits and a map's bytes.

use std::collections::BTreeMap;

use spanpack::bytes::BufMut;
use spanpack::{ErrorKind, Options, Pack, Reader, Result, Shape, Unpack, Writer};

use crate::support::hex;
use crate::support::paths::{assert_bytes, decode_all, encode, refusal};

#[derive(Debug, PartialEq, Default)]
struct Entries<K, V>(Vec<(K, V)>);

impl<K: Pack, V: Pack> Pack for Entries<K, V> {
    const SHAPE: Shape = Shape::COLLECTION;

    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write_collection_header(self.0.len())?;
        writer.nested(|writer| {
            self.0.iter().try_for_each(|(key, value)| writer.write_entry(key, value))
        })
    }
}

impl<'de, K: Unpack<'de>, V: Unpack<'de>> Unpack<'de> for Entries<K, V> {
    const SHAPE: Shape = Shape::COLLECTION;

    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        let count = reader.read_collection_header()?;
        reader.charge(count.saturating_mul(size_of::<(K, V)>()))?;
        reader.nested(|reader| (0..count).map(|_| reader.read_entry()).collect()).map(Self)
    }
}

/// It recurses through no derived type, so only `nested` counts its levels.
#[derive(Debug, PartialEq, Default)]
struct Trie(Entries<u8, Trie>);

impl Pack for Trie {
    const SHAPE: Shape = Shape::COLLECTION;

    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write(&self.0)
    }
}

impl Unpack<'_> for Trie {
    const SHAPE: Shape = Shape::COLLECTION;

    fn unpack(reader: &mut Reader<'_>) -> Result<Self> {
        reader.read().map(Self)
    }
}

#[test]
fn entries_have_the_bytes_of_a_dictionary() {
    assert_bytes(&Entries(vec![(1u16, 500u32)]), &hex("01 00*3 01 00 .. .. F4 01 00 00"));
    assert_bytes(&Entries(vec![(7u8, String::new())]), &hex("01 00*3 07 00*4"));
    assert_bytes(&Entries(vec![(9u64, 1u8)]), &encode(&BTreeMap::from([(9u64, 1u8)])));
}

#[test]
fn nested_stops_deep_data_both_ways() {
    let chain =
        |levels| (1..levels).fold(Trie::default(), |inner, _| Trie(Entries(vec![(7, inner)])));
    assert_bytes(&chain(3), &hex("01 00*3 07 01 00*3 07 00*4"));
    assert_eq!(spanpack::serialize(&chain(257)).unwrap_err().kind(), ErrorKind::DepthLimit);
    assert_eq!(refusal::<Trie>(&hex("01 00*3 07").repeat(100_000)).kind(), ErrorKind::DepthLimit);
}

#[test]
fn charge_stops_wide_data() {
    let bytes = encode(&Trie(Entries((0..100).map(|key| (key, Trie::default())).collect())));
    let needed = 100 * size_of::<(u8, Trie)>();
    let decode = |limit| decode_all::<Trie>(&Options::new().with_max_memory(limit), &bytes);
    assert_eq!(decode(needed).unwrap()[0].0.0.len(), 100);
    assert_eq!(decode(needed - 1).unwrap_err().kind(), ErrorKind::MemoryLimit);
}
