//! How a link ends or goes wrong: the last flush, a failing file, and a peer that frames otherwise.

use std::io::{self, Write};

use spanpack::ErrorKind;
use spanpack::io::{FrameReader, FrameWriter, blocking};
use tokio::io::BufWriter;

use crate::mock::{Drip, Faulty, frame_of, kind, once, retry, run};

#[test]
fn a_stream_that_still_holds_bytes_needs_a_flush() {
    // As TLS does, it takes the bytes at once and passes them on later.
    let mut writer = FrameWriter::new(BufWriter::new(Drip::new(&[], 2)));
    assert!(!writer.needs_flush());
    writer.queue("last words").unwrap();
    assert!(writer.needs_flush() && once(writer.flush()).is_pending());
    assert_eq!((writer.queued_len(), writer.needs_flush()), (0, true));
    while writer.needs_flush() {
        _ = once(writer.flush());
    }
    assert_eq!(writer.get_ref().get_ref().bytes, frame_of("last words"));
}

#[test]
fn a_blocking_flush_that_failed_is_still_needed() {
    let mut room = [0; 3];
    let mut writer = blocking::FrameWriter::new(io::BufWriter::new(&mut room[..]));
    assert_eq!(kind(writer.send("too long")), ErrorKind::Io);
    assert_eq!((writer.queued_len(), writer.needs_flush()), (0, true));
}

#[test]
fn a_shutdown_sends_what_is_queued_however_often_it_is_cancelled() {
    let mut writer = FrameWriter::new(BufWriter::new(Drip::new(&[], 2)));
    writer.queue("bye").unwrap();
    retry(|| once(writer.shutdown())).unwrap();
    assert_eq!(writer.get_ref().get_ref().bytes, frame_of("bye"));
}

#[test]
fn a_streamed_save_reports_the_files_error_or_its_own() {
    struct Disk(usize);

    impl Write for Disk {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            assert!(self.0 != usize::MAX, "nothing is written after a failure");
            self.0 = self.0.checked_sub(bytes.len()).unwrap_or(usize::MAX);
            if self.0 == usize::MAX {
                Err(io::ErrorKind::StorageFull.into())
            } else {
                Ok(bytes.len())
            }
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let save = (
        vec!["name"; 30_000],
        vec![7u8; 100_000],
        spanpack::bytes::Bytes::from(vec![9; 100_000]),
        7u8,
    );
    let len = spanpack::serialized_size(&save).unwrap();
    for room in (0..len).step_by(40_000).chain([len - 1]) {
        let error = blocking::write_unframed(&mut Disk(room), &save).unwrap_err();
        assert_eq!(error.io_error().map(io::Error::kind), Some(io::ErrorKind::StorageFull));
    }
    blocking::write_unframed(&mut Disk(len), &save).unwrap();
    let faulty = Faulty { len: 100, panics: false };
    assert_eq!(kind(blocking::write_unframed(&mut Disk(0), &faulty)), ErrorKind::Custom);
}

#[test]
fn an_absurd_length_leads_to_the_peers_framing() {
    let says = |bytes: &[u8]| run(FrameReader::new(bytes).recv::<u8>()).unwrap_err().to_string();
    let big_endian = says(&[0, 0, 0, 5, 1, 2, 3, 4, 5]);
    assert!(
        big_endian.contains("other byte order, which would be 5") && !big_endian.contains("raises"),
        "{big_endian}"
    );
    let unframed = says(&spanpack::serialize("hello").unwrap());
    assert!(unframed.contains("may send no length"), "{unframed}");
    assert!(says(b"GET / HTTP/1.1").contains("HTTP") && says(&[0x16, 3, 1, 7, 0]).contains("TLS"));
    assert!(says(&[2, 40, 0, 0, 0]).contains("its `FrameHeader` is not this one"));
}

#[cfg(feature = "tokio-util-0_7")]
#[tokio::test]
async fn a_bad_datagram_is_one_error_and_the_next_is_read() -> io::Result<()> {
    use futures_util::StreamExt;
    use tokio::net::UdpSocket;

    let (sender, socket) =
        (UdpSocket::bind("127.0.0.1:0").await?, UdpSocket::bind("127.0.0.1:0").await?);
    sender.connect(socket.local_addr()?).await?;
    let mut datagrams =
        tokio_util::udp::UdpFramed::new(socket, spanpack::io::FrameCodec::<u16>::new());
    let bad = [
        (vec![1], ErrorKind::UnexpectedEnd),
        (vec![2, 0, 0, 0, 7], ErrorKind::UnexpectedEnd),
        (vec![0xFF; 9], ErrorKind::FrameLimit),
        (frame_of(&7u32), ErrorKind::TrailingBytes),
    ];
    for (datagram, expected) in bad {
        sender.send(&datagram).await?;
        sender.send(&frame_of(&500u16)).await?;
        assert_eq!(kind(datagrams.next().await.unwrap()), expected);
        assert_eq!(datagrams.next().await.unwrap()?.0, 500);
    }
    Ok(())
}
