//! From UTF-16 to UTF-8.

#![allow(unsafe_code)]

use alloc::string::String;
use alloc::vec::Vec;
use core::mem::MaybeUninit;

use super::{Block, Filling, Lanes, Simd, ZERO, ZeroPadded, block, quarters};
use crate::buffer::Region;
use crate::primitives::ByteOrder;
use crate::primitives::utf16::{chars, units};
use crate::wire::text::utf16_cost;
use crate::wire::vec_builder;

/// Text of up to this many units is decoded into a buffer on the stack, which gives its UTF-8
/// length without a separate pass to measure it.
const BUFFERED_UNITS: usize = 256;

/// The room that one step may store to: 24 bytes of UTF-8, the last of them in a whole vector.
const STEP_ROOM: usize = 32;

/// Where decoded text goes. It starts empty.
trait Utf8Room {
    /// Makes room for `more` bytes, and lets `push` add as many as there is room for.
    fn append(&mut self, more: usize, push: impl FnOnce(&mut Filling<'_>)) -> Option<()>;
}

impl Utf8Room for Vec<u8> {
    #[inline(always)]
    fn append(&mut self, more: usize, push: impl FnOnce(&mut Filling<'_>)) -> Option<()> {
        vec_builder::reserve_exact(self, more)?;
        let mut output = Filling::new(self.spare_capacity_mut());
        push(&mut output);
        let added = output.bytes().len();
        // SAFETY: the filling has initialised that many bytes of the spare capacity.
        unsafe { self.set_len(self.len() + added) };
        Some(())
    }
}

/// Room for the most that the text can take.
impl Utf8Room for Filling<'_> {
    #[inline(always)]
    fn append(&mut self, _more: usize, push: impl FnOnce(&mut Filling<'_>)) -> Option<()> {
        self.through_a_copy(push);
        Some(())
    }
}

/// Replaces the contents of `text`, whose allocation grows by no more than it must. It gives `None`
/// if there is a lone surrogate or no memory.
#[inline(never)]
pub(crate) fn decode(utf16: &[u8], text: &mut String) -> Option<()> {
    text.clear();
    // SAFETY: it is empty, and grows only over ASCII.
    if assign_name(utf16, unsafe { text.as_mut_vec() }).is_some() {
        return Some(());
    }
    let mut utf8 = core::mem::take(text).into_bytes();
    decode_any(utf16, &mut utf8)?;
    // SAFETY: it is the UTF-8 of units whose surrogates were all in pairs.
    *text = unsafe { String::from_utf8_unchecked(utf8) };
    Some(())
}

/// Like `decode`, but into an arena, of which it takes the whole `utf16_cost`.
#[inline(never)]
pub(crate) fn decode_in_arena<'a>(utf16: &[u8], arena: &'a Region) -> Option<&'a str> {
    let mut utf8 = Filling::new(arena.allocate(utf16_cost(utf16.len()))?);
    assign_name(utf16, &mut utf8).or_else(|| decode_any(utf16, &mut utf8))?;
    // SAFETY: it is ASCII, or the UTF-8 of units whose surrogates were all in pairs.
    Some(unsafe { core::str::from_utf8_unchecked(utf8.into_bytes()) })
}

/// The bytes of `utf8` are valid only if this succeeds.
#[inline(never)]
fn decode_any(utf16: &[u8], utf8: &mut impl Utf8Room) -> Option<()> {
    let utf16 = &utf16[..utf16.len() & !1];
    let Some(simd) = Simd::detect() else {
        let mut decoded = Ok(());
        utf8.append(utf8_len(utf16), |output| {
            decoded = chars(utf16, ByteOrder::Little).try_for_each(|character| {
                character.map(|c| output.push(c.encode_utf8(&mut [0; 4]).as_bytes()))
            });
        })?;
        return decoded.ok();
    };
    simd.run(
        #[inline(always)]
        || fill_in_vectors(simd, utf16, utf8),
    )
}

/// A shortcut for 1 to 16 units of ASCII, such as most names, which costs less than setting up the
/// SIMD code. It fills the empty `ascii`, or returns `None` for other text.
#[inline(always)]
fn assign_name(utf16: &[u8], ascii: &mut impl Utf8Room) -> Option<()> {
    let count = utf16.len() / 2;
    if count > 16 {
        None
    } else if count >= 4 {
        let starts @ [a, b, c, d] = quarters(count);
        let word = |at: usize| {
            u64::from_le_bytes(utf16[2 * at..].first_chunk().copied().unwrap_or_default())
        };
        let words = [word(a), word(b), word(c), word(d)];
        ((words[0] | words[1] | words[2] | words[3]) & 0xFF80_FF80_FF80_FF80 == 0).then_some(())?;
        let bytes = Block::narrow(bytemuck::cast(words));
        ascii.append(count, |output| output.push_overlapping::<4, 4>(bytemuck::cast(bytes), starts))
    } else {
        let starts @ [a, b, c] = [0, count / 2, count.checked_sub(1)?];
        let unit = |at: usize| u16::from_le_bytes([utf16[2 * at], utf16[2 * at + 1]]);
        (unit(a) | unit(b) | unit(c) < 0x80).then_some(())?;
        ascii.append(count, |output| {
            output.push_overlapping([[unit(a) as u8], [unit(b) as u8], [unit(c) as u8]], starts)
        })
    }
}

#[inline(always)]
fn utf8_len(utf16: &[u8]) -> usize {
    let mut len = utf16.len() / 2;
    // The sum of a piece fits 16 bits, so the optimiser can keep many lanes of it.
    for piece in utf16.chunks(1 << 15) {
        let mut extra = 0u16;
        for unit in units(piece, ByteOrder::Little) {
            extra += u16::from(unit >= 0x80) + u16::from((unit >= 0x800) & (unit >> 11 != 0x1B));
        }
        len += usize::from(extra);
    }
    len
}

#[inline(always)]
fn fill_in_vectors(simd: Simd, utf16: &[u8], utf8: &mut impl Utf8Room) -> Option<()> {
    let (mut decoder, mut at) = (Decoder::new(simd), 0);
    if decoder.is_ascii_line(utf16) {
        return utf8.append(
            utf16.len() / 2,
            #[inline(always)]
            |output| push_ascii_line(simd, utf16, output),
        );
    }
    // Long text first gets a byte for each unit, which ASCII needs no pass to measure. If that runs
    // out, the rest is measured.
    let mut more = utf16.len() / 2;
    while utf16.len() - at > 2 * BUFFERED_UNITS {
        utf8.append(
            more,
            #[inline(always)]
            |output| decoder.push_while_room(utf16, &mut at, output),
        )?;
        more = if utf16.len() - at > 2 * BUFFERED_UNITS { utf8_len(&utf16[at..]) } else { 0 };
    }
    let mut buffer = [MaybeUninit::uninit(); 3 * BUFFERED_UNITS + STEP_ROOM];
    let mut buffered = Filling::new(&mut buffer);
    decoder.push_while_room(utf16, &mut at, &mut buffered);
    let rest = decoder.finish(utf16, at, &mut buffered)?;
    utf8.append(
        rest.len(),
        #[inline(always)]
        |output| output.push(rest),
    )
}

/// The byte offsets of the pieces of sixteen units that cover a *line*, which is a text of 16 to
/// `BUFFERED_UNITS` units. The last piece may overlap the one before it.
#[inline(always)]
fn pieces_of_line(utf16: &[u8]) -> impl Iterator<Item = usize> {
    let last = utf16.len() - 32;
    (0..utf16.len().div_ceil(32)).map(move |piece| last.min(32 * piece))
}

#[inline(always)]
fn push_ascii_line(simd: Simd, utf16: &[u8], output: &mut Filling<'_>) {
    for start in pieces_of_line(utf16) {
        let [first, second] = load_sixteen(simd, &utf16[start..]);
        output.truncate(start / 2);
        output.push_first(first.low_bytes_with(second).to_bytes(), 16);
    }
}

#[inline(always)]
fn load_sixteen(simd: Simd, utf16: &[u8]) -> [Lanes; 2] {
    let units = &utf16[..32];
    [simd.load(block(units)), simd.load(block(&units[16..]))]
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
        let mut scratch = [0; 16];
        let padded = ZeroPadded::new(utf16, &mut scratch);
        while at < utf16.len() {
            let units = padded.load(self.simd, at);
            if self.is_ascii(units.or(self.previous)) {
                output.push_first(units.low_bytes_with(units).to_bytes(), 8);
            } else {
                self.push_eight(units, output);
            }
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

    /// Whether the text is ASCII, and of a length at which that saves going through a buffer.
    #[inline(always)]
    fn is_ascii_line(&self, utf16: &[u8]) -> bool {
        if !(32..=2 * BUFFERED_UNITS).contains(&utf16.len()) {
            return false;
        }
        for start in pieces_of_line(utf16) {
            let [first, second] = load_sixteen(self.simd, &utf16[start..]);
            if !self.is_ascii(first.or(second)) {
                return false;
            }
        }
        true
    }

    /// Decodes from byte `at` on, sixteen units at a time, while there are so many and room for
    /// them.
    #[inline(always)]
    fn push_while_room(&mut self, utf16: &[u8], at: &mut usize, output: &mut Filling<'_>) {
        for units in utf16[*at..].chunks_exact(32) {
            if output.room_left() < 2 * STEP_ROOM {
                break;
            }
            let [first, second] = load_sixteen(self.simd, units);
            if self.is_ascii(first.or(second)) {
                self.note_faults(self.simd.splat(0));
                output.push_first(first.low_bytes_with(second).to_bytes(), 16);
            } else {
                self.push_eight(first, output);
                self.push_eight(second, output);
            }
            *at += 32;
        }
    }

    /// The lanes that hold a surrogate of this kind.
    #[inline(always)]
    fn surrogates(&self, units: Lanes, kind: u16) -> Lanes {
        units.and(self.simd.splat(0xFC00)).equals(self.simd.splat(kind))
    }

    /// Checks that exactly the units after high surrogates are low ones. Gives the unit before
    /// each.
    #[inline(always)]
    fn note_faults(&mut self, units: Lanes) -> Lanes {
        let before = units.shifted_in_from(core::mem::replace(&mut self.previous, units));
        let unpaired = self.surrogates(before, 0xD800).xor(self.surrogates(units, 0xDC00));
        self.faults = self.faults.or(unpaired);
        before
    }

    /// Appends the UTF-8 of eight units. It computes a first, a middle and a last byte for each
    /// unit, and keeps the last one, the last two or all three. Each half of a surrogate pair makes
    /// two of the character's four bytes.
    #[inline(always)]
    fn push_eight(&mut self, units: Lanes, output: &mut Filling<'_>) {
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
        let ([low, high], [low_lacks, high_lacks]) =
            (first_and_middle.interleave(last), lacking.to_le_bytes());
        for (half, lacking) in [(low, low_lacks), (high, high_lacks)] {
            let packed = half.shuffle(&PACK_BYTES[usize::from(lacking)]);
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
