//! Bytes become text here, and only after they have been checked.

#![allow(unsafe_code)]

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use super::{scan, utf16};
use crate::wire::fast::Text;
use crate::wire::{give_up, vec_builder};

/// simdutf8 leaves anything shorter to the standard library.
const VECTOR_BLOCK: usize = 64;

/// Validates UTF-8. It is cold so that the callers' loops over ASCII text keep their registers.
#[cold]
#[inline(never)]
fn is_utf8(bytes: &[u8]) -> bool {
    if (12..VECTOR_BLOCK).contains(&bytes.len()) {
        let mut padded = [0; VECTOR_BLOCK];
        padded[..bytes.len()].copy_from_slice(bytes);
        return simdutf8::basic::from_utf8(&padded).is_ok();
    }
    simdutf8::basic::from_utf8(bytes).is_ok()
}

#[inline]
pub(crate) fn as_str(bytes: &[u8]) -> Option<&str> {
    // SAFETY: ASCII is UTF-8, and the rest was just checked.
    (scan::is_ascii(bytes) || is_utf8(bytes))
        .then(|| unsafe { core::str::from_utf8_unchecked(bytes) })
}

/// `as_str`, for callers that handle the usual strings inline.
#[inline(never)]
pub(crate) fn as_str_in_a_call(bytes: &[u8]) -> Option<&str> {
    as_str(bytes)
}

/// Gives the bytes back if they are not UTF-8.
pub(super) fn into_string(bytes: Vec<u8>) -> Result<String, Vec<u8>> {
    if !is_utf8(&bytes) {
        return Err(bytes);
    }
    // SAFETY: they were just checked.
    Ok(unsafe { String::from_utf8_unchecked(bytes) })
}

impl<'s> Text<'s> {
    /// The text where it lies, if it is valid UTF-8 or empty.
    #[cfg(any(
        feature = "std",
        feature = "arrayvec-0_7",
        feature = "compact_str-0_9",
        feature = "compact_str-0_10"
    ))]
    #[inline(always)]
    pub(crate) fn as_str(&self) -> Option<&'s str> {
        match *self {
            Self::Utf8(bytes) => as_str(bytes),
            Self::Utf16(bytes) => bytes.is_empty().then_some(""),
        }
    }

    /// A new string of exactly its size.
    #[inline(always)]
    pub(crate) fn to_string(&self) -> Option<String> {
        // A `Box<str>` comes back from the call in registers, where a `String` would not.
        let text = match *self {
            Self::Utf8(bytes) => box_utf8(bytes),
            Self::Utf16(bytes) => box_utf16(bytes),
        };
        let Some(text) = text else { return give_up() };
        let text = Box::into_raw(text) as *mut [u8];
        // SAFETY: a `Box<str>` is such an allocation. `String::from` does the same, but behind a
        // call.
        Some(unsafe { String::from_raw_parts(text.cast(), text.len(), text.len()) })
    }

    /// Replaces the contents of `text`, in its own allocation if that is large enough.
    #[inline(always)]
    pub(crate) fn assign_to(&self, text: &mut String) -> Option<()> {
        match *self {
            Self::Utf8(bytes) => assign_utf8(text, bytes),
            Self::Utf16(bytes) => assign_utf16(text, bytes),
        }
    }
}

#[inline(never)]
fn box_utf8(bytes: &[u8]) -> Option<Box<str>> {
    // SAFETY: it is empty.
    let mut text = unsafe { String::from_utf8_unchecked(vec_builder::with_capacity(bytes.len())?) };
    fill(&mut text, bytes).map(|()| text.into_boxed_str())
}

#[inline(never)]
fn box_utf16(bytes: &[u8]) -> Option<Box<str>> {
    let mut text = String::new();
    assign_utf16(&mut text, bytes).map(|()| text.into_boxed_str())
}

/// Replaces the contents of `text` with decoded UTF-16. Empty strings come here too, because their
/// header reads as zero UTF-16 units.
#[inline]
fn assign_utf16(text: &mut String, bytes: &[u8]) -> Option<()> {
    text.clear();
    if bytes.is_empty() { Some(()) } else { utf16::decode(bytes, text) }
}

#[inline(always)]
pub(super) fn assign_utf8(text: &mut String, bytes: &[u8]) -> Option<()> {
    if text.capacity() < bytes.len() {
        regrow(text, bytes.len());
    }
    fill(text, bytes)
}

#[cold]
#[inline(never)]
fn regrow(text: &mut String, capacity: usize) {
    *text = String::new();
    *text = String::with_capacity(capacity);
}

/// Replaces the contents of `text`, which must have the capacity, with `bytes`. If they are not
/// UTF-8, it leaves `text` empty and returns `None`.
#[inline(always)]
fn fill(text: &mut String, bytes: &[u8]) -> Option<()> {
    // SAFETY: the string is emptied first, and grows only over checked bytes.
    let buffer = unsafe { text.as_mut_vec() };
    buffer.clear();
    let room = buffer.spare_capacity_mut().get_mut(..bytes.len())?;
    if !scan::copy_testing_ascii(bytes, room) && !is_utf8(bytes) {
        return None;
    }
    // SAFETY: that many bytes were just initialised, with a copy of UTF-8.
    unsafe { buffer.set_len(bytes.len()) };
    Some(())
}
