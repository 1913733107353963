//! Layouts that borrow from a slice.

use std::marker::PhantomData;

use spanpack::ErrorKind;
use spanpack::binary::{Encoding, Layout, Reader};

use crate::common::{check, fault, layouts};

layouts! {
    #[layout(prefix = u8)]
    struct Record<'a> {
        id: u8,
        name: &'a str,
        #[layout(size = 3)] code: &'a str,
        #[layout(terminator = 0)] note: &'a str,
        #[layout(count = id)] tags: Vec<&'a [u8]>,
        #[layout(when = id == 1, tag = id, prefix = u8)] value: Option<Value<'a>>,
        #[layout(rest)] data: &'a [u8],
        end: u8,
    }

    #[repr(u8)]
    enum Value<'a> { Text(#[layout(rest)] &'a str) = 1, Nested(Box<Value<'a>>) }

    struct Holder<'a, T> { #[layout(borrow)] value: Option<Value<'a>>, more: T }

    struct Marked<'a>(u8, PhantomData<&'a ()>);

    struct HoldsMarked<'a>(Marked<'a>);
}

const BYTES: &[u8] = b"\x01\x02abc\0\0note\0\x01t\x02hidata!";

#[test]
fn text_and_bytes_point_into_the_input() {
    let record = Record::from_bytes(BYTES).unwrap();
    let (tags, value) = (vec![&b"t"[..]], Some(Value::Text("hi")));
    assert_eq!(
        record,
        Record {
            id: 1,
            name: "ab",
            code: "c",
            note: "note",
            tags,
            value,
            data: b"data",
            end: b'!'
        }
    );
    assert!(
        std::ptr::eq(record.name.as_bytes(), &BYTES[2..4])
            && std::ptr::eq(record.data, &BYTES[17..21])
    );
    assert_eq!(record.to_bytes().unwrap(), BYTES);
    for len in 0..18 {
        assert_eq!(fault(Record::from_bytes(&BYTES[..len])).0, ErrorKind::UnexpectedEnd, "{len}");
    }
    assert_eq!(Holder::from_prefix(&[0, 7, 8]).unwrap(), (Holder { value: None, more: 7u8 }, 2));
    assert_eq!(fault(Holder::<u8>::from_bytes(&[0, 7, 8])), (ErrorKind::TrailingBytes, 2));
}

#[test]
fn only_utf8_is_borrowed() {
    let read = |bytes: &'static [u8], encoding| {
        Reader::new(bytes).with_encoding(encoding).read_borrowed::<&str>()
    };
    assert_eq!(read(b"\x01a", Encoding::Latin1).unwrap(), "a");
    assert_eq!(fault(read(b"\x02a\xFF", Encoding::Utf8)), (ErrorKind::InvalidText, 2));
    assert_eq!(fault(read(b"\x02\xC3\xA9", Encoding::Ascii)), (ErrorKind::InvalidText, 1));
    assert_eq!(fault(read(b"\x02\xC3\xA9", Encoding::Latin1)), (ErrorKind::CannotBorrow, 1));
    assert_eq!(fault(read(b"\x02a\0", Encoding::Utf16)), (ErrorKind::CannotBorrow, 1));
}

#[test]
fn the_limits_hold() {
    assert_eq!(fault(Value::from_bytes(&[2; 100_000])).0, ErrorKind::DepthLimit);
    let empty_texts = [&[0xE8, 7][..], &[0; 1000]].concat();
    let outcome = Reader::new(&empty_texts).with_max_memory(1000).read_borrowed::<Vec<&str>>();
    assert_eq!(fault(outcome).0, ErrorKind::MemoryLimit);
}

#[test]
fn a_lifetime_that_only_marks_does_not_borrow() {
    check(&HoldsMarked(Marked(7, PhantomData)), &[7]);
    assert_eq!(<HoldsMarked as Layout>::from_stream(&[7][..]).unwrap().0.0, 7);
}
