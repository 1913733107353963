//! Text with no branch on its length, where the CPU has AVX-512's masked loads and stores.
//!
//! It is assembly because a function with its own `target_feature` cannot be inlined into one
//! without, and a call would cost more than the branches. A byte that is masked off is not touched.

#![allow(unsafe_code)]

use core::arch::asm;
use core::mem::MaybeUninit;
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::Relaxed;
use std::sync::Once;

const WIDTH: usize = 64;

/// `WIDTH` once [`detect`] has found the instructions, and 0 until then.
static LONGEST: AtomicUsize = AtomicUsize::new(0);

/// Readers and writers call this, so that the flat path need not.
#[inline]
pub(crate) fn detect() {
    use std::is_x86_feature_detected as has;
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        // VBMI2 stands for the CPUs that do not lower their clock for these instructions.
        if has!("avx512bw") && has!("avx512vbmi2") && has!("bmi2") && has!("popcnt") {
            LONGEST.store(WIDTH, Relaxed);
        }
    });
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
pub(crate) struct Short<'a>(&'a [u8]);

impl<'a> Short<'a> {
    /// An empty slice may point nowhere, which is harmless but very slow.
    #[inline(always)]
    pub(crate) fn new(bytes: &'a [u8]) -> Option<Self> {
        (bytes.len().wrapping_sub(1) < LONGEST.load(Relaxed)).then_some(Self(bytes))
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

    /// The UTF-16 units that start in these bytes of UTF-8.
    #[inline(always)]
    fn units(self) -> usize {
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

/// The UTF-16 length of UTF-8, if the CPU has the instructions.
#[inline(always)]
pub(super) fn utf16_len(utf8: &[u8]) -> Option<usize> {
    (LONGEST.load(Relaxed) > 0).then(|| utf8.chunks(WIDTH).map(|part| Short(part).units()).sum())
}
