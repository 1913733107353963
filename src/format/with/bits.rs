//! Bools, 32 to a word.

use alloc::vec::Vec;

use bytes::BufMut;

use super::{PackWith, UnpackWith};
use crate::format::FastPath;
use crate::wire::{FastReader, FastWriter, LONGEST_FAST_RUN, vec_builder};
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

/// Multiplying a `u64` by this gathers the lowest bit of each of its bytes into the highest byte.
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

#[inline]
fn append_bits(bytes: &[u8], bools: &mut Vec<bool>) {
    bytes.iter().for_each(|&byte| bools.extend_from_slice(&BOOLS_OF_BYTE[usize::from(byte)]));
}

impl<T: AsRef<[bool]>> PackWith<T> for BitPacked {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::COUNTED;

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

    #[inline]
    fn pack_fast(bools: &T, out: &mut FastWriter<'_>) -> Option<()> {
        let bools = Some(bools.as_ref()).filter(|bools| bools.len() <= LONGEST_FAST_RUN)?;
        out.put(&(bools.len() as u32).to_le_bytes())?;
        bools.chunks(32).try_for_each(|bools| out.put(&word(bools).to_le_bytes()))
    }

    fn packed_size(bools: &T, _levels: usize) -> Option<usize> {
        Some(4 + 4 * bools.as_ref().len().div_ceil(32))
    }
}

impl UnpackWith<'_, Vec<bool>> for BitPacked {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::COUNTED;

    fn unpack(reader: &mut Reader<'_>) -> Result<Vec<bool>> {
        let mut bools = Vec::new();
        Self::unpack_in_place(&mut bools, reader).map(|()| bools)
    }

    fn unpack_in_place(bools: &mut Vec<bool>, reader: &mut Reader<'_>) -> Result<()> {
        let count = reader.read_length()?;
        let padded = count.next_multiple_of(32);
        reader.require(padded / 8)?;
        reader.charge(padded)?;
        reader.keep_or_free(bools);
        bools.clear();
        reader.reserve(bools, padded)?;
        reader.each_part(padded / 8, &mut |part| append_bits(part, bools))?;
        bools.truncate(count);
        Ok(())
    }

    fn when_missing() -> Option<Vec<bool>> {
        Some(Vec::new())
    }

    #[inline]
    fn unpack_fast(input: &mut FastReader<'_, '_>) -> Option<Vec<bool>> {
        let mut bools = Vec::new();
        Self::unpack_fast_in_place(&mut bools, input).map(|()| bools)
    }

    #[inline]
    fn unpack_fast_in_place(bools: &mut Vec<bool>, input: &mut FastReader<'_, '_>) -> Option<()> {
        let count = u32::from_le_bytes(input.take_array()?) as usize;
        let padded = (count <= LONGEST_FAST_RUN).then(|| count.next_multiple_of(32))?;
        input.charge(padded)?;
        input.keep(bools.capacity())?;
        let bytes = input.take(padded / 8)?;
        bools.clear();
        vec_builder::reserve_exact(bools, padded)?;
        append_bits(bytes, bools);
        bools.truncate(count);
        Some(())
    }
}
