//! Bytes from strangers give errors, and the same ones from slices and streams.

use std::collections::BTreeMap;
use std::io::{self, Read};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use spanpack::ErrorKind::*;
use spanpack::Result;
use spanpack::binary::{Layout, Length, Prefix, Reader, Sink, Source, Writer, checksum};

use crate::common::{fault, on_each_reader, read, refusal};

const HUGE: [u8; 5] = [0xFF, 0xFF, 0xFF, 0xFF, 0x07];

#[derive(Layout, Debug, PartialEq)]
struct Tree(Vec<Tree>);

#[derive(Layout, Debug)]
struct Endless(#[allow(dead_code)] Box<Endless>);

#[test]
fn a_huge_count_with_no_body_is_cut_short() {
    // Were the claims believed, each of these would ask for terabytes.
    assert_eq!(refusal::<Vec<[u64; 512]>>(&HUGE).kind(), UnexpectedEnd);
    assert_eq!(refusal::<BTreeMap<u8, [u64; 512]>>(&HUGE).kind(), UnexpectedEnd);
    for count in [1 << 30, usize::MAX] {
        assert_eq!(
            fault(on_each_reader!([1], |r| r.read_list::<u128>(Length::Exact(count)))).0,
            UnexpectedEnd
        );
        assert_eq!(
            fault(on_each_reader!([1], |r| r.read_text(Length::Exact(count)))).0,
            UnexpectedEnd
        );
        assert_eq!(fault(on_each_reader!([1], |r| r.read_bytes(count))).0, UnexpectedEnd);
    }
    assert_eq!(refusal::<Tree>(&HUGE.repeat(200)).kind(), UnexpectedEnd);
}

#[test]
fn elements_that_take_no_bytes_are_refused_both_ways() {
    assert_eq!(fault(read::<Vec<()>>(&HUGE)), (InvalidLength, 5));
    assert_eq!(fault(read::<Vec<[u8; 0]>>(&HUGE)), (InvalidLength, 5));
    assert_eq!(
        fault(on_each_reader!([1], |r| r.read_list::<()>(Length::Rest))),
        (InvalidLength, 0)
    );
    assert_eq!(fault(vec![()].to_bytes()), (InvalidLength, 1));
}

fn tree_bytes(levels: usize) -> Vec<u8> {
    [vec![1; levels - 1], vec![0]].concat()
}

#[test]
fn nesting_stops_after_256_levels() -> Result<()> {
    let deepest = read::<Tree>(&tree_bytes(256))?;
    assert_eq!(deepest.to_bytes()?, tree_bytes(256));
    assert_eq!(fault(read::<Tree>(&tree_bytes(257))), (DepthLimit, 256));
    assert_eq!(fault(Tree(vec![deepest]).to_bytes()), (DepthLimit, 256));
    assert!(refusal::<Endless>(&[]).to_string().contains("`Reader::with_max_depth`"));
    Reader::new(&tree_bytes(300)).with_max_depth(300).read::<Tree>()?;
    Ok(())
}

#[test]
fn recursion_under_the_name_of_a_plain_type_is_counted() {
    #[derive(Layout)]
    struct String(Vec<String>);

    let error = String::from_bytes(tree_bytes(257)).err().map(|error| error.kind());
    assert_eq!(error, Some(DepthLimit));
    let deepest = String::from_bytes(tree_bytes(256)).unwrap();
    assert_eq!(fault(String(vec![deepest]).to_bytes()), (DepthLimit, 256));
}

#[test]
fn a_type_that_cannot_recurse_takes_no_level() -> Result<()> {
    #[derive(Layout)]
    struct Plain(u8, [bool; 1], String, Vec<Vec<f32>>);

    Reader::new(&[0; 4]).with_max_depth(0).read::<Plain>().map(drop)
}

#[derive(Layout, Debug)]
struct Loop(#[layout(with = again)] ());

mod again {
    use super::*;

    pub fn read(reader: &mut Reader<impl Source>) -> Result<()> {
        reader.read::<Loop>().map(drop)
    }

    pub fn write(_: &(), writer: &mut Writer<impl Sink>) -> Result<()> {
        writer.write(Loop(())).map(drop)
    }
}

#[test]
fn recursion_through_a_codec_is_counted() {
    assert_eq!(refusal::<Loop>(&[]).kind(), DepthLimit);
    assert_eq!(fault(Loop(()).to_bytes()).0, DepthLimit);
}

#[test]
fn large_levels_stop_before_a_2_mib_stack_ends() {
    #[derive(Layout)]
    struct Wide([u8; 4096], Option<Box<Wide>>);
    let read = || Wide::from_bytes(vec![1; 4097 * 300]).err().map(|error| error.kind());
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(read).unwrap();
    assert_eq!(thread.join().unwrap(), Some(DepthLimit));

    let error = Reader::new(&tree_bytes(200)).with_max_stack(500).read::<Tree>().unwrap_err();
    assert!(error.to_string().contains("`Reader::with_max_stack`"), "{error}");
}

#[test]
fn one_byte_elements_cannot_claim_memory_without_end() {
    let nulls = HUGE.chain(io::repeat(0));
    let error = Reader::from_stream(nulls).read::<Vec<Option<[u8; 4096]>>>().unwrap_err();
    assert_eq!((error.kind(), error.offset()), (MemoryLimit, Some(5 + (256 << 20) / 4097 + 1)));
}

#[test]
fn a_memory_limit_is_for_one_whole_value() -> Result<()> {
    let text = "x".repeat(60).to_bytes()?.repeat(3);
    let outcome = on_each_reader!(text, |r| {
        let mut r = r.with_max_memory(100);
        assert_eq!(r.read::<String>()?, r.peek::<String>()?);
        r.read::<[String; 2]>()
    });
    assert_eq!(fault(outcome), (MemoryLimit, 123));
    for length in [Length::Rest, Length::Terminated(0), Length::Prefixed(Prefix::U32)] {
        let endless = Reader::from_stream(io::repeat(b'x')).with_max_memory(5000).read_text(length);
        assert_eq!(fault(endless).0, MemoryLimit);
        let long = on_each_reader!([b'x'; 9000], |r| r.with_max_memory(5000).read_text(length));
        assert_eq!(fault(long).0, MemoryLimit);
    }
    Ok(())
}

#[test]
fn honest_data_may_pass_256_mib() -> Result<()> {
    let bytes = vec![0; 300 << 20];
    assert_eq!(Reader::new(&bytes).read_bytes(bytes.len())?.len(), bytes.len());
    Ok(())
}

#[test]
fn absurd_positions_are_errors() {
    for far in [1 << 40, 1 << 63, u64::MAX] {
        assert_eq!(
            fault(on_each_reader!([1, 2], |r| r.skip(1)?.skip(far).map(drop))),
            (UnexpectedEnd, 2)
        );
        assert_eq!(
            fault(on_each_reader!([1, 2], |r| r.skip(1)?.align(far).map(drop))),
            (UnexpectedEnd, 2)
        );
        assert_eq!(
            fault(on_each_reader!([1, 2], seeking | r | r.read_at::<u8>(far))),
            (UnexpectedEnd, 2)
        );

        let mut writer = Writer::from_vec(vec![1]);
        let faults = [
            fault(writer.pad(far)),
            fault(writer.align(far)),
            fault(writer.skip(far)),
            fault(writer.write_at(far, 0u8)),
            fault(writer.write_text("a", Length::Padded(usize::MAX, 0))),
        ];
        assert_eq!((faults, writer.as_bytes()), ([(MemoryLimit, 1); 5], &[1][..]));
        assert_eq!(fault(Writer::from_stream(io::sink()).pad(far)).0, MemoryLimit);
    }
    assert_eq!(fault(Writer::new().align(0)).0, InvalidValue);
    assert_eq!(fault(Reader::new(&[1]).align(0)).0, InvalidValue);
    assert_eq!(
        Writer::from_stream(io::sink())
            .with_max_padding(17 << 20)
            .pad(17 << 20)
            .unwrap()
            .position(),
        17 << 20
    );
}

#[derive(Layout, Debug, PartialEq)]
#[repr(u8)]
enum Anything {
    Numbers(u8, i16, [u8; 2]),
    Text(#[layout(terminator = 0)] String, #[layout(encoding = utf16, prefix = u8)] String),
    List(Vec<Anything>),
    Map(BTreeMap<u8, Option<Box<Anything>>>),
    Sized {
        #[layout(varint)]
        len: u64,
        #[layout(count = len * len * len - 1, pad_after = 1)]
        body: Vec<u16>,
    },
    Summed(Box<Anything>, #[layout(checksum = |bytes| checksum::xor(bytes) & 1)] u8),
    Padded(#[layout(size = 3, before = 1)] String),
}

proptest! {
    #![proptest_config(Config {
        cases: 3000,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn any_bytes_give_one_verdict(
        bytes in prop::collection::vec(prop_oneof![9 => 0u8..7, 1 => any::<u8>()], 0..48),
    ) {
        if let Ok(value) = read::<Anything>(&bytes) {
            // A value has several spellings, so only what is written from it must be stable.
            let written = value.to_bytes().unwrap();
            prop_assert_eq!(Anything::from_bytes(&written).unwrap().to_bytes().unwrap(), written);
        }
    }
}
