//! Whole payloads, compressed as C#'s `BrotliCompressor` and `BrotliDecompressor` do.
//!
//! A payload is a bare Brotli stream of the usual bytes, with no marker.
//!
//! One decode has one limit on decompressed bytes, [`Options::with_max_decompressed_len`], for its
//! payload and all its members. A stream inside another counts 1 KiB more than it holds. The output
//! grows as it is produced. The decoder's window is sized by the blocks that it has begun, and is
//! at most 16 MiB, and at most the limit rounded up to a power of two.
//!
//! A stream that is all code tables is slow to read and expands to nothing. So streams inside
//! others may together be no longer than the whole input, plus a 64th of the limit.
//!
//! ```
//! let heights = vec![64u16; 10_000];
//! let bytes = spanpack::brotli::serialize(&heights)?;
//! assert!(bytes.len() < 100);
//! assert_eq!(spanpack::brotli::deserialize::<Vec<u16>>(&bytes)?, heights);
//! # Ok::<(), spanpack::Error>(())
//! ```

use alloc::vec::Vec;

use crate::compression::{DEFAULT_QUALITY, MAX_QUALITY, compress};
use crate::error::{ShortName, error};
use crate::{Options, Pack, Reader, Result, UnpackOwned};

/// Encodes a value and compresses it at quality 1, which is C#'s default.
pub fn serialize<T: Pack + ?Sized>(value: &T) -> Result<Vec<u8>> {
    Options::DEFAULT.serialize_brotli(value)
}

/// Decompresses a payload and decodes it. Trailing bytes are an error, inside the stream or after
/// it.
///
/// The decompressed bytes count against [`Options::with_max_decompressed_len`], with those of any
/// compressed members, and against [`Options::with_max_memory`]. The offset of an error in the
/// value counts them too.
pub fn deserialize<T: UnpackOwned>(bytes: &[u8]) -> Result<T> {
    Options::DEFAULT.deserialize_brotli(bytes)
}

impl Options {
    /// [`brotli::serialize`](serialize) with these options.
    pub fn serialize_brotli<T: Pack + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        self.serialize_brotli_with_quality(value, DEFAULT_QUALITY)
    }

    /// Encodes a value and compresses it at a quality from 0 to 11. C#'s `Optimal` is 4, and its
    /// `SmallestSize` is 11.
    pub fn serialize_brotli_with_quality<T: Pack + ?Sized>(
        &self,
        value: &T,
        quality: u32,
    ) -> Result<Vec<u8>> {
        if quality > MAX_QUALITY {
            return Err(error!(InvalidValue, "Brotli's quality is from 0 to 11, not {quality}"));
        }
        self.serialize(value).map(|bytes| compress(&bytes, quality))
    }

    /// [`brotli::deserialize`](deserialize) with these options.
    pub fn deserialize_brotli<T: UnpackOwned>(&self, bytes: &[u8]) -> Result<T> {
        Reader::with_options(bytes, self)
            .read_whole(ShortName::of::<T>(), |reader| reader.read_compressed(|inner| inner.read()))
    }
}
