//! Text with no branch on its length, where the CPU has AVX-512's masked loads and stores.
//!
//! It is assembly because a function with its own `target_feature` cannot be inlined into one
//! without, and a call would cost more than the branches. A byte that is masked off is not touched.

#![allow(unsafe_code)]

use core::arch::asm;
use core::mem::MaybeUninit;
use core::sync::atomic::AtomicU8;
use core::sync::atomic::Ordering::Relaxed;
use std::is_x86_feature_detected as has;

const WIDTH: usize = 64;

const OFF: u8 = 0;
const ON: u8 = 1;
const UNDECIDED: u8 = 2;

/// Invariant: it is `ON` only if the CPU has the instructions.
static STATE: AtomicU8 = AtomicU8::new(UNDECIDED);

/// A proof that the CPU has the instructions.
#[derive(Clone, Copy)]
pub(crate) struct Masks(());

impl Masks {
    /// The masks, if they are in use. Every encode and decode begins with this, so that the code for
    /// each string need not look at the CPU.
    #[inline(always)]
    pub(crate) fn detect() -> Option<Self> {
        match STATE.load(Relaxed) {
            OFF => None,
            ON => Some(Self(())),
            _ => decide().then_some(Self(())),
        }
    }

    /// The bytes, if there are 1 to 64. An empty slice may point nowhere, which is very slow.
    #[inline(always)]
    pub(crate) fn over(self, bytes: &[u8]) -> Option<Masked<'_>> {
        (bytes.len().wrapping_sub(1) < WIDTH).then_some(Masked(bytes))
    }
}

#[cold]
#[inline(never)]
fn decide() -> bool {
    // VBMI2 stands for the CPUs that do not lower their clock for these instructions.
    use_masks(has!("avx512vbmi2"))
}

/// Turns the masks on, as far as the CPU has them, or off. It tells whether they are on.
///
/// Benchmarks use it to time both paths, and tests to run both.
pub fn use_masks(wanted: bool) -> bool {
    let is_on = wanted && has!("avx512bw") && has!("bmi2") && has!("popcnt");
    STATE.store(if is_on { ON } else { OFF }, Relaxed);
    is_on
}

/// Whether some call has decided to use the masks.
pub fn uses_masks() -> bool {
    STATE.load(Relaxed) == ON
}

/// Loads `len` bytes into `zmm16`, with zeros after them, and runs `then` with their mask in `k1`.
macro_rules! masked {
    ($bytes:expr, [$($then:literal),+], $($operands:tt)*) => {{
        let result: u64;
        asm!(
            "bzhi {result}, {result}, {len}",
            "kmovq k1, {result}",
            "vmovdqu8 zmm16 {{k1}}{{z}}, [{from}]",
            $($then,)+
            result = inout(reg) u64::MAX => result,
            len = in(reg) $bytes.len(),
            from = in(reg) $bytes.as_ptr(),
            $($operands)*
            out("k1") _,
            out("zmm16") _,
        );
        result
    }};
}

/// One to 64 bytes, on a CPU that has the instructions.
#[derive(Clone, Copy)]
pub(crate) struct Masked<'a>(&'a [u8]);

impl<'a> Masked<'a> {
    /// `None` unless [`Masks::detect`] has turned the masks on, and there are 1 to 64 bytes.
    #[inline(always)]
    pub(crate) fn new(bytes: &'a [u8]) -> Option<Self> {
        if STATE.load(Relaxed) == ON { Masks(()).over(bytes) } else { None }
    }

    #[inline(always)]
    pub(crate) fn is_ascii(self) -> bool {
        // SAFETY: the CPU has the instructions, and the mask covers exactly the slice.
        unsafe {
            masked!(
                self.0,
                ["vpmovb2m k1, zmm16", "kmovq {result}, k1"],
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
                ["vmovdqu8 [{to}] {{k1}}, zmm16", "vpmovb2m k1, zmm16", "kmovq {result}, k1"],
                to = in(reg) room.as_mut_ptr(),
                options(nostack),
            )
        };
        high_bits == 0
    }

    /// The same for UTF-8, whose UTF-16 length it gives.
    #[inline(always)]
    pub(crate) fn copy_counting(self, room: &mut [MaybeUninit<u8>]) -> usize {
        if self.copy_testing_ascii(room) { self.0.len() } else { self.utf16_len() }
    }

    /// Cold, so that the code for ASCII text stays small.
    #[cold]
    #[inline(never)]
    fn utf16_len(self) -> usize {
        #[repr(align(64))]
        struct Bounds([[u8; WIDTH]; 2]);
        static BOUNDS: Bounds = Bounds([[0xC0; WIDTH], [0xF0; WIDTH]]);
        // SAFETY: the CPU has the instructions, the mask covers exactly the slice, and `BOUNDS` has
        // 128 bytes.
        let units = unsafe {
            masked!(
                self.0,
                [
                    "vpcmpb k1 {{k1}}, zmm16, [{bounds}], 5",
                    "kmovq {result}, k1",
                    "vpcmpub k1, zmm16, [{bounds} + 64], 5",
                    "kmovq {pairs}, k1",
                    "popcnt {result}, {result}",
                    "popcnt {pairs}, {pairs}",
                    "add {result}, {pairs}"
                ],
                bounds = in(reg) BOUNDS.0.as_ptr(),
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

    /// It runs wherever the CPU can, also where the masks would not be chosen.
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
                let masked = Masked::new(text.as_bytes()).unwrap();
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
