//! What points into the input, and what happens when it cannot.

use std::borrow::Cow;

use spanpack::buffer::LinkedBuffer;
use spanpack::bytes::Bytes;
use spanpack::packet::PacketSpan;
use spanpack::{ErrorKind, Options, Pack, Reader, StringEncoding, Unpack};
use spanpack::{deserialize, deserialize_buf, serialize, serialize_buf};

use crate::support::hex;
use crate::support::segments::Segments;

#[derive(Pack, Unpack, Debug, PartialEq)]
struct View<'a> {
    text: &'a str,
    bytes: &'a [u8],
    #[pack(borrow)]
    lent: Option<Cow<'a, str>>,
    owned: Cow<'a, str>,
}

#[derive(Pack, Unpack, Debug, PartialEq)]
struct Lenient<'a>(#[pack(borrow)] Cow<'a, [u32]>, #[pack(borrow)] Vec<Cow<'a, str>>);

#[test]
fn references_and_marked_cows_point_into_the_input() {
    for text in ["é".to_owned(), "long".repeat(1000)] {
        let view = View {
            text: &text,
            bytes: &[1, 2],
            lent: Some(text.as_str().into()),
            owned: "c".into(),
        };
        let bytes = serialize(&view).unwrap();
        let read: View = deserialize(&bytes).unwrap();
        assert_eq!(read, view);
        for start in [read.text.as_ptr(), read.bytes.as_ptr(), read.lent.as_ref().unwrap().as_ptr()]
        {
            assert!(bytes.as_ptr_range().contains(&start));
        }
        assert!(matches!(read.owned, Cow::Owned(_)));
    }
}

#[test]
fn a_pod_slice_is_borrowed_only_where_it_is_aligned() {
    let value = Lenient(vec![1, 2].into(), vec![]);
    let bytes = serialize(&value).unwrap();
    let mut words = [0u32; 8];
    for shift in 0..4 {
        let input = &mut bytemuck::bytes_of_mut(&mut words)[shift..][..bytes.len()];
        input.copy_from_slice(&bytes);
        let read: Lenient = deserialize(input).unwrap();
        assert_eq!(read, value);
        assert_eq!(matches!(read.0, Cow::Borrowed(_)), (shift + 5) % 4 == 0);
    }
}

#[test]
fn a_cow_copies_what_a_reference_refuses() {
    let value = Lenient(vec![1].into(), vec!["hé".into()]);
    let utf16 = Options::new().with_string_encoding(StringEncoding::Utf16);
    assert_eq!(deserialize::<Lenient>(&utf16.serialize(&value).unwrap()).unwrap(), value);
    let error = deserialize::<&str>(&utf16.serialize("hé").unwrap()).unwrap_err();
    assert!(
        error.kind() == ErrorKind::CannotBorrow && error.to_string().contains("`Cow`"),
        "{error}"
    );

    let mut segments = Segments::of_size(&serialize(&(&value, "a")).unwrap(), 100);
    let mut reader = Reader::from_buf(&mut segments, &Options::new());
    assert_eq!(reader.read::<Lenient>().unwrap(), value);
    assert_eq!(reader.read::<&str>().unwrap_err().kind(), ErrorKind::CannotBorrow);
}

#[test]
fn large_bytes_go_in_and_out_without_a_copy() {
    let blob = Bytes::from(vec![7; 10_000]);
    let message = (1u8, blob.clone(), "after".to_owned());
    let mut buffer = LinkedBuffer::new();
    serialize_buf(&mut buffer, &message).unwrap();
    assert_eq!(buffer.to_vec(), serialize(&message).unwrap());
    let read: (u8, Bytes, String) = deserialize_buf(&mut buffer).unwrap();
    assert_eq!((read.1.as_ptr(), read), (blob.as_ptr(), message));
}

#[derive(PacketSpan)]
#[span(pack)]
#[allow(dead_code)]
struct Probe {
    kind: u8,
    port: u16,
}

#[derive(Pack, Unpack)]
struct Report<'a> {
    probe: ProbeSpan<'a>,
}

#[test]
fn a_packet_span_is_a_byte_array() {
    let bytes = hex("01 03 00 00 00 09 01 02");
    let report: Report = deserialize(&bytes).unwrap();
    assert_eq!((report.probe.port(), report.probe.as_bytes().as_ptr()), (258, bytes[5..].as_ptr()));
    assert_eq!(serialize(&report).unwrap(), bytes);
    let datagram = hex("09 00 00 00 00 01 00 02 00 09 00 00 07");
    assert_eq!(deserialize::<spanpack::packet::UdpSpan>(&datagram).unwrap().payload(), [7]);
    for wrong_size in ["01 02 00 00 00 09 01", "01 04 00 00 00 09 01 02 03"] {
        let error = deserialize::<Report>(&hex(wrong_size)).err().unwrap();
        assert_eq!((error.offset(), error.path().as_str()), (Some(1), "Report.probe"));
    }
}
