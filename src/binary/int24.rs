//! Integers of three bytes.

use core::fmt;

use super::ByteOrder;
use super::number::Fixed;
use crate::{Error, ErrorKind};

macro_rules! int24 {
    ($name:ident, $wide:ident, $narrow:ident, $what:literal) => {
        #[doc = concat!($what, " integer that takes three bytes.")]
        ///
        /// ```
        #[doc = concat!("use spanpack::binary::{Layout, ", stringify!($name), "};")]
        ///
        #[doc = concat!("let number = ", stringify!($name), "::try_from(0x01_0203)?;")]
        /// assert_eq!(number.to_bytes()?, [3, 2, 1]);
        /// # Ok::<(), spanpack::Error>(())
        /// ```
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name($wide);

        impl $name {
            /// The smallest value.
            pub const MIN: Self = Self($wide::MIN >> 8);
            /// The largest value.
            pub const MAX: Self = Self($wide::MAX >> 8);

            /// The value, if it fits in 24 bits.
            #[inline]
            pub const fn new(value: $wide) -> Option<Self> {
                if value << 8 >> 8 == value { Some(Self(value)) } else { None }
            }

            /// The value as a primitive.
            #[inline]
            pub const fn get(self) -> $wide {
                self.0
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

        impl Fixed for $name {
            const SIZE: usize = 3;

            // The bytes go to the top of a word, so that the shift extends the sign.
            #[inline]
            fn load(bytes: &[u8], order: ByteOrder) -> Self {
                let top = match order {
                    ByteOrder::Little => $wide::from_le_bytes([0, bytes[0], bytes[1], bytes[2]]),
                    ByteOrder::Big => $wide::from_be_bytes([bytes[0], bytes[1], bytes[2], 0]),
                };
                Self(top >> 8)
            }

            #[inline]
            fn store(&self, bytes: &mut [u8], order: ByteOrder) {
                let [low, middle, high, _] = self.0.to_le_bytes();
                bytes.copy_from_slice(&match order {
                    ByteOrder::Little => [low, middle, high],
                    ByteOrder::Big => [high, middle, low],
                });
            }
        }

        int24!($name, $wide, try from u32 i32);
    };
    ($name:ident, $wide:ident, try from $($from:ident)*) => {$(
        impl TryFrom<$from> for $name {
            type Error = Error;

            #[inline]
            fn try_from(value: $from) -> Result<Self, Error> {
                $wide::try_from(value).ok().and_then(Self::new).ok_or_else(|| {
                    let name = stringify!($name);
                    let kind = ErrorKind::InvalidValue;
                    Error::new(kind, format_args!("{value} does not fit `{name}`"))
                })
            }
        }
    )*};
}
int24!(U24, u32, u16, "An unsigned");
int24!(I24, i32, i16, "A signed");
