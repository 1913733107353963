//! Thirty-two bytes in AVX2, which nearly every x86-64 since 2013 has.

use core::arch::x86_64::*;

use super::{Vector, intrinsics};

#[inline(always)]
pub(crate) fn is_available() -> bool {
    std::is_x86_feature_detected!("avx2")
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Avx2(__m256i);

intrinsics! {
    impl Vector for Avx2, 32 lanes {
        or: _mm256_or_si256,
        and: _mm256_and_si256,
        add: _mm256_add_epi8,
        sum: |lanes| {
            let quarters = _mm256_sad_epu8(lanes, _mm256_setzero_si256());
            let upper = _mm256_extracti128_si256::<1>(quarters);
            let halves = _mm_add_epi64(_mm256_castsi256_si128(quarters), upper);
            _mm_cvtsi128_si64(_mm_add_epi64(halves, _mm_unpackhi_epi64(halves, halves)))
        },
        is_ascii: |lanes| _mm256_movemask_epi8(lanes) == 0,
        utf16_units: |lanes| {
            let by_high_nibble = _mm_setr_epi8(1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 2);
            let nibbles = _mm256_and_si256(_mm256_srli_epi16::<4>(lanes), _mm256_set1_epi8(0xF));
            _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(by_high_nibble), nibbles)
        },
    }
}
