//! Reading and changing derived packets.

use spanpack::packet::{ErrorKind, PacketSpan, VariableField};

#[derive(PacketSpan)]
struct Numbers {
    a: i8,
    b: i16,
    #[span(little_endian)]
    c: u32,
    d: i64,
    e: f32,
    #[span(little_endian)]
    f: f64,
    #[span(little_endian)]
    g: [u16; 2],
    h: bool,
}

#[test]
fn numbers_have_their_byte_order() {
    let expected = b"\xFF\xFF\xFE\x01\x02\0\0\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFD\x3F\xC0\0\0\0\0\0\0\0\0\0\xC0\x01\0\x02\0\x01";
    let value = Numbers { a: -1, b: -2, c: 0x201, d: -3, e: 1.5, f: -2.0, g: [1, 2], h: true };
    assert_eq!(value.to_bytes().unwrap(), expected);
    let line = "a: -1; b: -2; c: 513; d: -3; e: 1.5; f: -2; g: [1, 2]; h: true";
    assert_eq!(NumbersSpan::new(expected).unwrap().to_string(), line);
    assert_eq!(NumbersSpan::MIN_SIZE, 32);
}

const TAG_SIZE: usize = 2;

#[derive(PacketSpan)]
struct Record<'a> {
    length: i8,
    #[span(size = TAG_SIZE)]
    tag: &'a [u8],
    #[span(size = length)]
    body: &'a [u8],
    wide_length: u64,
    #[span(size = (wide_length - 1) * 2)]
    text: &'a str,
}

const RECORD: &[u8; 16] = b"\x03TGabc\0\0\0\0\0\0\0\x02hi";

#[test]
fn every_truncation_names_its_field() {
    for len in 0..RECORD.len() {
        let error = RecordSpan::new(&RECORD[..len]).unwrap_err();
        let (field, offset, needed) = match len {
            0..3 => (None, 0, 3),
            3..6 => (Some("body"), 3, 3),
            6..14 => (Some("wide_length"), 6, 8),
            _ => (Some("text"), 14, 2),
        };
        assert_eq!((error.field(), error.offset(), error.needed()), (field, offset, needed));
        assert_eq!((error.kind(), error.available()), (ErrorKind::Truncated, len - offset));
    }
}

#[test]
fn negative_and_overflowing_sizes_are_errors() {
    for (at, byte, field) in [(0, 0xFF, "body"), (6, 0xFF, "text"), (13, 0, "text")] {
        let mut bytes = *RECORD;
        bytes[at] = byte;
        let error = RecordSpan::new(&bytes).unwrap_err();
        assert_eq!((error.kind(), error.field()), (ErrorKind::InvalidLength, Some(field)));
    }
}

#[test]
fn fields_stay_put_when_a_length_is_set() {
    let mut bytes = *RECORD;
    let mut record = RecordSpanMut::new(&mut bytes).unwrap();
    record.set_length(i8::MAX);
    record.reborrow().set_wide_length(u64::MAX);
    record.set_body(b"xyz").unwrap();
    assert_eq!((record.body(), record.text()), (&b"xyz"[..], Ok("hi")));
    assert_eq!(record.set_body(b"x").unwrap_err().kind(), ErrorKind::SizeMismatch);
    assert_eq!(record.set_text("h").unwrap_err().kind(), ErrorKind::SizeMismatch);

    record.as_bytes_mut().fill(0xFF);
    assert_eq!(record.text().unwrap_err().kind(), ErrorKind::InvalidText);
    assert!(record.to_string().ends_with("text: invalid UTF-8"));
}

#[test]
fn payloads_outlive_their_span_and_the_span_ends_with_its_fields() {
    fn body(bytes: &[u8]) -> &[u8] {
        RecordSpan::new(bytes).unwrap().body()
    }
    fn body_mut(bytes: &mut [u8]) -> &mut [u8] {
        RecordSpanMut::new(bytes).unwrap().into_body()
    }
    let mut bytes = [&RECORD[..], b"next"].concat();
    assert_eq!(RecordSpan::new(&bytes).unwrap().as_bytes(), RECORD);
    body_mut(&mut bytes).reverse();
    assert_eq!(body(&bytes), b"cba");
}

#[derive(PacketSpan)]
struct Named {
    value1: u8,
    #[span(size = 4)]
    name: String,
    payload: Vec<u8>,
}

#[test]
fn text_of_constant_size_is_padded_and_prints_on_one_line() {
    let mut bytes =
        Named { value1: 2, name: "éab".into(), payload: vec![1, 2, 3] }.to_bytes().unwrap();
    let mut named = NamedSpanMut::new(&mut bytes).unwrap();
    assert_eq!(named.set_name("12345").unwrap_err().kind(), ErrorKind::SizeMismatch);
    named.set_name("a\n").unwrap();
    assert_eq!(named.to_string(), r#"value1: 2; name: "a\n"; payload: 3 bytes"#);
    assert_eq!(bytes, b"\x02a\n\0\0\x01\x02\x03");
}

#[derive(PacketSpan)]
struct Pointed {
    pointer: u64,
    #[span(at = pointer)]
    target: u8,
    after: u8,
    #[span(at = 8)]
    back: u8,
}

#[test]
fn a_position_can_come_from_a_field() {
    let bytes = Pointed { pointer: 10, target: 1, after: 2, back: 3 }.to_bytes().unwrap();
    assert_eq!(bytes[7..], [10, 3, 0, 1, 2]);
    let span = PointedSpan::new(&bytes).unwrap();
    assert_eq!((span.target(), span.after(), span.back(), span.as_bytes().len()), (1, 2, 3, 12));
    for pointer in [11, 12, 13, u64::MAX / 2, u64::MAX] {
        assert!(PointedSpan::new(&[&pointer.to_be_bytes()[..], &[0; 4]].concat()).is_err());
    }
}

/// Decimal digits, ended by a semicolon.
#[derive(Debug, PartialEq)]
struct Decimal(u32);

impl VariableField<'_> for Decimal {
    fn measure(bytes: &[u8]) -> Option<usize> {
        Some(bytes.iter().position(|byte| *byte == b';')? + 1)
    }

    fn read(bytes: &[u8]) -> Self {
        Self(String::from_utf8_lossy(bytes).trim_end_matches(';').parse().unwrap_or(0))
    }

    fn size(&self) -> usize {
        self.0.to_string().len() + 1
    }

    fn write(&self, bytes: &mut [u8]) {
        bytes.copy_from_slice(format!("{};", self.0).as_bytes());
    }
}

#[derive(PacketSpan)]
struct Counted {
    #[span(variable)]
    count: Decimal,
    last: u8,
}

#[test]
fn a_custom_type_computes_its_size() {
    let mut bytes = Counted { count: Decimal(120), last: b'!' }.to_bytes().unwrap();
    let mut counted = CountedSpanMut::new(&mut bytes).unwrap();
    assert_eq!((counted.count(), counted.last()), (Decimal(120), b'!'));
    assert_eq!(counted.set_count(Decimal(7)).unwrap_err().kind(), ErrorKind::SizeMismatch);
    counted.set_count(Decimal(999)).unwrap();
    assert_eq!(bytes, b"999;!");
    assert_eq!(CountedSpan::new(b"999").unwrap_err().kind(), ErrorKind::InvalidLength);
}

#[test]
fn integers_of_24_bits_are_fields() {
    use spanpack::binary::{I24, U24};

    #[derive(PacketSpan)]
    struct Sample {
        time: U24,
        #[span(little_endian)]
        level: I24,
    }

    let bytes = [1, 2, 3, 0xFE, 0xFF, 0xFF];
    let sample = SampleSpan::new(&bytes).unwrap();
    assert_eq!((sample.time().get(), sample.level().get()), (0x01_0203, -2));
    assert_eq!(Sample { time: sample.time(), level: sample.level() }.to_bytes().unwrap(), bytes);
}
