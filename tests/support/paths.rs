//! Runs a value or some bytes down every path, and checks that they all agree.
//!
//! Hundreds of types come through here, so the checks see them as trait objects and are compiled once.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt::Debug;

use spanpack::buffer::LinkedBuffer;
use spanpack::bytes::BufMut;
use spanpack::{Error, Options, Pack, UnpackOwned};

use super::segments::{Segments, Trickle};

const CUTS: [usize; 6] = [1, 2, 3, 7, 16, 61];

trait AnyValue {
    fn to_vec(&self, options: &Options) -> Result<Vec<u8>, Error>;
    fn size(&self, options: &Options) -> Result<usize, Error>;
    /// Apart from other sinks, since a `dyn BufMut` would hide the linked buffer's own `put`.
    fn write_linked(&self, options: &Options, sink: &mut LinkedBuffer) -> Result<usize, Error>;
    fn write(&self, options: &Options, sink: &mut dyn BufMut) -> Result<usize, Error>;
}

impl<T: Pack + ?Sized> AnyValue for &T {
    fn to_vec(&self, options: &Options) -> Result<Vec<u8>, Error> {
        options.serialize(*self)
    }

    fn size(&self, options: &Options) -> Result<usize, Error> {
        options.serialized_size(*self)
    }

    fn write_linked(&self, options: &Options, sink: &mut LinkedBuffer) -> Result<usize, Error> {
        options.serialize_buf(sink, *self)
    }

    fn write(&self, options: &Options, mut sink: &mut dyn BufMut) -> Result<usize, Error> {
        options.serialize_buf(&mut sink, *self)
    }
}

/// The value's bytes, which every sink must get alike.
#[track_caller]
pub fn encode_with<T: Pack + ?Sized>(options: &Options, value: &T) -> Vec<u8> {
    encode_into_every_sink(options, &{ value })
}

#[track_caller]
fn encode_into_every_sink(options: &Options, value: &dyn AnyValue) -> Vec<u8> {
    let bytes = value.to_vec(options).unwrap();
    assert_eq!(bytes.capacity(), bytes.len(), "`serialize` gives an exact Vec");
    assert_eq!(value.size(options).unwrap(), bytes.len());

    let mut linked = LinkedBuffer::new();
    assert_eq!(value.write_linked(options, &mut linked).unwrap(), bytes.len());
    assert_eq!(linked.to_vec(), bytes, "into the linked buffer");

    let mut roomy = vec![0xEE; bytes.len() + 100];
    value.write(options, &mut &mut roomy[..]).unwrap();
    assert_eq!(roomy[..bytes.len()], bytes, "into a slice");
    assert_eq!(roomy[bytes.len()..], [0xEE; 100], "the rest of the slice");

    let mut exact = vec![0xEE; bytes.len()];
    value.write(options, &mut &mut exact[..]).unwrap();
    assert_eq!(exact, bytes, "into a slice with no room to spare");

    for size in CUTS {
        let mut sink = Trickle::of_size(size);
        assert_eq!(value.write(options, &mut sink).unwrap(), bytes.len());
        assert_eq!(sink.written, bytes, "into chunks of {size}");
    }
    bytes
}

#[track_caller]
pub fn encode<T: Pack + ?Sized>(value: &T) -> Vec<u8> {
    encode_with(&Options::new(), value)
}

/// A list of decoded values. `cut` is the size of the input's segments, or `None` for a slice.
trait AnyValues {
    fn decode_new(
        &mut self,
        options: &Options,
        bytes: &[u8],
        cut: Option<usize>,
    ) -> Result<(), Error>;
    fn decode_over_last(
        &mut self,
        options: &Options,
        bytes: &[u8],
        cut: Option<usize>,
    ) -> Result<(), Error>;
}

impl<T: UnpackOwned> AnyValues for Vec<T> {
    fn decode_new(
        &mut self,
        options: &Options,
        bytes: &[u8],
        cut: Option<usize>,
    ) -> Result<(), Error> {
        let decoded = match cut {
            None => options.deserialize(bytes),
            Some(size) => options.deserialize_buf(&mut Segments::of_size(bytes, size)),
        };
        decoded.map(|value| self.push(value))
    }

    fn decode_over_last(
        &mut self,
        options: &Options,
        bytes: &[u8],
        cut: Option<usize>,
    ) -> Result<(), Error> {
        let [.., last] = &mut self[..] else { unreachable!("a decode comes first") };
        match cut {
            None => options.deserialize_in_place(last, bytes),
            Some(size) => {
                options.deserialize_buf_in_place(last, &mut Segments::of_size(bytes, size))
            }
        }
    }
}

/// The bytes' value from a slice, from segments and in place; or the error, which must be the same
/// on every path.
#[track_caller]
pub fn decode_all<T: UnpackOwned>(options: &Options, bytes: &[u8]) -> Result<Vec<T>, Error> {
    let mut values = Vec::new();
    decode_on_every_path(options, bytes, std::any::type_name::<T>(), &mut values)?;
    Ok(values)
}

#[track_caller]
fn decode_on_every_path(
    options: &Options,
    bytes: &[u8],
    type_name: &'static str,
    values: &mut dyn AnyValues,
) -> Result<(), Error> {
    if let Err(error) = values.decode_new(options, bytes, None) {
        for size in CUTS {
            let other = values.decode_new(options, bytes, Some(size)).err();
            assert_eq!(format!("{other:?}"), format!("Some({error:?})"), "from segments");
        }
        return Err(error);
    }
    values.decode_over_last(options, bytes, None).expect("in place");
    for size in CUTS {
        values.decode_new(options, bytes, Some(size)).expect("from segments");
    }
    values.decode_over_last(options, bytes, Some(5)).expect("in place");
    values.decode_new(options, bytes, None)?;

    // Nothing here could break a cycle again.
    let without_cycles = options.clone().with_strong_cycles(false);
    let mut from_segments = false;
    for other in other_payloads(type_name, bytes) {
        if values.decode_new(&without_cycles, &other, None).is_ok() {
            values
                .decode_over_last(options, bytes, from_segments.then_some(3))
                .expect("over another value");
            from_segments = !from_segments;
        }
    }
    Ok(())
}

/// Payloads of values to decode over, so that anything stale shows: the last few of this type that the
/// test has read, which may have other lengths and variants, and `bytes` with one of them changed.
fn other_payloads(type_name: &'static str, bytes: &[u8]) -> Vec<Vec<u8>> {
    thread_local!(static EARLIER: RefCell<HashMap<&'static str, Vec<Vec<u8>>>> = RefCell::default());
    if bytes.len() > 4096 {
        return Vec::new();
    }
    let mut payloads: Vec<_> = EARLIER.with_borrow_mut(|earlier| {
        let earlier = earlier.entry(type_name).or_default();
        earlier.push(bytes.to_vec());
        earlier
            .iter()
            .rev()
            .skip(1)
            .take(2)
            .flat_map(|bytes| [bytes.clone(), bytes.clone()])
            .collect()
    });
    payloads.extend((0..bytes.len()).rev().step_by(bytes.len() / 32 + 1).map(|index| {
        let mut changed = bytes.to_vec();
        changed[index] ^= 1;
        changed
    }));
    payloads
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
