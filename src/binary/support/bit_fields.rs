//! Fields that share bytes.

use super::{Integer, convert};
use crate::binary::errors;
use crate::primitives::BitRange;
use crate::{Error, ErrorKind, Result};

/// The place of a bit field in its group. A group is a run of neighbouring bit fields, stored in
/// the fewest whole bytes that hold them.
#[derive(Clone, Copy)]
pub struct BitPlace {
    /// The bits of the group that come before it.
    pub offset: usize,
    pub width: usize,
    pub is_lsb_first: bool,
}

impl BitPlace {
    /// With the least significant bit first, a group is a little-endian integer that is filled from
    /// its low end.
    #[inline(always)]
    fn range<T: Integer>(self, group_len: usize) -> BitRange {
        let first =
            if self.is_lsb_first { 8 * group_len - self.offset - self.width } else { self.offset };
        BitRange::new(group_len, first, first + self.width - 1, self.is_lsb_first, T::IS_SIGNED)
    }

    /// Reads the field from a group that lies at `position`.
    #[inline(always)]
    pub fn load<T: Integer>(self, group: &[u8], position: u64) -> Result<T> {
        let bits = self.range::<T>(group.len()).get(group);
        convert(widen::<T>(bits), position + self.offset as u64 / 8)
    }

    /// Puts the field into a group that will lie at `position`.
    #[inline(always)]
    pub fn store<T: Integer>(self, value: &T, group: &mut [u8], position: u64) -> Result<()> {
        let (range, integer) = (self.range::<T>(group.len()), value.to_integer());
        if widen::<T>(range.extend(integer as u64)) != integer {
            return Err(too_wide(integer, self.width, position + self.offset as u64 / 8));
        }
        range.set(group, integer as u64);
        Ok(())
    }
}

/// Whether an enum with these values needs a sign in its bits.
pub const fn any_negative(mut values: &[i128]) -> bool {
    while let [0..=i128::MAX, rest @ ..] = values {
        values = rest;
    }
    !values.is_empty()
}

#[inline(always)]
fn widen<T: Integer>(bits: u64) -> i128 {
    if T::IS_SIGNED { (bits as i64).into() } else { bits.into() }
}

#[cold]
#[inline(never)]
fn too_wide(integer: i128, width: usize, position: u64) -> Error {
    let width = crate::error::Counted(width, "bit");
    errors::at(position, ErrorKind::InvalidValue, format_args!("{integer} does not fit {width}"))
}
