//! Spans with expressions, lists, and other packets in them.

use spanpack::binary::{U24, U48};
use spanpack::packet::{ErrorKind, PacketSpan, Udp};

const HAS_KEY: u8 = 0x80;

#[derive(PacketSpan)]
struct Computed<'a> {
    flags: u8,
    words: U24,
    #[span(size = if flags & HAS_KEY != 0 { 2 } else { 0 })]
    key: &'a [u8],
    #[span(size = (words & 0x0F) << flags % 4)]
    body: &'a [u8],
    #[span(size = match key.len() { 0 => 0, _ => key[1] - 1 })]
    tail: &'a [u8],
    stamp: U48,
}

#[test]
fn a_size_takes_conditions_masks_and_shifts() {
    let bytes = b"\x81\0\0\x72k\x02bodyt\0\0\0\0\x01\x02";
    let span = ComputedSpan::new(bytes).unwrap();
    assert_eq!((span.key(), span.body(), span.tail()), (&b"k\x02"[..], &b"body"[..], &b"t"[..]));
    assert_eq!(span.stamp().get(), 0x0102);
    assert_eq!(ComputedSpan::new(&[0; 10]).unwrap().key(), b"");
    let below_zero = ComputedSpan::new(b"\x80\0\0\0k\0......").unwrap_err();
    assert_eq!((below_zero.kind(), below_zero.field()), (ErrorKind::InvalidLength, Some("tail")));
}

#[derive(PacketSpan)]
struct Masked<'a> {
    len: u8,
    #[span(size = (len + 3) & !3)]
    rounded: &'a [u8],
    #[span(size = len & !(1 << (len - 4)))]
    cleared: &'a [u8],
}

#[test]
fn a_mask_can_be_the_complement_of_a_literal() {
    let span = MaskedSpan::new(b"\x06roundingab").unwrap();
    assert_eq!((span.rounded(), span.cleared()), (&b"rounding"[..], &b"ab"[..]));
}

#[derive(PacketSpan)]
struct Rounded<'a> {
    len: u8,
    #[span(size = len.next_multiple_of(4))]
    data: &'a [u8],
}

#[test]
fn an_integer_method_that_would_overflow_is_an_error() {
    assert_eq!(RoundedSpan::new(b"\x01data").unwrap().data(), b"data");
    assert_eq!(RoundedSpan::new(&[255; 300]).unwrap_err().kind(), ErrorKind::InvalidLength);
}

#[derive(PacketSpan)]
struct Shifted<'a> {
    bits: u8,
    #[span(size = 3 << bits)]
    data: &'a [u8],
}

#[test]
fn a_shift_that_overflows_is_an_error() {
    for bits in [usize::BITS as u8 - 1, usize::BITS as u8, 255] {
        assert_eq!(ShiftedSpan::new(&[bits]).unwrap_err().kind(), ErrorKind::InvalidLength);
    }
}

#[derive(PacketSpan)]
struct Lists<'a> {
    len: u8,
    #[span(count = len)]
    counted: &'a [u32],
    #[span(size = len * 2, little_endian)]
    sized: Vec<i16>,
    rest: &'a [u16],
}

#[test]
fn a_list_is_counted_sized_or_the_rest() {
    let mut bytes = Lists { len: 1, counted: &[0x0102_0304], sized: vec![-2], rest: &[5, 6] }
        .to_bytes()
        .unwrap();
    assert_eq!(bytes, [1, 1, 2, 3, 4, 0xFE, 0xFF, 0, 5, 0, 6]);
    let mut span = ListsSpanMut::new(&mut bytes).unwrap();
    assert_eq!(span.set_rest(&[1]).unwrap_err().kind(), ErrorKind::SizeMismatch);
    span.set_rest(&[7, 8]).unwrap();
    assert_eq!(span.to_string(), "len: 1; counted: [16909060]; sized: [-2]; rest: [7, 8]");
    assert_eq!((span.rest().get(1), span.rest().get(2)), (Some(8), None));
    assert!(span.rest() == [7, 8] && span.rest() != [7] && span.rest().iter().rev().eq([8, 7]));

    assert_eq!(ListsSpan::new(&bytes[..4]).unwrap_err().kind(), ErrorKind::Truncated);
    assert_eq!(ListsSpan::new(&bytes[..10]).unwrap_err().kind(), ErrorKind::InvalidLength);
    let miscounted = Lists { len: 2, counted: &[1], sized: vec![1, 2], rest: &[] }.to_bytes();
    assert_eq!(miscounted.unwrap_err().kind(), ErrorKind::SizeMismatch);
}

#[derive(PacketSpan)]
struct Name<'a> {
    len: u8,
    #[span(size = len)]
    text: &'a str,
}

#[derive(PacketSpan)]
struct Header<'a> {
    #[span(equals = 7)]
    version: u8,
    #[span(nested)]
    name: Name<'a>,
    udp_len: u8,
}

#[derive(PacketSpan)]
struct Tunnel<'a> {
    id: u8,
    #[span(nested)]
    header: Header<'a>,
    #[span(nested, size = header.udp_len)]
    udp: Udp<'a>,
    #[span(size = header.name.len)]
    echo: &'a [u8],
}

const TUNNEL: &[u8; 17] = b"\x09\x07\x02ab\x09\0\x01\0\x02\0\x09\0\0!yz";

fn tunnel(udp_len: u8) -> Tunnel<'static> {
    let header = Header { version: 7, name: Name { len: 2, text: "ab" }, udp_len };
    Tunnel { id: 9, header, udp: Udp::new(1, 2, b"!"), echo: b"yz" }
}

#[test]
fn a_nested_packet_is_written_read_and_changed_in_place() {
    let mut buffer = [0xEE; 20];
    let mut span = tunnel(9).write_to(&mut buffer).unwrap();
    assert_eq!((span.as_bytes(), TunnelSpan::MIN_SIZE), (&TUNNEL[..], 3));
    span.udp_mut().set_source_port(0x55);
    // The inner fields stay where they were found too.
    span.header_mut().name_mut().set_len(200);
    assert_eq!((span.header().name().text(), span.udp().source_port()), (Ok("ab"), 0x55));

    let span = TunnelSpan::new(TUNNEL).unwrap();
    assert_eq!((span.udp().payload(), span.echo()), (&b"!"[..], &b"yz"[..]));
    assert_eq!(span.header().to_string(), r#"version: 7; name: {len: 2; text: "ab"}; udp_len: 9"#);
}

#[test]
fn a_nested_packet_is_checked_and_must_fill_its_size() {
    let error = |at: usize, byte| {
        let mut bytes = *TUNNEL;
        bytes[at] = byte;
        TunnelSpan::new(&bytes).unwrap_err().to_string()
    };
    assert_eq!(error(1, 8), "the field cannot hold this value, at byte 1, in Header.version");
    assert_eq!(error(2, 99), "needed 99 bytes but found 14, at byte 3, in Name.text");
    for misfit in [error(5, 8), error(5, 10)] {
        assert_eq!(misfit, "the size or position is impossible, at byte 6, in Tunnel.udp");
    }
    for len in 0..TUNNEL.len() {
        assert_eq!(TunnelSpan::new(&TUNNEL[..len]).unwrap_err().kind(), ErrorKind::Truncated);
        assert_eq!(
            tunnel(9).write_to(&mut vec![0; len]).unwrap_err().kind(),
            ErrorKind::BufferFull
        );
    }
    assert_eq!(tunnel(8).to_bytes().unwrap_err().kind(), ErrorKind::SizeMismatch);
}
