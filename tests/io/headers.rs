//! Headers other than the default.

use spanpack::ErrorKind;
use spanpack::binary::ByteOrder;
use spanpack::io::{FrameHeader, FrameReader, LengthCounts, blocking};

use crate::mock::{Drip, kind, run};
use crate::support::hex;

const NARROW: FrameHeader = FrameHeader::new().with_length_width(1);

#[test]
fn each_layout_has_its_bytes() {
    let big = FrameHeader::new().with_byte_order(ByteOrder::Big);
    let tagged = big.with_length_width(2).with_tag_before(1).with_tag_after(2);
    let layouts = [
        (NARROW, "", "02"),
        (big, "", "00 00 00 02"),
        (big.with_length_width(3), "", "00 00 02"),
        (big.with_length_width(8), "", "00*7 02"),
        (FrameHeader::new().with_length_width(8), "", "02 00*7"),
        (FrameHeader::new().with_length_counts(LengthCounts::FromLength), "", "06 00 00 00"),
        (NARROW.with_tag_before(3), "A1 A2 A3", "A1 A2 A3 02"),
        (tagged, "A1 B1 B2", "A1 00 02 B1 B2"),
        (tagged.with_length_counts(LengthCounts::AfterLength), "A1 B1 B2", "A1 00 04 B1 B2"),
        (tagged.with_length_counts(LengthCounts::FromLength), "A1 B1 B2", "A1 00 06 B1 B2"),
        (tagged.with_length_counts(LengthCounts::WholeFrame), "A1 B1 B2", "A1 00 07 B1 B2"),
    ];
    for (header, tag, expected) in layouts {
        let (tag, bytes) = (hex(tag), [hex(expected), vec![7, 0]].concat().repeat(2));
        let mut writer = blocking::FrameWriter::new(Vec::new()).with_header(header);
        writer.queue_tagged(&tag, &7u16).unwrap();
        writer.queue_tagged_payload(&tag, &[7, 0][..]).unwrap();
        writer.flush().unwrap();
        assert_eq!(writer.into_inner(), bytes, "{header:?}");

        let mut reader = FrameReader::new(Drip::new(&bytes, 1)).with_header(header);
        let frame = run(reader.recv_frame()).unwrap().unwrap();
        assert_eq!((frame.tag(), frame.payload()), (&tag[..], &[7, 0][..]));
        assert_eq!(run(reader.recv()).unwrap(), Some(7u16));
        assert_eq!(run(reader.recv::<u16>()).unwrap(), None);
    }
}

#[test]
fn a_message_too_long_for_its_prefix_or_with_the_wrong_tag_writes_nothing() {
    let header = NARROW.with_length_counts(LengthCounts::FromLength);
    let mut writer = blocking::FrameWriter::new(Vec::new()).with_header(header);
    assert_eq!(kind(writer.queue(&[0u8; 255])), ErrorKind::TooLong);
    assert_eq!(kind(writer.queue_tagged(&[1], &0u8)), ErrorKind::InvalidLength);
    writer.send(&[0u8; 254]).unwrap();
    assert_eq!(writer.into_inner(), hex("FF 00*254"));
}

#[test]
fn impossible_lengths_are_errors() {
    let read = |header, bytes: &str| {
        kind(blocking::FrameReader::new(&hex(bytes)[..]).with_header(header).recv::<u8>())
    };
    let whole = NARROW.with_length_counts(LengthCounts::WholeFrame);
    assert_eq!(read(whole, "00 00"), ErrorKind::InvalidLength);
    assert_eq!(read(NARROW.with_length_width(8), "FF*9"), ErrorKind::FrameLimit);
}

#[cfg(feature = "tokio-util-0_7")]
#[test]
fn tokio_utils_own_codec_agrees() {
    use spanpack::bytes::BytesMut;
    use tokio_util::codec::{Decoder, Encoder, LengthDelimitedCodec};

    let header = FrameHeader::new().with_length_width(3).with_byte_order(ByteOrder::Big);
    let mut ours = spanpack::io::FrameCodec::<Vec<u8>>::new().with_header(header);
    let mut theirs = LengthDelimitedCodec::builder().length_field_length(3).new_codec();
    for len in [0, 300, 70_000] {
        let (value, mut wire) = (vec![3u8; len], BytesMut::new());
        ours.encode(&value, &mut wire).unwrap();
        ours.encode(crate::mock::Faulty { len, panics: false }, &mut wire).unwrap_err();
        let payload = theirs.decode(&mut wire).unwrap().unwrap();
        theirs.encode(payload.freeze(), &mut wire).unwrap();
        assert_eq!(ours.decode(&mut wire).unwrap(), Some(value));
        assert!(wire.is_empty());
    }
}
