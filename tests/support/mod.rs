//! What the test binaries share. Each uses only a part of it.

#![allow(dead_code)]

pub mod cases;
pub mod paths;
pub mod segments;

/// Bytes from hex in the notation of `vectors/`, with zeros for padding.
pub fn hex(text: &str) -> Vec<u8> {
    cases::parse_hex(text).into_iter().map(|byte| byte.unwrap_or(0)).collect()
}
