//! Tokio streams.

use std::time::Duration;

use spanpack::binary::ByteOrder::Big;
use spanpack::binary::{AsyncPeekBinary, AsyncReadBinary, AsyncReader, AsyncWriteBinary, Layout};
use spanpack::{ErrorKind, Result};
use tokio::io::{AsyncWriteExt, BufReader, DuplexStream, duplex};

use crate::common::{fault, read};

/// A stream that gives these bytes one at a time.
fn drip(bytes: &[u8]) -> DuplexStream {
    let ((mut near, far), bytes) = (duplex(1), bytes.to_vec());
    tokio::spawn(async move { near.write_all(&bytes).await });
    far
}

#[tokio::test]
async fn numbers_cross_a_stream_in_spawned_tasks() -> Result<()> {
    let written = tokio::spawn(async {
        let mut bytes = Vec::new();
        bytes.write_number(0x0102u16, Big).await?;
        bytes.write_varint(300).await?;
        bytes.write_numbers(&[1u32; 300], Big).await.map(|()| bytes)
    });
    let bytes = written.await.unwrap()?;
    assert_eq!(bytes, [vec![1, 2, 0xAC, 2], [0, 0, 0, 1].repeat(300)].concat());

    let read = tokio::spawn(async move {
        let (mut stream, mut list) = (BufReader::new(drip(&bytes)), [0u32; 300]);
        assert_eq!(stream.peek_number::<u8>(Big).await?, Some(1));
        assert!(!stream.match_magic([2]).await? && stream.match_magic([1, 2]).await?);
        assert_eq!(stream.read_varint::<i32>().await?, 300);
        stream.read_numbers(&mut list, Big).await?;
        assert_eq!(list, [1; 300]);
        stream.read_number::<u8>(Big).await
    });
    assert_eq!(read.await.unwrap().unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    Ok(())
}

#[derive(Layout, Debug, PartialEq)]
#[layout(start = "MSG")]
struct Message {
    words: Vec<String>,
    #[layout(rest)]
    tail: Vec<u16>,
}

#[tokio::test]
async fn an_async_reader_gives_the_verdict_of_a_slice() {
    let bytes = b"MSG\x02\x01a\x02bc\x01\0\x02\0";
    for len in 0..=bytes.len() {
        let mut reader = AsyncReader::new(drip(&bytes[..len]));
        let verdict = tokio::spawn(async move { reader.read::<Message>().await }).await.unwrap();
        assert_eq!(format!("{verdict:?}"), format!("{:?}", read::<Message>(&bytes[..len])));
    }
}

#[tokio::test]
async fn an_async_reader_loses_nothing_when_cancelled() -> Result<()> {
    let (mut near, far) = duplex(64);
    let mut reader = AsyncReader::new(far).with_byte_order(Big);
    near.write_all(&[1, 2]).await?;
    assert!(tokio::time::timeout(Duration::ZERO, reader.read::<u32>()).await.is_err());
    near.write_all(&[3, 4]).await?;
    assert!(!reader.match_magic([1, 2, 4]).await?);
    assert_eq!(
        (reader.peek::<u32>().await?, reader.read::<u32>().await?),
        (0x0102_0304, 0x0102_0304)
    );
    drop(near);
    assert!(reader.is_at_end().await?);
    Ok(())
}

#[tokio::test]
async fn the_size_limit_is_exact_however_the_bytes_come() -> Result<()> {
    let bytes = b"\x03abc\x04abcd";
    let mut whole = AsyncReader::new(&bytes[..]).with_max_len(4);
    let mut dripped = AsyncReader::new(drip(bytes)).with_max_len(4);
    assert_eq!([whole.read::<String>().await?, dripped.read().await?], ["abc", "abc"]);
    assert_eq!(fault(whole.read::<String>().await), (ErrorKind::FrameLimit, 4));
    assert_eq!(fault(dripped.read::<String>().await), (ErrorKind::FrameLimit, 4));
    Ok(())
}

#[tokio::test]
async fn text_bytes_and_skips_wait_for_their_bytes_and_consume_nothing_if_they_fail() {
    use spanpack::binary::Length;
    let mut reader = AsyncReader::new(crate::common::drip(b"hi\n..ab"));
    assert_eq!(reader.read_text(Length::Terminated(b'\n')).await.unwrap(), "hi");
    assert_eq!(reader.skip(5).await.unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    reader.skip(2).await.unwrap();
    assert_eq!(reader.read_bytes(usize::MAX).await.unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    assert_eq!((reader.read_bytes(2).await.unwrap(), reader.position()), (b"ab".into(), 7));
}

#[tokio::test]
async fn a_skip_may_be_longer_than_a_value() {
    let bytes = [vec![0; 100_000], vec![7, 0]].concat();
    let mut reader = AsyncReader::new(&bytes[..]).with_max_len(16);
    assert_eq!(reader.read_bytes(17).await.unwrap_err().kind(), ErrorKind::FrameLimit);
    reader.skip(100_000).await.unwrap();
    assert_eq!(reader.read::<u8>().await.unwrap(), 7);
    assert_eq!(reader.skip(u64::MAX).await.unwrap_err().offset(), Some(100_002));
}
