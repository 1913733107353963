//! Bytes become text here, and only after they have been checked.

#![allow(unsafe_code)]

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use super::scan;
use crate::wire::fresh;

/// simdutf8 leaves anything shorter to the standard library.
const VECTOR_BLOCK: usize = 64;

/// Cold, so that the loops over ASCII text keep their registers.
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

#[inline(always)]
pub(crate) fn as_str(bytes: &[u8]) -> Option<&str> {
    // SAFETY: ASCII is UTF-8, and the rest was just checked.
    (scan::is_ascii(bytes) || is_utf8(bytes))
        .then(|| unsafe { core::str::from_utf8_unchecked(bytes) })
}

/// Gives the bytes back if they are not UTF-8.
pub(super) fn into_string(bytes: Vec<u8>) -> Result<String, Vec<u8>> {
    if !is_utf8(&bytes) {
        return Err(bytes);
    }
    // SAFETY: they were just checked.
    Ok(unsafe { String::from_utf8_unchecked(bytes) })
}

#[inline(always)]
pub(crate) fn to_string(bytes: &[u8]) -> Option<String> {
    // SAFETY: it is empty.
    let mut text = unsafe { String::from_utf8_unchecked(fresh::with_capacity(bytes.len())?) };
    fill(&mut text, bytes).map(|()| text)
}

/// Replaces the contents of `text`, in its own allocation if that is large enough.
#[inline(always)]
pub(crate) fn assign(text: &mut String, bytes: &[u8]) -> Option<()> {
    if text.capacity() < bytes.len() {
        regrow(text, bytes.len());
    }
    fill(text, bytes)
}

#[cold]
#[inline(never)]
fn regrow(text: &mut String, capacity: usize) {
    drop(mem::take(text));
    *text = String::with_capacity(capacity);
}

/// `text` has the capacity for `bytes`. It ends up empty if they are not UTF-8.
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
