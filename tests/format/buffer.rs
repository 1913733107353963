//! The linked buffer against a `VecDeque`, and the pool's bound under threads.

use std::collections::VecDeque;
use std::io::{self, IoSlice, Write};
use std::sync::{Barrier, mpsc};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use spanpack::buffer::{LinkedBuffer, Pool};
use spanpack::bytes::{Buf, BufMut, Bytes};

fn filled(pool: &Pool, len: usize) -> LinkedBuffer {
    let mut buffer = LinkedBuffer::with_pool(pool.clone());
    buffer.put_bytes(0xEE, len);
    buffer
}

#[test]
fn chunks_double_up_to_a_cap_and_never_move() {
    let mut buffer = filled(&Pool::new(0), 1);
    let first = buffer.chunk().as_ptr();
    buffer.put_bytes(0, (4 << 20) - 4097);
    assert_eq!(buffer.chunk().as_ptr(), first);
    let mut slices = [IoSlice::new(&[]); 16];
    let count = buffer.chunks_vectored(&mut slices);
    let kib: Vec<usize> = slices[..count].iter().map(|slice| slice.len() >> 10).collect();
    assert_eq!(kib, [4, 8, 16, 32, 64, 128, 256, 512, 1024, 1024, 1024]);
}

#[test]
fn old_contents_never_show_in_padding() {
    let pool = Pool::new(1 << 20);
    drop(filled(&pool, 100_000));
    let allocated = pool.stats().allocated_chunks;
    let mut buffer = LinkedBuffer::with_pool(pool.clone());
    spanpack::serialize_buf(&mut buffer, &vec![(Some(0u64), None::<u128>, 0u8); 1000]).unwrap();
    assert_eq!(pool.stats().allocated_chunks, allocated, "the dirty chunks were used again");
    assert!(!buffer.to_vec().contains(&0xEE));
}

#[test]
fn the_pool_is_bounded_and_trimmable() {
    for bound in [0, 100_000, 16 << 20] {
        let pool = Pool::new(bound);
        drop(filled(&pool, 20 << 20));
        let stats = pool.stats();
        assert!(
            (bound / 2..=bound).contains(&stats.kept_bytes) && stats.discarded_chunks > 0,
            "{stats:?}"
        );
        pool.trim_to(bound / 4);
        assert!(pool.stats().kept_bytes <= bound / 4);
        pool.trim_to(0);
        assert_eq!(pool.stats().kept_bytes, 0);
    }
}

#[test]
fn a_frozen_chunk_returns_at_the_last_drop() {
    let pool = Pool::new(1 << 20);
    let frozen = filled(&pool, 3000).freeze();
    let clone = frozen.slice(1..);
    drop(frozen);
    assert_eq!((pool.stats().kept_bytes, &clone[..]), (0, &[0xEE; 2999][..]));
    drop(clone);
    assert_eq!(pool.stats().kept_bytes, 4096);
}

#[test]
fn the_pool_survives_threads_that_exit_and_drops_on_other_threads() {
    let pool = Pool::new(16 << 20);
    let (send, receive) = mpsc::sync_channel(4);
    std::thread::scope(|scope| {
        for thread in 0..40u8 {
            let (pool, send) = (&pool, send.clone());
            scope.spawn(move || {
                for len in [10, 5000, 70_000, 300] {
                    let mut buffer = LinkedBuffer::with_pool(pool.clone());
                    buffer.put_bytes(thread, len);
                    send.send((buffer, vec![thread; len])).unwrap();
                    pool.trim_to(1 << 20);
                }
            });
        }
        drop(send);
        receive.iter().for_each(|(buffer, expected)| assert_eq!(buffer.to_vec(), expected));
    });
    assert!(pool.stats().allocated_chunks < 40 * 9, "chunks were used again");
    pool.trim_to(0);
    assert_eq!(pool.stats().kept_bytes, 0);
}

#[test]
fn any_thread_counts_and_trims_the_chunks_of_idle_ones() {
    // Some pools have room for every thread's chunk, and there are more threads than lanes.
    for (bound, threads) in [(1 << 20, 8), (20_000, 8), (1 << 20, 140)] {
        let (pool, step) = (Pool::new(bound), Barrier::new(threads + 1));
        std::thread::scope(|scope| {
            for _ in 0..threads {
                scope.spawn(|| {
                    for _ in 0..2 {
                        let buffer = filled(&pool, 10);
                        step.wait();
                        drop(buffer);
                        (0..2).for_each(|_| _ = step.wait());
                    }
                });
            }
            let kept = [(); 2].map(|()| {
                (0..2).for_each(|_| _ = step.wait());
                let before = pool.stats().kept_bytes;
                pool.trim_to(0);
                let after = pool.stats().kept_bytes;
                step.wait();
                (before, after)
            });
            assert_eq!(kept, [(4096 * threads.min(bound / 4096), 0); 2]);
        });
    }
}

#[test]
fn threads_whose_chunks_went_elsewhere_leave_the_whole_bound_to_others() {
    let (pool, step) = (Pool::new(4 * 4096), Barrier::new(4));
    let hand_over = || {
        drop(filled(&pool, 1));
        let buffer = filled(&pool, 1);
        step.wait();
        buffer
    };
    let handed = std::thread::scope(|scope| {
        let threads = [(); 3].map(|()| scope.spawn(hand_over));
        step.wait();
        threads.map(|thread| thread.join().unwrap())
    });
    drop((handed, filled(&pool, 1)));
    assert_eq!((pool.stats().kept_bytes, pool.stats().discarded_chunks), (4 * 4096, 0));
}

#[test]
fn a_large_chunk_is_not_stranded_with_an_idle_thread() {
    let (pool, step) = (Pool::new(8 << 20), Barrier::new(2));
    let use_one = || LinkedBuffer::with_pool(pool.clone()).put_slice(&[0; 100_000]);
    std::thread::scope(|scope| {
        scope.spawn(|| {
            use_one();
            (0..2).for_each(|_| _ = step.wait());
        });
        step.wait();
        use_one();
        step.wait();
    });
    assert_eq!(pool.stats().allocated_chunks, 1);
}

#[test]
fn a_chunk_has_one_owner_while_threads_take_give_and_trim() {
    let pool = Pool::new(200_000);
    std::thread::scope(|scope| {
        for thread in 0..4u8 {
            let pool = pool.clone();
            scope.spawn(move || {
                for round in 0..2000 {
                    let mut buffer = LinkedBuffer::with_pool(pool.clone());
                    let bytes = vec![thread; [10, 5000, 40_000][round % 3]];
                    buffer.put_slice(&bytes);
                    if round % 7 == 0 {
                        pool.trim_to(0);
                    }
                    assert!(buffer.to_vec() == bytes);
                }
            });
        }
    });
    // No share of the bound was lost or counted twice meanwhile: it still fills, and no further.
    drop(Vec::from_iter((0..100).map(|_| filled(&pool, 1))));
    assert!((50_000..=200_000).contains(&pool.stats().kept_bytes));
}

#[test]
fn clones_outlive_the_first_handle() {
    let clone = Pool::new(1 << 20).clone();
    std::thread::scope(|scope| drop(scope.spawn(|| drop(filled(&clone, 1)))));
    assert_eq!(clone.clone().stats().kept_bytes, 4096);
}

#[test]
fn a_stream_that_fails_leaves_the_unwritten_bytes() {
    struct Grudging(usize);

    impl Write for Grudging {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let taken = bytes.len().min(self.0).min(1000);
            self.0 -= taken;
            Ok(taken)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let mut buffer = filled(&Pool::shared(), 20_000);
    assert_eq!(
        buffer.write_to_blocking(&mut Grudging(15_500)).unwrap_err().kind(),
        io::ErrorKind::WriteZero
    );
    assert_eq!(buffer.len(), 4500);
}

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Config::default() })]

    #[test]
    fn it_behaves_as_a_queue(steps in prop::collection::vec((0..9u8, prop_oneof![0..20usize, 4090..4100usize, 0..20_000usize]), 0..30)) {
        let (mut buffer, mut queue) = (LinkedBuffer::new(), VecDeque::new());
        for (step, len) in steps {
            let (fresh, part): (Vec<u8>, _) = ((0..len).map(|at| (at % 251) as u8).collect(), len.min(queue.len()));
            match step {
                0 | 1 => { buffer.put_slice(&fresh); queue.extend(fresh); }
                2 | 3 => { buffer.put(Bytes::from(fresh.clone())); queue.extend(fresh); }
                4 => { buffer.advance(part); queue.drain(..part); }
                5 => prop_assert_eq!(buffer.copy_to_bytes(part), Vec::from_iter(queue.drain(..part))),
                6 => { buffer.truncate(len); queue.truncate(len); }
                7 => { buffer.truncate(queue.len() - part); queue.truncate(queue.len() - part); }
                _ => prop_assert_eq!(buffer.freeze(), Vec::from_iter(queue.drain(..))),
            }
            prop_assert_eq!(buffer.chunk().is_empty(), queue.is_empty());
            prop_assert_eq!(&buffer.to_vec()[..], queue.make_contiguous());
        }
    }
}
