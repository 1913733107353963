//! Parts that are measured in bytes, lengths that are filled in, and a `rest` with fields after it.

use std::collections::BTreeMap;

use spanpack::ErrorKind;
use spanpack::binary::{Layout, Reader, U24, checksum};

use crate::common::{check, check_whole, fault, layouts, refusal};

layouts! {
    struct Line { kind: u8, #[layout(rest)] text: String }

    struct Sized {
        #[layout(prefix = u16, big_endian)] first: Line,
        #[layout(size = 3)] second: Line,
        #[layout(byte_prefix = varint)] names: Vec<String>,
        #[layout(size = 4)] numbers: Vec<u16>,
        #[layout(size = 2)] map: BTreeMap<u8, u8>,
    }

    struct Exact(#[layout(prefix = u8)] (u8, u16), u8);

    #[layout(size = 3)]
    struct Cell(u8, #[layout(rest)] Vec<u8>);

    struct Filled {
        #[layout(varint, size_of = body)] len: u32,
        #[layout(count_of = items)] count: u8,
        #[layout(size = len - 1, pad_after = len % 2)] body: Line,
        items: Vec<u16>,
    }

    struct Checked {
        #[layout(size_of = name)] before: u8,
        #[layout(terminator = 0)] name: String,
        list: Vec<u8>,
        #[layout(count_of = list)] after: u8,
    }

    /// As a chunk of RIFF is.
    #[repr(u8)]
    enum Chunk {
        Data(#[layout(rest)] Vec<u8>),
        List { #[layout(size_of = chunks)] len: u16, chunks: Vec<Chunk>, #[layout(checksum = checksum::xor)] check: u8 },
    }

    struct Point(u8, #[layout(before = ',', repr = U24)] u32);

    #[layout(end = "\r\n")]
    struct Trailed {
        flags: u8,
        #[layout(rest, after = ';')] text: String,
        point: Point,
        #[layout(when = flags == 1, pad_before = flags)] extra: Option<u16>,
        #[layout(size = 2)] code: String,
    }
}

fn line(text: &str) -> Line {
    Line { kind: 9, text: text.into() }
}

#[test]
fn a_rest_ends_where_its_part_does() {
    let sized = Sized {
        first: line("a"),
        second: line("bc"),
        names: vec!["d".into(), "".into()],
        numbers: vec![1, 2],
        map: [(3, 4)].into(),
    };
    check(&sized, b"\0\x02\x09a\x09bc\x03\x01d\0\x01\0\x02\0\x03\x04");
    check(&[Cell(1, vec![2, 3]), Cell(4, vec![5, 6])], &[1, 2, 3, 4, 5, 6]);
    assert_eq!(
        Sized { second: line("b"), ..sized }.to_bytes().unwrap_err().to_string(),
        "the length is 2, but the layout says 3, at byte 4, in Sized.second"
    );
}

#[test]
fn a_part_must_fill_its_size_and_stay_inside_it() {
    check(&Exact((1, 2), 3), &[3, 1, 2, 0, 3]);
    assert_eq!(
        refusal::<Exact>(&[4, 1, 2, 0, 3, 3]).to_string(),
        "the value takes only 3 of its 4 bytes, at byte 4, in Exact.0"
    );
    // No caller should wait for more bytes.
    let overrun = refusal::<Exact>(&[2, 1, 2, 0, 3]);
    assert_eq!((overrun.kind(), overrun.offset()), (ErrorKind::InvalidLength, Some(2)));
    assert!(overrun.to_string().contains("the layout gives this part only 2 bytes"));
}

#[test]
fn a_size_from_a_stranger_meets_the_limits() {
    layouts!(
        struct Huge(#[layout(prefix = u64)] Line);
    );
    let bytes = [&u64::from(u32::MAX).to_le_bytes()[..], &[0; 100]].concat();
    assert_eq!(refusal::<Huge>(&bytes).kind(), ErrorKind::UnexpectedEnd);
    let endless = std::io::Read::chain(&bytes[..], std::io::repeat(0));
    assert_eq!(
        fault(Reader::from_stream(endless).with_max_memory(1000).read::<Huge>()).0,
        ErrorKind::MemoryLimit
    );
}

#[test]
fn a_length_is_filled_in_so_that_its_target_reads_back() {
    let filled = |len, count, text: &str| Filled { len, count, body: line(text), items: vec![7] };
    let bytes = b"\x03\x01\x09a\0\x07\0";
    check(&filled(3, 1, "a"), bytes);
    assert_eq!(filled(0, 99, "a").to_bytes().unwrap(), bytes);
    assert_eq!(filled(0, 0, &"a".repeat(126)).to_bytes().unwrap()[..4], [0x80, 1, 1, 9]);
    let error = Filled { items: vec![0; 256], ..filled(0, 0, "") }.to_bytes().unwrap_err();
    assert_eq!(error.to_string(), "a length of 256 does not fit `u8`, at byte 0, in Filled.count");
}

#[test]
fn a_length_that_nothing_is_read_by_is_checked() {
    let checked = |before, after| Checked { before, name: "a".into(), list: vec![7], after };
    check(&checked(2, 1), b"\x02a\0\x01\x07\x01");
    assert_eq!(checked(0, 0).to_bytes().unwrap(), b"\x02a\0\x01\x07\x01");
    assert_eq!(fault(Checked::from_bytes(b"\x03a\0\x01\x07\x01")), (ErrorKind::InvalidLength, 0));
    assert_eq!(fault(Checked::from_bytes(b"\x02a\0\x01\x07\x00")), (ErrorKind::InvalidLength, 5));
}

/// It would never end if each level measured and then wrote the one below.
#[test]
fn nested_sizes_do_not_double_the_work_and_meet_the_limit_on_depth() {
    let nest = |levels| {
        (0..levels).fold(Chunk::Data(vec![7]), |inner, _| Chunk::List {
            len: 0,
            chunks: vec![inner],
            check: 0,
        })
    };
    assert_eq!(nest(2).to_bytes().unwrap(), [1, 6, 0, 1, 2, 0, 0, 7, 4, 7]);
    let bytes = nest(100).to_bytes().unwrap();
    assert_eq!(Chunk::from_bytes(&bytes).unwrap().to_bytes().unwrap(), bytes);
    assert_eq!(
        fault(Reader::new(&bytes).with_max_depth(50).read::<Chunk>()).0,
        ErrorKind::DepthLimit
    );
    assert_eq!(fault(nest(300).to_bytes()).0, ErrorKind::DepthLimit);
}

#[test]
fn a_rest_leaves_room_for_what_follows() {
    let trailed = |flags, extra| Trailed {
        flags,
        text: "a;b".into(),
        point: Point(1, 2),
        extra,
        code: "x".into(),
    };
    check_whole(&trailed(0, None), b"\0a;b;\x01,\x02\0\0x\0\r\n");
    check_whole(&trailed(1, Some(5)), b"\x01a;b;\x01,\x02\0\0\0\x05\0x\0\r\n");
    assert_eq!(
        refusal::<Trailed>(b"\0;\x01,").to_string(),
        "the input ends too soon: it has 3 of 10 bytes, at byte 1, in Trailed.text"
    );
}
