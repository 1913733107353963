//! Sixteen bytes in SSE2, which every x86-64 has.

use core::arch::x86_64::*;

use super::{Vector, intrinsics};

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Block(__m128i);

intrinsics! {
    impl Vector for Block, 16 lanes {
        or: _mm_or_si128,
        and: _mm_and_si128,
        add: _mm_add_epi8,
        sum: |lanes| {
            let halves = _mm_sad_epu8(lanes, _mm_setzero_si128());
            _mm_cvtsi128_si64(_mm_add_epi64(halves, _mm_unpackhi_epi64(halves, halves)))
        },
        is_ascii: |lanes| _mm_movemask_epi8(lanes) == 0,
        utf16_units: |lanes| {
            // A comparison that holds gives -1.
            let starts = _mm_cmpgt_epi8(lanes, _mm_set1_epi8(0xBF_u8 as i8));
            let pairs = _mm_cmpeq_epi8(_mm_max_epu8(lanes, _mm_set1_epi8(0xF0_u8 as i8)), lanes);
            _mm_sub_epi8(_mm_sub_epi8(_mm_setzero_si128(), starts), pairs)
        },
    }
}
