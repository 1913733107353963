//! Helpers for decoding hex and Base64 text that was pasted or saved from an editor, and so may
//! hold stray white space or a byte-order mark.

use crate::Error;
use crate::error::error;

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();
/// Web pages and chat programs often replace a space with this character.
const NO_BREAK_SPACE: &[u8] = "\u{A0}".as_bytes();

/// The length of the white space or the byte-order mark that `text` begins with; 0 if there is
/// none.
pub(super) fn blank_len(text: &[u8]) -> usize {
    match text {
        [first, ..] if first.is_ascii_whitespace() => 1,
        _ => [BYTE_ORDER_MARK, NO_BREAK_SPACE]
            .into_iter()
            .find(|blank| text.starts_with(blank))
            .map_or(0, <[u8]>::len),
    }
}

/// The error for the character at `offset`, which text in this `notation` cannot have.
#[cold]
pub(super) fn misplaced(text: &[u8], offset: usize, notation: &str) -> Error {
    let character =
        text[offset..].utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
    let error = match character {
        _ if text.starts_with(&[0xFF, 0xFE])
            || text.starts_with(&[0xFE, 0xFF])
            || text[offset] == 0 =>
        {
            error!(InvalidText, "the {notation} seems to be saved as UTF-16; save it as UTF-8")
        }
        Some(character) => error!(InvalidText, "{notation} cannot have {character:?} here"),
        None => error!(InvalidText, "{notation} cannot have the byte {:#04X} here", text[offset]),
    };
    error.at(offset as u64)
}
