//! Rivals that make one of spanpack's calls on one value.

use std::hint::black_box;

use spanpack::buffer::LinkedBuffer;
use spanpack::{Options, Pack, UnpackOwned};

/// To a reused `Vec`.
pub(super) fn encode<T: Pack>(options: Options, value: T) -> impl FnMut() {
    let mut sink = Vec::new();
    move || {
        sink.clear();
        options.serialize_buf(black_box(&mut sink), black_box(&value)).unwrap();
    }
}

pub(super) fn encode_to_new_linked_buffer(value: impl Pack) -> impl FnMut() -> LinkedBuffer {
    move || {
        let mut sink = LinkedBuffer::new();
        spanpack::serialize_buf(&mut sink, black_box(&value)).unwrap();
        sink
    }
}

/// Decodes the bytes of `sent`, having shown that they give `expected`.
pub(super) fn decode<S: Pack, T: PartialEq + UnpackOwned>(
    sent: &S,
    expected: &T,
) -> impl FnMut() -> T + use<S, T> {
    let bytes = spanpack::serialize(sent).unwrap();
    let decode = move || spanpack::deserialize(black_box(&bytes)).unwrap();
    assert!(decode() == *expected);
    decode
}

pub(super) fn in_place<T: Pack + UnpackOwned>(options: Options, mut value: T) -> impl FnMut() {
    let bytes = options.serialize(&value).unwrap();
    spanpack::deserialize_in_place(&mut value, &bytes).unwrap();
    assert!(options.serialize(&value).unwrap() == bytes);
    move || spanpack::deserialize_in_place(black_box(&mut value), black_box(&bytes)).unwrap()
}
