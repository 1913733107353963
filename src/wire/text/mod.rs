//! Strings: an `i32` that is -1 for null, 0 for empty, a count of UTF-16 units, or the complement
//! of a count of UTF-8 bytes, in which case the UTF-16 length follows.

mod count;
mod long;
#[cfg_attr(
    not(all(
        target_arch = "x86_64",
        target_pointer_width = "64",
        feature = "std",
        not(any(miri, fuzzing))
    )),
    path = "unmasked.rs"
)]
pub(crate) mod masked;
mod read;
pub(crate) mod scan;
pub(super) mod utf16;
pub(crate) mod validate;
mod vector;
mod write;

pub(crate) use count::utf16_len;
pub(crate) use read::Form;
#[cfg(feature = "brotli")]
pub(crate) use read::decode_utf16;

/// What `len` bytes of UTF-16 are charged: the most that they can take as UTF-8, so that the verdict
/// does not depend on the text.
#[inline(always)]
pub(crate) const fn utf16_cost(len: usize) -> usize {
    len / 2 * 3
}

/// The bytes that a string takes as UTF-8.
#[inline(always)]
pub(crate) fn utf8_size(text: &str) -> usize {
    text.len() + if text.is_empty() { 4 } else { 8 }
}
