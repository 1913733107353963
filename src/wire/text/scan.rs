//! Short copies, fused with the test for ASCII.
//!
//! A short run is covered by overlapping words from both ends, never out of bounds. ORing the words
//! tells whether any byte has its high bit set.

#![allow(unsafe_code)]

use core::mem::MaybeUninit;
use core::ptr::null_mut;

use super::long::{self, FourVectors};
use super::masked::Masks;
use super::vector::{Block, Vector};

/// Up to this many bytes are handled inline. Beyond it a call is worth its cost.
pub(crate) const SHORT: usize = 64;

/// How many lengths four words of four bytes can cover: those from 4 to 16.
pub(crate) const FOUR_WORD_LENGTHS: usize = 13;

/// Tells whether `len` bytes at `from` are ASCII, and copies them to `to` if `COPY` is set.
///
/// # Safety
/// `from` must be readable for `len` bytes, at most [`SHORT`]. If `COPY` is set, `to` must be
/// writable for as many, and not overlap them.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn scan_short<const COPY: bool>(from: *const u8, to: *mut u8, len: usize) -> bool {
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
            FourVectors::<Block>::load::<COPY>(from, to, len).is_ascii()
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

/// `long::scan` behind a call that also holds the choice of vectors.
///
/// # Safety
/// As for [`long::scan`].
#[inline(never)]
unsafe fn scan_long<const COPY: bool>(from: *const u8, to: *mut u8, len: usize) -> bool {
    // SAFETY: it is the caller's promise.
    unsafe { long::scan::<COPY>(from, to, len) }
}

#[inline(always)]
pub(crate) fn is_ascii(bytes: &[u8]) -> bool {
    match Masks::current().over(bytes) {
        Some(masked) => masked.is_ascii(),
        None => is_ascii_in_words(bytes),
    }
}

#[inline(always)]
fn is_ascii_in_words(bytes: &[u8]) -> bool {
    // SAFETY: the slice is readable, each function gets its lengths, and nothing is copied.
    unsafe {
        match bytes.len() {
            len @ ..=SHORT => scan_short::<false>(bytes.as_ptr(), null_mut(), len),
            len => scan_long::<false>(bytes.as_ptr(), null_mut(), len),
        }
    }
}

/// The bytes that [`ends_with_ascii`] loads at once.
pub(crate) const BLOCK: usize = 16;

/// Whether the `len` bytes before `end` are ASCII. The length makes no difference to which branches
/// it takes.
///
/// # Safety
/// `len` must be at most [`SHORT`]. That many bytes before `end`, and at least a [`BLOCK`], must be
/// readable.
#[inline(always)]
pub(crate) unsafe fn ends_with_ascii(end: *const u8, len: usize) -> bool {
    /// From offset `len` on, a block of this keeps only the text's own bytes.
    static OWN_BYTES: [[u8; BLOCK]; 5] =
        [[0; BLOCK], [!0; BLOCK], [!0; BLOCK], [!0; BLOCK], [!0; BLOCK]];
    let reach = len.max(BLOCK);
    let step = reach / (2 * BLOCK) * BLOCK;
    // SAFETY: each block starts within `reach` and ends by `end`, and the mask lies in its table.
    unsafe {
        let (first, last) = (end.sub(reach), end.sub(BLOCK));
        let ends = Block::load(first).or(Block::load(last));
        let middle = Block::load(first.add(step)).or(Block::load(last.sub(step)));
        ends.or(middle).and(Block::load(OWN_BYTES.as_ptr().cast::<u8>().add(len))).is_ascii()
    }
}

/// Initialises all of `room`, which has the length of `bytes`, and tells whether they are ASCII.
#[inline(always)]
pub(crate) fn copy_testing_ascii(bytes: &[u8], room: &mut [MaybeUninit<u8>]) -> bool {
    match Masks::current().over(bytes) {
        Some(masked) => masked.copy_testing_ascii(room),
        None => copy_in_words(bytes, room),
    }
}

/// `copy_testing_ascii` without masks.
#[inline(always)]
fn copy_in_words(bytes: &[u8], room: &mut [MaybeUninit<u8>]) -> bool {
    assert!(bytes.len() == room.len());
    let (from, to) = (bytes.as_ptr(), room.as_mut_ptr().cast());
    // SAFETY: both have that length, `room` is exclusive, and each function gets its lengths.
    unsafe {
        match bytes.len() {
            len @ ..=SHORT => scan_short::<true>(from, to, len),
            len => scan_long::<true>(from, to, len),
        }
    }
}

/// Initialises all of `room`, which has the length of `bytes`.
#[inline(always)]
pub(crate) fn copy(bytes: &[u8], room: &mut [MaybeUninit<u8>]) {
    assert!(bytes.len() == room.len());
    if let Some(masked) = Masks::current().over(bytes) {
        masked.copy_testing_ascii(room);
        return;
    }
    let (from, to) = (bytes.as_ptr(), room.as_mut_ptr().cast());
    // SAFETY: both have that length, and `room` is exclusive.
    unsafe {
        match bytes.len() {
            len @ ..=SHORT => _ = scan_short::<true>(from, to, len),
            len => from.copy_to_nonoverlapping(to, len),
        }
    }
}

/// `copy_from_slice`, with no call for a short slice.
#[inline(always)]
pub(super) fn overwrite(bytes: &[u8], old: &mut [u8]) {
    // SAFETY: the layouts are the same, and `copy` writes no uninitialised byte.
    copy(bytes, unsafe { &mut *(core::ptr::from_mut(old) as *mut [MaybeUninit<u8>]) });
}

/// Initialises all of `room`, which has the length of `utf8`, and gives the text's UTF-16 length.
#[inline(always)]
pub(crate) fn copy_counting(utf8: &[u8], room: &mut [MaybeUninit<u8>]) -> usize {
    assert!(utf8.len() == room.len());
    let (from, to) = (utf8.as_ptr(), room.as_mut_ptr().cast());
    // SAFETY: both have that length, `room` is exclusive, and each function gets its lengths.
    unsafe {
        match utf8.len() {
            len if len > SHORT => long::count::<true>(from, to, len),
            len if scan_short::<true>(from, to, len) => len,
            _ => super::utf16_len(utf8),
        }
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
                if len <= SHORT {
                    // Nor must the bytes before them be seen.
                    let input = [&[0x80; BLOCK], bytes].concat();
                    // SAFETY: the input has a block and `len` bytes before its end.
                    let is_ascii = unsafe { ends_with_ascii(input.as_ptr_range().end, len) };
                    assert_eq!(is_ascii, high.is_none());
                }
            }
        }
    }
}
