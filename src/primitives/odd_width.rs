//! Integers of three, five, six and seven bytes.

use core::fmt;

use super::ByteOrder;
use crate::{Error, ErrorKind};

macro_rules! odd_width {
    ($($name:ident: $size:literal bytes in $wide:ident, from $narrow:ident, try from $($from:ident)*;)*) => {$(
        #[doc = concat!("An integer that takes ", $size, " bytes, and is used as `", stringify!($wide), "`.")]
        ///
        /// ```
        #[doc = concat!("use spanpack::binary::{Layout, ", stringify!($name), "};")]
        ///
        #[doc = concat!("let bytes = ", stringify!($name), "::new(0x01_0203).unwrap().to_bytes()?;")]
        #[doc = concat!("assert_eq!((&bytes[..3], bytes.len()), (&[3, 2, 1][..], ", $size, "));")]
        /// # Ok::<(), spanpack::Error>(())
        /// ```
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name($wide);

        impl $name {
            /// The smallest value.
            pub const MIN: Self = Self($wide::MIN >> Self::UNUSED_BITS);
            /// The largest value.
            pub const MAX: Self = Self($wide::MAX >> Self::UNUSED_BITS);
            pub(crate) const WIDTH: usize = $size;
            const UNUSED_BITS: u32 = $wide::BITS - 8 * $size;

            /// The value, if it fits.
            #[inline]
            pub const fn new(value: $wide) -> Option<Self> {
                let fits = value << Self::UNUSED_BITS >> Self::UNUSED_BITS == value;
                if fits { Some(Self(value)) } else { None }
            }

            /// The value as a primitive.
            #[inline]
            pub const fn get(self) -> $wide {
                self.0
            }

            /// Decodes exactly `WIDTH` bytes.
            #[inline]
            pub(crate) fn decode(bytes: &[u8], order: ByteOrder) -> Self {
                // The bytes go to the top of a word, so that the shift extends the sign.
                let mut word = [0; size_of::<$wide>()];
                let top = match order {
                    ByteOrder::Little => {
                        word[size_of::<$wide>() - $size..].copy_from_slice(bytes);
                        $wide::from_le_bytes(word)
                    }
                    ByteOrder::Big => {
                        word[..$size].copy_from_slice(bytes);
                        $wide::from_be_bytes(word)
                    }
                };
                Self(top >> Self::UNUSED_BITS)
            }

            /// Encodes into exactly `WIDTH` bytes.
            #[inline]
            pub(crate) fn encode(self, bytes: &mut [u8], order: ByteOrder) {
                let word = match order {
                    ByteOrder::Little => self.0.to_le_bytes(),
                    ByteOrder::Big => (self.0 << Self::UNUSED_BITS).to_be_bytes(),
                };
                bytes.copy_from_slice(&word[..$size]);
            }
        }

        impl From<$narrow> for $name {
            #[inline]
            fn from(value: $narrow) -> Self {
                Self(value.into())
            }
        }

        impl From<$name> for $wide {
            #[inline]
            fn from(value: $name) -> Self {
                value.0
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }

        $(impl TryFrom<$from> for $name {
            type Error = Error;

            #[inline]
            fn try_from(value: $from) -> Result<Self, Error> {
                $wide::try_from(value).ok().and_then(Self::new).ok_or_else(|| {
                    let name = stringify!($name);
                    let kind = ErrorKind::InvalidValue;
                    Error::new(kind, format_args!("{value} does not fit `{name}`"))
                })
            }
        })*

        /// This conversion lets a field of this type give a size in a packet span.
        impl TryFrom<$name> for usize {
            type Error = core::num::TryFromIntError;

            #[inline]
            fn try_from(value: $name) -> Result<Self, Self::Error> {
                value.0.try_into()
            }
        }
    )*};
}

odd_width! {
    U24: 3 bytes in u32, from u16, try from u32 i32;
    I24: 3 bytes in i32, from i16, try from u32 i32;
    U40: 5 bytes in u64, from u32, try from u64 i64 i32;
    I40: 5 bytes in i64, from i32, try from u64 i64;
    U48: 6 bytes in u64, from u32, try from u64 i64 i32;
    I48: 6 bytes in i64, from i32, try from u64 i64;
    U56: 7 bytes in u64, from u32, try from u64 i64 i32;
    I56: 7 bytes in i64, from i32, try from u64 i64;
}
