//! Numbers on streams that cannot seek.

#[cfg(feature = "tokio")]
mod async_reader;
mod blocking;
#[cfg(feature = "tokio")]
mod tokio;

#[cfg(feature = "tokio")]
pub use async_reader::AsyncReader;
pub use blocking::{PeekBinary, ReadBinary, WriteBinary};

#[cfg(feature = "tokio")]
pub use self::tokio::{AsyncPeekBinary, AsyncReadBinary, AsyncWriteBinary};
use super::{ByteOrder, Number};
use crate::error::Counted;
use crate::{Error, ErrorKind, Result};

/// Bytes of numbers that go to or from a stream at once.
const BLOCK: usize = 1 << 10;

/// The number at the front of a stream's buffer, or `None` at the stream's end.
fn peek<T: Number>(buffered: &[u8], order: ByteOrder) -> Result<Option<T>> {
    match buffered.get(..T::SIZE) {
        Some(bytes) => Ok(Some(T::load(bytes, order))),
        None if buffered.is_empty() => Ok(None),
        None => Err(Error::new(
            ErrorKind::UnexpectedEnd,
            format_args!(
                "the stream's buffer holds {} of the {} bytes to peek at; \
                 a `Reader` or an `AsyncReader` can wait for the rest",
                buffered.len(),
                T::SIZE
            ),
        )),
    }
}

/// Compares `buffered` with the rest of `magic`, whose first `matched` bytes are already consumed.
/// Returns how many more bytes match, or 0 on a mismatch. A mismatch after some bytes were consumed
/// is an error, because the stream cannot take them back.
fn advance(magic: &[u8], matched: usize, buffered: &[u8]) -> Result<usize> {
    let len = buffered.len().min(magic.len() - matched);
    let differs = len == 0 || buffered[..len] != magic[matched..][..len];
    match (differs, matched) {
        (false, _) => Ok(len),
        (true, 0) => Ok(0),
        (true, _) => Err(Error::new(
            if len == 0 { ErrorKind::UnexpectedEnd } else { ErrorKind::ConstantMismatch },
            format_args!(
                "only {} of {magic:02X?} came, and the stream's buffer \
                 cannot take them back; a `Reader` or an `AsyncReader` can",
                Counted(matched, "byte")
            ),
        )),
    }
}
