//! Runs a value or some bytes down every path, and checks that they all agree.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt::Debug;

use spanpack::buffer::LinkedBuffer;
use spanpack::{Error, Options, Pack, UnpackOwned};

use super::segments::{Segments, Trickle};

const CUTS: [usize; 6] = [1, 2, 3, 7, 16, 61];

/// The value's bytes, which every sink must get alike.
#[track_caller]
pub fn encode_with<T: Pack + ?Sized>(options: &Options, value: &T) -> Vec<u8> {
    let bytes = options.serialize(value).unwrap();
    assert_eq!(bytes.capacity(), bytes.len(), "`serialize` gives an exact Vec");
    assert_eq!(options.serialized_size(value).unwrap(), bytes.len());

    let mut linked = LinkedBuffer::new();
    assert_eq!(options.serialize_buf(&mut linked, value).unwrap(), bytes.len());
    assert_eq!(linked.to_vec(), bytes, "into the linked buffer");

    let mut roomy = vec![0xEE; bytes.len() + 100];
    options.serialize_buf(&mut &mut roomy[..], value).unwrap();
    assert_eq!(roomy[..bytes.len()], bytes, "into a slice");
    assert_eq!(roomy[bytes.len()..], [0xEE; 100], "the rest of the slice");

    let mut exact = vec![0xEE; bytes.len()];
    options.serialize_buf(&mut &mut exact[..], value).unwrap();
    assert_eq!(exact, bytes, "into a slice with no room to spare");

    for size in CUTS {
        let mut sink = Trickle::of_size(size);
        assert_eq!(options.serialize_buf(&mut sink, value).unwrap(), bytes.len());
        assert_eq!(sink.written, bytes, "into chunks of {size}");
    }
    bytes
}

#[track_caller]
pub fn encode<T: Pack + ?Sized>(value: &T) -> Vec<u8> {
    encode_with(&Options::new(), value)
}

/// The bytes' value from a slice, from segments and in place; or the error, which must be the same
/// on every path.
#[track_caller]
pub fn decode_all<T: UnpackOwned>(options: &Options, bytes: &[u8]) -> Result<Vec<T>, Error> {
    let segmented =
        CUTS.map(|size| options.deserialize_buf::<T>(&mut Segments::of_size(bytes, size)));
    let mut first = match options.deserialize::<T>(bytes) {
        Ok(value) => value,
        Err(error) => {
            for other in segmented {
                assert_eq!(
                    format!("{:?}", other.err()),
                    format!("Some({error:?})"),
                    "from segments"
                );
            }
            return Err(error);
        }
    };
    let mut values: Vec<T> =
        segmented.into_iter().map(|value| value.expect("from segments")).collect();
    options
        .deserialize_buf_in_place(&mut values[0], &mut Segments::of_size(bytes, 5))
        .expect("in place");
    options.deserialize_in_place(&mut first, bytes).expect("in place");
    values.extend([first, options.deserialize(bytes)?]);
    for (index, mut stale) in other_values::<T>(options, bytes).into_iter().enumerate() {
        let outcome = match index % 2 {
            0 => options.deserialize_in_place(&mut stale, bytes),
            _ => options.deserialize_buf_in_place(&mut stale, &mut Segments::of_size(bytes, 3)),
        };
        outcome.expect("over another value");
        values.push(stale);
    }
    Ok(values)
}

/// Values to decode over, so that anything stale shows: the last few of this type that the test has
/// read, which may have other lengths and variants, and those that `bytes` give with one changed.
fn other_values<T: UnpackOwned>(options: &Options, bytes: &[u8]) -> Vec<T> {
    thread_local!(static EARLIER: RefCell<HashMap<&'static str, Vec<Vec<u8>>>> = RefCell::default());
    if bytes.len() > 4096 {
        return Vec::new();
    }
    let earlier: Vec<_> = EARLIER.with_borrow_mut(|earlier| {
        let earlier = earlier.entry(std::any::type_name::<T>()).or_default();
        earlier.push(bytes.to_vec());
        earlier
            .iter()
            .rev()
            .skip(1)
            .take(2)
            .flat_map(|bytes| [bytes.clone(), bytes.clone()])
            .collect()
    });
    // Nothing here could break a cycle again.
    let options = options.clone().with_strong_cycles(false);
    let changed = (0..bytes.len()).rev().step_by(bytes.len() / 32 + 1).map(|index| {
        let mut changed = bytes.to_vec();
        changed[index] ^= 1;
        changed
    });
    earlier
        .into_iter()
        .chain(changed)
        .filter_map(|bytes| options.deserialize(&bytes).ok())
        .collect()
}

#[track_caller]
pub fn assert_decodes<T: UnpackOwned + PartialEq + Debug>(bytes: &[u8], expected: &T) {
    for value in decode_all::<T>(&Options::new(), bytes).unwrap() {
        assert_eq!(value, *expected);
    }
}

#[track_caller]
pub fn refusal<T: UnpackOwned>(bytes: &[u8]) -> Error {
    decode_all::<T>(&Options::new(), bytes).err().expect("the bytes must be refused")
}

/// Checks the value against its bytes, both ways, and that no truncation of them is accepted.
#[track_caller]
pub fn assert_bytes<T: Pack + UnpackOwned + PartialEq + Debug>(value: &T, bytes: &[u8]) {
    assert_eq!(encode(value), bytes);
    assert_decodes(bytes, value);
    assert_no_prefix_decodes::<T>(bytes);
}

#[track_caller]
pub fn assert_no_prefix_decodes<T: UnpackOwned>(bytes: &[u8]) {
    let cuts = (0..bytes.len()).filter(|&len| len < 200 || len + 3 > bytes.len());
    cuts.for_each(|len| drop(refusal::<T>(&bytes[..len])));
}
