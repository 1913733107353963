//! The UTF-16 length of UTF-8 text, which the format puts before every string.

#![allow(unsafe_code)]

use core::ptr::null_mut;

use super::long::{self, FourVectors};
use super::scan::SHORT;
use super::vector::{Block, Vector, units_starting_at};

/// Counts the UTF-16 units of UTF-8 text. It is cold so that the callers' code for ASCII text keeps
/// its registers.
#[cold]
#[inline(never)]
pub(crate) fn utf16_len(utf8: &[u8]) -> usize {
    if utf8.len() > SHORT {
        // SAFETY: the slice is readable and long enough, and nothing is copied.
        return unsafe { long::count::<false>(utf8.as_ptr(), null_mut(), utf8.len()) };
    }
    match utf8.len() {
        // SAFETY: the slice is one to four blocks long, and nothing is copied.
        len @ 16.. => unsafe {
            FourVectors::<Block>::load::<false>(utf8.as_ptr(), null_mut(), len).utf16_len()
        },
        4.. => count_under_16_bytes(utf8),
        _ => utf8.iter().map(|&byte| usize::from(units_starting_at(byte))).sum(),
    }
}

/// Gathers 4 to 15 bytes in one vector, with no branch on their number.
#[inline(always)]
fn count_under_16_bytes(utf8: &[u8]) -> usize {
    let words: [u32; 4] = core::array::from_fn(|index| {
        // A word that would pass the end is moved back, and loses the bytes that it then repeats.
        let at = (4 * index).min(utf8.len() - 4);
        let word = u32::from_le_bytes(utf8[at..].first_chunk().copied().unwrap_or_default());
        (u64::from(word) >> (8 * (4 * index - at).min(4))) as u32
    });
    let zeros_counted = 16 - utf8.len();
    Block::new(&bytemuck::cast(words)).utf16_units().sum() - zeros_counted
}

#[cfg(test)]
mod tests {
    use alloc::string::String;

    #[test]
    fn agrees_with_std_at_every_length() {
        for alphabet in ["aé世😀", "😀", "\u{7F}\u{80}\u{7FF}\u{800}\u{FFFF}\u{10000}\u{10FFFF}"]
        {
            for (indent, most) in [(0, 1800), (1, 40), (2, 40), (3, 40)] {
                let mut text = String::from(&"abc"[..indent]);
                for character in alphabet.chars().cycle().take(most) {
                    assert_eq!(super::utf16_len(text.as_bytes()), text.encode_utf16().count());
                    text.push(character);
                }
            }
        }
    }
}
