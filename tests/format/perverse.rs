//! Safe code that lies or panics gets errors, and each value is dropped exactly once.

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap, LinkedList};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use spanpack::bytes::{Buf, BufMut};
use spanpack::{ErrorKind, Pack, Reader, Result, Shape, Unpack, Writer};
use spanpack::{deserialize, deserialize_buf, deserialize_in_place, serialize};

use crate::support::hex;
use crate::support::segments::Trickle;

/// Claims four bytes, and takes `N`.
struct Liar<const N: usize>;

impl<const N: usize> Pack for Liar<N> {
    const SHAPE: Shape = <u32 as Pack>::SHAPE;

    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write_bytes(&[7; N])
    }

    fn packed_size(&self, _levels: usize) -> Option<usize> {
        Some(4)
    }
}

impl<'de, const N: usize> Unpack<'de> for Liar<N> {
    const SHAPE: Shape = <u32 as Pack>::SHAPE;

    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        reader.skip(N).map(|()| Self)
    }
}

#[test]
fn a_formatter_that_lies_about_its_size() {
    assert_eq!(serialize(&vec![Liar::<9000>, Liar]).unwrap(), hex("02 00 00 00 07*18000"));
    assert_eq!(serialize(&(1u32, Liar::<1>)).unwrap(), hex("01 00 00 00 07 00 00 00"));
    assert_eq!(serialize(&(Liar::<9>, 1u32)).unwrap_err().kind(), ErrorKind::InvalidLength);
    assert_eq!(serialize(&Some(Liar::<9>)).unwrap_err().kind(), ErrorKind::InvalidLength);
    assert_eq!(
        deserialize::<(Liar<9>, u32)>(&[0; 16]).err().unwrap().kind(),
        ErrorKind::InvalidLength
    );
}

#[test]
fn an_iterator_with_a_false_length() {
    struct Claims(usize, std::ops::Range<u32>);

    impl Iterator for Claims {
        type Item = u32;

        fn next(&mut self) -> Option<u32> {
            self.1.next()
        }

        fn size_hint(&self) -> (usize, Option<usize>) {
            (self.0, Some(self.0))
        }
    }

    for (claimed, real, kind) in [
        (3, 2, ErrorKind::InvalidLength),
        (3, u32::MAX, ErrorKind::InvalidLength),
        (usize::MAX, 1, ErrorKind::TooLong),
    ] {
        assert_eq!(
            Writer::new(&mut Vec::new()).write_iter(Claims(claimed, 0..real)).unwrap_err().kind(),
            kind
        );
    }
}

#[test]
fn a_buf_whose_chunks_and_lengths_disagree() {
    struct Claims(usize, Vec<u8>);

    impl Buf for Claims {
        fn remaining(&self) -> usize {
            self.0
        }

        fn chunk(&self) -> &[u8] {
            &self.1
        }

        fn advance(&mut self, count: usize) {
            self.1 = self.1[count..].to_vec();
        }
    }

    let bytes = serialize(&(
        vec![7u64; 1000],
        Some("x".repeat(5000)),
        spanpack::bytes::Bytes::from(vec![1; 5000]),
    ))
    .unwrap();
    type Message = (Vec<u64>, Option<String>, spanpack::bytes::Bytes);
    for real in [0, 3, 100, 8005, 9000, 15_000] {
        for (claimed, shown) in [(bytes.len(), real), (usize::MAX, real), (real, bytes.len())] {
            let error = deserialize_buf::<Message>(&mut Claims(claimed, bytes[..shown].to_vec()))
                .unwrap_err();
            assert_eq!(error.kind(), ErrorKind::UnexpectedEnd);
        }
    }
}

#[test]
fn an_error_that_a_formatter_ignores_does_not_become_bad_bytes() {
    #[derive(Pack)]
    #[pack(version_tolerant)]
    struct Broken(Vec<u8>, Vec<[u8; 0]>);

    struct Careless;

    impl Pack for Careless {
        fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
            let _ = writer.write(&Broken(vec![1; 300], vec![[]]));
            writer.write(&7u8)
        }
    }

    assert_eq!(serialize(&Careless).unwrap_err().kind(), ErrorKind::InvalidLength);
    assert!(spanpack::serialize_buf(&mut Trickle::of_size(7), &Careless).is_err());
}

#[test]
fn a_writer_does_not_finish_after_an_error() {
    let mut room = [0; 12];
    let mut sink = &mut room[..];
    let mut writer = Writer::new(&mut sink);
    assert_eq!(writer.write("too long for the sink").unwrap_err().kind(), ErrorKind::SinkFull);
    writer.write(&7u8).unwrap();
    assert!(writer.finish().is_err());
}

#[test]
fn errors_do_not_use_up_a_readers_levels() {
    #[derive(Unpack, Debug)]
    struct Record(#[allow(dead_code)] Vec<String>);

    let bytes = hex("01 FF FF FF FF").repeat(300);
    let mut reader = Reader::new(&bytes);
    (0..300).for_each(|_| {
        assert_eq!(reader.read::<Record>().unwrap_err().kind(), ErrorKind::UnexpectedNull)
    });
}

thread_local! {
    static ALIVE: Cell<isize> = const { Cell::new(0) };
    static FUSE: Cell<usize> = const { Cell::new(usize::MAX) };
    static PANICS: Cell<bool> = const { Cell::new(false) };
}

/// Counts itself, and fails to decode when the fuse has burnt down.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Counted(Box<u8>);

impl<'de> Unpack<'de> for Counted {
    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        match FUSE.replace(FUSE.get().wrapping_sub(1)) {
            0 if PANICS.get() => resume_unwind(Box::new(())),
            0 => Err(spanpack::Error::custom("burnt")),
            _ => {
                let value = Self(reader.read()?);
                ALIVE.set(ALIVE.get() + 1);
                Ok(value)
            }
        }
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

#[derive(Unpack)]
#[allow(dead_code)]
struct Everything(
    [Counted; 3],
    Vec<(Counted, String)>,
    HashMap<u8, Counted>,
    BTreeMap<Counted, Counted>,
    LinkedList<Counted>,
    Box<[Counted]>,
);

#[test]
fn a_failure_midway_drops_each_value_once() {
    let two = "02 00 00 00";
    let bytes = hex(&format!(
        "06 01 02 03 {two} 01 00*4 02 00*4 {two} 01 01 02 02 {two} 01 01 02 02 {two} 01 02 {two} 01 02"
    ));
    for (panics, fuse) in
        [false, true].into_iter().flat_map(|panics| (0..15).map(move |fuse| (panics, fuse)))
    {
        PANICS.set(panics);
        FUSE.set(usize::MAX);
        let mut old: Everything = deserialize(&bytes).unwrap();
        assert_eq!(ALIVE.get(), 15);

        FUSE.set(fuse);
        assert!(!catch_unwind(|| deserialize::<Everything>(&bytes).is_ok()).unwrap_or(false));
        assert_eq!(ALIVE.get(), 15);

        FUSE.set(fuse);
        assert!(
            !catch_unwind(AssertUnwindSafe(|| deserialize_in_place(&mut old, &bytes).is_ok()))
                .unwrap_or(false)
        );
        deserialize_in_place(&mut old, &bytes).unwrap();
        assert_eq!(ALIVE.get(), 15);
        drop(old);
        assert_eq!(ALIVE.get(), 0);
    }
}

#[test]
fn a_string_is_valid_after_a_failed_decode_in_place() {
    let mut text = "héllo wörld".to_owned();
    assert!(deserialize_in_place(&mut text, &hex("FD FF FF FF 02 00 00 00 61 FF")).is_err());
    assert!(std::str::from_utf8(text.as_bytes()).is_ok());
}
