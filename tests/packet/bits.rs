//! Bit fields, enums and flags.

use proptest::prelude::*;
use spanpack::packet::{ErrorKind, PacketSpan, impl_flags_field};

#[derive(PacketSpan)]
struct Wide {
    #[span(union = 16)]
    big: u128,
    #[span(bits = 3..=66)]
    nine_bytes: u64,
    #[span(bits = 70..=82)]
    signed: i16,
    #[span(union = 4, little_endian)]
    little: u32,
    #[span(bits = 5..=17)]
    middle: u16,
    #[span(bit = 31)]
    lowest: bool,
}

proptest! {
    #![proptest_config(crate::generate::config(300))]

    #[test]
    fn bits_are_those_of_the_whole_integer(
        (big, little) in any::<(u128, u32)>(),
        (nine_bytes, signed, middle) in any::<(u64, i16, u16)>(),
    ) {
        let mut bytes = [&big.to_be_bytes()[..], &little.to_le_bytes()].concat();
        let mut wide = WideSpanMut::new(&mut bytes).unwrap();
        assert_eq!(wide.nine_bytes(), (big >> 61) as u64);
        assert_eq!(wide.signed(), ((big << 70) as i128 >> 115) as i16);
        assert_eq!((wide.middle(), wide.lowest()), ((little >> 14) as u16 & 0x1FFF, little & 1 == 1));

        wide.set_nine_bytes(nine_bytes);
        wide.set_signed(signed);
        wide.set_middle(middle);
        let kept = big & !(u128::from(u64::MAX) << 61) & !(0x1FFF << 45);
        assert_eq!(wide.big(), kept | (u128::from(nine_bytes) << 61) | ((signed as u128 & 0x1FFF) << 45));
        assert_eq!(wide.little(), (little & !(0x1FFF << 14)) | (u32::from(middle & 0x1FFF) << 14));
    }
}

#[derive(Clone, Copy, Debug, PartialEq, PacketSpan)]
#[repr(i32)]
enum Level {
    Below = -1,
    Low = 2,
    High,
    #[span(other)]
    Other(i32),
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Access: u16 {
        const READ = 1;
        const WRITE = 2;
    }
}
impl_flags_field!(Access: u16);

#[derive(Clone, Copy, PacketSpan)]
struct Settings {
    whole: Level,
    #[span(repr = i8)]
    signed: Level,
    #[span(repr = u16, little_endian)]
    unsigned: Level,
    #[span(union = 1, bits = 0..=1)]
    two_bits: Level,
    #[span(bits = 4..=7)]
    few: Access,
    access: Access,
}

const SETTINGS: Settings = Settings {
    whole: Level::Below,
    signed: Level::Below,
    unsigned: Level::Other(0xFF01),
    two_bits: Level::High,
    few: Access::from_bits_retain(9),
    access: Access::from_bits_retain(0x8002),
};

#[test]
fn enums_and_flags_keep_unknown_values() {
    let bytes = SETTINGS.to_bytes().unwrap();
    assert_eq!(bytes, [0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x01, 0xFF, 0b1100_1001, 0x80, 0x02]);
    let span = SettingsSpan::new(&bytes).unwrap();
    let levels = [span.whole(), span.signed(), span.unsigned(), span.two_bits()];
    assert_eq!(levels, [Level::Below, Level::Below, Level::Other(0xFF01), Level::High]);
    assert_eq!((span.few(), span.access()), (SETTINGS.few, SETTINGS.access));
}

#[test]
fn a_value_too_wide_for_its_bits_is_not_written() {
    for (settings, field) in [
        (Settings { signed: Level::Other(128), ..SETTINGS }, "signed"),
        (Settings { unsigned: Level::Below, ..SETTINGS }, "unsigned"),
        (Settings { two_bits: Level::Other(4), ..SETTINGS }, "two_bits"),
        (Settings { few: SETTINGS.access, ..SETTINGS }, "few"),
    ] {
        let error = settings.to_bytes().unwrap_err();
        assert_eq!((error.kind(), error.field()), (ErrorKind::InvalidValue, Some(field)));
    }
}
