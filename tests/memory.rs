//! What hostile and huge values hold, counted by dhat. It counts the whole process, so this is one test.

#![cfg(all(feature = "derive", feature = "std"))]

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::rc::Rc;

use spanpack::buffer::Pool;
use spanpack::bytes::{Bytes, BytesMut};
use spanpack::{
    Arena, ErrorKind, Options, Pack, Unpack, UnpackOwned, deserialize_in_place, serialize,
};

#[global_allocator]
static ALLOCATOR: dhat::Alloc = dhat::Alloc;

const LIMIT: usize = 256 << 10;

#[test]
fn memory_stays_in_proportion() {
    a_value_decoded_in_place_holds_a_small_multiple_of_the_limit();
    a_huge_table_does_not_outlive_its_entries();
    a_repeated_key_takes_no_scratch_past_the_limit();
    an_arena_takes_little_more_than_it_is_charged();
    a_reset_gives_back_what_a_huge_message_took();
    a_save_streams_in_flat_memory();
    small_frozen_messages_hold_their_own_size();
}

/// Runs `work`, and gives what it allocated: at its peak, and still held with its outcome.
fn profile<T>(work: impl FnOnce() -> T) -> dhat::HeapStats {
    let _profiler = dhat::Profiler::builder().testing().trim_backtraces(Some(4)).build();
    let outcome = work();
    let stats = dhat::HeapStats::get();
    drop(outcome);
    stats
}

/// A pool that keeps nothing hides nothing.
fn limited() -> Options {
    Options::new().with_max_memory(LIMIT).with_pool(Pool::new(0))
}

/// Reads messages over one `T`, each with its one large element in another place.
#[track_caller]
fn assert_bounded<T: UnpackOwned + Default, Message: Pack>(
    message: impl Fn(Vec<Vec<u8>>) -> Message,
) {
    const PLACES: usize = 24;
    // Both ways round, so that an element that grows comes before and after those that stay.
    let messages: Vec<_> = (0..PLACES)
        .chain((0..PLACES).rev())
        .map(|place| {
            let mut elements = vec![vec![]; PLACES];
            elements[place] = vec![b'x'; LIMIT / 2];
            serialize(&message(elements)).unwrap()
        })
        .collect();
    for cut in [0, 1] {
        let stats = profile(|| {
            let mut value = T::default();
            for (index, bytes) in messages.iter().enumerate() {
                // A message that fails must not be a way around the count.
                let cut = cut * (index % 2);
                let outcome =
                    limited().deserialize_in_place(&mut value, &bytes[..bytes.len() - cut]);
                assert_eq!(outcome.is_ok(), cut == 0, "{outcome:?}");
            }
            value
        });
        assert!(
            stats.max_bytes <= 3 * LIMIT,
            "{} for {}",
            stats.max_bytes,
            std::any::type_name::<T>()
        );
    }
}

fn a_value_decoded_in_place_holds_a_small_multiple_of_the_limit() {
    #[derive(Pack, Unpack)]
    #[pack(version_tolerant)]
    struct Tolerant(Vec<u8>);

    fn each<T>(make: impl Fn(Vec<u8>) -> T) -> impl Fn(Vec<Vec<u8>>) -> Vec<T> {
        move |elements| elements.into_iter().map(&make).collect()
    }
    let keyed = |elements: Vec<Vec<u8>>| (0u8..).zip(elements).collect::<BTreeMap<_, _>>();
    let texts = || each(|bytes| String::from_utf8(bytes).unwrap());

    assert_bounded::<Vec<Vec<u8>>, _>(|elements| elements);
    assert_bounded::<VecDeque<VecDeque<u8>>, _>(|elements| elements);
    assert_bounded::<LinkedList<BinaryHeap<u8>>, _>(|elements| elements);
    assert_bounded::<Box<[Option<Box<BytesMut>>]>, _>(|elements| elements);
    assert_bounded::<Vec<Rc<Vec<bool>>>, _>(|elements| elements);
    assert_bounded::<Vec<String>, _>(texts());
    assert_bounded::<Vec<Tolerant>, _>(each(Tolerant));
    assert_bounded::<HashMap<u8, Vec<u8>>, _>(keyed);
    assert_bounded::<BTreeMap<u8, Vec<u8>>, _>(keyed);
    assert_bounded::<Vec<HashSet<u32>>, _>(each(|bytes| {
        (0..bytes.len() as u32 / 32).collect::<Vec<_>>()
    }));
    #[cfg(feature = "indexmap-2")]
    assert_bounded::<indexmap::IndexMap<u8, Vec<u8>, std::hash::RandomState>, _>(keyed);
    #[cfg(feature = "smallvec-1")]
    assert_bounded::<Vec<smallvec::SmallVec<[u8; 4]>>, _>(|elements| elements);
    #[cfg(feature = "compact_str-0_10")]
    assert_bounded::<Vec<compact_str_0_10::CompactString>, _>(texts());
}

/// Clearing or walking a hash table takes time in proportion to its capacity.
fn a_huge_table_does_not_outlive_its_entries() {
    let mut map: HashMap<u32, u32> = (0..50_000).map(|key| (key, key)).collect();
    let mut set: HashSet<String> = (0..50_000).map(|key| key.to_string()).collect();
    for _ in 0..2 {
        deserialize_in_place(&mut map, &serialize(&HashMap::from([(1u32, 2u32)])).unwrap())
            .unwrap();
        deserialize_in_place(&mut set, &serialize(&["one"][..]).unwrap()).unwrap();
    }
    assert_eq!((map[&1], set.contains("one")), (2, true));
    assert!(
        map.capacity() < 5000 && set.capacity() < 5000,
        "{} and {}",
        map.capacity(),
        set.capacity()
    );
}

fn a_repeated_key_takes_no_scratch_past_the_limit() {
    fn check<T: UnpackOwned + FromIterator<u8>>() {
        let (bytes, mut set) = (serialize(&vec![7u8; 300_000]).unwrap(), T::from_iter([7, 8]));
        let fresh = limited().deserialize::<T>(&bytes).map(drop).map_err(|error| error.kind());
        let stats = profile(|| {
            assert_eq!(
                limited().deserialize_in_place(&mut set, &bytes).map_err(|error| error.kind()),
                fresh
            );
        });
        assert!(matches!(fresh, Ok(()) | Err(ErrorKind::MemoryLimit)));
        assert!(stats.max_bytes <= 2 * LIMIT, "{}", stats.max_bytes);
    }
    check::<BTreeSet<u8>>();
    check::<HashSet<u8>>();
}

fn a_save_streams_in_flat_memory() {
    #[derive(Pack)]
    #[pack(version_tolerant)]
    struct Region(#[pack(order = 0)] String, #[pack(order = 3)] Vec<u32>, #[pack(order = 4)] Bytes);

    #[derive(Pack)]
    #[pack(version_tolerant)]
    struct Save(Vec<Region>, HashMap<u32, String>, String);

    /// Checks the bytes as they come, and keeps none.
    struct Expecting<'a>(&'a [u8]);

    impl std::io::Write for Expecting<'_> {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
            self.0 = self.0.strip_prefix(bytes).expect("the bytes of `serialize`");
            Ok(bytes.len())
        }

        fn flush(&mut self) -> std::io::Result<()> {
            assert!(self.0.is_empty());
            Ok(())
        }
    }

    let region = |len| Region("é".repeat(len % 70), vec![7; len], vec![9; len].into());
    let regions =
        (0..3000).map(|index| region(if index % 1000 == 0 { 300_000 } else { index % 200 }));
    let names = (0..20_000).map(|id| (id, id.to_string()));
    let save = Save(regions.collect(), names.collect(), "é".repeat(500_000));
    let bytes = serialize(&save).unwrap();
    let stats =
        profile(|| limited().write_unframed_blocking(&mut Expecting(&bytes), &save).unwrap());
    assert!(
        bytes.len() > 7_000_000 && stats.max_bytes < 128 << 10,
        "{} for {}",
        stats.max_bytes,
        bytes.len()
    );
}

fn small_frozen_messages_hold_their_own_size() {
    let freeze = || spanpack::io::freeze(&[7u16; 3]).unwrap();
    let mut kept = Vec::with_capacity(1000);
    freeze();
    assert_eq!(profile(|| kept.extend((0..1000).map(|_| freeze()))).curr_bytes, 6000);
}

fn an_arena_takes_little_more_than_it_is_charged() {
    // The sizes just past a chunk's, or half of one, waste the most.
    for len in [1, 4090, 32_770, 65_540, 131_080] {
        let bytes = serialize(&vec![vec![true; len]; 2 * LIMIT / len]).unwrap();
        let stats = profile(|| {
            let arena = Arena::with_options(&limited());
            let error = arena.deserialize::<&[&[bool]]>(&bytes).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::MemoryLimit);
        });
        assert!(stats.max_bytes <= 2 * LIMIT + (128 << 10), "{} for {len}", stats.max_bytes);
    }
}

fn a_reset_gives_back_what_a_huge_message_took() {
    for (lists, len) in [(1, 12 << 20), (3000, 4000)] {
        let bytes = serialize(&vec![vec![1u16; len / 2]; lists]).unwrap();
        let unaligned = [&[0], &bytes[..]].concat();
        let stats = profile(|| {
            let mut arena = Arena::new();
            assert_eq!(arena.deserialize::<&[&[u16]]>(&unaligned[1..]).unwrap().len(), lists);
            arena.reset();
            arena
        });
        assert!(stats.max_bytes > 10 << 20 && stats.curr_bytes <= 2 << 20, "{stats:?}");
    }
}
