//! Any stream gives the same frames and items, however it is cut, blocking, cancelled or in a codec.

#![no_main]

use std::task::Poll;

use futures_util::StreamExt;
use libfuzzer_sys::fuzz_target;
use spanpack::Options;
use spanpack::binary::ByteOrder;
use spanpack::io::{self, FrameCodec, FrameHeader, LengthCounts, blocking};
use spanpack_fuzz::message::{Action, Message};
use spanpack_fuzz::setup::{Setup, block_on, poll, shown};

fn header(bits: u8) -> FrameHeader {
    FrameHeader::new()
        .with_length_width([4, 1, 2, 8][usize::from(bits & 3)])
        .with_byte_order(if bits & 4 == 0 { ByteOrder::Little } else { ByteOrder::Big })
        .with_length_counts(if bits & 8 == 0 {
            LengthCounts::Payload
        } else {
            LengthCounts::WholeFrame
        })
        .with_tag_before(bits >> 4 & 1)
        .with_tag_after(bits >> 5 & 3)
}

/// Each frame's tag, payload and verdict, and then how the link ended.
macro_rules! transcript {
    ($options:expr, $next_frame:expr) => {{
        let (mut frames, mut verdicts) = (Vec::new(), Vec::new());
        let end = loop {
            match $next_frame {
                Ok(Some(frame)) => {
                    let expected = shown(&$options.deserialize::<Message>(frame.payload()));
                    frames.push((frame.tag().to_vec(), frame.payload().to_vec()));
                    verdicts.push(shown(&frame.decode::<Message>()));
                    assert_eq!(verdicts.last(), Some(&expected));
                }
                Ok(None) => break None,
                Err(error) => break Some(error.kind()),
            }
        };
        (frames, verdicts, end)
    }};
}

fn frames(setup: Setup, options: &Options, header: FrameHeader, bytes: &[u8]) {
    let mut whole = blocking::FrameReader::with_options(bytes, options).with_header(header);
    let expected = transcript!(options, whole.recv_frame());
    let mut dripping =
        blocking::FrameReader::with_options(setup.stream(bytes), options).with_header(header);
    assert_eq!(transcript!(options, dripping.recv_frame()), expected);
    let (frames, verdicts, end) = expected;

    let mut cancelled =
        io::FrameReader::with_options(setup.stream(bytes), options).with_header(header);
    let mut next = || loop {
        if let Poll::Ready(outcome) = poll(cancelled.recv::<Message>()) {
            return outcome.transpose();
        }
    };
    verdicts.iter().for_each(|verdict| assert_eq!(shown(&next().unwrap()), *verdict));
    assert_eq!(next().map(|outcome| outcome.unwrap_err().kind()), end);

    let codec = FrameCodec::<Message>::with_options(options).with_header(header);
    let mut framed = tokio_util::codec::FramedRead::new(setup.stream(bytes), codec);
    for verdict in verdicts.iter().take_while(|verdict| verdict.starts_with("Ok")) {
        assert_eq!(shown(&block_on(framed.next()).unwrap()), *verdict);
    }

    let mut writer = blocking::FrameWriter::new(Vec::new()).with_header(header);
    frames
        .into_iter()
        .for_each(|(tag, payload)| writer.queue_tagged_payload(&tag, &payload[..]).unwrap());
    writer.flush().unwrap();
    assert!(
        bytes.starts_with(writer.get_ref())
            && (end.is_some() || bytes.len() == writer.get_ref().len())
    );
}

fn items(setup: Setup, bytes: &[u8]) {
    let whole =
        spanpack::deserialize::<Option<Vec<Action>>>(bytes).map(Option::unwrap_or_default).ok();
    let blocking: Result<Vec<Action>, _> = blocking::ItemReader::new(setup.stream(bytes)).collect();
    assert_eq!(shown(&blocking.ok()), shown(&whole));
    let streamed: Vec<_> =
        block_on(io::ItemReader::<Action, _>::new(setup.stream(bytes)).collect());
    assert_eq!(shown(&streamed.into_iter().collect::<Result<Vec<_>, _>>().ok()), shown(&whole));
    let unframed = blocking::read_unframed::<Option<Vec<Action>>>(&mut setup.stream(bytes));
    assert_eq!(shown(&unframed.map(Option::unwrap_or_default).ok()), shown(&whole));
}

fuzz_target!(|input: &[u8]| {
    let Some((setup, [choice, bytes @ ..])) = Setup::split(input) else { return };
    let options =
        setup.options().with_max_frame_len(if setup.0[1] % 2 == 0 { 64 << 20 } else { 100 });
    if choice & 0x80 == 0 {
        frames(setup, &options, header(*choice), bytes)
    } else {
        items(setup, bytes)
    }
});
