//! What allocates, counted by dhat. One test, since the count is that of the whole process.

#![cfg(all(feature = "derive", feature = "std"))]

use std::collections::{BTreeMap, HashMap, HashSet};

use spanpack::buffer::LinkedBuffer;
use spanpack::bytes::Buf;
use spanpack::dotnet::KeyValuePair;
use spanpack::io::blocking::FrameReader;
use spanpack::{
    Arena, Options, Pack, StringEncoding, Unpack, deserialize, deserialize_buf_in_place,
    deserialize_in_place, serialize, serialize_buf,
};

#[global_allocator]
static ALLOCATOR: dhat::Alloc = dhat::Alloc;

#[derive(Pack, Unpack, Clone, Debug, PartialEq)]
#[pack(version_tolerant)]
struct Player {
    name: String,
    scores: Vec<u32>,
    title: Option<String>,
}

#[derive(Pack, Unpack, Clone, Debug, PartialEq)]
struct World {
    players: Vec<Player>,
    by_name: HashMap<String, Vec<String>>,
    by_id: BTreeMap<u32, String>,
    counts: HashMap<u16, u64>,
    tags: HashSet<String>,
}

#[derive(Clone, Copy, Unpack)]
#[pack(version_tolerant)]
struct PlayerView<'a>(&'a str, &'a [u32], Option<&'a str>);

/// The twin of `World` in an arena.
#[derive(Unpack)]
#[allow(dead_code)]
struct WorldView<'a>(
    &'a [PlayerView<'a>],
    &'a [KeyValuePair<&'a str, &'a [&'a str]>],
    &'a [KeyValuePair<u32, &'a str>],
    &'a [KeyValuePair<u16, u64>],
    &'a [&'a str],
);

#[derive(Pack, Unpack)]
struct Chat<'a> {
    from: u32,
    text: &'a str,
    attachment: &'a [u8],
}

/// It has a hook, so its size cannot be known before it is written.
#[derive(Pack)]
#[pack(before_pack = Self::touch)]
struct Hooked(World);

impl Hooked {
    fn touch(&self) {}
}

fn world(players: u32) -> World {
    let name = |id: u32| "é".repeat(id as usize % 70) + &id.to_string();
    World {
        players: (0..players)
            .map(|id| Player { name: name(id), scores: vec![id; 50], title: Some(name(id + 1)) })
            .collect(),
        by_name: (0..players).map(|id| (name(id), vec![name(id + 2)])).collect(),
        by_id: (0..players).map(|id| (id, name(id))).collect(),
        tags: (0..players).map(name).collect(),
        counts: (0..50).map(|id| (id, 1)).collect(),
    }
}

#[track_caller]
fn assert_allocations_once_warm(expected: u64, mut job: impl FnMut()) {
    (0..3).for_each(|_| job());
    let before = dhat::HeapStats::get().total_blocks;
    job();
    assert_eq!(dhat::HeapStats::get().total_blocks - before, expected);
}

/// Two messages a tick, from a slice and from segments, and then a link's whole life.
fn assert_arenas_allocate_nothing_once_warm(world: &World, encoding: StringEncoding) {
    let bytes = Options::new().with_string_encoding(encoding).serialize(world).unwrap();
    let check = |view: WorldView| {
        let (PlayerView(name, scores, title), player) = (view.0[0], &world.players[0]);
        assert_eq!(
            (name, scores, title),
            (&*player.name, &*player.scores, player.title.as_deref())
        );
    };
    let mut arena = Arena::new();
    assert_allocations_once_warm(0, || {
        let (front, back) = bytes.split_at(20);
        let views = [arena.deserialize(&bytes), arena.deserialize_buf(&mut front.chain(back))];
        views.into_iter().for_each(|view| check(view.unwrap()));
        arena.reset();
    });
    let frames = [&(bytes.len() as u32).to_le_bytes(), &bytes[..]].concat().repeat(3);
    assert_allocations_once_warm(0, || {
        let mut reader = FrameReader::new(&frames[..]);
        (0..3).for_each(|_| check(reader.recv_ref().unwrap().unwrap()));
    });
}

#[test]
fn warm_paths_allocate_as_promised() {
    let values = [world(1), world(300)].map(Hooked);
    let _profiler = dhat::Profiler::builder().testing().trim_backtraces(Some(4)).build();
    for hooked in &values {
        let world = &hooked.0;
        let mut reused = LinkedBuffer::new();
        assert_allocations_once_warm(0, || {
            reused.clear();
            serialize_buf(&mut reused, world).unwrap();
        });
        assert_allocations_once_warm(0, || {
            _ = serialize_buf(&mut LinkedBuffer::new(), world).unwrap()
        });
        assert_allocations_once_warm(1, || drop(serialize(world).unwrap()));
        assert_allocations_once_warm(1, || drop(serialize(hooked).unwrap()));

        let (bytes, mut read) = (serialize(world).unwrap(), world.clone());
        assert_allocations_once_warm(0, || deserialize_in_place(&mut read, &bytes).unwrap());
        let (front, back) = bytes.split_at(20);
        assert_allocations_once_warm(0, || {
            deserialize_buf_in_place(&mut read, &mut front.chain(back)).unwrap()
        });
        assert_eq!(read, *world);

        assert_arenas_allocate_nothing_once_warm(world, StringEncoding::Utf8);
        assert_arenas_allocate_nothing_once_warm(world, StringEncoding::Utf16);
    }

    let chat = Chat { from: 1, text: "héllo", attachment: &[1, 2] };
    assert_allocations_once_warm(1, || drop(serialize(&chat).unwrap()));
    let bytes = serialize(&chat).unwrap();
    assert_allocations_once_warm(0, || {
        assert_eq!(deserialize::<Chat>(&bytes).unwrap().text, "héllo")
    });
}
