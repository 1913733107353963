//! Bytes as hex digits, through the `hex` crate.
//!
//! ```
//! use spanpack::binary::hex;
//!
//! assert_eq!(hex::encode([0xCA, 0xFE]), "cafe");
//! assert_eq!(hex::encode_prefixed([0xCA, 0xFE]), "0xcafe");
//! assert_eq!(hex::decode("0xCAfe")?, [0xCA, 0xFE]);
//! assert_eq!(hex::decode("CA-FE\r\n")?, [0xCA, 0xFE]);
//! # Ok::<(), spanpack::Error>(())
//! ```

use alloc::string::String;
use alloc::vec::Vec;

use super::pasted;
use crate::Result;
use crate::error::{Counted, error};

/// Encodes each byte as two lower-case digits. Call `to_ascii_uppercase` for upper case.
pub fn encode(bytes: impl AsRef<[u8]>) -> String {
    hex::encode(bytes)
}

/// Like `encode`, but the text starts with `0x`.
pub fn encode_prefixed(bytes: impl AsRef<[u8]>) -> String {
    String::from("0x") + &encode(bytes)
}

/// Decodes digits of either case, as people paste them.
///
/// Between bytes there may be white space, `-`, `:` or `,`, and before any of them `0x` or `\x`. A
/// byte-order mark is ignored. The two digits of a byte must stand together, since `1 2` may mean
/// one byte or two.
pub fn decode(text: impl AsRef<[u8]>) -> Result<Vec<u8>> {
    let text = text.as_ref();
    let (mut digits, mut offset, mut run_start) = (Vec::with_capacity(text.len()), 0, 0);
    while offset < text.len() {
        let (rest, run_len) = (&text[offset..], offset - run_start);
        let gap = match rest {
            [b'0', b'x' | b'X', ..] if run_len % 2 == 0 => 2,
            [b'\\', b'x', ..] => 2,
            [b'-' | b':' | b',', ..] => 1,
            _ => pasted::blank_len(rest),
        };
        if gap > 0 {
            check_whole_bytes(run_start, run_len)?;
            offset += gap;
            run_start = offset;
        } else if rest[0].is_ascii_hexdigit() {
            digits.push(rest[0]);
            offset += 1;
        } else {
            return Err(pasted::misplaced(text, offset, "hex"));
        }
    }
    check_whole_bytes(run_start, offset - run_start)?;
    Ok(hex::decode(digits).expect("they are digits, and come in pairs"))
}

/// Checks that a run of `len` digits, which begins at `start`, has two digits for each byte.
fn check_whole_bytes(start: usize, len: usize) -> Result<()> {
    if len % 2 == 0 {
        return Ok(());
    }
    let len = Counted(len, "digit");
    Err(error!(InvalidText, "hex needs two digits for each byte, and this run has {len}")
        .at(start as u64))
}
