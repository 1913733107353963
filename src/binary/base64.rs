//! Bytes as standard Base64, through the `base64` crate, which has the other alphabets.
//!
//! ```
//! use spanpack::binary::base64;
//!
//! assert_eq!(base64::encode("fo"), "Zm8=");
//! assert_eq!(base64::decode("Zm8")?, b"fo");
//! assert_eq!(base64::decode("Zm\r\n8=\r\n")?, b"fo");
//! # Ok::<(), spanpack::Error>(())
//! ```

use alloc::string::String;
use alloc::vec::Vec;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;

use super::pasted;
use crate::Result;
use crate::error::error;

/// Encodes with `=` padding.
pub fn encode(bytes: impl AsRef<[u8]>) -> String {
    STANDARD_PAD_INDIFFERENT.encode(bytes)
}

/// Decodes text with or without padding. White space and a byte-order mark are ignored.
pub fn decode(text: impl AsRef<[u8]>) -> Result<Vec<u8>> {
    let text = text.as_ref();
    let symbols: Vec<u8> = symbol_offsets(text).map(|offset| text[offset]).collect();
    STANDARD_PAD_INDIFFERENT.decode(&symbols).map_err(|error| {
        // The decoder checks the end first, and may report a stray character there as a wrong
        // length. So look for a character outside the alphabet before trusting its error.
        let is_foreign = |symbol: &u8| !symbol.is_ascii_alphanumeric() && !b"+/=".contains(symbol);
        let index = match (symbols.iter().position(is_foreign), error) {
            (Some(index), _) | (None, base64::DecodeError::InvalidByte(index, _)) => index,
            _ => {
                return error!(
                    InvalidText,
                    "the Base64 ends inside a byte, so it may be cut short"
                );
            }
        };
        let offset = symbol_offsets(text).nth(index).unwrap_or_default();
        let error = pasted::misplaced(text, offset, "Base64");
        match text[offset] {
            b'-' | b'_' => error.with_hint("for the URL-safe alphabet, use the `base64` crate"),
            _ => error,
        }
    })
}

/// The offset of each byte that is not blank.
fn symbol_offsets(text: &[u8]) -> impl Iterator<Item = usize> {
    let mut next = 0;
    core::iter::from_fn(move || {
        while let blank @ 1.. = pasted::blank_len(text.get(next..)?) {
            next += blank;
        }
        next += 1;
        (next <= text.len()).then(|| next - 1)
    })
}
