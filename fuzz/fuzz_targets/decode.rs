//! Any bytes get one verdict, from a slice, from segments, and from blocking and async streams.

#![no_main]

use libfuzzer_sys::fuzz_target;
use spanpack_fuzz::message::{Lent, Message, Owned};
use spanpack_fuzz::setup::{Setup, block_on, shown};

fuzz_target!(|input: &[u8]| {
    let Some((setup, bytes)) = Setup::split(input) else { return };
    let options = setup.options();
    let verdict = shown(&options.deserialize::<Message>(bytes));
    assert_eq!(shown(&options.deserialize_buf::<Message>(&mut setup.segments(bytes))), verdict);

    let frame = [&(bytes.len() as u32).to_le_bytes(), bytes].concat();
    assert_eq!(
        shown(&options.deserialize_from_blocking::<Message>(&mut setup.stream(&frame))),
        verdict
    );
    assert_eq!(
        shown(&block_on(options.deserialize_from::<Message>(&mut setup.stream(&frame)))),
        verdict
    );

    if let Ok((Lent(text, blob, cow, numbers), len)) = spanpack::deserialize_prefix(bytes) {
        let owned: Owned = spanpack::deserialize(&bytes[..len]).unwrap();
        assert_eq!((text, blob, &*cow, &*numbers), (&*owned.0, &*owned.1, &*owned.2, &*owned.3));
    }
    if setup.0[1] == 0 {
        drop(options.deserialize_brotli::<Message>(bytes));
    }
});
