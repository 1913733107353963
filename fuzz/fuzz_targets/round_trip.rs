//! Any value has the same bytes in every sink, and comes back from every source.

#![no_main]

use libfuzzer_sys::fuzz_target;
use spanpack::buffer::LinkedBuffer;
use spanpack::bytes::{Buf, BufMut};
use spanpack::{ErrorKind, Options};
use spanpack_fuzz::message::Message;
use spanpack_fuzz::segments::Trickle;
use spanpack_fuzz::setup::{Setup, shown};

fuzz_target!(|input: (Setup, u8, Message)| {
    let (setup, left_in_chunk, message) = input;
    let options = setup.options();
    let mut trickle = Trickle::of_size(setup.cuts()[0]);
    let trickled = options.serialize_buf(&mut trickle, &message);
    let bytes = match options.serialize(&message) {
        Ok(bytes) => bytes,
        Err(error) => {
            assert_eq!(
                (error.kind(), trickled.unwrap_err().kind()),
                (ErrorKind::DepthLimit, ErrorKind::DepthLimit)
            );
            return;
        }
    };
    assert_eq!((trickled.unwrap(), &trickle.written), (bytes.len(), &bytes));
    assert_eq!(options.serialized_size(&message).unwrap(), bytes.len());

    let mut too_small = vec![0; bytes.len() - 1];
    assert_eq!(
        options.serialize_buf(&mut &mut too_small[..], &message).unwrap_err().kind(),
        ErrorKind::SinkFull
    );

    let (mut linked, before) = (LinkedBuffer::new(), 4096 - usize::from(left_in_chunk));
    linked.put_bytes(0xEE, before);
    options.serialize_buf(&mut linked, &message).unwrap();
    linked.advance(before);
    assert_eq!(linked.to_vec(), bytes);

    let (roomy, expected) = (Options::new().with_max_depth(1000), shown(&message));
    assert_eq!(shown(&roomy.deserialize::<Message>(&bytes).unwrap()), expected);
    assert_eq!(shown(&roomy.deserialize_buf::<Message>(&mut linked).unwrap()), expected);
    assert_eq!(
        shown(&roomy.deserialize_buf::<Message>(&mut setup.segments(&bytes)).unwrap()),
        expected
    );
});
