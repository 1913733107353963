//! The limits hold on every path, and honest large data passes.

#![allow(dead_code)]

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
use std::rc::Rc;

use spanpack::ErrorKind::{self, *};
use spanpack::{Options, Pack, Unpack, UnpackOwned, deserialize, serialize, serialized_size};

use crate::model::length;
use crate::support::hex;
use crate::support::paths::{decode_all, refusal};

#[track_caller]
fn assert_refused<T: UnpackOwned>(bytes: &[u8], kind: ErrorKind, call: &str) {
    let error = refusal::<T>(bytes);
    assert!(error.kind() == kind && error.to_string().contains(call), "{error:?}");
}

#[test]
fn a_huge_count_with_no_body() {
    macro_rules! refuse {
        ($($collection:ty),*) => {$( assert_refused::<$collection>(&hex("FF FF FF 7F 00"), UnexpectedEnd, ""); )*};
    }
    refuse!(Vec<u64>, Vec<String>, String, VecDeque<u8>, LinkedList<u8>, spanpack::bytes::Bytes);
    refuse!(HashMap<u8, String>, BTreeMap<u8, u8>, HashSet<u8>, BTreeSet<u8>, Vec<[u8; 0]>);
    assert_refused::<String>(&hex("00 00 00 80 00 00 00 00 61"), UnexpectedEnd, "");
}

#[derive(Pack, Unpack)]
struct Page([u8; 4096]);

fn counted(count: usize, byte: u8) -> Vec<u8> {
    [&(count as i32).to_le_bytes()[..], &vec![byte; count]].concat()
}

#[test]
fn nulls_that_decode_to_large_elements() {
    let nulls = counted(100_000, 0xFF);
    assert_refused::<Vec<Option<Page>>>(&nulls, MemoryLimit, "`Options::with_max_memory`");
    assert_refused::<LinkedList<Option<Page>>>(&nulls, MemoryLimit, "with_max_memory");
    let small = Options::new().with_max_memory(4 << 20);
    let empty_objects = counted(10_000, 0);
    assert_eq!(
        decode_all::<Vec<Box<Page>>>(&small, &empty_objects).err().unwrap().kind(),
        MemoryLimit
    );
    assert_eq!(
        decode_all::<Vec<Rc<Page>>>(&small, &empty_objects).err().unwrap().kind(),
        MemoryLimit
    );
}

#[test]
fn nested_lists_that_each_claim_all_that_remains() {
    #[derive(Unpack)]
    struct Tree(Vec<Tree>, [u64; 30]);

    let total: i32 = 1 << 20;
    let mut bytes: Vec<u8> = (1..=200)
        .flat_map(|level| [&[1], &(total - 5 * level).to_le_bytes()[..]].concat())
        .collect();
    bytes.resize(total as usize, 0);
    assert_eq!(deserialize::<Tree>(&bytes).err().unwrap().kind(), MemoryLimit);
}

#[test]
fn elements_that_take_no_bytes() {
    assert_eq!(serialize(&vec![[0u8; 0]; 3]).unwrap_err().kind(), InvalidLength);
    let lists: i32 = 20_000;
    let counts = (0..=lists)
        .flat_map(|index| (if index == 0 { lists } else { 4 * (lists - index) }).to_le_bytes());
    let options = Options::new().with_max_memory(1 << 20);
    assert_eq!(
        options.deserialize::<Vec<Vec<[u8; 0]>>>(&Vec::from_iter(counts)).unwrap_err().kind(),
        MemoryLimit
    );
}

#[test]
fn the_memory_limit_falls_at_the_same_byte_on_every_path() {
    let value = vec![("name".to_owned(), vec![1u32, 2], Box::new(7u64)); 3];
    let (bytes, cost) = (serialize(&value).unwrap(), 3 * (size_of_val(&value[0]) + 4 + 8 + 8));
    for limit in 0..cost + 2 {
        let outcome = decode_all::<Vec<(String, Vec<u32>, Box<u64>)>>(
            &Options::new().with_max_memory(limit),
            &bytes,
        );
        assert_eq!(outcome.err().map(|error| error.kind()), (limit < cost).then_some(MemoryLimit));
    }
}

#[derive(Pack, Unpack)]
struct Link<T>(Option<Box<Link<T>>>, T);

#[derive(Pack, Unpack)]
enum Term<T> {
    Not(Box<Term<T>>, T),
    True,
}

#[derive(Unpack)]
#[pack(version_tolerant)]
struct Tolerant<T>(Option<Box<Tolerant<T>>>, T);

#[derive(Unpack)]
#[pack(circular)]
struct Circular<const N: usize>(Option<Rc<RefCell<Circular<N>>>>, [u8; N]);

impl<const N: usize> Default for Circular<N> {
    fn default() -> Self {
        Self(None, [0; N])
    }
}

#[derive(Unpack)]
#[pack(transparent)]
struct Forest(Vec<Forest>);

/// Slotted objects of one member each, `levels` deep.
fn slotted(levels: u16, with_ids: bool) -> Vec<u8> {
    (0..levels).fold(vec![0xFF], |inner, id| {
        let id = if with_ids { [&[0x85], &id.to_le_bytes()[..]].concat() } else { vec![] };
        [vec![1], length(inner.len()), id, inner].concat()
    })
}

fn on_a_2_mib_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn nesting_stops_after_256_levels() {
    fn assert_limit<T: UnpackOwned>(bytes: impl Fn(u16) -> Vec<u8>) {
        assert_eq!(
            decode_all::<T>(&Options::new(), &bytes(256)).err().map(|error| error.to_string()),
            None
        );
        assert_refused::<T>(&bytes(257), DepthLimit, "`Options::with_max_depth`");
    }
    on_a_2_mib_stack(|| {
        assert_limit::<Link<u8>>(|levels| hex(&format!("01*{levels} FF")));
        assert_limit::<Term<u8>>(|levels| {
            [[0, 1].repeat(usize::from(levels) - 1), vec![1, 0]].concat()
        });
        assert_limit::<Tolerant<u8>>(|levels| slotted(levels, false));
        assert_limit::<Rc<RefCell<Circular<1>>>>(|levels| slotted(levels, true));
        assert_limit::<Forest>(|levels| {
            [[1, 0, 0, 0].repeat(usize::from(levels) - 1), vec![0; 4]].concat()
        });
    });
}

#[test]
fn large_levels_stop_at_the_limit_on_stack() {
    fn assert_stops<T: UnpackOwned>(bytes: &[u8]) {
        let error =
            Options::new().with_max_depth(usize::MAX).deserialize::<T>(bytes).err().unwrap();
        assert!(error.to_string().contains("`Options::with_max_stack`"), "{error}");
        assert_eq!(deserialize::<T>(bytes).err().unwrap().kind(), DepthLimit);
    }
    on_a_2_mib_stack(|| {
        assert_stops::<Link<[u8; 4096]>>(&[1; 100_000]);
        assert_stops::<Term<[u8; 4096]>>(&[0, 1].repeat(100_000));
        assert_stops::<Tolerant<[u8; 4096]>>(&slotted(20_000, false));
        assert_stops::<Rc<RefCell<Circular<4096>>>>(&slotted(20_000, true));
    });
}

#[test]
fn writing_has_the_same_limit() {
    let chain = |levels| (0..levels).fold(None, |next, _| Some(Box::new(Link(next, 0u8))));
    assert_eq!(serialized_size(&chain(256)).unwrap(), 513);
    assert_eq!(serialize(&chain(257)).unwrap_err().kind(), DepthLimit);
    assert_eq!(serialized_size(&chain(257)).unwrap_err().kind(), DepthLimit);
    assert_eq!(Options::new().with_max_depth(300).serialize(&chain(300)).unwrap().len(), 601);
}

#[test]
fn small_objects_count_as_levels_too() {
    #[derive(Pack, Unpack)]
    struct Shell<T>(T);

    let (value, shallow) = (vec![Shell(Shell(7u8))], Options::new().with_max_depth(1));
    assert_eq!(shallow.serialize(&value).unwrap_err().kind(), DepthLimit);
    assert_eq!(
        decode_all::<Shell<Shell<u8>>>(&shallow, &[1, 1, 7]).err().unwrap().kind(),
        DepthLimit
    );
    assert!(decode_all::<Shell<Shell<u8>>>(&shallow.with_max_depth(2), &[1, 1, 7]).is_ok());
}

#[test]
fn honest_large_data_passes() {
    let mut array = vec![0u8; 400_000_004];
    array[..4].copy_from_slice(&100_000_000i32.to_le_bytes());
    array[400_000_000] = 7;
    assert_eq!(deserialize::<Vec<u32>>(&array).unwrap()[99_999_999], 7);

    let strings =
        [1_000_000i32.to_le_bytes().to_vec(), hex("FE FF FF FF 01 00 00 00 61").repeat(1_000_000)]
            .concat();
    assert_eq!(deserialize::<Vec<String>>(&strings).unwrap(), vec!["a"; 1_000_000]);
}
