//! Eight lanes of 16 bits. This file explains each operation, and stands in for `lanes_x86.rs` and
//! `lanes_neon.rs` on a target that has neither, where no value of these types can exist.

#![allow(unsafe_code)]

use core::convert::Infallible;

use super::operations;

/// A proof that the CPU has the instructions. As with `Lanes`, its field is private so that the
/// code which would use it does not count as unreachable.
#[derive(Clone, Copy)]
pub(super) struct Simd(Infallible);

impl Simd {
    #[inline(always)]
    pub(super) fn detect() -> Option<Self> {
        None
    }

    /// Runs `work`, which must be inlined, in a function that may use the instructions.
    pub(super) fn run<T>(self, _work: impl FnOnce() -> T) -> T {
        match self.0 {}
    }

    pub(super) fn load(self, _bytes: &[u8; 16]) -> Lanes {
        match self.0 {}
    }

    /// The same value in every lane.
    pub(super) fn splat(self, _value: u16) -> Lanes {
        match self.0 {}
    }
}

#[derive(Clone, Copy)]
pub(super) struct Lanes(Infallible);

operations! {
    fn and(self, _other: Self) -> Self { match self.0 {} }
    fn or(self, _other: Self) -> Self { match self.0 {} }
    fn xor(self, _other: Self) -> Self { match self.0 {} }
    /// Adds lane to lane, wrapping.
    fn add(self, _other: Self) -> Self { match self.0 {} }
    fn shift_left<const BITS: i32>(self) -> Self { match self.0 {} }
    fn shift_right<const BITS: i32>(self) -> Self { match self.0 {} }
    /// A comparison gives all ones in the lanes where it holds, and zeros in the others.
    fn equals(self, _other: Self) -> Self { match self.0 {} }
    /// Compares lanes that are under 2¹⁵.
    fn exceeds(self, _other: Self) -> Self { match self.0 {} }
    /// Compares byte with byte.
    fn equal_bytes(self, _other: Self) -> Self { match self.0 {} }
    /// Takes lanes from `held` where this comparison was true, and from `otherwise` elsewhere.
    fn select(self, _held: Self, _otherwise: Self) -> Self { match self.0 {} }
    /// Picks bytes by index, which is under 16 or else `ZERO`.
    fn shuffle(self, _indices: &[u8; 16]) -> Self { match self.0 {} }
    /// The last lane of `previous`, and then the first seven of these.
    fn shifted_in_from(self, _previous: Self) -> Self { match self.0 {} }
    /// Alternates the lanes of this vector and `other`, giving two vectors.
    fn interleave(self, _other: Self) -> [Self; 2] { match self.0 {} }
    /// The lanes of both, which are under 256, as bytes.
    fn low_bytes_with(self, _other: Self) -> Self { match self.0 {} }
    /// A bit for each byte of a comparison.
    fn high_bits(self) -> u16 { match self.0 {} }
    /// Whether no byte has its high bit set.
    fn is_ascii(self) -> bool { match self.0 {} }
    fn is_zero(self) -> bool { match self.0 {} }
    fn to_bytes(self) -> [u8; 16] { match self.0 {} }
}
