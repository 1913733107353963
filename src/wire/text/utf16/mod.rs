//! Conversion between UTF-8 and UTF-16.
//!
//! With AVX2 or NEON, eight lanes each work out what they would add to the output, and a shuffle
//! from a table packs those bytes together. No branch depends on the script, so text that mixes
//! scripts, spaces and emoji costs the same as any other. Other CPUs go a character at a time.

mod decode;
mod encode;
mod filling;

#[cfg_attr(
    all(target_arch = "x86_64", target_feature = "sse2", feature = "std"),
    path = "lanes_x86.rs"
)]
#[cfg_attr(all(target_arch = "aarch64", target_feature = "neon"), path = "lanes_neon.rs")]
mod lanes;

pub(crate) use decode::{decode, decode_in_arena};
pub(crate) use encode::encode;
pub(crate) use filling::Filling;
use lanes::{Lanes, Simd};

use super::scan;
use super::vector::Block;

/// Declares methods of `Lanes` whose bodies use only the instructions that it proves.
macro_rules! operations {
    ($($(#[$doc:meta])* fn $name:ident $(<const $bits:ident: i32>)? ($($argument:tt)*) -> $output:ty $body:block)*) => {
        impl Lanes {$(
            $(#[$doc])*
            #[inline(always)]
            #[allow(unused_unsafe, reason = "newer compilers see that some intrinsics are safe")]
            pub(super) fn $name $(<const $bits: i32>)? ($($argument)*) -> $output {
                // SAFETY: a `Lanes` is made only by a `Simd`, which proves the instructions.
                unsafe { $body }
            }
        )*}
    };
}
use operations;

/// The starts of four pieces, of four items each, that together cover `len` items. `len` is 4 to
/// 16, and the pieces overlap if it is under 16.
#[inline(always)]
fn quarters(len: usize) -> [usize; 4] {
    let last = len - 4;
    [0, last.min(4), last.min(8), last]
}

/// A shuffle's index that selects a zero.
const ZERO: u8 = 0x80;

/// Bytes from which a vector can be loaded at any offset. What lies past their end reads as zeros.
struct ZeroPadded<'a> {
    /// At least 16.
    bytes: &'a [u8],
}

impl<'a> ZeroPadded<'a> {
    /// Fewer than 16 bytes are first copied to `scratch`.
    #[inline(always)]
    fn new(bytes: &'a [u8], scratch: &'a mut [u8; 16]) -> Self {
        if bytes.len() >= scratch.len() {
            return Self { bytes };
        }
        scan::overwrite(bytes, &mut scratch[..bytes.len()]);
        Self { bytes: scratch }
    }

    /// A load that would pass the end is moved back, and its bytes are then shifted into place.
    #[inline(always)]
    fn load(&self, simd: Simd, at: usize) -> Lanes {
        static SHIFTS: [[u8; 16]; 2] =
            [[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15], [ZERO; 16]];
        let start = at.min(self.bytes.len() - 16);
        let shift = &SHIFTS.as_flattened()[(at - start) % 16..];
        simd.load(block(&self.bytes[start..])).shuffle(block(shift))
    }
}

/// The first 16 of at least that many bytes.
#[inline(always)]
fn block(bytes: &[u8]) -> &[u8; 16] {
    bytes.first_chunk().expect("the caller has checked the length")
}

#[cfg(test)]
mod tests {
    use alloc::string::String;
    use alloc::vec;
    use alloc::vec::Vec;
    use core::mem::MaybeUninit;

    use super::*;

    /// The first and the last character of each length.
    const EDGES: &str = "\0\u{7F}\u{80}\u{7FF}\u{800}\u{D7FF}\u{E000}\u{FFFF}\u{10000}\u{10FFFF}";

    fn utf16_of(text: &str) -> Vec<u8> {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    }

    #[track_caller]
    fn assert_both_ways(text: &str) {
        let utf16 = utf16_of(text);
        let mut room = vec![MaybeUninit::new(0xEE); 2 * text.len() + 16];
        let mut output = Filling::new(&mut room);
        encode(text, &mut output);
        assert!(output.bytes() == utf16, "{text:?}");
        // SAFETY: the room was initialised from the start.
        #[allow(unsafe_code)]
        let mut after = room[utf16.len()..].iter().map(|byte| unsafe { byte.assume_init() });
        assert!(after.all(|byte| byte == 0xEE), "bytes after {text:?} were touched");

        let mut decoded = String::new();
        assert_eq!(decode(&utf16, &mut decoded), Some(()));
        assert!(decoded == text && decoded.capacity() == text.len(), "{text:?}");
    }

    #[test]
    fn every_character_agrees_with_std() {
        assert_both_ways(&String::from_iter('\0'..=char::MAX));
    }

    #[test]
    fn every_length_and_alignment_agrees_with_std() {
        for alphabet in ["a", "é", "世", "😀", EDGES, "a long run of ASCII, and then one é"] {
            for indent in 0..9 {
                let mut text = " ".repeat(indent);
                for character in alphabet.chars().cycle().take(if indent == 0 { 600 } else { 70 }) {
                    assert_both_ways(&text);
                    text.push(character);
                }
            }
        }
    }

    #[test]
    fn a_lone_surrogate_is_refused_at_every_place() {
        for (len, filler) in
            [1, 7, 8, 9, 16, 24, 40, 300].into_iter().flat_map(|len| [(len, 0x61), (len, 0x4E16)])
        {
            for at in 0..len {
                for lone in [&[0xD800][..], &[0xDFFF], &[0xDC00, 0xD800], &[0xD800, 0xD800, 0xDC00]]
                {
                    let mut units = vec![filler; len];
                    units.splice(at..=at, lone.iter().copied());
                    let mut text = String::new();
                    assert_eq!(decode(bytemuck::cast_slice::<u16, u8>(&units), &mut text), None);
                    assert!(core::str::from_utf8(text.as_bytes()).is_ok());
                }
            }
        }
    }
}
