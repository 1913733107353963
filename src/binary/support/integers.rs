//! Enums, and other values that are stored as an integer of some width.

use core::any::type_name;

use crate::binary::{
    I24, I40, I48, I56, Number, Reader, Sink, Source, U24, U40, U48, U56, Writer, errors,
};
use crate::{Error, ErrorKind, Result};

/// A type that stands for an integer, so that the `repr` key can store it as another integer type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no integer, `bool` or enum that stands for an integer"
)]
pub trait Integer: Sized {
    /// The kind of error to raise for a number that is no value of this type.
    const REFUSAL: ErrorKind = ErrorKind::InvalidValue;

    /// The most bits that a bit field of this type may have.
    const MOST_BITS: u32;

    /// Whether the first bit of such a field is a sign.
    const IS_SIGNED: bool;

    /// The number that it stands for.
    fn to_integer(&self) -> i128;

    /// The value for a number, if there is one.
    fn from_integer(integer: i128) -> Option<Self>;
}

macro_rules! integers {
    ($($($type:ty)*: $bits:expr, $is_signed:expr, |$this:ident| $to:expr, |$integer:ident| $from:expr;)*) => {$($(
        impl Integer for $type {
            const MOST_BITS: u32 = $bits;
            const IS_SIGNED: bool = $is_signed;

            #[inline]
            fn to_integer(&self) -> i128 {
                let $this = *self;
                $to as i128
            }

            #[inline]
            fn from_integer($integer: i128) -> Option<Self> {
                $from
            }
        }
    )*)*};
}
integers! {
    u8 i8 u16 i16 u32 i32 u64 i64 usize isize:
        Self::BITS, Self::MIN != 0, |this| this, |integer| integer.try_into().ok();
    U24 I24 U40 I40 U48 I48 U56 I56:
        8 * Self::WIDTH as u32, Self::MIN.get() != 0, |this| this.get(), |integer| Self::new(integer.try_into().ok()?);
    bool: 64, false, |this| this, |integer| Some(integer != 0);
    char: 32, false, |this| u32::from(this), |integer| Self::from_u32(integer.try_into().ok()?);
}

/// Converts a number that was found at `position` to a `T`, or fails if `T` has no such value.
#[inline]
pub fn convert<T: Integer>(integer: i128, position: u64) -> Result<T> {
    T::from_integer(integer).ok_or_else(|| refuse(integer, position, T::REFUSAL, type_name::<T>()))
}

#[cold]
#[inline(never)]
fn refuse(integer: i128, position: u64, kind: ErrorKind, path: &str) -> Error {
    let name = path.rsplit("::").next().unwrap_or(path).trim_start_matches("__");
    errors::at(position, kind, format_args!("`{name}` has no value {integer}"))
}

/// Reads a `T` that is stored as an `R`.
#[inline]
pub fn read_repr<T: Integer, R: Integer + Number, S: Source>(reader: &mut Reader<S>) -> Result<T> {
    let position = reader.position();
    convert(reader.read::<R>()?.to_integer(), position)
}

/// Writes a value as an `R`.
#[inline]
pub fn write_repr<T: Integer, R: Integer + Number, S: Sink>(
    value: &T,
    writer: &mut Writer<S>,
) -> Result<()> {
    convert::<R>(value.to_integer(), writer.position())?.write_to(writer)
}
