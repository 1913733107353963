//! The arithmetic of `size` and `count`, on numbers that a stranger may have chosen.

use super::Integer;
use crate::binary::errors;
use crate::{ErrorKind, Result};

/// A wide number, or nothing once an operation has overflowed or divided by zero.
#[derive(Clone, Copy)]
pub struct Term(Option<i128>);

macro_rules! operations {
    ($($name:ident: |$left:ident, $right:ident| $result:expr;)*) => {$(
        #[doc = concat!("`", stringify!($result), "`")]
        #[inline(always)]
        pub fn $name(self, other: Self) -> Self {
            Self(self.0.zip(other.0).and_then(|($left, $right)| $result))
        }
    )*};
}

impl Term {
    /// A field or a constant.
    #[inline(always)]
    pub fn new(value: &impl Integer) -> Self {
        Self(Some(value.to_integer()))
    }

    operations! {
        checked_add: |a, b| a.checked_add(b);
        checked_sub: |a, b| a.checked_sub(b);
        checked_mul: |a, b| a.checked_mul(b);
        checked_div: |a, b| a.checked_div(b);
        checked_rem: |a, b| a.checked_rem(b);
        checked_shl: |a, b| a.checked_mul(2i128.checked_pow(b.try_into().ok()?)?);
        checked_shr: |a, b| a.checked_shr(b.try_into().ok()?);
        and: |a, b| Some(a & b);
        or: |a, b| Some(a | b);
        xor: |a, b| Some(a ^ b);
    }
}

/// The outcome as a length, for the field at `position`.
#[inline]
pub fn length(term: Term, position: u64) -> Result<usize> {
    term.0.and_then(|value| usize::try_from(value).ok()).ok_or_else(|| {
        let message = "the earlier fields give a length that is negative or overflows";
        errors::at(position, ErrorKind::InvalidLength, message)
    })
}
