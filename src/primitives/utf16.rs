//! UTF-16, one character at a time. Payloads and layouts both decode it here, except where
//! `wire::text::utf16` has vector instructions for valid text.

use super::ByteOrder;

/// Half of a surrogate pair whose other half is missing.
#[derive(Clone, Copy)]
pub(crate) struct LoneSurrogate {
    pub(crate) unit: u16,
    /// How many bytes of the text come before it.
    pub(crate) offset: usize,
}

/// The 16-bit units of `bytes`. An odd byte at the end is ignored.
#[inline]
pub(crate) fn units(bytes: &[u8], order: ByteOrder) -> impl Iterator<Item = u16> + Clone {
    bytes.chunks_exact(2).map(move |pair| match order {
        ByteOrder::Little => u16::from_le_bytes([pair[0], pair[1]]),
        ByteOrder::Big => u16::from_be_bytes([pair[0], pair[1]]),
    })
}

/// The characters of `bytes`. It goes on after a lone surrogate, so that a caller may replace it.
#[inline]
pub(crate) fn chars(
    bytes: &[u8],
    order: ByteOrder,
) -> impl Iterator<Item = Result<char, LoneSurrogate>> + Clone {
    let mut next_offset = 0;
    char::decode_utf16(units(bytes, order)).map(move |decoded| {
        let offset = next_offset;
        next_offset += 2 * decoded.as_ref().map_or(1, |character| character.len_utf16());
        decoded.map_err(|lone| LoneSurrogate { unit: lone.unpaired_surrogate(), offset })
    })
}
