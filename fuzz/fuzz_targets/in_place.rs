//! Decoding over a dirty value gives what a fresh decode gives, and a failure leaves a valid value.

#![no_main]

use libfuzzer_sys::fuzz_target;
use spanpack_fuzz::message::Message;
use spanpack_fuzz::setup::{Setup, shown};

fuzz_target!(|input: &[u8]| {
    let Some((setup, bytes)) = Setup::split(input) else { return };
    let options = setup.options();
    let Ok((mut first, len)) = options.deserialize_prefix::<Message>(bytes) else { return };
    let (old, new) = bytes.split_at(len);
    let mut second: Message = options.deserialize(old).unwrap();
    // After the new bytes, whatever they left, the old ones must read as they did.
    for bytes in [new, old] {
        let fresh = shown(&options.deserialize::<Message>(bytes));
        assert_eq!(shown(&options.deserialize_in_place(&mut first, bytes).map(|()| &first)), fresh);
        let outcome = options.deserialize_buf_in_place(&mut second, &mut setup.segments(bytes));
        assert_eq!(shown(&outcome.map(|()| &second)), fresh);
        assert!(std::str::from_utf8(shown(&(&first, &second)).as_bytes()).is_ok());
    }
});
