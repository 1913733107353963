//! The Internet checksum of RFC 1071.

use super::field::array;

/// The Internet checksum of `bytes`. It is 0 for bytes that hold their own right checksum.
///
/// ```
/// use spanpack::packet::checksum;
///
/// assert_eq!(checksum(&[0x00, 0x01, 0xF2, 0x03, 0xF4, 0xF5, 0xF6, 0xF7]), 0x220D);
/// ```
#[inline]
pub fn checksum(bytes: &[u8]) -> u16 {
    Sum::of(bytes).finish()
}

/// What `checksum` becomes when `old` bytes that it covers, at an even offset, change to `new`.
///
/// ```
/// use spanpack::packet::{checksum, update_checksum};
///
/// let before = checksum(&[1, 2, 3, 4, 5, 6]);
/// assert_eq!(update_checksum(before, &[3, 4], &[9, 9]), checksum(&[1, 2, 9, 9, 5, 6]));
/// ```
#[inline]
pub fn update_checksum(checksum: u16, old: &[u8], new: &[u8]) -> u16 {
    Sum::of(new).minus(Sum::of(old)).applied_to(checksum)
}

/// A ones' complement sum of 16-bit words, with its carries not yet folded in.
///
/// The words are native-endian, since swapping their bytes only swaps those of the sum.
#[derive(Clone, Copy)]
pub(super) struct Sum(u64);

impl Sum {
    /// The most bytes whose 16-bit words surely add up in a `u32`, and a multiple of [`Self::ROW`].
    const BLOCK: usize = 1 << 17;
    const ROW: usize = 64;

    #[inline]
    pub(super) fn of(bytes: &[u8]) -> Self {
        let (rows, tail) = bytes.split_at(bytes.len() / Self::ROW * Self::ROW);
        let mut sum = if rows.is_empty() { 0 } else { Self::of_rows(rows) };
        let mut words = tail.chunks_exact(4);
        sum += words.by_ref().map(|word| u64::from(u32::from_ne_bytes(array(word)))).sum::<u64>();
        let rest = words.remainder();
        if let Some(pair) = rest.first_chunk() {
            sum += u64::from(u16::from_ne_bytes(*pair));
        }
        if rest.len() % 2 == 1 {
            sum += u64::from(u16::from_ne_bytes([rest[rest.len() - 1], 0]));
        }
        Self(sum)
    }

    /// Sums 32-bit words with wrapping, and their high halves apart; the sum of the low halves
    /// follows from the two. That takes one vector operation fewer than masking each word.
    fn of_rows(rows: &[u8]) -> u64 {
        let of_block = |block: &[u8]| {
            let [mut whole, mut high] = [[0u32; Self::ROW / 4]; 2];
            for row in block.chunks_exact(Self::ROW) {
                for lane in 0..Self::ROW / 4 {
                    let word = u32::from_ne_bytes(array(&row[lane * 4..][..4]));
                    whole[lane] = whole[lane].wrapping_add(word);
                    high[lane] += word >> 16;
                }
            }
            let (whole, high) =
                (whole.into_iter().fold(0, u32::wrapping_add), high.iter().sum::<u32>());
            u64::from(whole.wrapping_sub(high << 16)) + u64::from(high)
        };
        rows.chunks(Self::BLOCK).map(of_block).sum()
    }

    #[inline]
    pub(super) fn word(word: u16) -> Self {
        Self(word.to_be().into())
    }

    #[inline]
    pub(super) fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    #[inline]
    pub(super) fn minus(self, other: Self) -> Self {
        self.plus(Self::word(other.finish()))
    }

    /// The checksum after this much was added to what it covers: equation 3 of RFC 1624.
    #[inline]
    pub(super) fn applied_to(self, checksum: u16) -> u16 {
        self.plus(Self::word(!checksum)).finish()
    }

    #[inline]
    pub(super) fn finish(self) -> u16 {
        // Adding a word to itself rotated by half leaves the folded sum in its high half.
        let half = (self.0.wrapping_add(self.0.rotate_left(32)) >> 32) as u32;
        !u16::from_be((half.wrapping_add(half.rotate_left(16)) >> 16) as u16)
    }
}
