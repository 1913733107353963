//! A reader's work follows the bytes that come, and leaves time for other tasks.

use std::io;
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll};

use spanpack::binary::{AsyncReader, Layout};
use spanpack::io::{FrameReader, ItemReader, read_unframed};
use tokio::io::{AsyncRead, ReadBuf};

use crate::mock::{Drip, frame_of, run};

/// Counts the room that it is offered, all of which a stream such as tokio-util's `Compat` zeroes.
struct Zeroing(Drip, usize);

impl AsyncRead for Zeroing {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        room: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        self.1 += room.remaining();
        Pin::new(&mut self.0).poll_read(context, room)
    }
}

#[test]
fn the_room_that_is_offered_follows_the_reads() {
    let value = vec![7u8; 8 << 20];
    let check = |bytes: &[u8], read: &dyn Fn(&mut Zeroing) -> Vec<u8>| {
        let mut stream = Zeroing(Drip::new(bytes, 8 << 10), 0);
        assert!(read(&mut stream) == value);
        assert!(stream.1 < 5 * value.len(), "{} bytes were offered", stream.1);
    };
    check(&frame_of(&value), &|stream| run(FrameReader::new(stream).recv()).unwrap().unwrap());
    check(&spanpack::serialize(&value).unwrap(), &|stream| run(read_unframed(stream)).unwrap());
    check(&value.to_bytes().unwrap(), &|stream| {
        run(AsyncReader::new(stream).with_max_len(9 << 20).read()).unwrap()
    });
}

/// How many messages `receive` delivers before another task gets to run.
async fn before_a_yield(mut receive: impl AsyncFnMut() -> u8) -> usize {
    let has_run = Arc::new(AtomicBool::new(false));
    let flag = has_run.clone();
    tokio::spawn(async move { flag.store(true, Ordering::Relaxed) });
    let mut count = 0;
    while !has_run.load(Ordering::Relaxed) {
        assert_eq!(receive().await, count as u8, "no message is lost to a yield");
        count += 1;
    }
    count
}

#[tokio::test]
async fn a_flood_of_buffered_messages_yields() {
    let numbers: Vec<u8> = (0..5000).map(|number| number as u8).collect();
    let (frames, items) = (
        numbers.iter().flat_map(frame_of).collect::<Vec<_>>(),
        spanpack::serialize(&numbers).unwrap(),
    );
    let (mut frames, mut items) = (FrameReader::new(&frames[..]), ItemReader::new(&items[..]));
    let mut layouts = AsyncReader::new(&numbers[..]);
    let counts = [
        before_a_yield(async || frames.recv().await.unwrap().unwrap()).await,
        before_a_yield(async || items.recv().await.unwrap().unwrap()).await,
        before_a_yield(async || layouts.read().await.unwrap()).await,
    ];
    assert!(counts.iter().all(|count| (100..600).contains(count)), "{counts:?}");
}
