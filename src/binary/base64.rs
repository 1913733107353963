//! Bytes as standard Base64, through the `base64` crate, which has the other alphabets.
//!
//! ```
//! use spanpack::binary::base64;
//!
//! assert_eq!(base64::encode("fo"), "Zm8=");
//! assert_eq!(base64::decode("Zm8")?, b"fo");
//! # Ok::<(), spanpack::Error>(())
//! ```

use alloc::string::String;
use alloc::vec::Vec;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;

use crate::{Error, ErrorKind, Result};

/// Encodes with `=` padding.
pub fn encode(bytes: impl AsRef<[u8]>) -> String {
    STANDARD_PAD_INDIFFERENT.encode(bytes)
}

/// Decodes text with or without padding.
pub fn decode(text: impl AsRef<[u8]>) -> Result<Vec<u8>> {
    STANDARD_PAD_INDIFFERENT.decode(text).map_err(|error| match error {
        base64::DecodeError::InvalidByte(offset, byte) => {
            let symbol = byte.escape_ascii();
            Error::new(ErrorKind::InvalidText, format_args!("Base64 cannot have '{symbol}' here"))
                .at(offset as u64)
        }
        _ => Error::new(ErrorKind::InvalidText, format_args!("the Base64 ends badly: {error}")),
    })
}
