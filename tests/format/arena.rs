//! Lists and boxes in an arena have the bytes, the values and the limits of owned ones.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use spanpack::buffer::Pool;
use spanpack::dotnet::{KeyValuePair, Vector3};
use spanpack::io::blocking::FrameReader;
use spanpack::with::{NullAsDefault, Utf16};
use spanpack::{Arena, ErrorKind, Options, Pack, StringEncoding, Unpack, deserialize, serialize};

use crate::support::hex;
use crate::support::paths::encode;
use crate::support::segments::Segments;

const UTF16: Options = Options::new().with_string_encoding(StringEncoding::Utf16);

#[derive(Clone, Copy, Debug, PartialEq, Pack, Unpack)]
struct Guild<'a> {
    name: &'a str,
    members: &'a [Member<'a>],
    ranks: &'a [KeyValuePair<u16, u32>],
    halls: Option<&'a [&'a [Vector3]]>,
    parent: Option<&'a Guild<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Pack, Unpack)]
#[pack(version_tolerant)]
struct Member<'a> {
    name: &'a str,
    roles: &'a [Role<'a>],
    #[pack(default = &[1, 2])]
    badges: &'a [u16],
}

#[derive(Clone, Copy, Debug, PartialEq, Pack, Unpack)]
enum Role<'a> {
    Guest,
    Deputy(&'a Member<'a>),
    Keeper { keys: &'a [u8], open: &'a [bool] },
}

/// The twins of the types above.
mod owned {
    use super::*;

    #[derive(Debug, Pack, Unpack)]
    pub struct Guild(
        String,
        Vec<Member>,
        BTreeMap<u16, u32>,
        Option<Vec<Vec<Vector3>>>,
        Option<Box<Guild>>,
    );

    #[derive(Debug, Pack, Unpack)]
    #[pack(version_tolerant)]
    pub struct Member(String, Vec<Role>, Vec<u16>);

    #[derive(Debug, Pack, Unpack)]
    pub enum Role {
        Guest,
        Deputy(Box<Member>),
        Keeper(Vec<u8>, Vec<bool>),
    }

    pub fn guild() -> Guild {
        let deputy = Role::Deputy(Member("文".into(), vec![], vec![]).into());
        let roles = vec![Role::Guest, deputy, Role::Keeper(vec![1, 2], vec![true, false])];
        let parent = Guild(String::new(), vec![], [].into(), None, None);
        Guild(
            "Owls".into(),
            vec![Member("Chloé".into(), roles, vec![7])],
            [(1, 500), (2, 600)].into(),
            Some(vec![vec![Vector3 { x: 1.0, y: 2.0, z: 3.0 }], vec![]]),
            Some(parent.into()),
        )
    }
}

const GUILD: Guild = Guild {
    name: "Owls",
    members: &[Member {
        name: "Chloé",
        roles: &[
            Role::Guest,
            Role::Deputy(&Member { name: "文", roles: &[], badges: &[] }),
            Role::Keeper { keys: &[1, 2], open: &[true, false] },
        ],
        badges: &[7],
    }],
    ranks: &[KeyValuePair { key: 1, value: 500 }, KeyValuePair { key: 2, value: 600 }],
    halls: Some(&[&[Vector3 { x: 1.0, y: 2.0, z: 3.0 }], &[]]),
    parent: Some(&Guild { name: "", members: &[], ranks: &[], halls: None, parent: None }),
};

fn lies_in<T: ?Sized>(part: &T, input: &[u8]) -> bool {
    input.as_ptr_range().contains(&std::ptr::from_ref(part).cast())
}

#[test]
fn it_has_the_bytes_of_the_owned_twin_in_both_encodings() {
    assert_eq!(encode(&GUILD), encode(&owned::guild()));
    let arena = Arena::new();
    for options in [Options::new(), UTF16] {
        let bytes = options.serialize(&owned::guild()).unwrap();
        assert_eq!(arena.deserialize::<Guild>(&bytes).unwrap(), GUILD);
        for size in [1, 7, 1000] {
            let mut segments = Segments::of_size(&bytes, size);
            let guild: Guild = arena.deserialize_buf(&mut segments).unwrap();
            drop(segments);
            assert_eq!(guild, GUILD);
        }
        let longer = [&bytes[..], &[9]].concat();
        assert_eq!(arena.deserialize_prefix(&longer).unwrap(), (GUILD, bytes.len()));
        assert_eq!(
            arena.deserialize::<Guild>(&longer).unwrap_err().kind(),
            ErrorKind::TrailingBytes
        );
    }
}

#[test]
fn damaged_input_gets_the_verdict_of_the_owned_twin() {
    let mut arena = Arena::new();
    for bytes in [Options::new(), UTF16].map(|options| options.serialize(&GUILD).unwrap()) {
        let cuts = (0..bytes.len()).map(|len| bytes[..len].to_vec());
        let changes = (0..bytes.len()).flat_map(|at| [0, 1, 0x80, 0xFF].map(|byte| (at, byte)));
        let changed = changes.map(|(at, byte)| [&bytes[..at], &[byte], &bytes[at + 1..]].concat());
        for damaged in cuts.chain(changed) {
            arena.reset();
            let place = |error: spanpack::Error| (error.kind(), error.offset());
            let expected = deserialize::<owned::Guild>(&damaged).map(drop).map_err(place);
            if !matches!(expected, Err((ErrorKind::DuplicateKey, _))) {
                assert_eq!(arena.deserialize::<Guild>(&damaged).map(drop).map_err(place), expected);
            }
        }
    }
}

#[test]
fn text_bytes_and_aligned_values_point_into_the_input() {
    let (arena, mut words) = (Arena::new(), [0u32; 64]);
    for (shift, count) in (0..4).flat_map(|shift| [(shift, 2), (shift, 40)]) {
        let numbers = Vec::from_iter(0..count);
        let bytes = serialize(&("name", &[1u8, 2][..], &numbers, [9u8; 3])).unwrap();
        let input = &mut bytemuck::bytes_of_mut(&mut words)[shift..][..bytes.len()];
        input.copy_from_slice(&bytes);
        let read: (&str, &[u8], &[u32], &[u8; 3]) = arena.deserialize(input).unwrap();
        assert_eq!(read, ("name", &[1, 2][..], &numbers[..], &[9; 3]));
        assert!(lies_in(read.0, input) && lies_in(read.1, input) && lies_in(read.3, input));
        assert_eq!(lies_in(read.2, input), (shift + 22) % 4 == 0);
    }
}

#[test]
fn text_of_every_length_is_checked_wherever_it_lies() {
    for (before, len) in
        [0, 3, 20].into_iter().flat_map(|before| (1..70).map(move |len| (before, len)))
    {
        let text = "x".repeat(len);
        let bytes = serialize(&(vec![0xFFu8; before], &text)).unwrap();
        assert_eq!(deserialize::<(&[u8], &str)>(&bytes).unwrap().1, text);
        assert_eq!(deserialize::<&str>(&bytes[4 + before..]).unwrap(), text);
        for at in bytes.len() - len..bytes.len() {
            let damaged = [&bytes[..at], &[0x80], &bytes[at + 1..]].concat();
            let error = deserialize::<(&[u8], &str)>(&damaged).unwrap_err();
            assert_eq!((error.kind(), error.offset()), (ErrorKind::InvalidText, Some(at as u64)));
            assert!(deserialize::<&str>(&damaged[4 + before..]).is_err());
        }
    }
}

#[test]
fn utf16_of_every_length_is_converted() {
    let arena = Arena::new();
    for alphabet in ["a", "世", "a😀é"] {
        for len in (0..40).chain([255, 256, 257, 3000]) {
            let text: String = alphabet.chars().cycle().take(len).collect();
            let units: Vec<u16> = text.encode_utf16().collect();
            assert_eq!(arena.deserialize::<&str>(&serialize(&units).unwrap()).unwrap(), text);
        }
    }
    let error = arena.deserialize::<&str>(&hex("02 00*3 61 00 00 D8")).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::InvalidText, Some(6)));
}

#[test]
fn a_ticks_messages_live_at_once_across_chunks() {
    #[derive(Clone, Copy, Debug, PartialEq, Pack, Unpack)]
    #[repr(align(64))]
    struct Aligned(u32);

    let mut arena = Arena::new();
    for _tick in 0..3 {
        let lists = Vec::from_iter((0..200).map(|id| vec![Aligned(id); id as usize * 7 % 1100]));
        let payloads = Vec::from_iter(lists.iter().map(|list| serialize(list).unwrap()));
        let read: Vec<&[Aligned]> =
            payloads.iter().map(|bytes| arena.deserialize(bytes).unwrap()).collect();
        assert!(read == lists && read.iter().all(|list| list.as_ptr().is_aligned()));
        arena.reset();
    }
}

#[test]
fn older_data_gets_defaults_and_a_set_is_a_slice() {
    let arena = Arena::new();
    let member = Member { name: "", roles: &[], badges: &[1, 2] };
    assert_eq!(arena.deserialize::<&[Member]>(&hex("01 00*3 00")).unwrap(), [member]);
    let set = serialize(&BTreeSet::from(["b", "a"])).unwrap();
    assert_eq!(arena.deserialize::<&[&str]>(&set).unwrap(), ["a", "b"]);
}

#[test]
fn generic_and_recursive_types_take_formatters() {
    #[derive(Clone, Copy, Debug, PartialEq, Pack, Unpack)]
    struct Page<'a, T>(&'a [T], &'a T);

    #[derive(Clone, Copy, Debug, PartialEq, Pack, Unpack)]
    struct Node<'a> {
        #[pack(with = &'a [Utf16])]
        names: &'a [&'a str],
        #[pack(with = &'a NullAsDefault)]
        weight: &'a u8,
        #[pack(with = NullAsDefault)]
        children: &'a [Node<'a>],
    }

    let (arena, node) = (Arena::new(), Node { names: &["é"], weight: &7, children: &[] });
    let bytes = hex("02 00*4 03 01 00*3 01 00*3 E9 00 01 07 00*4");
    assert_eq!(encode(&Page(&[], &node)), bytes);
    let with_null = [&bytes[..bytes.len() - 4], &[0xFF; 4]].concat();
    assert_eq!(arena.deserialize::<Page<Node>>(&with_null).unwrap(), Page(&[], &node));
}

#[test]
fn large_elements_and_targets_are_built_too() {
    let (arena, grid) = (Arena::new(), [[true; 2000], [false; 2000]]);
    let bytes = serialize(&(&grid[..], [7u16; 20_000], grid[0])).unwrap();
    let read: (&[[bool; 2000]], &[u16; 20_000], &[bool; 2000]) = arena.deserialize(&bytes).unwrap();
    assert!(read == (&grid, &[7; 20_000], &grid[0]));
}

#[test]
fn without_an_arena_the_error_names_the_cure() {
    fn assert_refused<'a, T: Unpack<'a> + Debug>(bytes: &'a [u8]) {
        let error = deserialize::<T>(bytes).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (ErrorKind::CannotBorrow, Some(0)));
        assert!(error.to_string().contains("`Arena"), "{error}");
    }
    // Even data that would need none, so that the mistake shows at the first try.
    assert_refused::<&[u32]>(&[0; 4]);
    assert_refused::<&[&str]>(&[0; 4]);
    assert_refused::<&u32>(&[0; 4]);
    assert_refused::<&bool>(&[0]);
    assert_refused::<&str>(&hex("01 00*3 61 00"));
}

#[test]
fn the_limits_apply_to_each_decode() {
    let verdict = |options: Options, bytes: &[u8]| {
        let arena = Arena::with_options(&options);
        let verdicts =
            [(); 2].map(|()| arena.deserialize::<(&[u64], &[bool], &u32)>(bytes).map(drop));
        assert_eq!(format!("{:?}", verdicts[0]), format!("{:?}", verdicts[1]));
        verdicts[0].as_ref().err().map(spanpack::Error::kind)
    };
    let bytes = serialize(&(vec![1u64; 100], vec![true; 50], 7u32)).unwrap();
    assert_eq!(verdict(Options::new().with_max_memory(854), &bytes), None);
    assert_eq!(verdict(Options::new().with_max_memory(853), &bytes), Some(ErrorKind::MemoryLimit));
    assert_eq!(verdict(Options::new(), &hex("FF FF FF 7F")), Some(ErrorKind::UnexpectedEnd));

    let from_segments = |limit| {
        let arena = Arena::with_options(&Options::new().with_max_memory(limit));
        arena.deserialize_buf::<(&[u64], &[bool], &u32)>(&mut &bytes[..]).is_ok()
    };
    assert_eq!([853, 854].map(|limit| from_segments(bytes.len() + limit)), [false, true]);

    let endless = hex("05 00*4 00*4 00*4 FF*4").repeat(100_000);
    assert_eq!(
        Arena::new().deserialize::<Guild>(&endless).unwrap_err().kind(),
        ErrorKind::DepthLimit
    );
}

#[test]
fn a_reader_has_an_arena_of_its_own_which_an_idle_link_gives_back() {
    fn assert_send_and_sync<T: Send + Sync + std::panic::RefUnwindSafe>(_: &T) {}

    let (pool, payload) = (Pool::new(1 << 20), UTF16.serialize(&GUILD).unwrap());
    let stream = [&(payload.len() as u32).to_le_bytes()[..], &payload].concat().repeat(2);
    let mut reader =
        FrameReader::with_options(&stream[..], &Options::new().with_pool(pool.clone()));
    assert_send_and_sync(&reader);
    assert_eq!(reader.recv_ref::<Guild>().unwrap(), Some(GUILD));
    assert_eq!(reader.recv_frame().unwrap().unwrap().decode_ref::<Guild>().unwrap(), GUILD);
    assert_eq!((pool.stats().allocated_chunks, pool.stats().kept_bytes), (2, 0));
    assert_eq!(reader.recv_ref::<Guild>().unwrap(), None);
    assert_eq!(pool.stats().kept_bytes, 4096);
}

#[test]
fn an_arena_moves_to_another_thread_with_its_chunks() {
    let (mut arena, bytes) = (Arena::new(), UTF16.serialize(&GUILD).unwrap());
    assert_eq!(arena.deserialize::<Guild>(&bytes).unwrap(), GUILD);
    let decode_again = move || {
        arena.reset();
        arena.deserialize::<Guild>(&bytes).unwrap() == GUILD
    };
    assert!(std::thread::spawn(decode_again).join().unwrap());
}

#[test]
fn what_a_failed_read_has_built_stays_charged() {
    /// It reads on after an error, and tells its kind.
    #[derive(Clone, Copy)]
    struct Lenient(Option<ErrorKind>);

    impl<'de> Unpack<'de> for Lenient {
        fn unpack(reader: &mut spanpack::Reader<'de>) -> spanpack::Result<Self> {
            Ok(Self(reader.read::<&[&str]>().err().map(|error| error.kind())))
        }
    }

    // Each list claims 1,000 strings, which take 8 KB or more, and fails at the first.
    let bytes = [hex("C8 00 00 00"), hex("E8 03 00 00 FF*4").repeat(200), vec![0; 8000]].concat();
    let arena = Arena::with_options(&Options::new().with_max_memory(100_000));
    let (lists, _) = arena.deserialize_prefix::<&[Lenient]>(&bytes).unwrap();
    assert_eq!(lists[0].0, Some(ErrorKind::UnexpectedNull));
    assert!(lists[..20].iter().any(|list| list.0 == Some(ErrorKind::MemoryLimit)));
}
