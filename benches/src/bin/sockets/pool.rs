//! Two threads that each get a buffer, fill it and drop it, as fast as they can.

use std::hint::black_box;
use std::{io, thread};

use bytes::{BufMut, BytesMut};
use spanpack::buffer::{LinkedBuffer, Pool};
use spanpack_benches::race::Race;

use crate::Workload;

const PIECE: [u8; 256] = [7; 256];

pub fn run(workload: Workload) -> io::Result<()> {
    // Too small a pool to set room aside for each thread.
    let small = Pool::new(7 << 20);
    for size in [256, 4 << 10, 64 << 10, 1 << 20] {
        // Enough to hide the starting of the threads.
        let buffers = workload.pick((256 << 20) / size.max(2048), 2);
        let race = Race::new(format!("two threads, {buffers} buffers of {size} bytes each"))
            .rival("LinkedBuffer", || churn(buffers, size, LinkedBuffer::new))
            .rival("LinkedBuffer, small pool", || {
                churn(buffers, size, || LinkedBuffer::with_pool(small.clone()))
            })
            .rival("Vec", || churn(buffers, size, Vec::new))
            .rival("BytesMut", || churn(buffers, size, BytesMut::new))
            .rival("Vec, size known", || churn(buffers, size, || Vec::with_capacity(size)))
            .rival("BytesMut, size known", || {
                churn(buffers, size, || BytesMut::with_capacity(size))
            });
        workload.run(race);
    }
    Ok(())
}

fn churn<B: BufMut>(buffers: usize, size: usize, new: impl Fn() -> B + Sync) {
    let work = || {
        for _ in 0..buffers {
            let mut buffer = new();
            (0..size / PIECE.len()).for_each(|_| buffer.put_slice(black_box(&PIECE)));
            black_box(&buffer);
        }
    };
    thread::scope(|scope| {
        scope.spawn(work);
        work();
    });
}
