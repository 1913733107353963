//! What frame readers and writers promise.

use std::panic::{AssertUnwindSafe, catch_unwind};

use spanpack::io::{FrameReader, FrameWriter, blocking};
use spanpack::{ErrorKind, Options, Pack, Unpack};

use crate::mock::{Drip, Faulty, frame_of, framed, kind, run};
use crate::support::hex;

#[derive(Debug, PartialEq, Pack, Unpack)]
struct Person<'a> {
    age: i32,
    name: &'a str,
}

#[test]
fn a_frame_is_a_length_and_the_payload() {
    let bytes = hex("10 00 00 00 02 28 00 00 00 FC FF FF FF 03 00 00 00 41 6E 6E");
    let ann = Person { age: 40, name: "Ann" };
    let mut writer = FrameWriter::new(Vec::new());
    run(writer.send(&ann)).unwrap();
    run(spanpack::serialize_to(writer.get_mut(), &ann)).unwrap();
    blocking::serialize_to(writer.get_mut(), &ann).unwrap();
    assert_eq!(writer.into_inner(), bytes.repeat(3));
    assert_eq!(run(FrameReader::new(&bytes[..]).recv_ref()).unwrap(), Some(ann));
}

#[test]
fn many_frames_take_one_write_and_few_reads() {
    let mut writer = FrameWriter::new(Drip::new(&[], usize::MAX));
    (0..90_000u64).try_for_each(|number| writer.queue(&(number, 1u8))).unwrap();
    let expected: Vec<u8> = (0..90_000u64).flat_map(|number| frame_of(&(number, 1u8))).collect();
    assert_eq!(writer.queued_len(), expected.len());
    run(writer.flush()).unwrap();
    assert_eq!((writer.get_ref().calls, writer.queued_len()), (1, 0));
    assert!(writer.get_ref().bytes == expected);

    let mut reader = FrameReader::new(Drip::new(&expected, usize::MAX));
    for number in 0..90_000u64 {
        assert_eq!(run(reader.recv()).unwrap(), Some((number, 1u8)));
    }
    assert!(reader.get_ref().calls < expected.len() / 50_000, "{}", reader.get_ref().calls);
}

#[test]
fn a_header_may_lie_across_two_chunks() {
    for first in 4080..4096 {
        let mut writer = blocking::FrameWriter::new(Vec::new());
        writer.queue_payload(&vec![1; first][..]).unwrap();
        writer.send(&vec![2u8; 70_000]).unwrap();
        assert!(
            writer.into_inner() == [framed(&vec![1; first]), frame_of(&vec![2u8; 70_000])].concat()
        );
    }
}

#[test]
fn a_failed_or_panicking_encode_leaves_nothing_behind() {
    for len in [0, 10, 5000, 300_000] {
        let mut writer = blocking::FrameWriter::new(Vec::new());
        writer.queue(&1u8).unwrap();
        assert_eq!(kind(writer.queue(&Faulty { len, panics: false })), ErrorKind::Custom);
        catch_unwind(AssertUnwindSafe(|| writer.queue(&Faulty { len, panics: true }))).unwrap_err();
        writer.send(&2u8).unwrap();
        assert_eq!(writer.into_inner(), hex("01 00 00 00 01 01 00 00 00 02"));
    }
}

#[test]
fn the_queue_is_bounded_until_it_is_flushed() {
    let mut writer = FrameWriter::new(Vec::new()).with_max_queued_len(12);
    (0..2u32).try_for_each(|number| writer.queue(&number)).unwrap();
    assert_eq!(kind(writer.queue(&2u32)), ErrorKind::QueueFull);
    assert_eq!(kind(writer.queue_payload(&[0][..])), ErrorKind::QueueFull);
    assert_eq!(writer.queued_len(), 16);
    run(writer.flush()).unwrap();
    writer.queue(&vec![0u8; 1000]).unwrap();
}

#[test]
fn the_default_queue_takes_the_largest_frame_among_small_ones() {
    let largest = spanpack::bytes::Bytes::from(vec![0; (64 << 20) - 4]);
    let mut writer = FrameWriter::new(tokio::io::sink());
    writer.queue(&1u8).unwrap();
    writer.queue(&largest).unwrap();
    assert_eq!(kind(writer.queue(&(largest, 1u8))), ErrorKind::FrameLimit);
    run(writer.send(&1u8)).unwrap();
}

#[test]
fn the_frame_limit_holds_both_ways_and_names_its_call() {
    let options = Options::new().with_max_frame_len(4);
    let mut writer = FrameWriter::with_options(Vec::<u8>::new(), &options);
    writer.queue(&7u32).unwrap();
    let refused = writer.queue(&7u64).unwrap_err();
    assert!(refused.to_string().contains("Options::with_max_frame_len"), "{refused}");
    assert_eq!(writer.queued_len(), 8);

    // The long frame's payload looks like a frame.
    let bytes = [frame_of(&7u32), framed(&frame_of(&9u32))].concat();
    let mut reader = FrameReader::with_options(&bytes[..], &options);
    assert_eq!(run(reader.recv()).unwrap(), Some(7u32));
    for _ in 0..3 {
        assert_eq!(kind(run(reader.recv::<u32>())), ErrorKind::FrameLimit);
    }
}

#[test]
fn an_end_inside_a_frame_is_an_error_at_every_call() {
    let bytes = framed(&frame_of(&9u32));
    assert_eq!(run(FrameReader::new(&bytes[..0]).recv::<u32>()).unwrap(), None);
    assert_eq!(kind(run(spanpack::deserialize_from::<()>(&mut &[][..]))), ErrorKind::UnexpectedEnd);
    for cut in 1..bytes.len() {
        let mut reader = FrameReader::new(&bytes[..cut]);
        for _ in 0..3 {
            assert_eq!(kind(run(reader.recv_frame())), ErrorKind::UnexpectedEnd);
        }
    }
}

#[test]
fn a_frame_that_fails_to_decode_leaves_the_next_readable() {
    let bytes = [framed(&[1]), framed(&[]), framed(&[1; 9000]), frame_of(&7u16)].concat();
    let mut reader = FrameReader::new(Drip::new(&bytes, 1000));
    assert_eq!(kind(run(reader.recv::<u16>())), ErrorKind::UnexpectedEnd);
    assert_eq!(kind(run(reader.recv_ref::<u16>())), ErrorKind::UnexpectedEnd);
    assert_eq!(kind(run(reader.recv_in_place(&mut 0u16))), ErrorKind::TrailingBytes);
    assert_eq!(run(reader.recv()).unwrap(), Some(7u16));
}

#[test]
fn receiving_in_place_keeps_the_allocation() {
    let bytes = [frame_of(&"x".repeat(9000)), frame_of("short")].concat();
    let mut reader = FrameReader::new(&bytes[..]);
    let mut text = String::with_capacity(10_000);
    assert!(run(reader.recv_in_place(&mut text)).unwrap());
    assert_eq!(text, "x".repeat(9000));
    assert!(run(reader.recv_in_place(&mut text)).unwrap());
    assert!(!run(reader.recv_in_place(&mut text)).unwrap());
    assert_eq!((text.as_str(), text.capacity()), ("short", 10_000));
}

#[test]
fn the_stream_comes_back_with_its_unread_bytes() {
    let bytes = [&frame_of(&7u8)[..], b"another protocol"].concat();
    let mut reader = FrameReader::new(Drip::new(&bytes, 12));
    assert_eq!(run(reader.recv()).unwrap(), Some(7u8));
    let (stream, unread) = reader.into_parts();
    assert_eq!((&unread[..], stream.position), (&b"another"[..], 12));
}

#[test]
fn one_frame_is_read_and_not_a_byte_more() {
    for len in [0, 1, 4088, 4092, 100_000, 3_000_000] {
        let value = vec![5u8; len];
        let frame = frame_of(&value);
        let mut stream = Drip::new(&frame.repeat(3), usize::MAX);
        assert!(run(spanpack::deserialize_from::<Vec<u8>>(&mut stream)).unwrap() == value);
        assert_eq!(stream.position, frame.len());
        assert!(blocking::deserialize_from::<Vec<u8>>(&mut stream).unwrap() == value);
        assert_eq!(stream.position, 2 * frame.len());
    }
}

#[test]
fn an_unframed_value_is_the_whole_stream() {
    let mut file = Drip::new(&[], 3);
    run(spanpack::io::write_unframed(&mut file, &[7u16, 9][..])).unwrap();
    assert_eq!(file.bytes, hex("02 00 00 00 07 00 09 00"));
    let exact = Options::new().with_max_frame_len(8);
    assert_eq!(run(exact.read_unframed::<Vec<u16>>(&mut file)).unwrap(), [7, 9]);
    assert_eq!(
        kind(run(exact.read_unframed::<u8>(&mut tokio::io::repeat(0)))),
        ErrorKind::FrameLimit
    );
}
