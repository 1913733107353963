//! Formatters for Brotli-compressed members: byte arrays, strings and any other value.

mod array;
mod text;
mod value;

pub use array::BrotliBytes;
pub use text::BrotliText;
pub use value::Brotli;

const fn checked(quality: u32) -> u32 {
    assert!(quality <= crate::compression::MAX_QUALITY, "Brotli's quality is from 0 to 11");
    quality
}

/// The items of `UnpackWith` for a type whose fresh decode is an in-place one over its default.
macro_rules! unpack_over_default {
    ($type:ty) => {
        fn unpack(reader: &mut Reader<'_>) -> Result<$type> {
            let mut value = <$type>::default();
            Self::unpack_in_place(&mut value, reader).map(|()| value)
        }

        fn when_missing() -> Option<$type> {
            Some(<$type>::default())
        }
    };
}
use unpack_over_default;
