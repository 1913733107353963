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
