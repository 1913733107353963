//! Parses a MAC address from text, and reports a failure as a packet `Error`.

use core::str::FromStr;

use super::support::Site;
use super::{Error, ErrorKind, MacAddr};

impl FromStr for MacAddr {
    type Err = Error;

    /// Reads six pairs of hex digits, joined by `:` or `-`.
    fn from_str(text: &str) -> Result<Self, Error> {
        let invalid = |offset| Error::new(ErrorKind::InvalidValue, &Site("MacAddr", ""), offset);
        let mut octets = [0; 6];
        for offset in 0..17 {
            let found = char::from(*text.as_bytes().get(offset).ok_or(invalid(offset))?);
            match (offset % 3, found.to_digit(16)) {
                (2, _) if matches!(found, ':' | '-') => {}
                (0 | 1, Some(digit)) => {
                    octets[offset / 3] = (octets[offset / 3] << 4) | digit as u8
                }
                _ => return Err(invalid(offset)),
            }
        }
        if text.len() > 17 { Err(invalid(17)) } else { Ok(Self(octets)) }
    }
}
