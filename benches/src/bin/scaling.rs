//! Time and peak memory at the usual size and at ten times that. Linear cost gives ratios near 10.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::AtomicIsize;
use std::sync::atomic::Ordering::Relaxed;

use spanpack::buffer::Pool;
use spanpack::io::blocking::{ItemReader, ItemWriter};
use spanpack::{Options, Pack, Unpack, UnpackOwned};
use spanpack_benches::race::Race;

static LIVE: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

struct Measured;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Measured {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(
            LIVE.fetch_add(layout.size() as isize, Relaxed) + layout.size() as isize,
            Relaxed,
        );
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE.fetch_sub(layout.size() as isize, Relaxed);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Measured = Measured;

const OPTIONS: Options = Options::new().with_max_depth(10_000).with_max_stack(6 << 20);

#[derive(Pack, Unpack, Clone)]
struct Record(u64, String);

#[derive(Pack, Unpack)]
struct Nested(Vec<u8>, Option<Box<Nested>>);

#[derive(Pack, Unpack)]
#[pack(version_tolerant)]
struct Tolerant(Vec<u8>, Option<Box<Tolerant>>);

fn records(count: usize) -> Vec<Record> {
    (0..count as u64).map(|id| Record(id, format!("player {id}"))).collect()
}

fn peak(job: impl FnOnce()) -> isize {
    Pool::shared().trim_to(0);
    let before = LIVE.load(Relaxed);
    PEAK.store(before, Relaxed);
    job();
    PEAK.load(Relaxed) - before
}

fn compare<T>(name: &str, inputs: [&T; 2], job: impl Fn(&T)) {
    Race::new(name).rival("usual", || job(inputs[0])).rival("ten times", || job(inputs[1])).run();
    let [usual, large] = inputs.map(|input| peak(|| job(input)));
    println!("  peak memory: {usual} and {large} bytes, {:.2}x", large as f64 / usual as f64);
}

fn both_ways<T: Pack + UnpackOwned>(name: &str, usual: usize, make: impl Fn(usize) -> T) {
    let values = [make(usual), make(10 * usual)];
    compare(&format!("encode {name}"), values.each_ref(), |value| {
        let mut buffer = spanpack::buffer::LinkedBuffer::new();
        OPTIONS.serialize_buf(&mut buffer, value).unwrap();
    });
    let bytes = values.each_ref().map(|value| OPTIONS.serialize(value).unwrap());
    compare(&format!("decode {name}"), bytes.each_ref(), |bytes| {
        drop(OPTIONS.deserialize::<T>(bytes).unwrap())
    });
}

/// Item by item, so that the memory should not grow at all.
fn streamed() {
    let lists = [records(30_000), records(300_000)];
    compare("encode streamed", lists.each_ref(), |list| {
        let mut writer = ItemWriter::new(std::io::sink(), list.len()).unwrap();
        list.iter().for_each(|record| writer.write(record).unwrap());
        writer.finish().unwrap();
    });
    let bytes = lists.each_ref().map(|list| spanpack::serialize(list).unwrap());
    compare("decode streamed", bytes.each_ref(), |bytes| {
        ItemReader::<Record, _>::new(&bytes[..]).for_each(|record| drop(record.unwrap()));
    });
}

fn main() {
    Pool::shared().stats();
    both_ways("flat", 3000, records);
    both_ways("nested", 200, |levels| {
        (0..levels).fold(None, |inner, _| Some(Box::new(Nested(vec![7; 200], inner))))
    });
    both_ways("version-tolerant", 200, |levels| {
        (0..levels).fold(None, |inner, _| Some(Box::new(Tolerant(vec![7; 200], inner))))
    });
    streamed();
}
