//! Checks on the results of the expressions in `#[layout(...)]` keys. The expressions compute with
//! untrusted numbers, so a result is `None` if its checked arithmetic failed.

use super::Integer;
use crate::binary::errors;
use crate::{Error, ErrorKind, Result};

/// Takes the place of a narrow type in a cast that has no effect, so that the compiler warns there.
#[deprecated(
    note = "in a `size` or a `count` this cast drops no bits; write a mask such as `& 0xFF`, or leave the cast out"
)]
pub type CastInLength = i128;

/// A value that an expression can compute with.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no integer, `bool` or enum that stands for an integer",
    note = "for an array of bytes, write `u32::from_be_bytes(field)` or the like"
)]
pub trait Operand {
    /// Its number, if it has one.
    fn number(&self) -> Option<i128>;
}

impl<T: Integer> Operand for T {
    #[inline(always)]
    fn number(&self) -> Option<i128> {
        Some(self.to_integer())
    }
}

/// A field with a `when`, which has no number if it is absent.
impl<T: Integer> Operand for Option<T> {
    #[inline(always)]
    fn number(&self) -> Option<i128> {
        self.as_ref().map(T::to_integer)
    }
}

impl Operand for i128 {
    #[inline(always)]
    fn number(&self) -> Option<i128> {
        Some(*self)
    }
}

impl Operand for u128 {
    #[inline(always)]
    fn number(&self) -> Option<i128> {
        (*self).try_into().ok()
    }
}

/// Converts the result of an expression to a length, for the field at `position`.
#[inline]
pub fn length(outcome: Option<i128>, position: u64) -> Result<usize> {
    outcome.and_then(|value| usize::try_from(value).ok()).ok_or_else(|| {
        let message = "the earlier fields give a length that is negative, overflows or is absent";
        errors::at(position, ErrorKind::InvalidLength, message)
    })
}

/// Unwraps the result of an expression, for the field at `position`. `source` is the text of the
/// expression, for the error message.
#[inline(always)]
pub fn outcome<T>(outcome: Option<T>, source: &'static str, position: u64) -> Result<T> {
    outcome.ok_or_else(|| {
        invalid(
            position,
            source,
            "has no value here: it overflows, or uses something that is absent",
        )
    })
}

/// Checks an `assert`.
#[inline(always)]
pub fn assert(holds: Option<bool>, source: &'static str, position: u64) -> Result<()> {
    if outcome(holds, source, position)? {
        Ok(())
    } else {
        Err(invalid(position, source, "does not hold"))
    }
}

/// Checks, before an optional field is written, that it is `Some` exactly when its `when` condition
/// holds.
#[inline(always)]
pub fn agree(holds: bool, is_some: bool, source: &'static str, position: u64) -> Result<()> {
    match (holds, is_some) {
        (true, false) => Err(invalid(position, source, "holds, but the field is `None`")),
        (false, true) => Err(invalid(position, source, "does not hold, but the field has a value")),
        _ => Ok(()),
    }
}

#[cold]
#[inline(never)]
fn invalid(position: u64, source: &str, fault: &str) -> Error {
    errors::at(position, ErrorKind::InvalidValue, format_args!("`{source}` {fault}"))
}
