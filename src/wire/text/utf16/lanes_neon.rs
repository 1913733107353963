//! The operations of `lanes.rs`, which explains them, in NEON.

#![allow(unsafe_code)]

use core::arch::aarch64::*;

use super::operations;

#[derive(Clone, Copy)]
pub(super) struct Simd(());

impl Simd {
    #[inline(always)]
    pub(super) fn detect() -> Option<Self> {
        Some(Self(()))
    }

    #[inline(always)]
    pub(super) fn run<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    pub(super) fn load(self, bytes: &[u8; 16]) -> Lanes {
        // SAFETY: there are 16 bytes, and this file is compiled only with NEON.
        Lanes::of_bytes(unsafe { vld1q_u8(bytes.as_ptr()) })
    }

    #[inline(always)]
    pub(super) fn splat(self, value: u16) -> Lanes {
        self.load(&bytemuck::cast([value; 8]))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Lanes(uint16x8_t);

operations! {
    fn of_bytes(bytes: uint8x16_t) -> Self { Self(vreinterpretq_u16_u8(bytes)) }
    fn bytes(self) -> uint8x16_t { vreinterpretq_u8_u16(self.0) }
    fn and(self, other: Self) -> Self { Self(vandq_u16(self.0, other.0)) }
    fn or(self, other: Self) -> Self { Self(vorrq_u16(self.0, other.0)) }
    fn xor(self, other: Self) -> Self { Self(veorq_u16(self.0, other.0)) }
    fn add(self, other: Self) -> Self { Self(vaddq_u16(self.0, other.0)) }
    fn shift_left<const BITS: i32>(self) -> Self { Self(vshlq_n_u16::<BITS>(self.0)) }
    fn shift_right<const BITS: i32>(self) -> Self { Self(vshrq_n_u16::<BITS>(self.0)) }
    fn equals(self, other: Self) -> Self { Self(vceqq_u16(self.0, other.0)) }
    fn exceeds(self, other: Self) -> Self { Self(vcgtq_u16(self.0, other.0)) }
    fn equal_bytes(self, other: Self) -> Self {
        Self::of_bytes(vceqq_u8(self.bytes(), other.bytes()))
    }
    fn select(self, held: Self, otherwise: Self) -> Self {
        Self(vbslq_u16(self.0, held.0, otherwise.0))
    }
    fn shuffle(self, indices: &[u8; 16]) -> Self {
        Self::of_bytes(vqtbl1q_u8(self.bytes(), vld1q_u8(indices.as_ptr())))
    }
    fn shifted_in_from(self, previous: Self) -> Self { Self(vextq_u16::<7>(previous.0, self.0)) }
    fn interleave(self, other: Self) -> [Self; 2] {
        [Self(vzip1q_u16(self.0, other.0)), Self(vzip2q_u16(self.0, other.0))]
    }
    fn low_bytes_with(self, other: Self) -> Self {
        Self::of_bytes(vuzp1q_u8(self.bytes(), other.bytes()))
    }
    fn high_bits(self) -> u16 {
        let weights: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        let bits = vandq_u8(self.bytes(), vld1q_u8(weights.as_ptr()));
        u16::from_le_bytes([vaddv_u8(vget_low_u8(bits)), vaddv_u8(vget_high_u8(bits))])
    }
    fn is_ascii(self) -> bool { vmaxvq_u8(self.bytes()) < 0x80 }
    fn is_zero(self) -> bool { vmaxvq_u32(vreinterpretq_u32_u16(self.0)) == 0 }
    fn to_bytes(self) -> [u8; 16] { core::mem::transmute::<uint16x8_t, [u8; 16]>(self.0) }
}
