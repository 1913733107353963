//! Single bits and ranges of bits in an integer.

use core::ops::{Bound, RangeBounds};

/// The bits of any integer. Bit 0 and nibble 0 are the least significant.
///
/// ```
/// use spanpack::binary::Bits;
///
/// let mut flags = 0u16;
/// flags.set_bit(0, true).set_bits(4..8, 0xA).toggle_bit(15);
/// assert_eq!(flags, 0x80A1);
/// assert_eq!((flags.bit(15), flags.bits(4..=5), flags.nibble(1)), (true, 0b10, 0xA));
/// ```
///
/// # Panics
///
/// As with the index of a slice, a bit, a range or a nibble outside the integer panics.
pub trait Bits: sealed::Integer {
    /// Whether this bit is 1.
    #[inline]
    #[track_caller]
    fn bit(self, index: u32) -> bool {
        self.bits(index..=index).widen() != 0
    }

    /// Makes this bit 1 or 0.
    #[inline]
    #[track_caller]
    fn set_bit(&mut self, index: u32, value: bool) -> &mut Self {
        self.set_bits(index..=index, Self::narrow(value.into()))
    }

    /// Makes this bit 0.
    #[inline]
    #[track_caller]
    fn clear_bit(&mut self, index: u32) -> &mut Self {
        self.set_bit(index, false)
    }

    /// Flips this bit.
    #[inline]
    #[track_caller]
    fn toggle_bit(&mut self, index: u32) -> &mut Self {
        self.set_bit(index, !self.bit(index))
    }

    /// These bits, moved down to bit 0, with zeros above them.
    #[inline]
    #[track_caller]
    fn bits(self, range: impl RangeBounds<u32>) -> Self {
        let (shift, mask) = locate(range, Self::WIDTH);
        Self::narrow((self.widen() >> shift) & mask)
    }

    /// Replaces these bits with as many of `value`'s lowest. No other bit changes.
    #[inline]
    #[track_caller]
    fn set_bits(&mut self, range: impl RangeBounds<u32>, value: Self) -> &mut Self {
        let (shift, mask) = locate(range, Self::WIDTH);
        *self = Self::narrow((self.widen() & !(mask << shift)) | ((value.widen() & mask) << shift));
        self
    }

    /// This group of four bits.
    #[inline]
    #[track_caller]
    fn nibble(self, index: u32) -> u8 {
        self.bits(nibble(index)).widen() as u8
    }

    /// Replaces this group of four bits with the low four of `value`.
    #[inline]
    #[track_caller]
    fn set_nibble(&mut self, index: u32, value: u8) -> &mut Self {
        self.set_bits(nibble(index), Self::narrow(value.into()))
    }

    /// Whether an odd number of bits are 1. This is the bit that even parity appends.
    #[inline]
    fn parity(self) -> bool {
        self.ones() % 2 == 1
    }

    /// Whether an even number of bits are 1: the opposite of [`parity`](Self::parity).
    ///
    /// ```
    /// use spanpack::binary::Bits;
    ///
    /// assert!(0b1001u8.has_even_parity() && !0b1011u8.has_even_parity());
    /// ```
    #[inline]
    fn has_even_parity(self) -> bool {
        !self.parity()
    }
}

#[inline]
fn nibble(index: u32) -> core::ops::Range<u32> {
    let start = index.saturating_mul(4);
    start..start.saturating_add(4)
}

/// The shift of a range, and its mask before shifting.
#[inline]
#[track_caller]
fn locate(range: impl RangeBounds<u32>, width: u32) -> (u32, u128) {
    let start = match range.start_bound() {
        Bound::Included(&start) => start,
        Bound::Excluded(&start) => start.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let end = match range.end_bound() {
        Bound::Included(&end) => end.saturating_add(1),
        Bound::Excluded(&end) => end,
        Bound::Unbounded => width,
    };
    assert!(start <= end && end <= width, "bits {start}..{end} are not in an integer of {width}");
    if start == end { (0, 0) } else { (start, u128::MAX >> (128 - (end - start))) }
}

mod sealed {
    pub trait Integer: Copy {
        const WIDTH: u32;
        fn widen(self) -> u128;
        fn narrow(bits: u128) -> Self;
        fn ones(self) -> u32;
    }
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        impl Bits for $type {}

        impl sealed::Integer for $type {
            const WIDTH: u32 = Self::BITS;

            #[inline]
            fn widen(self) -> u128 {
                self as u128
            }

            #[inline]
            fn narrow(bits: u128) -> Self {
                bits as Self
            }

            #[inline]
            fn ones(self) -> u32 {
                self.count_ones()
            }
        }
    )*};
}
integers!(u8 i8 u16 i16 u32 i32 u64 i64 u128 i128 usize isize);
