//! `when`, `assert`, padding and byte orders that depend on earlier fields, and the checks of their arithmetic.

use spanpack::ErrorKind;
use spanpack::binary::{Layout, checksum};

use crate::common::{check, fault, layouts, refusal};

const WIDTHS: [u8; 2] = [1, 2];

layouts! {
    /// As the header of gzip is.
    struct Optional {
        flags: u8,
        #[layout(when = flags & 4 != 0, prefix = u16, before = '<', pad_after = 1)] extra: Option<Vec<u8>>,
        #[layout(when = flags & 8 != 0 && extra.is_none(), terminator = 0)] name: Option<String>,
        #[layout(when = flags >> 1 & 1 == 1, checksum = checksum::sum16)] check: Option<u16>,
    }

    #[layout(assert = low <= high)]
    struct Range {
        #[layout(assert = low % 2 == 0, assert = 100 / low > 1)] low: u8,
        high: u8,
    }

    struct Padded {
        len: u8,
        #[layout(size = len, pad_after = len % 2)] text: String,
        #[layout(align_before = len * 2, align_after = 4)] end: u8,
    }

    #[layout(big_endian = mark == *b"MM")]
    struct Tiff { mark: [u8; 2], version: u16, inner: (u16,), #[layout(little_endian = version == 42)] other: u16 }

    struct Indexed {
        kind: u8,
        #[layout(size = WIDTHS[kind as usize])] first: Vec<u8>,
        #[layout(size = (first[0] - 1).next_power_of_two())] second: Vec<u8>,
    }

    struct Shadowed {
        len: Option<u8>,
        #[layout(count = if let Some(len) = len { len * 200 } else { 0 }.min(300))] data: Vec<u8>,
    }
}

#[test]
fn a_field_is_there_just_if_its_condition_holds() {
    let none = Optional { flags: 0, extra: None, name: None, check: None };
    check(&none, &[0]);
    check(&Optional { flags: 12, extra: Some(vec![7]), ..none.clone() }, b"\x0C<\x01\0\x07\0");
    check(
        &Optional { flags: 10, name: Some("a".into()), check: Some(0x6B), extra: None },
        b"\x0Aa\0\x6B\0",
    );
    assert_eq!(refusal::<Optional>(&[2, 3, 0]).kind(), ErrorKind::ChecksumMismatch);

    let error = |value: Optional| value.to_bytes().unwrap_err().to_string();
    assert_eq!(
        error(Optional { flags: 4, ..none.clone() }),
        "`flags & 4 != 0` holds, but the field is `None`, at byte 1, in Optional.extra"
    );
    assert_eq!(
        error(Optional { name: Some(String::new()), ..none }),
        "`flags & 8 != 0 && extra.is_none()` does not hold, but the field has a value, at byte 1, in Optional.name"
    );
}

#[test]
fn an_assertion_holds_on_read_and_on_write() {
    check(&Range { low: 2, high: 2 }, &[2, 2]);
    for (low, high, message) in [
        (3, 9, "`low % 2 == 0` does not hold, at byte 0, in Range.low"),
        (4, 3, "`low <= high` does not hold, at byte 0, in Range"),
        (
            0,
            3,
            "`100 / low > 1` has no value here: it overflows, or uses something that is absent, at byte 0, in Range.low",
        ),
    ] {
        assert_eq!(refusal::<Range>(&[low, high]).to_string(), message);
        assert_eq!(Range { low, high }.to_bytes().unwrap_err().to_string(), message);
    }
}

#[test]
fn padding_follows_an_expression_and_alignment_the_start_of_the_type() {
    let padded = Padded { len: 3, text: "abc".into(), end: 9 };
    check(&(1u8, padded), b"\x01\x03abc\0\0\x09\0");
    assert_eq!(
        refusal::<Padded>(&[0; 8]).to_string(),
        "an alignment cannot be 0, at byte 1, in Padded.end"
    );
}

#[test]
fn an_earlier_field_gives_the_byte_order_until_the_type_ends() {
    let tiff =
        |mark: &[u8; 2], version| (Tiff { mark: *mark, version, inner: (1,), other: 2 }, 3u16);
    check(&tiff(b"MM", 42), b"MM\0\x2A\0\x01\x02\0\x03\0");
    check(&tiff(b"II", 43), b"II\x2B\0\x01\0\0\x02\x03\0");
}

#[test]
fn an_index_and_the_arithmetic_inside_a_call_are_checked() {
    check(&Indexed { kind: 1, first: vec![3, 0], second: vec![7, 8] }, &[1, 3, 0, 7, 8]);
    assert_eq!(fault(Indexed::from_bytes([2, 0, 0])), (ErrorKind::InvalidLength, 1));
    assert_eq!(fault(Indexed::from_bytes([0, 0, 0])), (ErrorKind::InvalidLength, 2));
}

#[test]
fn a_pattern_hides_a_field_and_its_arms_are_widened() {
    check(&Shadowed { len: None, data: vec![] }, &[0]);
    assert_eq!(Shadowed::from_prefix([[1, 2], [0, 0]].repeat(100).concat()).unwrap().1, 302);
}

/// A type that is no integer, with a method of the same name as an integer's.
struct Nibbles(u8);

impl Nibbles {
    fn div_ceil(self, _: ()) -> u8 {
        self.0.div_ceil(2)
    }
}

layouts! {
    struct Narrowed {
        word: u32,
        #[layout(size = if word > 0 { (word >> 8) as u8 } else { 0 })] data: Vec<u8>,
        #[layout(when = (word >> 16) as i8 == -1)] last: Option<u8>,
    }

    struct Image { width: u8, height: u8, #[layout(count = (width * height) as u8)] pixels: Vec<u8> }

    struct Rounded {
        len: u8,
        unit: u8,
        #[layout(size = len.next_multiple_of(4))] padded: Vec<u8>,
        #[layout(size = len.div_ceil(unit))] units: Vec<u8>,
        #[layout(size = usize::from(2u8.pow(unit.into())))] table: Vec<u8>,
        #[layout(size = Nibbles(len).div_ceil(()))] nibbles: Vec<u8>,
    }

    struct Reserved {
        #[layout(rest, pad_after = 1)] data: Vec<u8>,
        #[layout(pad_before = 1, pad_after = 2)] check: u8,
    }
}

#[test]
fn a_narrowing_cast_drops_the_high_bits_as_in_rust() {
    check(&Narrowed { word: 0x01FF_0100, data: vec![7], last: Some(9) }, &[0, 1, 0xFF, 1, 7, 9]);
}

#[test]
fn a_cast_of_a_whole_length_drops_no_bits() {
    let bytes = [&[2, 129][..], &[7; 258]].concat();
    check(&Image { width: 2, height: 129, pixels: vec![7; 258] }, &bytes);
}

#[test]
fn an_integer_method_that_would_overflow_is_an_error() {
    let (padded, units, table, nibbles) = (vec![3; 4], vec![4], vec![5; 2], vec![6]);
    let rounded = Rounded { len: 1, unit: 1, padded, units, table, nibbles };
    check(&rounded, &[1, 1, 3, 3, 3, 3, 4, 5, 5, 6]);
    for (bytes, path) in [([255, 1], "padded"), ([0, 0], "units"), ([0, 8], "table")] {
        let error = Rounded::from_bytes(bytes).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidLength);
        assert!(error.to_string().ends_with(path), "{error}");
    }
}

#[test]
fn constant_padding_can_follow_a_rest() {
    let reserved = Reserved { data: vec![1, 2], check: 9 };
    assert_eq!(reserved.to_bytes().unwrap(), [1, 2, 0, 0, 9, 0, 0]);
    assert_eq!(Reserved::from_bytes([1, 2, 7, 7, 9, 7, 7]).unwrap(), reserved);
}
