//! The Internet checksum of RFC 1071.

use super::field::array;

/// Computes the Internet checksum of `bytes`. The result is 0 if the bytes already include their
/// own correct checksum.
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

/// Returns the updated `checksum` after some of the bytes that it covers change from `old` to
/// `new`. The changed bytes must start at an even offset.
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
/// The words are added in native byte order. That is enough, because swapping the bytes of every
/// word only swaps the bytes of the sum.
#[derive(Clone, Copy)]
pub(super) struct Sum(u64);

impl Sum {
    /// The most bytes whose 16-bit words can be added in a `u32` with no risk of overflow. It is a
    /// multiple of [`Self::ROW`].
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

    /// Sums the 16-bit words of whole rows. It keeps a wrapping sum of the 32-bit words and a
    /// separate sum of their high halves, and derives the sum of the low halves from those two.
    /// That takes one vector operation fewer than masking each word.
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

    /// Returns what `checksum` becomes when this sum is added to the data that it covers. This is
    /// equation 3 of RFC 1624.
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
