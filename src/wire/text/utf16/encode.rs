//! From UTF-8 to UTF-16.

use core::mem::MaybeUninit;

use super::{Filling, Lanes, Simd, ZERO, ZeroPadded, block, scan};

/// The last bytes of a text go through a buffer, since a vector's store could pass the end of their
/// units. With this many left, 8 bytes on there are still 24, which make a whole vector of units.
const TAIL: usize = 32;

/// Appends `text` as UTF-16, and touches no byte after that. There must be room for two bytes for
/// each of the text's.
#[inline]
pub(crate) fn encode(text: &str, output: &mut Filling<'_>) {
    let utf8 = text.as_bytes();
    match Simd::detect() {
        Some(simd) => simd.run(
            #[inline(always)]
            || {
                output.in_registers(
                    #[inline(always)]
                    |output| encode_in_vectors(simd, utf8, output),
                )
            },
        ),
        None => text.encode_utf16().for_each(|unit| output.push_first(unit.to_le_bytes(), 2)),
    }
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
    if scan::is_ascii(rest) {
        return push_short_ascii(simd, rest, output);
    }
    let (mut spare, mut buffer) = ([0; 16], [MaybeUninit::uninit(); 2 * TAIL]);
    let (padded, mut units) = (ZeroPadded::new(utf8, &mut spare), Filling::new(&mut buffer));
    let mut at = utf8.len() - rest.len();
    while at < utf8.len() {
        push_units(simd, padded.load(simd, at), &mut units);
        at += 8;
    }
    let zeros_encoded = at - utf8.len();
    output.push(&units.bytes()[..units.bytes().len() - 2 * zeros_encoded]);
}

/// Covers under 32 bytes with pieces that may overlap, each kept up to where the next one starts.
#[inline(always)]
fn push_short_ascii(simd: Simd, ascii: &[u8], output: &mut Filling<'_>) {
    let len = ascii.len();
    if len >= 16 {
        let (first, last) = (simd.load(block(ascii)), simd.load(block(&ascii[len - 16..])));
        let [first, last]: [[u8; 32]; 2] = bytemuck::cast([
            widen::<0>(first).to_bytes(),
            widen::<8>(first).to_bytes(),
            widen::<0>(last).to_bytes(),
            widen::<8>(last).to_bytes(),
        ]);
        output.push_first(first, 2 * (len - 16));
        output.push_first(last, 32);
    } else if len >= 4 {
        let start = |piece: usize| (4 * piece).min(len - 4);
        for piece in 0..4 {
            let mut bytes = [0; 16];
            bytes[..4].copy_from_slice(&ascii[start(piece)..][..4]);
            let [units, _]: [[u8; 8]; 2] = bytemuck::cast(widen::<0>(simd.load(&bytes)).to_bytes());
            let kept = if piece < 3 { start(piece + 1) - start(piece) } else { 4 };
            output.push_first(units, 2 * kept);
        }
    } else {
        ascii.iter().for_each(|&byte| output.push_first([byte, 0], 2));
    }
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
/// A character's unit belongs to its first byte. The second unit of a four-byte character belongs to
/// its second byte, which is the only place where three continuation bytes follow one another.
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
