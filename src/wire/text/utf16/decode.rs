//! From UTF-16 to UTF-8.

#![allow(unsafe_code)]

use alloc::string::String;
use alloc::vec::Vec;
use core::mem::MaybeUninit;

use super::{Filling, Lanes, Simd, ZERO, ZeroPadded, block};
use crate::wire::vec_builder;

/// Text of up to this many units is decoded on the stack, which tells its length with no first pass.
const BUFFERED_UNITS: usize = 256;

/// The room that one step may store to: 24 bytes of UTF-8, the last of them in a whole vector.
const STEP_ROOM: usize = 32;

pub(crate) fn units(utf16: &[u8]) -> impl Iterator<Item = u16> + Clone {
    utf16.chunks_exact(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]]))
}

/// Appends UTF-16 to `text`, which grows by no more than it must. It gives `None`, and appends only
/// whole characters or nothing, if there is a lone surrogate or no memory.
#[inline(never)]
pub(crate) fn append_decoded(utf16: &[u8], text: &mut String) -> Option<()> {
    let utf16 = &utf16[..utf16.len() & !1];
    let Some(simd) = Simd::detect() else {
        text.try_reserve_exact(utf8_len(utf16)).ok()?;
        return char::decode_utf16(units(utf16))
            .try_for_each(|unit| unit.map(|c| text.push(c)).ok());
    };
    simd.run(
        #[inline(always)]
        // SAFETY: `append_in_vectors` adds the UTF-8 of all the text, or nothing.
        || append_in_vectors(simd, utf16, unsafe { text.as_mut_vec() }),
    )
}

#[inline(always)]
fn utf8_len(utf16: &[u8]) -> usize {
    let mut len = utf16.len() / 2;
    // The sum of a piece fits 16 bits, so the optimiser can keep many lanes of it.
    for piece in utf16.chunks(1 << 15) {
        let mut extra = 0u16;
        for unit in units(piece) {
            extra += u16::from(unit >= 0x80) + u16::from((unit >= 0x800) & (unit >> 11 != 0x1B));
        }
        len += usize::from(extra);
    }
    len
}

/// The vector's length changes only once, when all the text is known to be valid.
#[inline(always)]
fn append_in_vectors(simd: Simd, utf16: &[u8], utf8: &mut Vec<u8>) -> Option<()> {
    let mut decoder = Decoder::new(simd);
    let mut buffer = [MaybeUninit::uninit(); 3 * BUFFERED_UNITS + STEP_ROOM];
    let added = if utf16.len() <= 2 * BUFFERED_UNITS {
        let mut decoded = Filling::new(&mut buffer);
        let decoded = decoder.finish(utf16, 0, &mut decoded)?;
        vec_builder::reserve_exact(utf8, decoded.len())?;
        Filling::new(utf8.spare_capacity_mut()).push(decoded);
        decoded.len()
    } else {
        if utf8.capacity() - utf8.len() < utf16.len() / 2 * 3 {
            vec_builder::reserve_exact(utf8, utf8_len(utf16))?;
        }
        let (mut output, mut at) = (Filling::new(utf8.spare_capacity_mut()), 0);
        while utf16.len() - at >= 32 && output.room_left() >= 2 * STEP_ROOM {
            let (first, second) =
                (simd.load(block(&utf16[at..])), simd.load(block(&utf16[at + 16..])));
            decoder.push_sixteen(first, second, &mut output);
            at += 32;
        }
        // Each unit takes a byte at least, so those that are left fit the buffer.
        output.push(decoder.finish(utf16, at, &mut Filling::new(&mut buffer))?);
        output.bytes().len()
    };
    // SAFETY: a `Filling` has initialised that many bytes of the spare capacity.
    unsafe { utf8.set_len(utf8.len() + added) };
    Some(())
}

struct Decoder {
    simd: Simd,
    /// The units of the last step, for a pair of surrogates that lies across two.
    previous: Lanes,
    /// Not zero once a surrogate has lacked its partner.
    faults: Lanes,
}

impl Decoder {
    #[inline(always)]
    fn new(simd: Simd) -> Self {
        Self { simd, previous: simd.splat(0), faults: simd.splat(0) }
    }

    /// Decodes the units from byte `at` on, and gives their UTF-8 if the whole text was valid.
    #[inline(always)]
    fn finish<'o>(
        &mut self,
        utf16: &[u8],
        mut at: usize,
        output: &'o mut Filling<'_>,
    ) -> Option<&'o [u8]> {
        let mut spare = [0; 16];
        let padded = ZeroPadded::new(utf16, &mut spare);
        while at < utf16.len() {
            self.push_eight(padded.load(self.simd, at), output);
            at += 16;
        }
        let zeros_decoded = (at - utf16.len()) / 2;
        let utf8 = &output.bytes()[..output.bytes().len() - zeros_decoded];
        self.note_faults(self.simd.splat(0));
        self.faults.is_zero().then_some(utf8)
    }

    #[inline(always)]
    fn is_ascii(&self, units: Lanes) -> bool {
        units.and(self.simd.splat(0xFF80)).is_zero()
    }

    #[inline(always)]
    fn push_sixteen(&mut self, first: Lanes, second: Lanes, output: &mut Filling<'_>) {
        // A step after one that is not ASCII must check for half a pair, and so goes the long way.
        if self.is_ascii(first.or(second).or(self.previous)) {
            output.push_first(first.low_bytes_with(second).to_bytes(), 16);
        } else {
            self.push_mixed(first, output);
            self.push_mixed(second, output);
        }
    }

    #[inline(always)]
    fn push_eight(&mut self, units: Lanes, output: &mut Filling<'_>) {
        if self.is_ascii(units.or(self.previous)) {
            output.push_first(units.low_bytes_with(units).to_bytes(), 8);
        } else {
            self.push_mixed(units, output);
        }
    }

    /// The lanes that hold a surrogate of this kind.
    #[inline(always)]
    fn surrogates(&self, units: Lanes, kind: u16) -> Lanes {
        units.and(self.simd.splat(0xFC00)).equals(self.simd.splat(kind))
    }

    /// Checks that exactly the units after high surrogates are low ones. Gives the unit before each.
    #[inline(always)]
    fn note_faults(&mut self, units: Lanes) -> Lanes {
        let before = units.shifted_in_from(core::mem::replace(&mut self.previous, units));
        let unpaired = self.surrogates(before, 0xD800).xor(self.surrogates(units, 0xDC00));
        self.faults = self.faults.or(unpaired);
        before
    }

    /// Each unit makes a first, a middle and a last byte, and keeps the last one, two or all three.
    /// Each half of a pair of surrogates makes two of the character's four bytes.
    #[inline(always)]
    fn push_mixed(&mut self, units: Lanes, output: &mut Filling<'_>) {
        let (simd, before) = (self.simd, self.note_faults(units));
        let (is_high, is_low) = (self.surrogates(units, 0xD800), self.surrogates(units, 0xDC00));
        let is_ascii = units.and(simd.splat(0xFF80)).equals(simd.splat(0));
        let is_short = units.and(simd.splat(0xF800)).equals(simd.splat(0));

        let of_high = units.add(simd.splat(0xD7C0_u16.wrapping_neg())).shift_right::<2>();
        let of_low = before.shift_left::<10>().or(units.and(simd.splat(0x3FF)));
        let bits = is_high.select(of_high, is_low.select(of_low, units));

        let marker = is_short.and(simd.splat(0x4000)).or(is_high.and(simd.splat(0x7000)));
        let middle = bits.shift_left::<2>().and(simd.splat(0x3F00)).or(marker);
        let first_and_middle = units.shift_right::<12>().or(middle).or(simd.splat(0x80E0));
        let last = is_ascii.select(units, bits.and(simd.splat(0x3F)).or(simd.splat(0x80)));

        let lacks_first = is_short.or(is_high).or(is_low);
        let lacking = lacks_first.shift_right::<8>().or(is_ascii.shift_left::<8>()).high_bits();
        let halves = first_and_middle.interleave(last);
        for half in 0..2 {
            let lacking = (lacking >> (8 * half)) as u8;
            let packed = halves[half].shuffle(&PACK_BYTES[usize::from(lacking)]);
            output.push_first(packed.to_bytes(), 12 - lacking.count_ones() as usize);
        }
    }
}

/// The shuffles that pack the bytes of four units, which lie four apart. The index has two bits for
/// each unit, which are set if it lacks its first byte and its middle one.
static PACK_BYTES: [[u8; 16]; 256] = {
    let (mut table, mut lacking) = ([[ZERO; 16]; 256], 0);
    while lacking < 256 {
        let (mut byte, mut packed) = (0, 0);
        while byte < 16 {
            let (unit, place) = (byte / 4, byte % 4);
            if place == 2 || place < 2 && lacking >> (2 * unit + place) & 1 == 0 {
                table[lacking][packed] = byte as u8;
                packed += 1;
            }
            byte += 1;
        }
        lacking += 1;
    }
    table
};
