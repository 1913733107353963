//! Blocking streams that cannot seek.

use std::io::{self, BufReader, Read};

use spanpack::binary::ByteOrder::{Big, Little};
use spanpack::binary::{PeekBinary, ReadBinary, Reader, WriteBinary, Writer};
use spanpack::{ErrorKind, Result};

use crate::common::drip;

#[test]
fn numbers_go_through_any_stream() -> Result<()> {
    let list: Vec<u32> = (0..700).map(|n| n * 0x01_0203).collect();
    let mut bytes = Vec::new();
    bytes.write_number(-2i16, Little)?.write_varint(300)?.write_numbers(&list, Big)?;
    let swapped = list.iter().flat_map(|n| n.to_be_bytes());
    assert_eq!(bytes, [0xFE, 0xFF, 0xAC, 2].into_iter().chain(swapped).collect::<Vec<_>>());

    let (stream, mut read): (&mut dyn Read, _) = (&mut drip(&bytes), vec![0; 700]);
    assert_eq!((stream.read_number::<i16>(Little)?, stream.read_varint::<i32>()?), (-2, 300));
    stream.read_numbers::<u32>(&mut read, Big)?;
    assert_eq!(read, list);
    assert_eq!(stream.read_number::<u8>(Big).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    Ok(())
}

#[test]
fn the_edge_of_a_buffer_never_gives_a_wrong_answer() -> Result<()> {
    let mut stream = BufReader::with_capacity(3, &b"MAGIC12345"[..]);
    assert!(!stream.match_magic("MAX")?);
    assert_eq!(stream.peek_number::<u16>(Big)?, Some(0x4D41));
    assert!(stream.match_magic("MAGIC")?);
    assert_eq!(stream.peek_number::<u16>(Big).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    assert_eq!(stream.match_magic("1X").unwrap_err().kind(), ErrorKind::ConstantMismatch);
    assert!(stream.match_magic("2345")?);
    assert_eq!((stream.peek_number::<u8>(Big)?, stream.match_magic("x")?), (None, false));
    Ok(())
}

struct Reset;

impl Read for Reset {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::ConnectionReset.into())
    }
}

#[test]
fn a_reader_asks_for_no_more_than_it_needs_and_keeps_the_streams_error() -> Result<()> {
    let mut reader = Reader::from_stream(b"no".chain(Reset));
    assert!(!reader.match_magic("a long magic")?);
    assert_eq!(reader.buffered(), b"n");
    let error = reader.read::<u32>().unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Io, Some(2)));
    assert_eq!(error.io_error().unwrap().kind(), io::ErrorKind::ConnectionReset);
    assert_eq!(reader.read::<[u8; 2]>()?, *b"no");
    Ok(())
}

#[test]
fn positions_stay_true_after_a_write_that_fails_midway() -> Result<()> {
    let mut bytes = [0; 6];
    let mut writer = Writer::from_seekable(io::Cursor::new(&mut bytes[..]))?;
    assert_eq!(writer.write(1u8)?.write_at(4, [9u8; 4]).unwrap_err().offset(), Some(6));
    writer.write(2u8)?;
    assert_eq!(bytes, [1, 2, 0, 0, 9, 9]);
    Ok(())
}
