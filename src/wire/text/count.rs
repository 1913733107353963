//! The UTF-16 length of UTF-8 text, which the format puts before every string.

use super::block::Block;

/// A lane gains at most 2 a block, and must stay within a byte.
const BLOCKS_PER_SUM: usize = 126;

/// Sixteen bytes of it from `n` on keep the last `n` lanes.
const KEEP_LAST: [[u8; 16]; 2] = [[0; 16], [0xFF; 16]];

#[inline(always)]
pub(super) fn units_starting_at(byte: u8) -> u8 {
    u8::from(byte as i8 >= -0x40) + u8::from(byte >= 0xF0)
}

#[inline(always)]
fn block(bytes: &[u8]) -> Block {
    Block::new(bytes.first_chunk().copied().unwrap_or_default())
}

/// Cold, so that the loops over ASCII text keep their registers.
#[cold]
#[inline(never)]
pub(crate) fn utf16_len(utf8: &[u8]) -> usize {
    super::masked::utf16_len(utf8).unwrap_or_else(|| count_in_blocks(utf8))
}

#[inline]
fn count_in_blocks(utf8: &[u8]) -> usize {
    let Some(&last) = utf8.last_chunk() else {
        return utf8.iter().map(|&byte| usize::from(units_starting_at(byte))).sum();
    };
    let (mut whole, tail) = utf8.split_at(utf8.len() & !15);
    let zeros = Block::new([0; 16]);
    let mut lanes =
        zeros.add_units(Block::new(last)).and(block(&KEEP_LAST.as_flattened()[tail.len()..]));
    let mut units = 0;
    loop {
        let (now, later) = whole.split_at(whole.len().min(16 * BLOCKS_PER_SUM));
        units +=
            now.chunks_exact(16).fold(lanes, |lanes, bytes| lanes.add_units(block(bytes))).sum();
        if later.is_empty() {
            return units;
        }
        (whole, lanes) = (later, zeros);
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;

    #[test]
    fn agrees_with_std_at_every_length() {
        super::super::masked::detect();
        for alphabet in ["aé世😀", "😀", "\u{7F}\u{80}\u{7FF}\u{800}\u{FFFF}\u{10000}\u{10FFFF}"]
        {
            let mut text = String::new();
            for character in alphabet.chars().cycle().take(1800) {
                let counts =
                    [super::utf16_len, super::count_in_blocks].map(|count| count(text.as_bytes()));
                assert_eq!(counts, [text.encode_utf16().count(); 2]);
                text.push(character);
            }
        }
    }
}
