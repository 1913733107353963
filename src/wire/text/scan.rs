//! Short copies, fused with the test for ASCII.
//!
//! A short run is covered by overlapping words from both ends, never out of bounds. ORing the words
//! tells whether any byte has its high bit set.

#![allow(unsafe_code)]

use core::mem::MaybeUninit;

use bytes::buf::UninitSlice;

use super::block::Block;
use super::long;
use super::masked::Short;

/// Beyond this a call is worth its cost.
const SHORT: usize = 64;

/// Tells whether `len` bytes at `from` are ASCII, and copies them to `to` if `COPY` is set.
///
/// # Safety
/// `from` must be readable for `len` bytes. If `COPY` is set, `to` must be writable for as many,
/// and not overlap them.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn scan<const COPY: bool>(from: *const u8, to: *mut u8, len: usize) -> bool {
    macro_rules! word {
        ($word:ty, $at:expr) => {{
            let word = from.add($at).cast::<$word>().read_unaligned();
            if COPY {
                to.add($at).cast::<$word>().write_unaligned(word);
            }
            word
        }};
    }
    // SAFETY: in each arm, every offset plus its word's size is at most `len`.
    unsafe {
        if len > 16 {
            if len > SHORT {
                return long::scan::<COPY>(from, to, len);
            }
            let mut seen = word!(Block, 0).or(word!(Block, len - 16));
            if len > 32 {
                seen = seen.or(word!(Block, 16)).or(word!(Block, len - 32));
            }
            seen.is_ascii()
        } else if len >= 4 {
            // One arm for 4 to 16 bytes, since a branch between them would be guessed badly.
            let step = len / 8 * 4;
            let ends = word!(u32, 0) | word!(u32, len - 4);
            (ends | word!(u32, step) | word!(u32, len - 4 - step)) & 0x8080_8080 == 0
        } else {
            len == 0 || (word!(u8, 0) | word!(u8, len / 2) | word!(u8, len - 1)) < 0x80
        }
    }
}

#[inline(always)]
pub(crate) fn is_ascii(bytes: &[u8]) -> bool {
    match Short::new(bytes) {
        Some(short) => short.is_ascii(),
        None => is_ascii_in_words(bytes),
    }
}

#[inline(always)]
fn is_ascii_in_words(bytes: &[u8]) -> bool {
    // SAFETY: the slice is readable, and nothing is copied.
    unsafe { scan::<false>(bytes.as_ptr(), core::ptr::null_mut(), bytes.len()) }
}

/// Initialises all of `room`, which has the length of `bytes`, and tells whether they are ASCII.
#[inline(always)]
pub(crate) fn copy_testing_ascii(bytes: &[u8], room: &mut [MaybeUninit<u8>]) -> bool {
    match Short::new(bytes) {
        Some(short) => short.copy_testing_ascii(room),
        None => copy_in_words(bytes, room),
    }
}

/// `copy_testing_ascii` without masks.
#[inline(always)]
pub(crate) fn copy_in_words(bytes: &[u8], room: &mut [MaybeUninit<u8>]) -> bool {
    assert!(bytes.len() == room.len());
    // SAFETY: both have that length, and `room` is exclusive.
    unsafe { scan::<true>(bytes.as_ptr(), room.as_mut_ptr().cast(), bytes.len()) }
}

/// Initialises all of `room`, which has the length of `bytes`.
#[inline(always)]
pub(crate) fn copy(bytes: &[u8], room: &mut [MaybeUninit<u8>]) {
    assert!(bytes.len() == room.len());
    if bytes.len() <= SHORT {
        copy_testing_ascii(bytes, room);
    } else {
        UninitSlice::uninit(room).copy_from_slice(bytes);
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;
    use alloc::vec::Vec;

    use super::*;

    #[test]
    fn every_length_is_copied_and_a_high_bit_is_seen_at_every_place() {
        super::super::masked::detect();
        for len in 0..200 {
            for high in (0..len).map(Some).chain([None]) {
                // The byte after them must be neither seen nor copied.
                let byte =
                    |at: usize| (at % 127 + 1) as u8 | u8::from(Some(at) == high || at == len) << 7;
                let bytes = &(0..=len).map(byte).collect::<Vec<u8>>()[..len];
                for copy in [copy_testing_ascii, copy_in_words] {
                    let mut room = vec![MaybeUninit::new(0); len + 1];
                    assert_eq!(copy(bytes, &mut room[..len]), high.is_none());
                    // SAFETY: the room was initialised from the start.
                    let copied = room.iter().map(|byte| unsafe { byte.assume_init() });
                    assert!(copied.eq([bytes, &[0]].concat()));
                }
                assert_eq!([is_ascii(bytes), is_ascii_in_words(bytes)], [high.is_none(); 2]);
            }
        }
    }
}
