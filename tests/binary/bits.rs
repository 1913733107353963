//! Bits of integers, against their binary digits.

use spanpack::binary::Bits;

#[test]
fn every_range_agrees_with_the_digits() {
    for value in [0, -1, i16::MIN, 0x5A3C, -0x1235] {
        let digits = format!("{value:016b}");
        assert_eq!(value.parity(), digits.matches('1').count() % 2 == 1);
        for (start, end) in (0..=16).flat_map(|start| (start..=16).map(move |end| (start, end))) {
            let range = 16 - end as usize..16 - start as usize;
            let expected = format!("{:0>16}", &digits[range.clone()]);
            assert_eq!(format!("{:016b}", value.bits(start..end)), expected);

            let (mut changed, mut expected) = (value, digits.clone());
            expected.replace_range(range.clone(), &"1011001110001101"[16 - range.len()..]);
            changed.set_bits(start..end, 0b1011_0011_1000_1101_u16 as i16);
            assert_eq!(format!("{changed:016b}"), expected);
        }
    }
}

#[test]
fn single_bits_and_nibbles() {
    let mut value = 0u128;
    value.set_bit(127, true).toggle_bit(0).toggle_bit(1).toggle_bit(1).set_nibble(1, 0xFC);
    assert_eq!(value, (1 << 127) | 0xC1);
    assert_eq!((value.bit(127), value.bit(126), value.nibble(31)), (true, false, 8));
    assert_eq!(value.clear_bit(127).bits(..), 0xC1);
    assert_eq!((-1i8).nibble(1), 0xF);
}

#[test]
#[should_panic(expected = "bits 8..9 are not in an integer of 8")]
fn a_bit_outside_the_integer_panics() {
    0u8.bit(8);
}
