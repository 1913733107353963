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
    /// The number of ASCII bytes that three blocks start with.
    #[inline(always)]
    #[allow(unused_unsafe, reason = "newer compilers see that the intrinsics are safe")]
    pub(crate) fn ascii_prefix(blocks: [Self; 3]) -> usize {
        let places: [u8; 16] = core::array::from_fn(|place| place as u8);
        // SAFETY: this file is compiled only with NEON, and `places` has 16 bytes.
        unsafe {
            // Each byte that is not ASCII stands for its place, and every other for 255.
            let place_if_high = |index: usize| {
                let places = vaddq_u8(vld1q_u8(places.as_ptr()), vdupq_n_u8(16 * index as u8));
                vorrq_u8(places, vcgezq_s8(vreinterpretq_s8_u8(blocks[index].0)))
            };
            let lowest = vminq_u8(vminq_u8(place_if_high(0), place_if_high(1)), place_if_high(2));
            usize::from(vminvq_u8(lowest)).min(48)
        }
    }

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
