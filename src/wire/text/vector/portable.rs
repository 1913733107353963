//! Sixteen bytes, written lane by lane, for a target with neither SSE2 nor NEON.

use super::{Vector, units_starting_at};

#[derive(Clone, Copy)]
pub(crate) struct Block([u8; 16]);

impl Block {
    #[inline(always)]
    fn zip(self, other: Self, lane: impl Fn(u8, u8) -> u8) -> Self {
        Self(core::array::from_fn(|at| lane(self.0[at], other.0[at])))
    }
}

impl Vector for Block {
    const WIDTH: usize = 16;

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        // SAFETY: the caller promises the bytes, and an array of bytes needs no alignment.
        Self(unsafe { from.cast::<[u8; 16]>().read() })
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        // SAFETY: as in `load`.
        unsafe { to.cast::<[u8; 16]>().write(self.0) }
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        self.zip(other, |a, b| a | b)
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, u8::wrapping_add)
    }

    #[inline(always)]
    fn sum(self) -> usize {
        self.0.iter().map(|&lane| usize::from(lane)).sum()
    }

    #[inline(always)]
    fn is_ascii(self) -> bool {
        u128::from_ne_bytes(self.0) & u128::from_ne_bytes([0x80; 16]) == 0
    }

    #[inline(always)]
    fn utf16_units(self) -> Self {
        Self(self.0.map(units_starting_at))
    }
}

impl Block {
    /// Each byte as a 16-bit unit.
    #[inline(always)]
    pub(crate) fn widen(bytes: [u8; 16]) -> [u8; 32] {
        bytemuck::cast(bytes.map(u16::from))
    }

    /// Sixteen units that are under 256, each as a byte.
    #[inline(always)]
    pub(crate) fn narrow(units: [u8; 32]) -> [u8; 16] {
        core::array::from_fn(|at| units[2 * at])
    }
}
