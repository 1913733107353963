//! The operations of `lanes.rs`, which explains them, on x86-64 with AVX2.

#![allow(unsafe_code)]

use core::arch::x86_64::*;

use super::operations;

#[derive(Clone, Copy)]
pub(super) struct Simd(());

impl Simd {
    #[inline(always)]
    pub(super) fn detect() -> Option<Self> {
        use std::is_x86_feature_detected as has;
        (has!("avx2") && has!("popcnt")).then_some(Self(()))
    }

    #[inline(always)]
    pub(super) fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,popcnt")]
        unsafe fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` proves that the CPU has both.
        unsafe { with_avx2(work) }
    }

    #[inline(always)]
    pub(super) fn load(self, bytes: &[u8; 16]) -> Lanes {
        Lanes(bytemuck::cast(*bytes))
    }

    #[inline(always)]
    pub(super) fn splat(self, value: u16) -> Lanes {
        Lanes(bytemuck::cast([value; 8]))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Lanes(__m128i);

operations! {
    fn and(self, other: Self) -> Self { Self(_mm_and_si128(self.0, other.0)) }
    fn or(self, other: Self) -> Self { Self(_mm_or_si128(self.0, other.0)) }
    fn xor(self, other: Self) -> Self { Self(_mm_xor_si128(self.0, other.0)) }
    fn add(self, other: Self) -> Self { Self(_mm_add_epi16(self.0, other.0)) }
    fn shift_left<const BITS: i32>(self) -> Self { Self(_mm_slli_epi16::<BITS>(self.0)) }
    fn shift_right<const BITS: i32>(self) -> Self { Self(_mm_srli_epi16::<BITS>(self.0)) }
    fn equals(self, other: Self) -> Self { Self(_mm_cmpeq_epi16(self.0, other.0)) }
    fn exceeds(self, other: Self) -> Self { Self(_mm_cmpgt_epi16(self.0, other.0)) }
    fn equal_bytes(self, other: Self) -> Self { Self(_mm_cmpeq_epi8(self.0, other.0)) }
    fn select(self, held: Self, otherwise: Self) -> Self {
        Self(_mm_blendv_epi8(otherwise.0, held.0, self.0))
    }
    fn shuffle(self, indices: &[u8; 16]) -> Self {
        Self(_mm_shuffle_epi8(self.0, bytemuck::cast(*indices)))
    }
    fn shifted_in_from(self, previous: Self) -> Self {
        Self(_mm_alignr_epi8::<14>(self.0, previous.0))
    }
    fn interleave(self, other: Self) -> [Self; 2] {
        [Self(_mm_unpacklo_epi16(self.0, other.0)), Self(_mm_unpackhi_epi16(self.0, other.0))]
    }
    fn low_bytes_with(self, other: Self) -> Self { Self(_mm_packus_epi16(self.0, other.0)) }
    fn high_bits(self) -> u16 { _mm_movemask_epi8(self.0) as u16 }
    fn is_ascii(self) -> bool { _mm_movemask_epi8(self.0) == 0 }
    fn is_zero(self) -> bool { _mm_testz_si128(self.0, self.0) == 1 }
    fn to_bytes(self) -> [u8; 16] { bytemuck::cast(self.0) }
}
