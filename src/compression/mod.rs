//! Brotli streams as bytes. `format::with` builds compressed members on them, and `whole_value`
//! compressed payloads.

mod decoder;
mod read;

use alloc::vec::Vec;
use std::io::Write;

use brotli::CompressorWriter;

/// C#'s default, `CompressionLevel.Fastest`.
pub(crate) const DEFAULT_QUALITY: u32 = 1;
pub(crate) const MAX_QUALITY: u32 = 11;

const MIN_WINDOW_BITS: u32 = 10;
/// C#'s default.
const MAX_WINDOW_BITS: u32 = 22;
/// Brotli's longest back-reference is this many bytes shorter than the window.
const WINDOW_GAP: usize = 16;
const BUFFER_LEN: usize = 4096;

/// Compresses `bytes` into one stream. The window is no larger than they need, which saves memory
/// in both the encoder and the decoder.
#[inline(never)]
pub(crate) fn compress(bytes: &[u8], quality: u32) -> Vec<u8> {
    let window_bits =
        ((bytes.len() + WINDOW_GAP).ilog2() + 1).clamp(MIN_WINDOW_BITS, MAX_WINDOW_BITS);
    let mut encoder = CompressorWriter::new(Vec::new(), BUFFER_LEN, quality, window_bits);
    encoder.write_all(bytes).expect("a `Vec` takes any bytes");
    encoder.into_inner()
}
