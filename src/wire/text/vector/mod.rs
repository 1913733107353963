//! The few vector operations that copying and counting text need, for each kind of CPU.
//!
//! [`Block`] is the 16-byte vector that every CPU of the target has. Wider ones are chosen at run
//! time.

#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", feature = "std"))]
pub(super) mod avx2;

#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), path = "sse2.rs")]
#[cfg_attr(all(target_arch = "aarch64", target_feature = "neon"), path = "neon.rs")]
mod portable;
#[cfg(test)]
#[path = "portable.rs"]
#[allow(clippy::duplicate_mod, reason = "it is tested also where the target has a better one")]
mod portable_under_test;

pub(super) use portable::Block;

/// Bytes side by side in lanes. That a value exists proves that the CPU has its instructions.
pub(super) trait Vector: Copy {
    /// The number of lanes, at most 32.
    const WIDTH: usize;

    /// # Safety
    /// `from` must be readable for `WIDTH` bytes, and the CPU must have this vector's instructions.
    unsafe fn load(from: *const u8) -> Self;

    /// # Safety
    /// `to` must be writable for `WIDTH` bytes.
    unsafe fn store(self, to: *mut u8);

    fn or(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    /// Adds lane to lane, wrapping.
    fn add(self, other: Self) -> Self;
    /// Adds up all the lanes.
    fn sum(self) -> usize;
    fn is_ascii(self) -> bool;

    /// For each byte of UTF-8, the UTF-16 units of the character that starts there: 0, 1 or 2.
    fn utf16_units(self) -> Self;

    /// Clears all but the last `count` lanes, or none if there are not that many.
    #[inline(always)]
    fn keep_last(self, count: usize) -> Self {
        static CLEAR_THEN_KEEP: [[u8; 32]; 2] = [[0; 32], [0xFF; 32]];
        let mask = &CLEAR_THEN_KEEP.as_flattened()[32 - Self::WIDTH + count.min(Self::WIDTH)..];
        // SAFETY: the mask has at least 32 bytes, and `self` proves the instructions.
        self.and(unsafe { Self::load(mask.as_ptr()) })
    }
}

/// Implements [`Vector`] for a wrapper of one of the CPU's own vector types. The expressions may
/// use only that vector's instructions, and no memory but their own locals.
#[allow(unused_macros, reason = "a target may have only the portable vector")]
macro_rules! intrinsics {
    (impl Vector for $name:ident, $width:literal lanes {
        or: $or:ident,
        and: $and:ident,
        add: $add:ident,
        sum: |$summed:ident| $sum:expr,
        is_ascii: |$tested:ident| $is_ascii:expr,
        utf16_units: |$counted:ident| $units:expr,
    }) => {
        #[allow(unused_unsafe, reason = "newer compilers see that some intrinsics are safe")]
        impl Vector for $name {
            const WIDTH: usize = $width;

            #[inline(always)]
            unsafe fn load(from: *const u8) -> Self {
                // SAFETY: the caller promises the bytes, and any bytes are a vector.
                unsafe { from.cast::<Self>().read_unaligned() }
            }

            #[inline(always)]
            unsafe fn store(self, to: *mut u8) {
                // SAFETY: the caller promises the room.
                unsafe { to.cast::<Self>().write_unaligned(self) }
            }

            intrinsics!(@of_two or $or, and $and, add $add);

            #[inline(always)]
            fn sum(self) -> usize {
                let $summed = self.0;
                // SAFETY: `self` proves that the CPU has the instructions.
                (unsafe { $sum }) as usize
            }

            #[inline(always)]
            fn is_ascii(self) -> bool {
                let $tested = self.0;
                // SAFETY: `self` proves that the CPU has the instructions.
                unsafe { $is_ascii }
            }

            #[inline(always)]
            fn utf16_units(self) -> Self {
                let $counted = self.0;
                // SAFETY: `self` proves that the CPU has the instructions.
                Self(unsafe { $units })
            }
        }
    };
    (@of_two $($method:ident $intrinsic:ident),+) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            // SAFETY: `self` proves that the CPU has the instructions.
            Self(unsafe { $intrinsic(self.0, other.0) })
        }
    )+};
}
#[allow(unused_imports, reason = "as for the macro")]
use intrinsics;

impl Block {
    #[inline(always)]
    pub(super) fn new(bytes: &[u8; 16]) -> Self {
        // SAFETY: there are 16 bytes, and every CPU of the target has these instructions.
        unsafe { Self::load(bytes.as_ptr()) }
    }
}

/// The UTF-16 units of the character that starts at this byte of UTF-8, or 0 if none starts there.
#[inline(always)]
pub(super) fn units_starting_at(byte: u8) -> u8 {
    u8::from(byte as i8 >= -0x40) + u8::from(byte >= 0xF0)
}

#[cfg(test)]
mod tests {
    use super::{Block, Vector};

    /// # Safety
    /// The CPU must have the vector's instructions.
    unsafe fn check_every_byte_in_every_lane<V: Vector>() {
        // SAFETY: no vector is wider than the array, and the rest is the caller's promise.
        let load = |bytes: [u8; 32]| unsafe { V::load(bytes.as_ptr()) };
        for (lane, byte) in (0..V::WIDTH).flat_map(|lane| (0..=255).map(move |byte| (lane, byte))) {
            let mut bytes = [b'a'; 32];
            bytes[lane] = byte;
            let (vector, others) = (load(bytes), V::WIDTH - 1);
            let units = match byte {
                0x80..=0xBF => 0,
                0xF0.. => 2,
                _ => 1,
            };
            assert_eq!(load([0; 32]).or(vector).is_ascii(), byte.is_ascii());
            assert_eq!(vector.utf16_units().sum(), others + units);
            assert_eq!(
                vector.add(load([1; 32])).sum(),
                98 * others + (usize::from(byte) + 1) % 256
            );
            assert_eq!(vector.keep_last(others - lane).sum(), 97 * (others - lane));
        }
    }

    #[test]
    fn bytes_become_units_and_back() {
        use super::portable_under_test::Block as Portable;
        let (bytes, units) = (
            *b"0123456789abcdef",
            *b"0\x001\x002\x003\x004\x005\x006\x007\x008\x009\0a\0b\0c\0d\0e\0f\0",
        );
        assert_eq!([Block::widen(bytes), Portable::widen(bytes)], [units; 2]);
        assert_eq!([Block::narrow(units), Portable::narrow(units)], [bytes; 2]);
    }

    #[test]
    fn each_vector_is_right_for_every_byte_in_every_lane() {
        // SAFETY: each runs only where the CPU has its instructions.
        unsafe {
            check_every_byte_in_every_lane::<Block>();
            check_every_byte_in_every_lane::<super::portable_under_test::Block>();
            #[cfg(all(target_arch = "x86_64", feature = "std"))]
            if super::avx2::is_available() {
                check_every_byte_in_every_lane::<super::avx2::Avx2>();
            }
        }
    }
}
