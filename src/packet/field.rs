//! The types that a span's fields can have.

use core::net::{Ipv4Addr, Ipv6Addr};

use crate::primitives::{ByteOrder, I24, I40, I48, I56, U24, U40, U48, U56};

/// A field type of constant size: a number, an address, an array of them, or your own.
///
/// Every method is given exactly [`SIZE`](Self::SIZE) bytes, and must accept any value in them.
///
/// ```
/// use spanpack::packet::Field;
///
/// #[derive(Debug, PartialEq)]
/// struct Celsius(f32);
///
/// impl Field for Celsius {
///     const SIZE: usize = 1;
///
///     fn read(bytes: &[u8]) -> Self {
///         Self(f32::from(bytes[0]) / 2.0)
///     }
///
///     fn write(&self, bytes: &mut [u8]) {
///         bytes[0] = (self.0 * 2.0) as u8;
///     }
/// }
///
/// assert_eq!(Celsius::read(&[43]), Celsius(21.5));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a field of a packet span",
    note = "derive `PacketSpan` on an enum, call `impl_flags_field!` on flags, or implement `Field`",
    note = "a type that implements `VariableField` needs `#[span(variable)]`, and another packet's struct `#[span(nested)]`"
)]
pub trait Field: Sized {
    /// The size of the field in bytes.
    const SIZE: usize;

    /// Reads it from a big-endian packet.
    fn read(bytes: &[u8]) -> Self;

    /// Writes it to a big-endian packet.
    fn write(&self, bytes: &mut [u8]);

    /// Reads it from a little-endian packet. By default, byte order makes no difference.
    #[inline]
    fn read_le(bytes: &[u8]) -> Self {
        Self::read(bytes)
    }

    /// Writes it to a little-endian packet. By default, byte order makes no difference.
    #[inline]
    fn write_le(&self, bytes: &mut [u8]) {
        self.write(bytes);
    }
}

/// A field type whose size is determined by its own bytes. A value may borrow from those bytes.
/// Mark a field of such a type with `#[span(variable)]`.
///
/// The [module's guide](super) has an example, under "Custom field types".
pub trait VariableField<'a>: Sized {
    /// Returns the size of the value at the start of `bytes`, or `None` if it is malformed. `bytes`
    /// runs to the end of the buffer, and a size beyond that is reported as a truncation.
    fn measure(bytes: &[u8]) -> Option<usize>;

    /// Reads the value from exactly as many bytes as `measure` reported. The bytes may have changed
    /// since they were measured, so this method must accept any contents.
    fn read(bytes: &'a [u8]) -> Self;

    /// The size of this value in bytes, when it is written.
    fn size(&self) -> usize;

    /// Writes it to exactly [`size`](Self::size) bytes.
    fn write(&self, bytes: &mut [u8]);
}

/// A type that a range of bits can hold: an integer, a `bool`, an enum, flags, or your own.
///
/// ```
/// use spanpack::packet::BitField;
///
/// struct Priority(u8);
///
/// impl BitField for Priority {
///     const BITS: u32 = 3;
///
///     fn from_raw(raw: u64) -> Self {
///         Self(raw as u8)
///     }
///
///     fn to_raw(&self) -> u64 {
///         self.0.into()
///     }
/// }
///
/// assert_eq!(Priority::from_raw(5).to_raw(), 5);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be held in bits",
    note = "derive `PacketSpan` on an enum, call `impl_flags_field!` on flags, or implement `BitField`"
)]
pub trait BitField: Sized {
    /// The width, in bits, of the widest range that this type can hold without loss.
    const BITS: u32;

    /// Whether the range's most significant bit is a sign bit, which is extended on reading.
    const SIGNED: bool = false;

    /// Builds a value from the range's bits, which are the low bits of `raw`.
    fn from_raw(raw: u64) -> Self;

    /// Returns the value's bits, as the low bits of the result.
    fn to_raw(&self) -> u64;
}

#[inline]
pub(super) fn array<const N: usize>(bytes: &[u8]) -> [u8; N] {
    let mut array = [0; N];
    array.copy_from_slice(bytes);
    array
}

macro_rules! numbers {
    ($($number:ty)*) => {$(
        impl Field for $number {
            const SIZE: usize = size_of::<Self>();

            #[inline]
            fn read(bytes: &[u8]) -> Self {
                Self::from_be_bytes(array(bytes))
            }

            #[inline]
            fn write(&self, bytes: &mut [u8]) {
                bytes.copy_from_slice(&self.to_be_bytes());
            }

            #[inline]
            fn read_le(bytes: &[u8]) -> Self {
                Self::from_le_bytes(array(bytes))
            }

            #[inline]
            fn write_le(&self, bytes: &mut [u8]) {
                bytes.copy_from_slice(&self.to_le_bytes());
            }
        }
    )*};
}
numbers!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 f32 f64);

macro_rules! odd_widths {
    ($($integer:ty)*) => {$(
        impl Field for $integer {
            const SIZE: usize = Self::WIDTH;

            odd_widths!(@calls read, write, ByteOrder::Big);
            odd_widths!(@calls read_le, write_le, ByteOrder::Little);
        }
    )*};
    (@calls $read:ident, $write:ident, $order:expr) => {
        #[inline]
        fn $read(bytes: &[u8]) -> Self {
            Self::decode(bytes, $order)
        }

        #[inline]
        fn $write(&self, bytes: &mut [u8]) {
            self.encode(bytes, $order);
        }
    };
}
odd_widths!(U24 I24 U40 I40 U48 I48 U56 I56);

macro_rules! integer_bits {
    ($($integer:ty)*) => {$(
        impl BitField for $integer {
            const BITS: u32 = <$integer>::BITS;
            const SIGNED: bool = <$integer>::MIN != 0;

            #[inline]
            fn from_raw(raw: u64) -> Self {
                raw as Self
            }

            #[inline]
            fn to_raw(&self) -> u64 {
                *self as u64
            }
        }
    )*};
}
integer_bits!(u8 u16 u32 u64 i8 i16 i32 i64);

impl BitField for bool {
    const BITS: u32 = 1;

    #[inline]
    fn from_raw(raw: u64) -> Self {
        raw != 0
    }

    #[inline]
    fn to_raw(&self) -> u64 {
        u64::from(*self)
    }
}
super::support::stored_as!(bool, u8);

macro_rules! addresses {
    ($($address:ty, $size:literal;)*) => {$(
        impl Field for $address {
            const SIZE: usize = $size;

            #[inline]
            fn read(bytes: &[u8]) -> Self {
                array::<$size>(bytes).into()
            }

            #[inline]
            fn write(&self, bytes: &mut [u8]) {
                bytes.copy_from_slice(&self.octets());
            }
        }
    )*};
}
addresses!(Ipv4Addr, 4; Ipv6Addr, 16; super::MacAddr, 6;);

impl<T: Field, const N: usize> Field for [T; N] {
    const SIZE: usize = T::SIZE * N;

    #[inline]
    fn read(bytes: &[u8]) -> Self {
        core::array::from_fn(|index| T::read(&bytes[index * T::SIZE..][..T::SIZE]))
    }

    #[inline]
    fn write(&self, bytes: &mut [u8]) {
        for (index, element) in self.iter().enumerate() {
            element.write(&mut bytes[index * T::SIZE..][..T::SIZE]);
        }
    }

    #[inline]
    fn read_le(bytes: &[u8]) -> Self {
        core::array::from_fn(|index| T::read_le(&bytes[index * T::SIZE..][..T::SIZE]))
    }

    #[inline]
    fn write_le(&self, bytes: &mut [u8]) {
        for (index, element) in self.iter().enumerate() {
            element.write_le(&mut bytes[index * T::SIZE..][..T::SIZE]);
        }
    }
}
