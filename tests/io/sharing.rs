//! Bytes that are shared instead of copied, and chunks that return to their pool.

use spanpack::Options;
use spanpack::buffer::Pool;
use spanpack::bytes::Bytes;
use spanpack::io::{FrameReader, FrameWriter};

use crate::mock::{frame_of, run};

#[test]
fn a_frozen_chunk_returns_at_the_last_drop_on_any_thread() {
    let pool = Pool::new(1 << 20);
    let message = Options::new().with_pool(pool.clone()).freeze(&[7u8; 3000]).unwrap();
    let last = message.clone();
    drop(message);
    assert_eq!((pool.stats().kept_bytes, &last[..]), (0, &[7; 3000][..]));
    std::thread::spawn(|| drop(last)).join().unwrap();
    assert_eq!(pool.stats().kept_bytes, 4096);
}

#[test]
fn large_bytes_are_queued_where_they_lie() {
    let large = Bytes::from(vec![7; 100_000]);
    let mut writer = FrameWriter::new(Vec::<u8>::new());
    writer.queue(&(large.clone(), 1u8)).unwrap();
    writer.queue_payload(large.clone()).unwrap();
    let (_, queued) = writer.into_parts();
    assert_eq!(queued.chunks().filter(|chunk| chunk.as_ptr() == large.as_ptr()).count(), 2);
}

#[test]
fn large_bytes_are_received_where_they_lie_and_later_frames_survive() {
    let value = (Bytes::from(vec![7; 100_000]), Bytes::from(vec![8; 5000]));
    let bytes = [frame_of(&value), frame_of(&value), frame_of(&9u8)].concat();
    let mut reader = FrameReader::new(&bytes[..]);

    let frame = run(reader.recv_frame()).unwrap().unwrap();
    let start = frame.payload().as_ptr();
    let received: (Bytes, Bytes) = frame.decode().unwrap();
    assert_eq!(received.0.as_ptr(), start.wrapping_add(4));
    assert_eq!(received.1.as_ptr(), start.wrapping_add(100_008));

    let frame = run(reader.recv_frame()).unwrap().unwrap();
    let start = frame.payload().as_ptr();
    let payload = frame.into_payload();
    assert_eq!(payload.as_ptr(), start);

    assert_eq!(run(reader.recv()).unwrap(), Some(9u8));
    assert!(received == value && payload == spanpack::serialize(&value).unwrap());
}
