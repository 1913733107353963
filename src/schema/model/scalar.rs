//! The types that hold no other type.

use core::ops::RangeInclusive;

use crate::dotnet::{
    BitArray, DateOnly, DateTime, DateTimeOffset, Decimal, Guid, TimeOnly, TimeSpan,
    UnityDateTimeOffset, Version,
};
use crate::{Pack, Shape};

macro_rules! scalars {
    ($($(#[$doc:meta])* $variant:ident $name:literal $shape:expr,)*) => {
        /// A type that holds no other type.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Scalar {
            $(#[doc = concat!("`", $name, "`.")] $(#[$doc])* $variant,)*
        }

        impl Scalar {
            /// All the scalar types.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name in a schema file.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The shape of the corresponding C# type.
            pub const fn shape(self) -> Shape {
                match self {
                    $(Self::$variant => $shape,)*
                }
            }
        }
    };
}

scalars! {
    Bool "bool" bool::SHAPE,
    U8 "u8" u8::SHAPE,
    I8 "i8" i8::SHAPE,
    U16 "u16" u16::SHAPE,
    I16 "i16" i16::SHAPE,
    U32 "u32" u32::SHAPE,
    I32 "i32" i32::SHAPE,
    U64 "u64" u64::SHAPE,
    I64 "i64" i64::SHAPE,
    U128 "u128" u128::SHAPE,
    I128 "i128" i128::SHAPE,
    F16 "f16" Shape::unmanaged(2, 2),
    F32 "f32" f32::SHAPE,
    F64 "f64" f64::SHAPE,
    /// C#'s `char`: one unit of UTF-16.
    Utf16Char "utf16_char" u16::SHAPE,
    /// Rust's `char`.
    Rune "rune" char::SHAPE,
    Decimal "decimal" Decimal::SHAPE,
    BigInteger "big_integer" Shape::VALUE,
    Guid "guid" Guid::SHAPE,
    DateTime "date_time" DateTime::SHAPE,
    DateTimeOffset "date_time_offset" DateTimeOffset::SHAPE,
    UnityDateTimeOffset "unity_date_time_offset" UnityDateTimeOffset::SHAPE,
    TimeSpan "time_span" TimeSpan::SHAPE,
    DateOnly "date_only" DateOnly::SHAPE,
    TimeOnly "time_only" TimeOnly::SHAPE,
    Version "version" Version::SHAPE,
    String "string" str::SHAPE,
    /// It is written as UTF-16 whatever the options say.
    Utf16String "utf16_string" str::SHAPE,
    /// Its reader accepts text that is not Unicode.
    LossyString "lossy_string" str::SHAPE,
    BitArray "bit_array" BitArray::SHAPE,
    /// Bools, 32 to a word.
    PackedBools "packed_bools" Shape::COLLECTION,
    BrotliBytes "brotli_bytes" Shape::VALUE,
    /// Nullable Brotli bytes. Null has a special encoding here, so this is not the same as
    /// `brotli_bytes?`.
    BrotliBytesOrNull "brotli_bytes_or_null" Shape::VALUE,
    BrotliString "brotli_string" Shape::COLLECTION,
}

impl Scalar {
    /// Returns the scalar that has this name in a schema file.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|scalar| scalar.name() == name)
    }

    /// The range of this type if it is an integer of 8 to 64 bits, and `None` otherwise.
    pub fn integer_range(self) -> Option<RangeInclusive<i128>> {
        let bits = 8 * self.shape().size;
        match self {
            Self::U8 | Self::U16 | Self::U32 | Self::U64 => Some(0..=(1 << bits) - 1),
            Self::I8 | Self::I16 | Self::I32 | Self::I64 => {
                Some(-(1 << (bits - 1))..=(1 << (bits - 1)) - 1)
            }
            _ => None,
        }
    }

    /// Wraps `value` into this integer type's range, as an `as` cast would. Returns `None` unless
    /// this is an integer of 8 to 64 bits.
    pub fn wrap_integer(self, value: i128) -> Option<i128> {
        let (lowest, highest) = self.integer_range()?.into_inner();
        Some((value.wrapping_sub(lowest) & (highest - lowest)) + lowest)
    }

    /// Reads a little-endian value of this integer type. Returns `None` unless this is an integer
    /// of 8 to 64 bits and `bytes` has exactly its size.
    pub fn read_integer(self, bytes: &[u8]) -> Option<i128> {
        let mut wide = [0; 16];
        wide.get_mut(..bytes.len())?.copy_from_slice(bytes);
        self.wrap_integer(i128::from_le_bytes(wide)).filter(|_| bytes.len() == self.shape().size)
    }
}
