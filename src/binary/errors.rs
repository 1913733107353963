//! The errors that several parts of the module raise, built off the hot path.

use core::fmt::Display;

use crate::error::Counted;
use crate::{Error, ErrorKind};

/// Builds an error that points at the byte at `position`.
#[cold]
#[inline(never)]
pub(super) fn at(position: u64, kind: ErrorKind, message: impl Display) -> Error {
    Error::new(kind, message).at(position)
}

#[cold]
#[inline(never)]
pub(super) fn cut_short(position: u64, needed: u64, left: u64) -> Error {
    at(
        position,
        ErrorKind::UnexpectedEnd,
        format_args!("the input ends too soon: it has {left} of {}", Counted(needed, "byte")),
    )
}

#[cold]
#[inline(never)]
pub(super) fn past_end(target: u64, end: u64) -> Error {
    at(
        end,
        ErrorKind::UnexpectedEnd,
        format_args!("position {target} is past the end of the input"),
    )
}

#[cold]
#[inline(never)]
pub(super) fn no_room(position: u64, needed: u64, left: usize) -> Error {
    at(
        position,
        ErrorKind::SinkFull,
        format_args!("the slice has room for {left} of {}", Counted(needed, "byte")),
    )
}

#[cold]
#[inline(never)]
pub(super) fn mismatch(position: u64, expected: &[u8], found: &[u8]) -> Error {
    let same = expected.iter().zip(found).take_while(|(a, b)| a == b).count();
    at(
        position + same as u64,
        ErrorKind::ConstantMismatch,
        format_args!("expected the bytes {expected:02X?}, but found {found:02X?}"),
    )
}

/// The error for a list element that takes no bytes. Such elements are refused because a few bytes
/// of input could otherwise ask for billions of them.
#[cold]
#[inline(never)]
pub(super) fn empty_element(position: u64) -> Error {
    at(position, ErrorKind::InvalidLength, "an element of a list must take at least one byte")
}

#[cold]
#[inline(never)]
pub(super) fn only_for_text(position: u64) -> Error {
    let message = "only text can be padded or terminated; give a list a prefix or an exact count";
    at(position, ErrorKind::InvalidLength, message)
}

#[cfg(feature = "std")]
#[cold]
#[inline(never)]
pub(super) fn stream(position: u64, error: std::io::Error) -> Error {
    Error::from(error).at(position)
}
