//! What frames and other streams allocate and hold. dhat counts the whole process, so this is one test.

#![cfg(all(feature = "derive", feature = "tokio"))]

#[allow(dead_code)]
#[path = "io/mock.rs"]
mod mock;

use std::collections::HashMap;
use std::io::Read;

use mock::{Drip, frame_of, once, run};
use spanpack::binary::{self, Layout};
use spanpack::buffer::Pool;
use spanpack::io::{FrameReader, FrameWriter, blocking, freeze};
use spanpack::{Options, Pack, Unpack};

#[global_allocator]
static ALLOCATOR: dhat::Alloc = dhat::Alloc;

#[derive(Debug, PartialEq, Pack, Unpack)]
struct Chat<Text> {
    player: u32,
    text: Text,
}

#[test]
fn frames_allocate_and_hold_what_they_promise() {
    let _profiler = dhat::Profiler::builder().testing().trim_backtraces(Some(4)).build();
    warm_messages_allocate_nothing();
    a_broadcast_allocates_nothing_for_each_link();
    an_idle_link_gives_its_memory_back();
    a_dropped_pool_frees_everything();
    a_claimed_length_costs_nothing();
    a_dripping_frame_allocates_in_proportion();
    items_stream_in_flat_memory();
    a_layouts_memory_follows_its_bytes();
    layouts_stream_in_flat_memory();
    #[cfg(feature = "brotli")]
    a_short_brotli_stream_gets_a_short_window();
}

/// The allocations of `round`, once it has warmed the pool.
fn warm_allocations(mut round: impl FnMut()) -> u64 {
    (0..3).for_each(|_| round());
    let before = dhat::HeapStats::get().total_blocks;
    round();
    dhat::HeapStats::get().total_blocks - before
}

fn bytes_allocated(work: impl FnOnce()) -> u64 {
    let before = dhat::HeapStats::get().total_bytes;
    work();
    dhat::HeapStats::get().total_bytes - before
}

fn bytes_held() -> usize {
    dhat::HeapStats::get().curr_bytes
}

/// A pool that keeps nothing hides nothing.
fn unpooled() -> Options {
    Options::new().with_pool(Pool::new(0))
}

fn silent_after(bytes: &[u8]) -> Drip {
    let mut stream = Drip::new(bytes, usize::MAX);
    stream.stays_open = true;
    stream
}

fn warm_messages_allocate_nothing() {
    for (len, batch) in [(10, 1), (10, 3000), (9000, 20), (200_000, 1)] {
        let text = "x".repeat(len);
        let chat = Chat { player: 7, text: text.as_str() };
        let mut writer = FrameWriter::new(tokio::io::sink());
        let sending = warm_allocations(|| {
            (0..batch).for_each(|_| writer.queue(&chat).unwrap());
            run(writer.flush()).unwrap();
            run(spanpack::serialize_to(writer.get_mut(), &chat)).unwrap();
        });

        let mut reader = FrameReader::new(silent_after(&frame_of(&chat).repeat(2 * batch)));
        let mut owned = Chat { player: 0, text: String::new() };
        let receiving = warm_allocations(|| {
            reader.get_mut().position = 0;
            for _ in 0..batch {
                assert_eq!(run(reader.recv_ref::<Chat<&str>>()).unwrap().as_ref(), Some(&chat));
                assert!(run(reader.recv_in_place(&mut owned)).unwrap());
            }
        });
        assert_eq!((sending, receiving), (0, 0), "{batch} messages of {len} bytes");
    }
}

fn a_broadcast_allocates_nothing_for_each_link() {
    let mut writers: Vec<_> = (0..100).map(|_| FrameWriter::new(tokio::io::sink())).collect();
    for len in [10, 3000, 50_000] {
        let world = vec![7u8; len];
        let allocations = warm_allocations(|| {
            let message = freeze(&world).unwrap();
            writers.iter_mut().for_each(|writer| writer.queue_payload(message.clone()).unwrap());
            writers.iter_mut().for_each(|writer| run(writer.flush()).unwrap());
        });
        // A small message is a plain `Bytes`, whose first clone allocates its count.
        assert_eq!(allocations, if len < 1000 { 2 } else { 1 }, "{len} bytes");
    }
}

fn an_idle_link_gives_its_memory_back() {
    let options = unpooled();
    for (len, after) in [(40_000, 0), (40_000, 3), (700_000, 3), (5_000_000, 0), (5_000_000, 3)] {
        let large = vec![7u8; len];
        let bytes = [frame_of(&large), vec![1; after]].concat();
        let mut writer = FrameWriter::with_options(tokio::io::sink(), &options);
        let mut owning = FrameReader::with_options(silent_after(&bytes), &options);
        let mut borrowing = FrameReader::with_options(silent_after(&bytes), &options);
        let mut blocking = blocking::FrameReader::with_options(silent_after(&bytes), &options);
        let before = bytes_held();
        let check = |readers: usize| {
            assert!(bytes_held() <= before + 2048 + 4096 * readers, "{len} and {after} bytes")
        };

        run(writer.send(&large)).unwrap();
        check(0);
        run(owning.recv::<Vec<u8>>()).unwrap();
        check(1);
        run(borrowing.recv_ref::<&[u8]>()).unwrap();
        assert!(once(borrowing.recv_ref::<&[u8]>()).is_pending());
        check(2);
        blocking.recv::<Vec<u8>>().unwrap();
        check(3);
    }
}

fn a_dropped_pool_frees_everything() {
    let before = bytes_held();
    let options = Options::new().with_pool(Pool::new(4 << 20));
    drop(options.freeze(&vec!["text"; 50_000]).unwrap());
    assert!(bytes_held() > before + 600_000);
    drop(options);
    assert!(bytes_held() <= before);
}

fn a_claimed_length_costs_nothing() {
    let (options, claim) = (unpooled(), [0, 0, 0, 4, 1, 2, 3]);
    let allocated = bytes_allocated(|| {
        run(FrameReader::with_options(&claim[..], &options).recv::<u8>()).unwrap_err();
        run(options.deserialize_from::<u8>(&mut &claim[..])).unwrap_err();
        options.deserialize_from_blocking::<u8>(&mut &claim[..]).unwrap_err();
    });
    assert!(allocated < 16 << 10, "{allocated}");
}

fn a_dripping_frame_allocates_in_proportion() {
    for len in [300_000, 3_000_000] {
        let stream = Drip::new(&frame_of(&vec![7u8; len]), 50);
        let mut reader = FrameReader::with_options(stream, &unpooled());
        let allocated = bytes_allocated(|| assert!(run(reader.recv_frame()).unwrap().is_some()));
        assert!(allocated < 4 * len as u64, "{allocated} for {len}");
    }
}

fn items_stream_in_flat_memory() {
    const COUNT: usize = 20_000;
    let (options, count) = (unpooled(), (COUNT as u32).to_le_bytes());
    let source = count.chain(std::io::repeat(7).take(COUNT as u64 * 100));
    let mut writer = blocking::ItemWriter::with_options(std::io::sink(), COUNT, &options).unwrap();
    let before = bytes_held();
    for item in blocking::ItemReader::<[u8; 100], _>::with_options(source, &options) {
        writer.write(&item.unwrap()).unwrap();
        assert!(bytes_held() < before + (160 << 10));
    }
    writer.finish().unwrap();
}

fn a_layouts_memory_follows_its_bytes() {
    fn check<T: Layout>() {
        for len in [0, 30_000, 300_000] {
            // A count of 2²⁴, and then too few bytes for it.
            let bytes = [vec![0x80, 0x80, 0x80, 8], vec![1; len]].concat();
            let stream = Drip::new(&bytes, 50);
            let allocated = [
                bytes_allocated(|| assert!(T::from_bytes(&bytes).is_err())),
                bytes_allocated(|| assert!(T::from_stream(stream).is_err())),
            ];
            let most = (16 << 10) + 10 * len as u64;
            assert!(allocated.iter().all(|&bytes| bytes < most), "{allocated:?} for {len}");
        }
    }
    check::<String>();
    check::<Vec<u64>>();
    check::<Vec<[u64; 16]>>();
    check::<HashMap<u64, u64>>();
}

fn layouts_stream_in_flat_memory() {
    #[derive(Layout)]
    struct Summed([u8; 99], #[layout(checksum = binary::checksum::xor)] u8);

    let mut reader = binary::Reader::from_stream(std::io::repeat(7));
    let allocated = bytes_allocated(|| {
        for _ in 0..10_000 {
            reader.peek::<u64>().unwrap();
            reader.read::<Summed>().unwrap();
        }
    });
    assert!(allocated < 4 << 10, "{allocated}");
}

#[cfg(feature = "brotli")]
fn a_short_brotli_stream_gets_a_short_window() {
    // A window of 16 MiB, a stored block of the one byte 7, and the end.
    let stream = [0x0F, 0, 0x80, 7, 3];
    let allocated =
        bytes_allocated(|| assert_eq!(spanpack::brotli::deserialize::<u8>(&stream).unwrap(), 7));
    assert!(allocated < 16 << 10, "{allocated}");
}
