//! Threads that each get a buffer, fill it and drop it, as fast as they can.

use std::hint::black_box;
use std::thread;

use bytes::{BufMut, BytesMut};
use spanpack::buffer::{LinkedBuffer, Pool};

use crate::race::Race;

pub const POOL_THREADS: [usize; 2] = [1, 2];
pub const POOL_SIZES: [usize; 7] = [256, 1 << 10, 4 << 10, 16 << 10, 32 << 10, 64 << 10, 1 << 20];

static PIECE: [u8; 256] = [7; 256];

pub fn pool_job(threads: usize, size: usize) -> String {
    format!("buffers of {size} bytes on {threads} threads")
}

pub(super) fn races() -> impl Iterator<Item = Race<'static>> {
    POOL_THREADS.into_iter().flat_map(|threads| POOL_SIZES.map(|size| race(threads, size)))
}

fn race(threads: usize, size: usize) -> Race<'static> {
    // Enough to hide the starting of a thread.
    let buffers = (128 << 20) / size.max(1024);
    let (work, private) = (Churn { threads, buffers, size }, Pool::new(7 << 20));
    Race::new(pool_job(threads, size))
        .of_items(buffers)
        .rival("shared pool", move || work.run(LinkedBuffer::new))
        .rival("private pool", move || work.run(|| LinkedBuffer::with_pool(private.clone())))
        .rival("Vec", move || work.run(Vec::new))
        .rival("BytesMut", move || work.run(BytesMut::new))
        .rival("sized Vec", move || work.run(|| Vec::with_capacity(size)))
}

#[derive(Clone, Copy)]
struct Churn {
    threads: usize,
    buffers: usize,
    size: usize,
}

impl Churn {
    fn run<B: BufMut>(self, new: impl Fn() -> B + Sync) {
        let work = || {
            for _ in 0..self.buffers {
                let mut buffer = new();
                (0..self.size / PIECE.len()).for_each(|_| buffer.put_slice(black_box(&PIECE)));
                black_box(&buffer);
            }
        };
        thread::scope(|scope| {
            (1..self.threads).for_each(|_| drop(scope.spawn(work)));
            work();
        });
    }
}
