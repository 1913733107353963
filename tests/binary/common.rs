//! Checks that hold for every layout.

use std::fmt::Debug;
use std::io::{self, Cursor, Read};

use spanpack::binary::{Layout, Reader, Writer};
use spanpack::{Error, ErrorKind, Result};

/// A stream that cannot seek, gives a byte at a time, and is interrupted before each.
pub struct Drip<'a> {
    pub bytes: &'a [u8],
    interrupted: bool,
}

pub fn drip(bytes: &[u8]) -> Drip<'_> {
    Drip { bytes, interrupted: false }
}

impl Read for Drip<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.interrupted = !self.interrupted;
        if self.interrupted {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let len = into.len().min(1);
        self.bytes.read(&mut into[..len])
    }
}

#[cfg(feature = "tokio")]
impl tokio::io::AsyncRead for Drip<'_> {
    fn poll_read(
        mut self: std::pin::Pin<&mut Self>,
        _: &mut std::task::Context<'_>,
        into: &mut tokio::io::ReadBuf<'_>,
    ) -> std::task::Poll<io::Result<()>> {
        let (first, rest) = self.bytes.split_at(self.bytes.len().min(1));
        into.put_slice(first);
        self.bytes = rest;
        std::task::Poll::Ready(Ok(()))
    }
}

/// Runs the same code on a reader of each kind, checks that they agree, and gives the outcome.
macro_rules! on_each_reader {
    ($bytes:expr, |$reader:ident| $read:expr) => {
        $crate::common::on_each_reader!($bytes, |$reader| $read, $crate::common::drip)
    };
    ($bytes:expr, seeking |$reader:ident| $read:expr) => {
        $crate::common::on_each_reader!($bytes, |$reader| $read, std::io::Cursor::new)
    };
    ($bytes:expr, |$reader:ident| $read:expr, $stream:path) => {{
        use spanpack::binary::Reader;
        let bytes: &[u8] = &$bytes[..];
        let seekable = Reader::from_seekable(std::io::Cursor::new(bytes)).unwrap();
        let slice =
            $crate::common::run(Reader::new(bytes), |#[allow(unused_mut)] mut $reader| $read);
        let stream = $crate::common::run(
            Reader::from_stream($stream(bytes)),
            |#[allow(unused_mut)] mut $reader| $read,
        );
        let seekable = $crate::common::run(seekable, |#[allow(unused_mut)] mut $reader| $read);
        assert_eq!(format!("{slice:?}"), format!("{stream:?}"));
        assert_eq!(format!("{slice:?}"), format!("{seekable:?}"));
        slice
    }};
}
pub(crate) use on_each_reader;

pub fn run<S, T>(reader: Reader<S>, read: impl FnOnce(Reader<S>) -> Result<T>) -> Result<T> {
    read(reader)
}

pub fn read<T: Layout + Debug>(bytes: &[u8]) -> Result<T> {
    let outcome = on_each_reader!(bytes, |reader| reader.read::<T>());
    #[cfg(feature = "tokio")]
    {
        use futures_util::FutureExt;
        let mut reader = spanpack::binary::AsyncReader::new(drip(bytes)).with_max_len(usize::MAX);
        assert_eq!(
            format!("{:?}", reader.read::<T>().now_or_never().unwrap()),
            format!("{outcome:?}")
        );
    }
    outcome
}

/// Declares types that derive `Layout`, and what a test needs to compare them.
macro_rules! layouts {
    ($($item:item)*) => {$(
        #[derive(spanpack::binary::Layout, Clone, Debug, PartialEq)]
        $item
    )*};
}
pub(crate) use layouts;

#[track_caller]
pub fn refusal<T: Layout + Debug>(bytes: &[u8]) -> Error {
    read::<T>(bytes).unwrap_err()
}

/// The kind and the offset of a failure.
#[track_caller]
pub fn fault<T>(result: Result<T>) -> (ErrorKind, u64) {
    let error = result.err().expect("it should have failed");
    (error.kind(), error.offset().expect("the error should have an offset"))
}

/// Checks both directions on every source and sink, and that every truncation is an error.
#[track_caller]
pub fn check<T: Layout + Debug + PartialEq>(value: &T, bytes: &[u8]) {
    check_whole(value, bytes);
    for len in 0..bytes.len() {
        assert_eq!(refusal::<T>(&bytes[..len]).kind(), ErrorKind::UnexpectedEnd, "cut at {len}");
        assert_eq!(
            fault(Writer::from_slice(&mut vec![0; len]).write(value)).0,
            ErrorKind::SinkFull
        );
    }
    let longer = [bytes, &[0xEE]].concat();
    let mut stream = drip(&longer);
    assert_eq!(&T::from_stream(&mut stream).unwrap(), value);
    assert_eq!(stream.bytes, [0xEE]);
    assert_eq!(T::from_prefix(&longer).unwrap().1, bytes.len());
    assert_eq!(fault(T::from_bytes(&longer)), (ErrorKind::TrailingBytes, bytes.len() as u64));
}

/// Checks both directions on every source and sink.
#[track_caller]
pub fn check_whole<T: Layout + Debug + PartialEq>(value: &T, bytes: &[u8]) {
    assert_eq!(value.to_bytes().unwrap(), bytes);
    let mut dirty = vec![0xAA; bytes.len()];
    Writer::from_slice(&mut dirty).write(value).unwrap();
    assert_eq!(dirty, bytes);
    let mut overwritten = Writer::from_vec(vec![0xAA; 3.min(bytes.len())]);
    assert_eq!(overwritten.jump(0).unwrap().write(value).unwrap().as_bytes(), bytes);
    let mut stream = Cursor::new(Vec::new());
    Writer::from_stream(&mut stream).write(value).unwrap();
    value.to_stream(&mut stream).unwrap();
    assert_eq!(stream.into_inner(), bytes.repeat(2));
    assert_eq!(&read::<T>(bytes).unwrap(), value);
}
