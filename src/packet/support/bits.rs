//! A range of bits in a union.

use super::super::{BitField, Error, ErrorKind};
use super::Site;

/// Always a constant, so that each access folds to a load, a shift and a mask.
#[derive(Clone, Copy)]
pub struct Bits {
    /// The bytes of the union that the range touches: nine at most.
    start: usize,
    end: usize,
    /// The bits below the range in those bytes.
    shift: u32,
    width: u32,
    little_endian: bool,
    signed: bool,
}

impl Bits {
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

    #[inline(always)]
    pub fn get(self, union: &[u8]) -> u64 {
        self.extend((self.load(union) >> self.shift) as u64)
    }

    #[inline(always)]
    pub fn set(self, union: &mut [u8], raw: u64) {
        let mask = u128::from(u64::MAX >> (64 - self.width)) << self.shift;
        let word = (self.load(union) & !mask) | ((u128::from(raw) << self.shift) & mask);
        let bytes = &mut union[self.start..self.end];
        if self.little_endian {
            bytes.copy_from_slice(&word.to_le_bytes()[..bytes.len()]);
        } else {
            bytes.copy_from_slice(&word.to_be_bytes()[16 - bytes.len()..]);
        }
    }

    /// Fails if `value` would not read back from these bits.
    #[inline(always)]
    pub fn check_fits<T: BitField>(
        self,
        value: &T,
        site: &'static Site,
        offset: usize,
    ) -> Result<(), Error> {
        let raw = value.to_raw();
        let fits = T::from_raw(self.extend(raw)).to_raw() == raw;
        if fits { Ok(()) } else { Err(Error::new(ErrorKind::InvalidValue, site, offset)) }
    }

    /// Keeps the low `width` bits, and their sign if they have one.
    #[inline(always)]
    fn extend(self, raw: u64) -> u64 {
        let spare = 64 - self.width;
        if self.signed { ((raw << spare) as i64 >> spare) as u64 } else { raw << spare >> spare }
    }

    #[inline(always)]
    fn load(self, union: &[u8]) -> u128 {
        let bytes = union[self.start..self.end].iter();
        let push = |word: u128, byte: &u8| (word << 8) | u128::from(*byte);
        if self.little_endian { bytes.rfold(0, push) } else { bytes.fold(0, push) }
    }
}
