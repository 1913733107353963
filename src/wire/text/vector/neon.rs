//! Sixteen bytes in NEON, which every 64-bit ARM has.

use core::arch::aarch64::*;

use super::{Vector, intrinsics};

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Block(uint8x16_t);

intrinsics! {
    impl Vector for Block, 16 lanes {
        or: vorrq_u8,
        and: vandq_u8,
        add: vaddq_u8,
        sum: |lanes| vaddlvq_u8(lanes),
        is_ascii: |lanes| {
            // Folding the halves together is quicker than a maximum across all the lanes.
            let folded = vreinterpretq_u64_u8(vpmaxq_u8(lanes, lanes));
            vgetq_lane_u64::<0>(folded) & 0x8080_8080_8080_8080 == 0
        },
        utf16_units: |lanes| {
            let by_high_nibble: [u8; 16] = [1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 2];
            vqtbl1q_u8(vld1q_u8(by_high_nibble.as_ptr()), vshrq_n_u8::<4>(lanes))
        },
    }
}

impl Block {
    /// Each byte as a 16-bit unit.
    #[inline(always)]
    pub(crate) fn widen(bytes: [u8; 16]) -> [u8; 32] {
        let mut units = [0; 32];
        // SAFETY: this file is compiled only with NEON, and each pointer has 16 bytes.
        unsafe {
            let (bytes, zeros) = (vld1q_u8(bytes.as_ptr()), vdupq_n_u8(0));
            vst1q_u8(units.as_mut_ptr(), vzip1q_u8(bytes, zeros));
            vst1q_u8(units[16..].as_mut_ptr(), vzip2q_u8(bytes, zeros));
        }
        units
    }

    /// Sixteen units that are under 256, each as a byte.
    #[inline(always)]
    pub(crate) fn narrow(units: [u8; 32]) -> [u8; 16] {
        let mut bytes = [0; 16];
        // SAFETY: as in `widen`.
        unsafe {
            vst1q_u8(
                bytes.as_mut_ptr(),
                vuzp1q_u8(vld1q_u8(units.as_ptr()), vld1q_u8(units[16..].as_ptr())),
            )
        };
        bytes
    }
}
