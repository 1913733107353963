//! `string`: its length in UTF-16 units, and a stream of them.

use alloc::string::String;
use alloc::vec::Vec;

use bytes::BufMut;

use super::{checked, unpack_over_default};
use crate::compression::{DEFAULT_QUALITY, compress};
use crate::format::option::write_null;
use crate::wire::text::decode_utf16;
use crate::with::{PackWith, UnpackWith};
use crate::{Reader, Result, Shape, Writer};

/// Compresses a `String` as UTF-16, as `[BrotliStringFormatter]` does, at a quality from 0 to 11.
///
/// Null is encoded as for any string, so `Option<BrotliText>` works. Like `Brotli` and
/// `BrotliBytes`, this formatter also accepts an `Option` directly.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// #[derive(spanpack::Pack, spanpack::Unpack)]
/// struct Book(#[pack(with = spanpack::with::BrotliText)] String);
///
/// let bytes = spanpack::serialize(&Book("la".repeat(500))).unwrap();
/// assert_eq!(spanpack::deserialize::<Book>(&bytes).unwrap().0.len(), 1000);
/// # }
/// ```
#[derive(Debug)]
pub enum BrotliText<const QUALITY: u32 = DEFAULT_QUALITY> {}

fn write_text<B: BufMut>(text: &str, quality: u32, writer: &mut Writer<'_, B>) -> Result<()> {
    let units: Vec<u16> = text.encode_utf16().collect();
    writer.write_collection_header(units.len())?;
    if units.is_empty() {
        return Ok(());
    }
    writer.write_bytes(&compress(bytemuck::cast_slice(&units), quality))
}

macro_rules! pack_text {
    ($($type:ty),*) => {$(
        impl<const QUALITY: u32> PackWith<$type> for BrotliText<QUALITY> {
            const SHAPE: Shape = Shape::COLLECTION;

            fn pack<B: BufMut>(text: &$type, writer: &mut Writer<'_, B>) -> Result<()> {
                write_text(text, const { checked(QUALITY) }, writer)
            }
        }

        impl<const QUALITY: u32> PackWith<Option<$type>> for BrotliText<QUALITY> {
            fn pack<B: BufMut>(text: &Option<$type>, writer: &mut Writer<'_, B>) -> Result<()> {
                match text {
                    Some(text) => Self::pack(text, writer),
                    None => write_null(writer, Shape::COLLECTION),
                }
            }
        }
    )*};
}

pack_text!(String, &str);

impl<const QUALITY: u32> UnpackWith<'_, String> for BrotliText<QUALITY> {
    const SHAPE: Shape = Shape::COLLECTION;

    unpack_over_default!(String);

    fn unpack_in_place(text: &mut String, reader: &mut Reader<'_>) -> Result<()> {
        reader.keep_or_free(text);
        text.clear();
        let units = reader.read_length()?;
        if units == 0 {
            return Ok(());
        }
        let mut utf16 = Vec::new();
        reader.decompress(Some(2 * units), &mut utf16)?;
        reader.charge(units.saturating_mul(3))?;
        decode_utf16(&utf16, 0, text)
    }
}

impl<const QUALITY: u32> UnpackWith<'_, Option<String>> for BrotliText<QUALITY> {
    unpack_over_default!(Option<String>);

    fn unpack_in_place(text: &mut Option<String>, reader: &mut Reader<'_>) -> Result<()> {
        <Option<Self> as UnpackWith<Option<String>>>::unpack_in_place(text, reader)
    }
}
