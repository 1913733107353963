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

#[test]
fn an_io_errors_cause_is_printed_once_in_a_chain() {
    let error = Error::from(io::Error::new(io::ErrorKind::StorageFull, "the disk is full"));
    assert_eq!(error.to_string(), "the stream failed (StorageFull)");
    assert_eq!(std::error::Error::source(&error).unwrap().to_string(), "the disk is full");
    assert_eq!(format!("{error:?}"), "Io: the stream failed (StorageFull): the disk is full");
}

#[track_caller]
fn assert_says<T: spanpack::UnpackOwned>(bytes: &str, parts: &[&str]) {
    let message = refusal::<T>(&hex(bytes)).to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}

#[test]
fn a_type_that_is_too_short_is_named_with_the_likely_slips() {
    #[derive(Unpack)]
    struct Score<T>(#[allow(dead_code)] T);

    assert_says::<Score<i32>>(
        "01 07 00*7",
        &["4 bytes left after the `Score<i32>`", "`i32` for a `long`"],
    );
    assert_says::<Score<[u8; 1]>>("01 01 00*3 07", &["`Score<[u8; 1]>`", "`Vec`"]);
    assert_says::<Vec<(u8, Score<u8>)>>(
        "01 00*3 01 01 01 07",
        &["1 byte left after the `Vec<(u8, Score<u8>)>`", "`Option`"],
    );
}

#[test]
fn a_struct_declared_as_a_class_leads_to_its_key() {
    let advice = ["`#[pack(struct)]`", "`#[pack(transparent)]`", "in Item"];
    assert_says::<Item>("CD CC 8C 3F 00*4", &[&advice[..], &["205 members"]].concat());
    assert_says::<Item>("FC 00*7", &advice);
    assert_says::<Event>("00 02 00*3", &["collection", "in Event.Found"]);
}

#[test]
fn an_enum_without_its_repr_is_told_so() {
    #[derive(Unpack)]
    enum Team {
        Red,
        Blue,
    }

    assert_says::<(String, Team)>("00*4 01 09 09 09", &["`#[repr(u8)]`", "in Team"]);
    assert_says::<Team>("01", &["`#[repr(u8)]`", "in Team"]);
    assert_says::<Team>("07 00*3", &["no variant 7", "`#[pack(other)]`"]);
    assert!(!refusal::<Team>(&hex("01 09 09 09")).to_string().contains("other"));
}

#[test]
fn empty_input_is_called_that() {
    assert_says::<Save>("", &["the input is empty, so it holds no `Save`"]);
    assert_says::<u16>("07", &["needs 2 bytes, with 1 left"]);
    assert_says::<Item>("02", &["needs 1 byte, with 0 left", "in Item.count"]);
}
