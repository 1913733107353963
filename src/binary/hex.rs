//! Bytes as hex digits, through the `hex` crate.
//!
//! ```
//! use spanpack::binary::hex;
//!
//! assert_eq!(hex::encode([0xCA, 0xFE]), "cafe");
//! assert_eq!(hex::encode_prefixed([0xCA, 0xFE]), "0xcafe");
//! assert_eq!(hex::decode("0xCAfe")?, [0xCA, 0xFE]);
//! # Ok::<(), spanpack::Error>(())
//! ```

use alloc::string::String;
use alloc::vec::Vec;

use hex::FromHexError;

use crate::{Error, ErrorKind, Result};

/// Two lower-case digits a byte. `to_ascii_uppercase` gives the other case.
pub fn encode(bytes: impl AsRef<[u8]>) -> String {
    hex::encode(bytes)
}

/// The same after `0x`.
pub fn encode_prefixed(bytes: impl AsRef<[u8]>) -> String {
    String::from("0x") + &encode(bytes)
}

/// Decodes digits of either case, with or without `0x`.
pub fn decode(text: impl AsRef<[u8]>) -> Result<Vec<u8>> {
    let text = text.as_ref();
    let prefix = if matches!(text, [b'0', b'x' | b'X', ..]) { 2 } else { 0 };
    hex::decode(&text[prefix..]).map_err(|error| match error {
        FromHexError::InvalidHexCharacter { c, index } => {
            Error::new(ErrorKind::InvalidText, format_args!("{c:?} is no hex digit"))
                .at((prefix + index) as u64)
        }
        _ => Error::new(ErrorKind::InvalidText, "hex needs an even number of digits"),
    })
}
