//! What collections and strings share to decode over old values.

use crate::{Reader, Result, Unpack};

/// The items of `Unpack` for a collection whose fresh decode is an in-place one over its default.
///
/// With `fast`, the same holds on the fast path.
macro_rules! unpack_over_default {
    ($de:lifetime, fast) => {
        $crate::format::reuse::unpack_over_default!($de);

        #[inline]
        fn unpack_fast(input: &mut $crate::wire::FastReader<'_, $de>) -> Option<Self> {
            let mut value = Self::default();
            value.unpack_fast_in_place(input).map(|()| value)
        }
    };
    ($de:lifetime) => {
        fn unpack(reader: &mut $crate::Reader<$de>) -> $crate::Result<Self> {
            let mut value = Self::default();
            value.unpack_in_place(reader).map(|()| value)
        }

        fn when_missing() -> Option<Self> {
            Some(Self::default())
        }
    };
}
pub(crate) use unpack_over_default;

impl<'de> Reader<'de> {
    /// Reads the element numbered `index`, over a `spare` one if there is any.
    #[inline]
    pub(crate) fn read_reusing<T: Unpack<'de>>(
        &mut self,
        spare: Option<T>,
        index: usize,
    ) -> Result<T> {
        let element = match spare {
            Some(mut element) => self.read_outlined_in_place(&mut element).map(|()| element),
            None => self.read(),
        };
        element.map_err(|error| error.in_element(index))
    }

    /// Shows `keep` the next string, for a type that stores text in its own way.
    #[cfg(any(feature = "std", feature = "compact_str-0_9", feature = "compact_str-0_10"))]
    pub(crate) fn with_text<T>(&mut self, keep: impl FnOnce(&str) -> T) -> Result<T> {
        let mut text = alloc::string::String::take_spare().unwrap_or_default();
        let kept = text.unpack_in_place(self).map(|()| keep(&text));
        text.give_spare();
        kept
    }
}
