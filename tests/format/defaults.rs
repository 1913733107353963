//! The values of members that the data lacks, and of enums' variants that have none written.

use std::cell::Cell;

use spanpack::{Pack, Unpack, deserialize, deserialize_in_place};

use crate::support::hex;
use crate::support::paths::{assert_bytes, assert_decodes};

thread_local!(static MADE: Cell<usize> = const { Cell::new(0) });

/// It has no default of its own.
#[derive(Pack, Unpack, Debug, PartialEq)]
struct Keys(u8);

#[derive(Pack, Unpack, Debug, PartialEq)]
#[pack(default)]
struct Settings {
    volume: u8,
    #[pack(skip)]
    cache: Keys,
    name: String,
    #[pack(default = 3)]
    lives: u8,
    keys: Keys,
}

impl Default for Settings {
    fn default() -> Self {
        MADE.set(MADE.get() + 1);
        Self { volume: 80, cache: Keys(1), name: "new".into(), lives: 99, keys: Keys(2) }
    }
}

#[test]
fn a_types_default_fills_its_missing_and_skipped_fields() {
    assert_decodes(&[0], &Settings { lives: 3, ..Settings::default() });
    assert_decodes(&[1, 7], &Settings { volume: 7, lives: 3, ..Settings::default() });
    let whole =
        Settings { volume: 7, cache: Keys(1), name: String::new(), lives: 8, keys: Keys(9) };
    assert_bytes(&whole, &hex("04 07 00*4 08 01 09"));

    let before = MADE.get();
    deserialize::<Settings>(&[0]).unwrap();
    assert_eq!(MADE.get(), before + 1, "one default serves all the fields");
}

#[test]
fn a_types_default_is_made_only_when_something_is_missing() {
    #[derive(Unpack, Debug, PartialEq)]
    #[pack(version_tolerant, default = Self::counted)]
    struct Save<T: From<u8>>(T, u8);

    impl<T: From<u8>> Save<T> {
        fn counted() -> Self {
            MADE.set(MADE.get() + 1);
            Self(5.into(), 6)
        }
    }

    let mut save: Save<u8> = deserialize(&hex("02 01 01 08 09")).unwrap();
    deserialize_in_place(&mut save, &hex("02 01 01 01 02")).unwrap();
    assert_eq!((save, MADE.get()), (Save(1, 2), 0));
    assert_decodes(&hex("02 00 01 09"), &Save(5u8, 9));
}

#[test]
fn a_missing_struct_is_zeros_unless_it_has_a_default_as_a_whole() {
    #[derive(Unpack, Debug, PartialEq)]
    #[pack(struct)]
    struct ByField(#[pack(default = 80)] u8, String);

    #[derive(Unpack, Debug, PartialEq)]
    #[pack(struct, default = Self(80, "new".into()))]
    struct AsWhole(u8, String);

    #[derive(Unpack, Debug, PartialEq)]
    struct Both(ByField, AsWhole);

    assert_decodes(&[0], &Both(ByField(0, "".into()), AsWhole(80, "new".into())));
}

#[test]
fn what_a_function_gives_is_coerced_whatever_its_name() {
    const TWO: fn() -> &'static [u8; 2] = || &[1, 2];

    #[derive(Unpack)]
    struct Borrowed<'a>(#[pack(default = TWO)] &'a [u8]);

    assert_eq!(deserialize::<Borrowed>(&[0]).unwrap().0, [1, 2]);
}

#[test]
fn a_fields_default_is_a_function_a_constant_or_any_expression() {
    const LIMIT: u8 = 4;
    const MAKE: fn() -> u8 = || 5;

    fn six() -> u8 {
        6
    }

    #[derive(Unpack, Debug, PartialEq)]
    struct All(
        #[pack(default = LIMIT)] u8,
        #[pack(default = MAKE)] u8,
        #[pack(default = six)] u8,
        #[pack(default = "six")] u8,
        #[pack(default = LIMIT * 2)] u8,
        #[pack(default = u8::MAX)] u8,
        #[pack(default = None)] Option<Keys>,
        #[pack(skip, default = Keys(7))] Keys,
        #[pack(default = true)] bool,
    );

    assert_decodes(&[0], &All(4, 5, 6, 6, 8, 255, None, Keys(7), true));
}

macro_rules! long_enum {
    ($($variant:ident)*) => {
        #[derive(Pack, Unpack, spanpack::binary::Layout, Debug, PartialEq, Clone, Copy)]
        #[repr(u16)]
        enum Long { First, Tenth = 10, $($variant),* }
    };
}
long_enum! {
    A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 B0 B1 B2 B3 B4 B5 B6 B7 B8 B9
    C0 C1 C2 C3 C4 C5 C6 C7 C8 C9 D0 D1 D2 D3 D4 D5 D6 D7 D8 D9
    E0 E1 E2 E3 E4 E5 E6 E7 E8 E9 F0 F1 F2 F3 F4 F5 F6 F7 F8 F9
    G0 G1 G2 G3 G4 G5 G6 G7 G8 G9 H0 H1 H2 H3 H4 H5 H6 H7 H8 H9
    I0 I1 I2 I3 I4 I5 I6 I7 I8 I9 J0 J1 J2 J3 J4 J5 J6 J7 J8 J9
    K0 K1 K2 K3 K4 K5 K6 K7 K8 K9 L0 L1 L2 L3 L4 L5 L6 L7 L8 L9
    M0 M1 M2 M3 M4 M5 M6 M7 M8 M9 N0 N1 N2 N3 N4 N5 N6 N7 N8 N9
}

#[test]
fn a_long_enum_counts_on_from_its_last_value() {
    assert_bytes(&[Long::First, Long::Tenth, Long::A0, Long::N9], &[0, 0, 10, 0, 11, 0, 150, 0]);
}
