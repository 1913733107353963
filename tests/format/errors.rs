//! What an error says.

use std::io;

use spanpack::{
    Error, ErrorKind, Pack, Unpack, deserialize, deserialize_prefix, serialize, serialize_buf,
};

use crate::support::hex;
use crate::support::paths::refusal;

#[derive(Pack, Unpack, Clone, Debug)]
struct Item {
    count: u8,
    name: String,
}

#[derive(Pack, Unpack, Debug)]
struct Save {
    items: Vec<Item>,
}

#[derive(Pack, Unpack, Debug)]
enum Event {
    Found { item: Item },
}

#[test]
fn it_is_one_word_that_crosses_threads() {
    fn size_if_shareable<T: Send + Sync + std::error::Error + 'static>() -> usize {
        size_of::<Result<(), T>>()
    }
    assert_eq!(size_if_shareable::<Error>(), size_of::<usize>());
}

#[test]
fn it_names_the_byte_and_the_field() {
    let mut bytes =
        serialize(&Save { items: vec![Item { count: 1, name: "ab".into() }; 4] }).unwrap();
    *bytes.last_mut().unwrap() = 0xFF;
    let error = refusal::<Save>(&bytes);
    assert_eq!((error.kind(), error.offset()), (ErrorKind::InvalidText, Some(52)));
    assert!(error.to_string().ends_with(", at byte 52, in Save.items[3].name"), "{error}");

    let error = refusal::<Event>(&hex("00 01 02 01 FF FF FF FF"));
    assert_eq!(
        error.to_string(),
        "the value is null; wrap its type in `Option` to accept that, at byte 4, in Event.Found.item.name"
    );
}

#[test]
fn a_missing_member_with_no_obvious_default_is_named() {
    let error = refusal::<Event>(&[0, 0]);
    assert_eq!(
        (error.kind(), error.path().as_str()),
        (ErrorKind::MissingMember, "Event.Found.item")
    );
    assert!(error.to_string().contains("#[pack(default)]"), "{error}");
}

#[test]
fn trailing_bytes_are_an_error_except_after_a_prefix() {
    let error = refusal::<u16>(&[1, 0, 9]);
    assert_eq!((error.kind(), error.offset()), (ErrorKind::TrailingBytes, Some(2)));
    assert_eq!(deserialize_prefix::<u16>(&[1, 0, 9]).unwrap(), (1, 2));
}

#[test]
fn a_full_sink_is_an_error_at_every_size() {
    #[derive(Pack)]
    #[pack(version_tolerant)]
    struct Tolerant(Vec<u32>, String);

    let value =
        (Item { count: 1, name: "é".repeat(40) }, Tolerant(vec![7; 40], "end".into()), Some(7u64));
    for room in 0..serialize(&value).unwrap().len() {
        let error = serialize_buf(&mut &mut vec![0; room][..], &value).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::SinkFull);
    }
}

#[test]
fn it_survives_a_trip_through_an_io_error() {
    let wrapped = io::Error::from(deserialize::<u16>(&[1]).unwrap_err());
    assert_eq!(wrapped.kind(), io::ErrorKind::UnexpectedEof);
    assert_eq!(Error::from(wrapped).offset(), Some(0));
    let reset = Error::from(io::Error::from(io::ErrorKind::ConnectionReset));
    assert_eq!(
        (reset.kind(), io::Error::from(reset).kind()),
        (ErrorKind::Io, io::ErrorKind::ConnectionReset)
    );
}
