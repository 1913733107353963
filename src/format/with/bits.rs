//! Bools, 32 to a word.

use alloc::vec::Vec;

use bytes::BufMut;

use super::{PackWith, UnpackWith};
use crate::{Reader, Result, Shape, Writer};

/// Writes a bit for each `bool`, as `[BitPackFormatter]` does. It reads a `Vec<bool>`.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// #[derive(spanpack::Pack, spanpack::Unpack)]
/// struct Fog(#[pack(with = spanpack::with::BitPacked)] Vec<bool>);
///
/// let fog = Fog(vec![true, false, true]);
/// assert_eq!(spanpack::serialize(&fog).unwrap(), [1, 3, 0, 0, 0, 0b101, 0, 0, 0]);
/// # }
/// ```
#[derive(Debug)]
pub enum BitPacked {}

/// Moves the lowest bit of each of eight bytes into the highest byte, when multiplied by.
const GATHER: u64 = 0x0102_0408_1020_4080;

#[inline]
fn word(bools: &[bool]) -> u32 {
    let mut bytes = [[0u8; 8]; 4];
    bytes.as_flattened_mut()[..bools.len()].copy_from_slice(bytemuck::cast_slice(bools));
    u32::from_le_bytes(
        bytes.map(|eight| (u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56) as u8),
    )
}

static BOOLS_OF_BYTE: [[bool; 8]; 256] = {
    let (mut table, mut index) = ([[false; 8]; 256], 0);
    while index < 256 * 8 {
        table[index / 8][index % 8] = (index / 8) >> (index % 8) & 1 != 0;
        index += 1;
    }
    table
};

impl<T: AsRef<[bool]>> PackWith<T> for BitPacked {
    const SHAPE: Shape = Shape::COLLECTION;

    fn pack<B: BufMut>(bools: &T, writer: &mut Writer<'_, B>) -> Result<()> {
        let bools = bools.as_ref();
        writer.write_collection_header(bools.len())?;
        let mut whole = bools.chunks_exact(32);
        whole.try_for_each(|bools| writer.write(&word(bools)))?;
        match whole.remainder() {
            [] => Ok(()),
            rest => writer.write(&word(rest)),
        }
    }
}

impl UnpackWith<'_, Vec<bool>> for BitPacked {
    const SHAPE: Shape = Shape::COLLECTION;

    fn unpack(reader: &mut Reader<'_>) -> Result<Vec<bool>> {
        let mut bools = Vec::new();
        Self::unpack_in_place(&mut bools, reader).map(|()| bools)
    }

    fn unpack_in_place(bools: &mut Vec<bool>, reader: &mut Reader<'_>) -> Result<()> {
        let count = reader.read_length()?;
        let padded = count.next_multiple_of(32);
        reader.require(padded / 8)?;
        reader.charge(padded)?;
        bools.clear();
        reader.reserve(bools, padded)?;
        reader.each_part(padded / 8, &mut |part| {
            part.iter()
                .for_each(|&byte| bools.extend_from_slice(&BOOLS_OF_BYTE[usize::from(byte)]));
        })?;
        bools.truncate(count);
        Ok(())
    }

    fn when_missing() -> Option<Vec<bool>> {
        Some(Vec::new())
    }
}
