//! Enums, and other values that are stored as an integer of some width.

use core::any::type_name;

use crate::binary::{I24, Number, Reader, Sink, Source, U24, Writer, errors};
use crate::{Error, ErrorKind, Result};

/// What `repr` can store as another integer type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no integer, `bool` or enum that stands for an integer"
)]
pub trait Integer: Sized {
    /// The kind of error for a number that it cannot be.
    const REFUSAL: ErrorKind = ErrorKind::InvalidValue;

    /// The number that it stands for.
    fn to_integer(&self) -> i128;

    /// The value for a number, if there is one.
    fn from_integer(integer: i128) -> Option<Self>;
}

macro_rules! integers {
    ($($($type:ty)* => |$this:ident| $to:expr, |$integer:ident| $from:expr;)*) => {$($(
        impl Integer for $type {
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
    u8 i8 u16 i16 u32 i32 u64 i64 usize isize => |this| this, |integer| integer.try_into().ok();
    U24 I24 => |this| this.get(), |integer| Self::new(integer.try_into().ok()?);
    bool => |this| this, |integer| Some(integer != 0);
    char => |this| u32::from(this), |integer| Self::from_u32(integer.try_into().ok()?);
}

#[inline]
fn convert<T: Integer>(integer: i128, position: u64) -> Result<T> {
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
