//! Reading and writing strings. A string starts with an `i32`: -1 is null, 0 is empty, and a
//! positive number counts UTF-16 units. Any other is the bitwise complement of a count of UTF-8
//! bytes, and the text's UTF-16 length follows it.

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
pub(crate) mod utf16;
pub(crate) mod validate;
mod vector;
mod write;

pub(crate) use count::utf16_len;
pub(crate) use read::Form;
#[cfg(feature = "brotli")]
pub(crate) use read::decode_utf16;

/// The memory charged for `len` bytes of UTF-16. It is the most that they can take as UTF-8, so
/// that whether they fit the limit does not depend on the characters.
#[inline(always)]
pub(crate) const fn utf16_cost(len: usize) -> usize {
    len / 2 * 3
}

/// The bytes that a string takes when written as UTF-8, including its header.
#[inline(always)]
pub(crate) fn utf8_size(text: &str) -> usize {
    text.len() + if text.is_empty() { 4 } else { 8 }
}
