//! Futures that are dropped at every pending poll, and blocking calls that time out.

use std::task::Poll;

use spanpack::bytes::Bytes;
use spanpack::io::{FrameReader, FrameWriter, ItemReader, blocking};

use crate::mock::{Drip, frame_of, once, retry};

fn messages() -> Vec<String> {
    [0, 1, 300, 4084, 9000, 2].map(|len| "x".repeat(len)).into()
}

fn frames() -> Vec<u8> {
    messages().iter().flat_map(frame_of).collect()
}

#[test]
fn every_way_to_receive_can_be_cancelled() {
    type Receive = fn(&mut FrameReader<Drip>) -> Poll<Option<String>>;
    let ways: [Receive; 4] = [
        |reader| once(reader.recv()).map(Result::unwrap),
        |reader| once(reader.recv_ref::<&str>()).map(|text| text.unwrap().map(String::from)),
        |reader| once(reader.recv_frame()).map(|got| got.unwrap().map(|it| it.decode().unwrap())),
        |reader| {
            let mut text = String::new();
            once(reader.recv_in_place(&mut text)).map(|more| more.unwrap().then_some(text))
        },
    ];
    for (receive, step) in ways.into_iter().flat_map(|way| [(way, 1), (way, 5000)]) {
        let mut reader = FrameReader::new(Drip::new(&frames(), step));
        let received: Vec<_> = std::iter::from_fn(|| retry(|| receive(&mut reader))).collect();
        assert_eq!(received, messages());
    }
}

#[test]
fn a_cancelled_send_or_flush_goes_on_where_it_stopped() {
    for step in [1, 7, 5000] {
        let mut writer = FrameWriter::new(Drip::new(&[], step));
        for message in messages() {
            assert!(once(writer.send(&message)).is_pending());
            writer.queue(&Bytes::from(message)).unwrap();
        }
        retry(|| once(writer.flush())).unwrap();
        let both = |text: String| [frame_of(&text), frame_of(text.as_bytes())].concat();
        assert!(
            writer.into_inner().bytes == messages().into_iter().flat_map(both).collect::<Vec<_>>()
        );
    }
}

#[test]
fn receiving_an_item_can_be_cancelled() {
    let bytes = spanpack::serialize(&messages()).unwrap();
    let mut reader = ItemReader::<String, _>::new(Drip::new(&bytes, 1));
    let items: Vec<_> = std::iter::from_fn(|| retry(|| once(reader.recv())).unwrap()).collect();
    assert_eq!(items, messages());
}

#[test]
fn a_blocking_read_that_times_out_loses_nothing() {
    let mut reader = blocking::FrameReader::new(Drip::new(&[], 1));
    reader.get_mut().stays_open = true;
    let mut received = Vec::new();
    for byte in frames() {
        reader.get_mut().bytes.push(byte);
        match reader.recv::<String>() {
            Ok(message) => received.push(message.unwrap()),
            Err(error) => {
                assert_eq!(error.io_error().unwrap().kind(), std::io::ErrorKind::WouldBlock)
            }
        }
    }
    assert_eq!(received, messages());
}
