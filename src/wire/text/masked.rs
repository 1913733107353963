//! Copies and tests short text with no branch on its length, using AVX-512's masked loads and
//! stores where the CPU has them.
//!
//! It is assembly because a function with its own `target_feature` cannot be inlined into one
//! without, and a call would cost more than the branches. A byte that is masked off is not touched.
//!
//! It keeps to 256-bit registers, as glibc does: wider ones lower the clock of older Xeons.

#![allow(unsafe_code)]

use core::arch::asm;
use core::mem::MaybeUninit;
use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicUsize};
use std::is_x86_feature_detected as has;

use super::scan::FOUR_WORD_LENGTHS;

const WIDTH: usize = 64;

/// Whether short text is copied under AVX-512 masks or in overlapping words. The choice is kept as
/// two bounds on a string's length, so that one comparison tests both that a method was chosen and
/// that the string suits it. Both bounds are 0 until the choice has been made.
struct Choice {
    masked_lengths: AtomicUsize,
    word_lengths: AtomicUsize,
    is_made: AtomicBool,
}

static CHOICE: Choice = Choice {
    masked_lengths: AtomicUsize::new(0),
    word_lengths: AtomicUsize::new(0),
    is_made: AtomicBool::new(false),
};

/// Chooses between masks and words, unless that has been done.
#[inline(always)]
pub(crate) fn detect() {
    if !CHOICE.is_made.load(Relaxed) {
        use_masks(true);
    }
}

/// Turns the masks on, as far as the CPU has them, or off. It tells whether they are on.
///
/// Benchmarks use it to time both ways, and tests to run both.
#[cold]
pub fn use_masks(wanted: bool) -> bool {
    let is_on = wanted && has!("avx512bw") && has!("avx512vl") && has!("bmi2") && has!("popcnt");
    CHOICE.masked_lengths.store(if is_on { WIDTH } else { 0 }, Relaxed);
    CHOICE.word_lengths.store(if is_on { 0 } else { FOUR_WORD_LENGTHS }, Relaxed);
    CHOICE.is_made.store(true, Relaxed);
    is_on
}

/// Whether some call has chosen the masks.
pub fn uses_masks() -> bool {
    CHOICE.masked_lengths.load(Relaxed) > 0
}

/// [`FOUR_WORD_LENGTHS`] if words have been chosen, and 0 if not.
#[inline(always)]
pub(crate) fn word_lengths() -> usize {
    CHOICE.word_lengths.load(Relaxed)
}

/// The longest text that goes under a mask. Invariant: it is 0 unless the CPU has the instructions.
#[derive(Clone, Copy)]
pub(crate) struct Masks(usize);

impl Masks {
    pub(crate) const OFF: Self = Self(0);

    #[inline(always)]
    pub(crate) fn current() -> Self {
        Self(CHOICE.masked_lengths.load(Relaxed))
    }

    /// Returns `bytes` ready for masked access, if masks are on and the length suits them. An empty
    /// slice is refused: its pointer may dangle, which is harmless to a masked load but very slow.
    #[inline(always)]
    pub(crate) fn over(self, bytes: &[u8]) -> Option<Masked<'_>> {
        (bytes.len().wrapping_sub(1) < self.0).then_some(Masked(bytes))
    }
}

/// Loads the bytes into `ymm16` and `ymm17`, with zeros after them, and runs `then` with the masks
/// of the two halves in `k1` and `k2`.
macro_rules! masked {
    ($bytes:expr, [$($then:literal),+], $($operands:tt)*) => {{
        let result: u64;
        asm!(
            "bzhi {result}, {result}, {len}",
            "kmovq k1, {result}",
            "kshiftrq k2, k1, 32",
            "vmovdqu8 ymm16 {{k1}}{{z}}, [{from}]",
            "vmovdqu8 ymm17 {{k2}}{{z}}, [{from} + 32]",
            $($then,)+
            result = inout(reg) u64::MAX => result,
            len = in(reg) $bytes.len(),
            from = in(reg) $bytes.as_ptr(),
            $($operands)*
            out("k1") _,
            out("k2") _,
            out("ymm16") _,
            out("ymm17") _,
        );
        result
    }};
}

/// One to 64 bytes, on a CPU that has the instructions.
#[derive(Clone, Copy)]
pub(crate) struct Masked<'a>(&'a [u8]);

impl Masked<'_> {
    #[inline(always)]
    pub(crate) fn is_ascii(self) -> bool {
        // SAFETY: the CPU has the instructions, and the mask covers exactly the slice.
        unsafe {
            masked!(
                self.0,
                ["vpord ymm16, ymm16, ymm17", "vpmovb2m k1, ymm16", "kmovd {result:e}, k1"],
                options(nostack, pure, readonly),
            ) == 0
        }
    }

    /// Initialises all of `room`, which has the same length, and tells whether the bytes are ASCII.
    #[inline(always)]
    pub(crate) fn copy_testing_ascii(self, room: &mut [MaybeUninit<u8>]) -> bool {
        assert!(self.0.len() == room.len());
        // SAFETY: the CPU has the instructions, and the mask covers exactly each slice.
        let high_bits = unsafe {
            masked!(
                self.0,
                [
                    "vmovdqu8 [{to}] {{k1}}, ymm16",
                    "vmovdqu8 [{to} + 32] {{k2}}, ymm17",
                    "vpord ymm16, ymm16, ymm17",
                    "vpmovb2m k1, ymm16",
                    "kmovd {result:e}, k1"
                ],
                to = in(reg) room.as_mut_ptr(),
                options(nostack),
            )
        };
        high_bits == 0
    }

    /// Copies UTF-8 as `copy_testing_ascii` does, and returns its UTF-16 length.
    #[inline(always)]
    pub(crate) fn copy_counting(self, room: &mut [MaybeUninit<u8>]) -> usize {
        if self.copy_testing_ascii(room) { self.0.len() } else { self.utf16_len() }
    }

    /// Cold, so that the code for ASCII text stays small.
    #[cold]
    #[inline(never)]
    fn utf16_len(self) -> usize {
        /// Two thresholds: the lowest signed byte that is not a UTF-8 continuation byte, and the
        /// lowest unsigned byte that starts a character of two UTF-16 units.
        static BOUNDS: [[u8; 32]; 2] = [[0xC0; 32], [0xF0; 32]];
        // SAFETY: the CPU has the instructions, the masks cover exactly the slice, and `BOUNDS` has
        // 64 bytes.
        let units = unsafe {
            masked!(
                self.0,
                [
                    "vpcmpnltb k1 {{k1}}, ymm16, [{bounds}]",
                    "vpcmpnltb k2 {{k2}}, ymm17, [{bounds}]",
                    "kunpckdq k1, k2, k1",
                    "kmovq {result}, k1",
                    "vpcmpnltub k1, ymm16, [{bounds} + 32]",
                    "vpcmpnltub k2, ymm17, [{bounds} + 32]",
                    "kunpckdq k1, k2, k1",
                    "kmovq {pairs}, k1",
                    "popcnt {result}, {result}",
                    "popcnt {pairs}, {pairs}",
                    "add {result}, {pairs}"
                ],
                bounds = in(reg) BOUNDS.as_ptr(),
                pairs = out(reg) _,
                options(nostack, pure, readonly),
            )
        };
        units as usize
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;
    use alloc::vec;

    use super::*;

    #[test]
    fn every_length_is_copied_tested_and_counted() {
        if !use_masks(true) {
            return assert!(!has!("avx512bw"));
        }
        for (len, wide) in
            (1..=WIDTH).flat_map(|len| ["a", "é", "世", "😀"].map(|wide| (len, wide)))
        {
            for at in 0..(len + 1).saturating_sub(wide.len()) {
                // The character after the text must be neither seen nor copied.
                let followed = String::from_iter([&"x".repeat(len - wide.len()), "😀"]);
                let followed = [&followed[..at], wide, &followed[at..]].concat();
                let text = &followed[..len];
                let masked = Masks::current().over(text.as_bytes()).unwrap();
                let mut room = vec![MaybeUninit::new(0); len + 1];
                assert_eq!(masked.copy_testing_ascii(&mut room[..len]), text.is_ascii());
                // SAFETY: the room was initialised from the start.
                let copied = room.iter().map(|byte| unsafe { byte.assume_init() });
                assert!(copied.eq(text.bytes().chain([0])));
                assert_eq!(masked.is_ascii(), text.is_ascii());
                assert_eq!(masked.utf16_len(), text.encode_utf16().count());
            }
        }
    }
}
