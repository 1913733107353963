//! Any value: a bare stream of its bytes.

use bytes::BufMut;

use super::checked;
use crate::compression::{DEFAULT_QUALITY, compress};
use crate::with::{PackWith, UnpackWith};
use crate::{Pack, Reader, Result, UnpackOwned, Writer};

/// Compresses any member, as `[BrotliFormatter<T>]` does, at a quality from 0 to 11.
///
/// The member shares the limits and the circular objects of the whole call. It cannot borrow, and
/// the offset of an error inside it counts its decompressed bytes.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// use spanpack::with::Brotli;
///
/// #[derive(spanpack::Pack, spanpack::Unpack)]
/// struct Chunk {
///     #[pack(with = Brotli)]
///     blocks: Vec<u16>,
///     #[pack(with = Brotli<9>)]
///     notes: Option<Vec<String>>,
/// }
///
/// assert!(spanpack::serialize(&Chunk { blocks: vec![1; 4096], notes: None }).unwrap().len() < 100);
/// # }
/// ```
///
/// Null is compressed too, so the formatter takes an `Option` itself, and `Option<Brotli>` does not
/// compile:
///
/// ```compile_fail,E0080
/// #[derive(spanpack::Pack)]
/// struct Chunk(#[pack(with = Option<spanpack::with::Brotli>)] Option<Vec<u16>>);
///
/// spanpack::serialize(&Chunk(None)).unwrap();
/// ```
#[derive(Debug)]
pub enum Brotli<const QUALITY: u32 = DEFAULT_QUALITY> {}

impl<T: Pack, const QUALITY: u32> PackWith<T> for Brotli<QUALITY> {
    const SPELLS_NULL: bool = true;

    fn pack<B: BufMut>(value: &T, writer: &mut Writer<'_, B>) -> Result<()> {
        let hold = writer.hold();
        writer.write(value)?;
        let stream = writer.withdraw(&hold, |bytes| compress(bytes, const { checked(QUALITY) }))?;
        writer.write_bytes(&stream)
    }
}

impl<T: UnpackOwned, const QUALITY: u32> UnpackWith<'_, T> for Brotli<QUALITY> {
    const SPELLS_NULL: bool = true;

    fn unpack(reader: &mut Reader<'_>) -> Result<T> {
        reader.read_compressed(|inner| inner.read())
    }

    fn unpack_in_place(value: &mut T, reader: &mut Reader<'_>) -> Result<()> {
        reader.read_compressed(|inner| inner.read_in_place(value))
    }

    fn when_missing() -> Option<T> {
        T::when_missing()
    }
}
