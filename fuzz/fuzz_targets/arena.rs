//! A decode into an arena gives the value or the error of its owned twin.

#![no_main]

use libfuzzer_sys::fuzz_target;
use spanpack::io::blocking::FrameReader;
use spanpack::{Arena, ErrorKind, Options};
use spanpack_fuzz::setup::{Setup, shown};
use spanpack_fuzz::twins::{borrowed, owned};

fuzz_target!(|input: &[u8]| {
    let Some((setup, bytes)) = Setup::split(input) else { return };
    let options = setup.options();
    // The twins differ in size, so only a limit that neither reaches treats them alike.
    let roomy: Options = options.clone().with_max_memory(1 << 30);
    let expected = shown(&roomy.deserialize::<owned::Message>(bytes));

    let mut arena = Arena::with_options(&roomy);
    for _tick in 0..2 {
        // All are alive at once, so one that overwrote another would show.
        let whole = arena.deserialize::<borrowed::Message>(bytes);
        let gathered = arena.deserialize_buf::<borrowed::Message>(&mut setup.segments(bytes));
        let half = arena.deserialize_prefix::<borrowed::Message>(&bytes[bytes.len() / 2..]);
        assert_eq!([shown(&whole), shown(&gathered)], [&*expected; 2]);
        assert_eq!(
            shown(&half),
            shown(&roomy.deserialize_prefix::<owned::Message>(&bytes[bytes.len() / 2..]))
        );
        if let Ok(message) = whole {
            let twin: owned::Message = roomy.deserialize(bytes).unwrap();
            assert_eq!(shown(&roomy.serialize(&message)), shown(&roomy.serialize(&twin)));
        }
        arena.reset();
    }

    let frames = [&(bytes.len() as u32).to_le_bytes(), bytes].concat().repeat(2);
    let mut reader = FrameReader::with_options(setup.stream(&frames), &roomy);
    for _frame in 0..2 {
        assert_eq!(shown(&reader.recv_ref::<borrowed::Message>().map(Option::unwrap)), expected);
    }

    match Arena::with_options(&options).deserialize::<borrowed::Message>(bytes) {
        Err(error) if error.kind() == ErrorKind::MemoryLimit => {}
        limited => assert_eq!(shown(&limited), expected),
    }
});
