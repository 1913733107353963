//! The byte order, text encoding and length prefix: settings that a format chooses once and that
//! its values inherit.

use super::ByteOrder;

/// How text becomes bytes. No byte order mark is written or removed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// One to four bytes a character.
    #[default]
    Utf8,
    /// Two or four bytes a character, in the current byte order.
    Utf16,
    /// Four bytes a character, in the current byte order.
    Utf32,
    /// One byte a character, up to U+007F.
    Ascii,
    /// ISO 8859-1: one byte a character, up to U+00FF.
    Latin1,
}

/// The number that goes before text, to count its bytes, or before a list, to count its elements.
///
/// All but the varint are in the current byte order. A negative length is an error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Prefix {
    /// A 7-bit varint of at most `i32::MAX`, as in .NET's `BinaryWriter`.
    #[default]
    Varint,
    /// One byte.
    U8,
    /// Two bytes.
    U16,
    /// Four bytes.
    U32,
    /// Three bytes.
    U24,
    /// Five bytes.
    U40,
    /// Six bytes.
    U48,
    /// Seven bytes.
    U56,
    /// Eight bytes.
    U64,
    /// Sixteen bytes.
    U128,
    /// One signed byte.
    I8,
    /// Two bytes, signed.
    I16,
    /// Three bytes, signed.
    I24,
    /// Four bytes, signed.
    I32,
    /// Five bytes, signed.
    I40,
    /// Six bytes, signed.
    I48,
    /// Seven bytes, signed.
    I56,
    /// Eight bytes, signed.
    I64,
    /// Sixteen bytes, signed.
    I128,
}

impl Prefix {
    /// Returns the prefix's width in bytes and whether it is signed, or `None` for a varint.
    pub(super) fn width(self) -> Option<(usize, bool)> {
        use Prefix::*;
        let width = match self {
            Varint => return None,
            U8 | I8 => 1,
            U16 | I16 => 2,
            U24 | I24 => 3,
            U32 | I32 => 4,
            U40 | I40 => 5,
            U48 | I48 => 6,
            U56 | I56 => 7,
            U64 | I64 => 8,
            U128 | I128 => 16,
        };
        Some((width, matches!(self, I8 | I16 | I24 | I32 | I40 | I48 | I56 | I64 | I128)))
    }
}

/// How the end of a text or a list is known.
///
/// ```
/// use spanpack::binary::{Length, Prefix, Writer};
///
/// let mut writer = Writer::new();
/// writer
///     .write_text("a", Prefix::U16)?
///     .write_text("b", Length::Padded(3, b' '))?
///     .write_text("c", Length::Terminated(0))?;
/// assert_eq!(writer.as_bytes(), b"\x01\0ab  c\0");
/// # Ok::<(), spanpack::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Length {
    /// A number before it says how long it is.
    Prefixed(Prefix),
    /// The length is exactly this number: bytes for text, or elements for a list.
    Exact(usize),
    /// Text in a field of a fixed size. The first number is the size in bytes, and the second is
    /// the code unit that fills the rest of the field.
    ///
    /// With a fill of 0 the text ends at the first 0, as in C. Any other is trimmed from the end.
    Padded(usize, u8),
    /// Text followed by this code unit, which is as wide as the encoding's units.
    Terminated(u8),
    /// It takes all that remains of the input.
    Rest,
}

impl From<Prefix> for Length {
    #[inline]
    fn from(prefix: Prefix) -> Self {
        Self::Prefixed(prefix)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Style {
    pub(super) order: ByteOrder,
    pub(super) encoding: Encoding,
    pub(super) prefix: Prefix,
}

/// Defines the getters and setters that all readers and writers share. The type must have the
/// fields `style` and `nesting`.
macro_rules! cursor_settings {
    () => {
        $crate::binary::style::cursor_settings!(
            "byte order" ByteOrder: order, byte_order with_byte_order set_byte_order
        );
        $crate::binary::style::cursor_settings!(
            "text encoding" Encoding: encoding, encoding with_encoding set_encoding
        );
        $crate::binary::style::cursor_settings!(
            "prefix of strings and lists" Prefix: prefix, prefix with_prefix set_prefix
        );

        /// Sets how many levels deep layouts may nest. The default is 256.
        #[must_use]
        pub fn with_max_depth(mut self, levels: usize) -> Self {
            self.nesting = self.nesting.with_max_depth(levels);
            self
        }

        /// Sets how many bytes of stack nested layouts may use. The default is 1 MiB.
        #[must_use]
        pub fn with_max_stack(mut self, bytes: usize) -> Self {
            self.nesting = self.nesting.with_max_stack(bytes);
            self
        }
    };
    ($what:literal $type:ident: $field:ident, $get:ident $with:ident $set:ident) => {
        #[doc = concat!("The current ", $what, ".")]
        #[inline]
        pub fn $get(&self) -> $crate::binary::$type {
            self.style.$field
        }

        #[doc = concat!("Starts with this ", $what, ".")]
        #[inline]
        #[must_use]
        pub fn $with(mut self, $field: $crate::binary::$type) -> Self {
            self.style.$field = $field;
            self
        }

        #[doc = concat!("Changes the ", $what, " from here on.")]
        #[inline]
        pub fn $set(&mut self, $field: $crate::binary::$type) -> &mut Self {
            self.style.$field = $field;
            self
        }
    };
}
pub(super) use cursor_settings;
