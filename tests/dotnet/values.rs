//! Ids, numbers, times and versions.

use std::collections::HashSet;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use spanpack::ErrorKind::{InvalidHeader, InvalidValue};
use spanpack::dotnet::*;
use spanpack::{Pack, Unpack, deserialize};

use crate::support::hex;
use crate::support::paths::{assert_bytes, encode, refusal};
use crate::{assert_refused, assert_row, row};

fn decimal(text: &str) -> Decimal {
    text.parse().unwrap()
}

#[test]
fn a_guid_parses_its_usual_forms_only() {
    let id = Guid::from_bytes_le(row("guid", 0).try_into().unwrap());
    assert_eq!(id.to_u128(), 0x00112233_4455_6677_8899_aabbccddeeff);
    for text in ["00112233445566778899AABBCCDDEEFF", "{00112233-4455-6677-8899-aabbccddeeff}"] {
        assert_eq!(text.parse::<Guid>().unwrap(), id);
    }
    for text in [
        "",
        "+0112233445566778899aabbccddeeff",
        "0011223-34455-6677-8899-aabbccddeeff",
        &"é".repeat(16),
    ] {
        assert_eq!(text.parse::<Guid>().unwrap_err().kind(), InvalidValue);
    }
}

#[test]
fn decimals_compare_and_hash_by_value() {
    let ascending = [
        Decimal::MIN,
        decimal("-1"),
        decimal("-0.5"),
        Decimal::ZERO,
        Decimal::new(1, 28).unwrap(),
        7.into(),
        Decimal::MAX,
    ];
    for (left, right) in (0..7).flat_map(|left| (0..7).map(move |right| (left, right))) {
        assert_eq!(ascending[left].cmp(&ascending[right]), left.cmp(&right));
    }
    assert_eq!(HashSet::from(["1", "1.0", "1.00", "0", "-0.0", "10"].map(decimal)).len(), 3);
    assert_row("decimal_max", Decimal::MAX);
    assert_eq!(format!("{:>7}", decimal("-.50")), "  -0.50");
}

#[test]
fn a_decimal_that_does_not_fit_is_refused() {
    let (large, fine, huge) =
        ((1u128 << 96).to_string(), format!("0.{}1", "0".repeat(28)), "9".repeat(50));
    for text in ["", ".", "-", "1.2.3", "1e5", "--1", &large, &fine, &huge] {
        assert!(text.parse::<Decimal>().is_err(), "{text}");
    }
    assert_eq!((Decimal::new(i128::MIN, 0), Decimal::new(1, 29)), (None, None));
}

#[test]
fn bytes_that_are_no_value_are_kept_and_cause_no_panic() {
    let number: Decimal = deserialize(&[0xFF; 16]).unwrap();
    assert!(!number.is_valid() && number > Decimal::MIN && number < Decimal::ZERO);
    assert_eq!((encode(&number), number.to_string().len()), (vec![0xFF; 16], 258));

    let time: DateTime = deserialize(&[0xFF; 8]).unwrap();
    assert_eq!(
        (time.is_valid(), time.kind(), encode(&time)),
        (false, DateTimeKind::Local, vec![0xFF; 8])
    );
    assert!(time.to_string().starts_with("14614-"));
    assert!(SystemTime::try_from(time.with_kind(DateTimeKind::Utc)).is_err());

    let date: DateOnly = deserialize(&[0xFF; 4]).unwrap();
    assert!(!date.is_valid() && date.year() > 9999 && date.day() <= 31);
    let clock: TimeOnly = deserialize(&i64::MIN.to_le_bytes()).unwrap();
    assert!(!clock.is_valid() && clock.hour() < 24 && clock.to_string().contains("invalid"));
    assert_eq!(DateTime::new(DateOnly::MIN, clock, DateTimeKind::Utc), None);
}

#[test]
fn the_calendar_counts_every_day_once() {
    let days = (1..=9999).flat_map(|year| {
        (1..=12).flat_map(move |month| (1..=31).map(move |day| (year, month, day)))
    });
    let mut count = 0;
    for (year, month, day) in days {
        let Some(date) = DateOnly::new(year, month, day) else { continue };
        assert_eq!(date.day_number(), count);
        if day == 1 || day >= 28 {
            assert_eq!((date.year(), date.month(), date.day()), (year, month, day));
        }
        count += 1;
    }
    assert_eq!((count, DateOnly::from_day_number(count)), (3_652_059, None));
}

#[test]
fn times_print_as_in_dotnet() {
    let span = |ticks| TimeSpan::from_ticks(ticks).to_string();
    assert_eq!(span(i64::MIN), "-10675199.02:48:05.4775808");
    assert_eq!(span(0), "00:00:00");
    assert_eq!(DateTime::MAX.to_string(), "9999-12-31T23:59:59.9999999");
    let east: DateTimeOffset = deserialize(&row("offset_east", 0)).unwrap();
    assert_eq!(east.to_string(), "2023-10-25T17:45:00+08:00");
    assert_eq!(east.utc().to_string(), "2023-10-25T09:45:00Z");
}

#[test]
fn std_times_round_down_and_never_clamp() {
    let before = DateTime::try_from(UNIX_EPOCH - Duration::from_nanos(1)).unwrap();
    assert_eq!(before.to_string(), "1969-12-31T23:59:59.9999999Z");
    assert_eq!(SystemTime::try_from(before).unwrap(), UNIX_EPOCH - Duration::from_nanos(100));
    assert!(SystemTime::try_from(before.with_kind(DateTimeKind::Local)).is_err());
    assert!(DateTime::try_from(UNIX_EPOCH + Duration::from_secs(253_402_300_800)).is_err());
    assert_eq!(TimeSpan::try_from(Duration::from_nanos(199)).unwrap().ticks(), 1);
    assert!(TimeSpan::try_from(Duration::from_secs(1 << 40)).is_err());
}

#[test]
fn an_offset_in_the_other_layout_names_the_right_type() {
    let error = refusal::<UnityDateTimeOffset>(&row("offset_west", 0));
    assert!(error.to_string().contains("need `DateTimeOffset`"), "{error}");
    assert_refused::<DateTimeOffset>("49 03 00*6 00 80 B5 F7 F5 7F 9F 08", InvalidValue);
    assert_eq!(DateTimeOffset::from_utc(DateTime::MIN, -1), None);
    assert_eq!(DateTimeOffset::from_local(DateTime::MAX, -1), None);
}

#[test]
fn a_version_needs_its_parts_in_order() {
    assert_refused::<Version>("04 01 00*7 FF*4 00*4", InvalidValue);
    assert_refused::<Version>("04 FF*16", InvalidValue);
    assert_refused::<Version>("03 00*12", InvalidHeader);
    for text in ["1", "1.2.3.4.5", "1.-2", "1.2147483648", "1..2"] {
        assert!(text.parse::<Version>().is_err(), "{text}");
    }
    assert_eq!("1.2.0".parse::<Version>().unwrap().to_string(), "1.2.0");
    assert!(Version::new(&[1, 2]) < Version::new(&[1, 2, 0]));
}

#[test]
fn plain_types_are_fields_of_pod_structs() {
    #[derive(Pack, Unpack, Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
    #[pack(pod)]
    #[repr(C)]
    struct Sale(DateTime, Guid, Decimal, Vector3, unity::Color32);

    let names = ["date_time_max", "guid", "decimal_1_0", "vector3"];
    let bytes =
        [hex("01 00 00 00"), names.map(|name| row(name, 0)).concat(), hex("01 02 03 04")].concat();
    let id = Guid::from_u128(0x00112233_4455_6677_8899_aabbccddeeff);
    let sale = Sale(DateTime::MAX, id, decimal("1.0"), [1.0, 2.0, 3.0].into(), [1, 2, 3, 4].into());
    assert_bytes(&vec![sale], &bytes);
}

#[test]
fn unity_types_have_their_sizes_and_align_to_four() {
    use unity::*;

    macro_rules! sizes {
        ($($type:ty = $size:literal),*) => {$(
            assert_eq!(encode(&Some(<$type>::default())).len(), 4 + $size, stringify!($type));
        )*};
    }
    sizes!(Color = 16, Color32 = 4, Bounds = 24, Rect = 16, unity::Matrix4x4 = 64, Keyframe = 16);
    sizes!(GradientColorKey = 20, GradientAlphaKey = 8, Vector2Int = 8, Vector3Int = 12);
    sizes!(RangeInt = 8, RectInt = 16, BoundsInt = 24, LayerMask = 4, GradientMode = 4);
    // An enum is a primitive, which a tuple moves before a struct.
    assert_bytes(&(LayerMask::new(1), WrapMode::PING_PONG), &hex("04 00*3 01 00*3"));
}
