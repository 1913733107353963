//! A range of bits in some bytes, for the bit fields of spans and of layouts.

/// The place of a bit field within an integer's bytes. It is always built from constants, so that
/// each access compiles to a load, a shift and a mask.
#[derive(Clone, Copy)]
pub struct BitRange {
    /// `start..end` are the bytes that the range touches, of which there are nine at most.
    start: usize,
    end: usize,
    /// How many bits of those bytes are less significant than the range.
    shift: u32,
    width: u32,
    little_endian: bool,
    signed: bool,
}

impl BitRange {
    /// Bits `first..=last`, counted from the most significant, of an integer of `size` bytes.
    pub const fn new(
        size: usize,
        first: usize,
        last: usize,
        little_endian: bool,
        signed: bool,
    ) -> Self {
        let (start, end) = (first / 8, last / 8 + 1);
        let (start, end) = if little_endian { (size - end, size - start) } else { (start, end) };
        let (shift, width) = (7 - (last % 8) as u32, (last - first + 1) as u32);
        Self { start, end, shift, width, little_endian, signed }
    }

    /// Reads the bits from `integer`, and extends their sign if the field is signed.
    #[inline(always)]
    pub fn get(self, integer: &[u8]) -> u64 {
        self.extend((self.load(integer) >> self.shift) as u64)
    }

    /// Replaces the bits with the low ones of `raw`.
    #[inline(always)]
    pub fn set(self, integer: &mut [u8], raw: u64) {
        let mask = u128::from(u64::MAX >> (64 - self.width)) << self.shift;
        let word = (self.load(integer) & !mask) | ((u128::from(raw) << self.shift) & mask);
        let bytes = &mut integer[self.start..self.end];
        if self.little_endian {
            bytes.copy_from_slice(&word.to_le_bytes()[..bytes.len()]);
        } else {
            bytes.copy_from_slice(&word.to_be_bytes()[16 - bytes.len()..]);
        }
    }

    /// Keeps the low `width` bits of `raw`, and extends their sign if the field is signed.
    #[inline(always)]
    pub fn extend(self, raw: u64) -> u64 {
        let unused = 64 - self.width;
        if self.signed {
            ((raw << unused) as i64 >> unused) as u64
        } else {
            raw << unused >> unused
        }
    }

    #[inline(always)]
    fn load(self, integer: &[u8]) -> u128 {
        let bytes = integer[self.start..self.end].iter();
        let push = |word: u128, byte: &u8| (word << 8) | u128::from(*byte);
        if self.little_endian { bytes.rfold(0, push) } else { bytes.fold(0, push) }
    }
}
