//! From UTF-8 to UTF-16.

use core::mem::MaybeUninit;

use super::{Block, Filling, Lanes, Simd, ZERO, ZeroPadded, block, quarters};

/// When fewer than this many bytes of text are left, they go through a buffer, since a vector store
/// could write past the end of the output. With this many left, the step's second store starts 8
/// bytes in, and the 24 bytes from there always make a whole vector of units.
const TAIL: usize = 32;

/// Appends `text` as UTF-16, and touches no byte after that. There must be room for two bytes for
/// each of the text's.
#[inline(always)]
pub(crate) fn encode(text: &str, output: &mut Filling<'_>) {
    if text.len() <= 16 && push_name(text.as_bytes(), output) {
        return;
    }
    output.through_a_copy(|output| encode_any(text, output));
}

#[inline(never)]
fn encode_any(text: &str, output: &mut Filling<'_>) {
    let utf8 = text.as_bytes();
    match Simd::detect() {
        Some(simd) => simd.run(
            #[inline(always)]
            || {
                output.through_a_copy(
                    #[inline(always)]
                    |output| encode_in_vectors(simd, utf8, output),
                )
            },
        ),
        None => text.encode_utf16().for_each(|unit| output.push_first(unit.to_le_bytes(), 2)),
    }
}

/// A shortcut for up to 16 bytes of ASCII, such as most names, which costs less than setting up the
/// vector code. Returns whether the text was ASCII and so was pushed.
#[inline(always)]
fn push_name(utf8: &[u8], output: &mut Filling<'_>) -> bool {
    let len = utf8.len();
    if len >= 4 {
        let [a, b, c, d] = quarters(len);
        let word =
            |at: usize| u32::from_le_bytes(utf8[at..].first_chunk().copied().unwrap_or_default());
        let words = [word(a), word(b), word(c), word(d)];
        if (words[0] | words[1] | words[2] | words[3]) & 0x8080_8080 != 0 {
            return false;
        }
        let units = Block::widen(bytemuck::cast(words));
        output.push_overlapping::<8, 4>(bytemuck::cast(units), [2 * a, 2 * b, 2 * c, 2 * d]);
    } else if len > 0 {
        let [first, middle, last] = [utf8[0], utf8[len / 2], utf8[len - 1]];
        if !(first | middle | last).is_ascii() {
            return false;
        }
        output
            .push_overlapping([[first, 0], [middle, 0], [last, 0]], [0, len / 2 * 2, 2 * len - 2]);
    }
    true
}

#[inline(always)]
fn encode_in_vectors(simd: Simd, utf8: &[u8], output: &mut Filling<'_>) {
    let mut rest = utf8;
    while rest.len() >= TAIL {
        let bytes = simd.load(block(rest));
        if bytes.is_ascii() {
            output.push_first(widen::<0>(bytes).to_bytes(), 16);
            output.push_first(widen::<8>(bytes).to_bytes(), 16);
        } else {
            push_units(simd, bytes, output);
            push_units(simd, simd.load(block(&rest[8..])), output);
        }
        rest = &rest[16..];
    }
    // The last bytes of a text that is long enough can be covered by two vectors that overlap.
    if let (Some(first), Some(last)) = (rest.first_chunk(), rest.last_chunk()) {
        let (first, last) = (simd.load(first), simd.load(last));
        if first.or(last).is_ascii() {
            let units = [widen::<0>(first), widen::<8>(first), widen::<0>(last), widen::<8>(last)];
            let start_of_last = 2 * (rest.len() - 16);
            return output.push_overlapping(
                units.map(Lanes::to_bytes),
                [0, 16, start_of_last, start_of_last + 16],
            );
        }
    }
    let (mut scratch, mut buffer) = ([0; 16], [MaybeUninit::uninit(); 2 * TAIL]);
    let (padded, mut units) = (ZeroPadded::new(utf8, &mut scratch), Filling::new(&mut buffer));
    let mut at = utf8.len() - rest.len();
    while at < utf8.len() {
        push_units(simd, padded.load(simd, at), &mut units);
        at += 8;
    }
    let zeros_encoded = at - utf8.len();
    output.push(&units.bytes()[..units.bytes().len() - 2 * zeros_encoded]);
}

/// The eight bytes from `FIRST` on, one in each lane.
#[inline(always)]
fn widen<const FIRST: u8>(bytes: Lanes) -> Lanes {
    bytes.shuffle(
        &const {
            let (mut indices, mut lane) = ([ZERO; 16], 0);
            while lane < 8 {
                indices[2 * lane] = FIRST + lane as u8;
                lane += 1;
            }
            indices
        },
    )
}

/// Appends the units that belong to the first eight of `bytes`, looking two bytes further.
///
/// A character's unit belongs to its first byte. The second unit of a four-byte character belongs
/// to its second byte, which is the only place where three continuation bytes follow one another.
#[inline(always)]
fn push_units(simd: Simd, bytes: Lanes, output: &mut Filling<'_>) {
    let (first, second, third) = (widen::<0>(bytes), widen::<1>(bytes), widen::<2>(bytes));
    let six_bits = simd.splat(0x3F);
    let of_two = first.and(simd.splat(0x1F)).shift_left::<6>().or(second.and(six_bits));
    let of_three = of_two.shift_left::<6>().or(third.and(six_bits));
    let high_surrogate = of_three.shift_right::<4>().add(simd.splat(0xD7C0));
    let low_surrogate = of_three.or(simd.splat(0xDC00)).and(simd.splat(0xDFFF));

    let mut units = first;
    units = first.exceeds(simd.splat(0x7F)).select(low_surrogate, units);
    units = first.exceeds(simd.splat(0xBF)).select(of_two, units);
    units = first.exceeds(simd.splat(0xDF)).select(of_three, units);
    units = first.exceeds(simd.splat(0xEF)).select(high_surrogate, units);

    let continues = bytes.and(simd.splat(0xC0C0)).equal_bytes(simd.splat(0x8080)).high_bits();
    let has_unit = (!continues | (continues >> 1 & continues >> 2)) as u8;
    let packed = units.shuffle(&PACK_UNITS[usize::from(has_unit)]);
    output.push_first(packed.to_bytes(), 2 * has_unit.count_ones() as usize);
}

/// For each set of lanes, as bits, the shuffle that moves them to the front.
static PACK_UNITS: [[u8; 16]; 256] = {
    let (mut table, mut set) = ([[ZERO; 16]; 256], 0);
    while set < 256 {
        let (mut byte, mut packed) = (0, 0);
        while byte < 16 {
            if set >> (byte / 2) & 1 == 1 {
                table[set][packed] = byte as u8;
                packed += 1;
            }
            byte += 1;
        }
        set += 1;
    }
    table
};
