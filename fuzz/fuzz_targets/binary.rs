//! Any bytes as a layout, from a slice and from streams; and any walk of a reader over them.

#![no_main]

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::io::Cursor;

use libfuzzer_sys::fuzz_target;
use spanpack::binary::*;
use spanpack_fuzz::setup::{Setup, block_on, shown};

macro_rules! layouts {
    ($($item:item)*) => {$(
        #[derive(Layout, Debug)]
        $item
    )*};
}

layouts! {
    #[repr(u8)]
    enum Record {
        Numbers(u8, i16, U24, I24, f32, u64, i128, bool, char, #[layout(varint)] i32, #[layout(varint)] u64),
        Texts(String, #[layout(encoding = utf16)] String, #[layout(encoding = utf32, big_endian)] Box<str>),
        Narrow(#[layout(encoding = ascii, prefix = u8)] String, #[layout(encoding = latin1, terminator = 0)] String),
        Lists(Vec<u32>, #[layout(prefix = u32)] VecDeque<String>, BTreeSet<u8>, Vec<Unit>),
        Maps(#[layout(prefix = u16)] BTreeMap<String, Record>, Option<Box<Record>>, [(u8, Color); 2]),
        Nested(Vec<Record>),
        Measured(Measured),
        Checked(Checked),
        Rest(#[layout(rest)] Vec<u16>),
        Header(Box<Header>),
        Sized(#[layout(prefix = U24)] Box<Record>, #[layout(byte_prefix = varint)] Vec<Record>, #[layout(size = 4)] Vec<U40>),
        Trailed(#[layout(prefix = i8)] Trailed),
    }

    #[layout(lsb_first, big_endian = is_big, assert = kind != 7 || is_big)]
    struct Header {
        #[layout(bits = 1)] is_big: bool,
        #[layout(bits = 3)] kind: u8,
        #[layout(bits = 12, assert = 4096 / (shift + 1) != 3)] shift: i16,
        #[layout(varint, size_of = body)] len: u64,
        #[layout(count_of = items)] count: U48,
        #[layout(when = kind & 4 != 0, pad_before = shift % 5, align_after = kind << shift)] extra: Option<I56>,
        #[layout(tag = if kind == 4 { extra } else { kind }, size = len - 1)] body: Body,
        items: Vec<u16>,
        #[layout(size_of = items)] items_size: u8,
    }

    #[layout(varint)]
    #[repr(i16)]
    enum Body { Empty, Record(Box<Record>), Nested(Box<Body>), #[layout(other)] Unknown(i16, #[layout(rest)] Vec<u8>) }

    #[layout(end = b"\n")]
    struct Trailed {
        flags: u8,
        #[layout(rest)] records: Vec<Record>,
        #[layout(when = flags > 0, size = flags - 1)] tail: Option<Vec<u8>>,
        #[layout(checksum = checksum::xor, over = records)] check: u8,
    }

    struct Owned(String, #[layout(terminator = 0)] String, #[layout(prefix = u8)] Vec<Vec<u8>>, #[layout(size = 3)] String);

    struct Borrowed<'a>(&'a str, #[layout(terminator = 0)] &'a str, #[layout(prefix = u8)] Vec<&'a [u8]>, #[layout(size = 3)] &'a str);

    struct Unit;

    #[repr(u16)]
    enum Color { Red = 1, #[layout(other)] Unknown(u16) }

    #[layout(big_endian)]
    struct Measured {
        len: u8,
        #[layout(size = len - 1)] name: String,
        #[layout(count = len * 2, pad_before = 1)] blocks: Vec<u16>,
        #[layout(size = 4, fill = ' ', encoding = utf16)] extension: String,
        #[layout(size = 3)] short: String,
        #[layout(repr = u8)] color: Color,
    }

    #[layout(start = 2, delimiter = '|', end = 3)]
    struct Checked {
        #[layout(checksum = checksum::xor, over = data)] early: u8,
        data: Vec<u8>,
        #[layout(checksum = checksum::fletcher16, over = data)] late: u16,
    }
}

/// The outcome of each step that the bytes of `steps` name, up to the first error.
fn walk(reader: Reader<impl source::SeekSource>, steps: &[u8]) -> Vec<String> {
    // A sanitizer's frames are so large that deeper data would meet the limit on stack, which may
    // differ between sources.
    let (mut reader, mut seen) = (reader.with_max_depth(20), Vec::new());
    for step in steps.chunks_exact(2) {
        let (small, far) = (u64::from(step[1]), u64::from(step[1]) << (step[1] % 57));
        let encodings =
            [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32, Encoding::Ascii, Encoding::Latin1];
        let outcome = match step[0] % 14 {
            0 => reader.skip(far).map(|_| String::new()),
            1 => reader.align(far).map(|_| String::new()),
            2 => reader.jump(small).map(|_| String::new()),
            3 => reader.read_at::<u32>(far).map(|number| shown(&number)),
            4 => reader.peek::<String>(),
            5 => reader.read_varint::<i64>().map(|number| shown(&number)),
            6 => reader.read_text(Length::Terminated(step[1])),
            7 => reader.read_text(Length::Padded(small as usize, b' ')),
            8 => reader.read_list::<U24>(Length::Exact(far as usize)).map(|list| shown(&list)),
            9 => reader.read_bytes(far as usize).map(|bytes| shown(&bytes)),
            10 => reader.match_magic([step[1], 0]).map(|found| shown(&found)),
            11 => reader.scope(|reader| reader.read::<Record>()).map(|record| shown(&record)),
            12 => {
                reader.set_encoding(encodings[small as usize % 5]).read::<char>().map(String::from)
            }
            _ => reader
                .set_byte_order(if small % 2 == 0 { ByteOrder::Big } else { ByteOrder::Little })
                .read::<String>(),
        };
        match outcome {
            Ok(text) => seen.push(format!("{text} at {}", reader.position())),
            Err(error) => return [seen, vec![shown(&error.kind())]].concat(),
        }
    }
    seen
}

fuzz_target!(|input: &[u8]| {
    let Some((setup, bytes)) = Setup::split(input) else { return };
    if setup.0[0] & 0x80 != 0 {
        let (steps, bytes) = bytes.split_at(bytes.len().min(usize::from(setup.0[0] & 0x1E)));
        assert_eq!(
            walk(Reader::new(bytes), steps),
            walk(Reader::from_seekable(Cursor::new(bytes)).unwrap(), steps)
        );
        for decoded in [hex::decode(bytes), base64::decode(bytes)].into_iter().flatten() {
            assert_eq!(hex::decode(hex::encode_prefixed(&decoded)).unwrap(), decoded);
        }
        return;
    }
    let (owned, borrowed) = (Owned::from_prefix(bytes), Borrowed::from_prefix(bytes));
    assert_eq!(
        shown(&owned).replace("Owned", "Borrowed"),
        shown(&borrowed).replace("Owned", "Borrowed")
    );

    let memory = [1 << 20, 500][usize::from(setup.0[0] & 1)];
    let record = Reader::new(bytes).with_max_depth(20).with_max_memory(memory).read::<Record>();
    let mut stream =
        Reader::from_stream(setup.stream(bytes)).with_max_depth(20).with_max_memory(memory);
    assert_eq!(shown(&stream.read::<Record>()), shown(&record));
    let mut stream =
        AsyncReader::new(setup.stream(bytes)).with_max_depth(20).with_max_memory(memory);
    assert_eq!(shown(&block_on(stream.read::<Record>())), shown(&record));

    // What follows a `rest` field, or sizes text whose padding was trimmed, need not write back.
    if let Ok((written, record)) = record.and_then(|record| Ok((record.to_bytes()?, record))) {
        let again = Record::from_bytes(&written).unwrap();
        assert_eq!(again.to_bytes().unwrap(), written, "{record:?}");
    }
});
