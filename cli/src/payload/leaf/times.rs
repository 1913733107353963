//! .NET's dates and times, as the text of ISO 8601.

use spanpack::dotnet::{
    DateOnly, DateTime, DateTimeKind, DateTimeOffset, TimeOnly, TimeSpan, UnityDateTimeOffset,
};
use spanpack::{Result, deserialize, serialize_buf};

use crate::model::Scalar;

const LOCAL: &str = " (local)";
/// .NET marks a local time in the hour that repeats when the clocks go back.
const REPEATED: &str = " (local, repeated hour)";
/// The two top bits of a `DateTime` in that hour.
const REPEATED_BITS: u64 = 0b11 << 62;

const TICKS_PER_DAY: i128 = 24 * 60 * 60 * TimeSpan::TICKS_PER_SECOND as i128;

/// Returns an example of this scalar's text, or `None` if it is not a date or time type.
pub(super) fn example(scalar: Scalar) -> Option<&'static str> {
    Some(match scalar {
        Scalar::DateTime => "2024-05-17T09:30:00.25Z",
        Scalar::DateTimeOffset | Scalar::UnityDateTimeOffset => "2024-05-17T09:30:00+02:00",
        Scalar::TimeSpan => "-2.09:30:00",
        Scalar::DateOnly => "2024-05-17",
        Scalar::TimeOnly => "09:30:00",
        _ => return None,
    })
}

/// Formats a date or a time. Returns `None` for bytes that the library accepts but that are not a
/// valid time.
pub(super) fn text(scalar: Scalar, bytes: &[u8]) -> Result<Option<String>> {
    Ok(match scalar {
        Scalar::DateTime => {
            let time = deserialize::<DateTime>(bytes)?;
            let zone = match time.kind() {
                _ if deserialize::<u64>(bytes)? >= REPEATED_BITS => REPEATED,
                DateTimeKind::Local => LOCAL,
                DateTimeKind::Utc => "Z",
                DateTimeKind::Unspecified => "",
            };
            time.is_valid().then(|| format!("{}T{}{zone}", time.date(), time.time()))
        }
        Scalar::DateTimeOffset => Some(deserialize::<DateTimeOffset>(bytes)?.to_string()),
        Scalar::UnityDateTimeOffset => Some(deserialize::<UnityDateTimeOffset>(bytes)?.to_string()),
        Scalar::DateOnly => {
            deserialize::<DateOnly>(bytes).map(|date| date.is_valid().then(|| date.to_string()))?
        }
        Scalar::TimeOnly => {
            deserialize::<TimeOnly>(bytes).map(|time| time.is_valid().then(|| time.to_string()))?
        }
        _ => Some(deserialize::<TimeSpan>(bytes)?.to_string()),
    })
}

/// Appends the bytes of a time.
pub(super) fn parse(scalar: Scalar, text: &str, bytes: &mut Vec<u8>) -> Option<()> {
    let written = match scalar {
        Scalar::DateTime => serialize_buf(bytes, &date_time_bits(text)?),
        Scalar::DateTimeOffset => serialize_buf(bytes, &with_offset(text)?),
        Scalar::UnityDateTimeOffset => {
            serialize_buf(bytes, &UnityDateTimeOffset(with_offset(text)?))
        }
        Scalar::DateOnly => serialize_buf(bytes, &date(text)?),
        Scalar::TimeOnly => serialize_buf(bytes, &time(text)?),
        _ => serialize_buf(bytes, &span(text)?),
    };
    written.ok().map(drop)
}

/// Exactly `N` runs of digits, with `separator` between them.
fn numbers<const N: usize>(text: &str, separator: char) -> Option<[u32; N]> {
    let number = |part: &str| part.parse().ok().filter(|_| !part.starts_with('+'));
    text.split(separator).map(number).collect::<Option<Vec<u32>>>()?.try_into().ok()
}

fn date(text: &str) -> Option<DateOnly> {
    // A shorter year could be a day, as in 17-05-24.
    let [year, month, day] = numbers(text, '-').filter(|_| text.find('-') == Some(4))?;
    DateOnly::new(year, month, day)
}

fn time(text: &str) -> Option<TimeOnly> {
    let (clock, fraction) = text.split_once('.').unwrap_or((text, "0"));
    let [hour, minute, second] = numbers(clock, ':')?;
    // A tick is the seventh digit, and a finer time would be lost.
    let fraction = fraction.trim_end_matches('0');
    let [nanoseconds] = numbers(&format!("{fraction:0<9}"), '.').filter(|_| fraction.len() <= 7)?;
    TimeOnly::new(hour, minute, second, nanoseconds)
}

fn date_and_time(text: &str, kind: DateTimeKind) -> Option<DateTime> {
    let (day, clock) = text.split_once(['T', ' '])?;
    DateTime::new(date(day)?, time(clock)?, kind)
}

fn date_time_bits(text: &str) -> Option<u64> {
    let zones =
        [("Z", DateTimeKind::Utc), (LOCAL, DateTimeKind::Local), (REPEATED, DateTimeKind::Local)];
    let zoned = zones.into_iter().find_map(|(zone, kind)| Some((text.strip_suffix(zone)?, kind)));
    let (bare, kind) = zoned.unwrap_or((text, DateTimeKind::Unspecified));
    let bits: u64 = deserialize(&spanpack::serialize(&date_and_time(bare, kind)?).ok()?).ok()?;
    Some(if text.ends_with(REPEATED) { bits | REPEATED_BITS } else { bits })
}

fn with_offset(text: &str) -> Option<DateTimeOffset> {
    let (local, minutes) = match text.strip_suffix('Z') {
        Some(utc) => (utc, 0),
        None => {
            let (local, offset) = text.split_at(text.rfind(['+', '-'])?);
            let [hours, minutes @ ..60] = numbers(&offset[1..], ':')? else { return None };
            let minutes = i16::try_from(hours.checked_mul(60)?.checked_add(minutes)?).ok()?;
            (local, if offset.starts_with('-') { -minutes } else { minutes })
        }
    };
    DateTimeOffset::from_local(date_and_time(local, DateTimeKind::Unspecified)?, minutes)
}

/// .NET's form: a sign, days and a dot, which may be left out, and then a time.
fn span(text: &str) -> Option<TimeSpan> {
    let (sign, unsigned) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    let with_days = unsigned.split_once('.').filter(|(days, _)| !days.contains(':'));
    let (days, clock) = with_days.unwrap_or(("0", unsigned));
    let [days] = numbers(days, '.')?;
    let ticks = i128::from(days) * TICKS_PER_DAY + i128::from(time(clock)?.ticks());
    (sign * ticks).try_into().ok().map(TimeSpan::from_ticks)
}
