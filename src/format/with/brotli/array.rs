//! `byte[]`: its length, the length of the stream, and the stream.

use alloc::vec::Vec;

use bytes::BufMut;

use super::{checked, unpack_over_default};
use crate::compression::{DEFAULT_QUALITY, compress};
use crate::error::{Counted, error};
use crate::wire::header::{NULL_COUNT, unexpected_null};
use crate::with::{PackWith, UnpackWith};
use crate::{Reader, Result, Writer};

/// Compresses a `Vec<u8>` or an `Option` of one, as `[BrotliFormatter]` does, at a quality from 0
/// to 11.
///
/// Null has bytes of its own here, so `Option<BrotliBytes>` does not compile. C# cannot read the
/// null and the empty array that it writes itself; these are written and read as its reader needs
/// them.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// #[derive(spanpack::Pack, spanpack::Unpack)]
/// struct Replay(#[pack(with = spanpack::with::BrotliBytes)] Option<Vec<u8>>);
///
/// let bytes = spanpack::serialize(&Replay(Some(vec![7; 1000]))).unwrap();
/// assert_eq!(spanpack::deserialize::<Replay>(&bytes).unwrap().0, Some(vec![7; 1000]));
/// # }
/// ```
#[derive(Debug)]
pub enum BrotliBytes<const QUALITY: u32 = DEFAULT_QUALITY> {}

fn write_bytes<B: BufMut>(bytes: &[u8], quality: u32, writer: &mut Writer<'_, B>) -> Result<()> {
    writer.write_collection_header(bytes.len())?;
    writer.write(&if bytes.is_empty() { Vec::new() } else { compress(bytes, quality) })
}

/// Reads a compressed array into `bytes`, and returns `false` if it is null. As in C#, the second
/// length (that of the stream) decides whether the array is null or empty.
fn read_into(bytes: &mut Vec<u8>, reader: &mut Reader<'_>) -> Result<bool> {
    let start = reader.position() as u64;
    reader.keep_or_free(bytes);
    bytes.clear();
    let claimed: i32 = reader.read()?;
    if reader.take_null_count() {
        return Ok(false);
    }
    let stream_len = reader.read_collection_header()?;
    if stream_len == 0 {
        return Ok(true);
    }
    let claimed = usize::try_from(claimed)
        .map_err(|_| error!(InvalidLength, "the count {claimed} is negative").at(start))?;
    let stream_start = reader.position();
    reader.decompress(Some(claimed), bytes)?;
    match reader.position() - stream_start {
        used if used == stream_len => Ok(true),
        used => Err(error!(
            InvalidLength,
            "the Brotli stream takes {}, not {stream_len}",
            Counted(used, "byte")
        )
        .at(start)),
    }
}

macro_rules! pack_bytes {
    ($($type:ty),*) => {$(
        impl<const QUALITY: u32> PackWith<$type> for BrotliBytes<QUALITY> {
            const SPELLS_NULL: bool = true;

            fn pack<B: BufMut>(bytes: &$type, writer: &mut Writer<'_, B>) -> Result<()> {
                write_bytes(bytes, const { checked(QUALITY) }, writer)
            }
        }

        impl<const QUALITY: u32> PackWith<Option<$type>> for BrotliBytes<QUALITY> {
            const SPELLS_NULL: bool = true;

            fn pack<B: BufMut>(bytes: &Option<$type>, writer: &mut Writer<'_, B>) -> Result<()> {
                match bytes {
                    Some(bytes) => Self::pack(bytes, writer),
                    None => writer.write_bytes([NULL_COUNT; 2].as_flattened()),
                }
            }
        }
    )*};
}

pack_bytes!(Vec<u8>, &[u8]);

impl<const QUALITY: u32> UnpackWith<'_, Vec<u8>> for BrotliBytes<QUALITY> {
    const SPELLS_NULL: bool = true;

    unpack_over_default!(Vec<u8>);

    fn unpack_in_place(bytes: &mut Vec<u8>, reader: &mut Reader<'_>) -> Result<()> {
        read_into(bytes, reader)?.then_some(()).ok_or_else(|| reader.behind(8, unexpected_null()))
    }
}

impl<const QUALITY: u32> UnpackWith<'_, Option<Vec<u8>>> for BrotliBytes<QUALITY> {
    const SPELLS_NULL: bool = true;

    unpack_over_default!(Option<Vec<u8>>);

    fn unpack_in_place(value: &mut Option<Vec<u8>>, reader: &mut Reader<'_>) -> Result<()> {
        let mut bytes = value.take().unwrap_or_default();
        *value = read_into(&mut bytes, reader)?.then_some(bytes);
        Ok(())
    }
}
