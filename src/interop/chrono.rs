//! chrono's types, as .NET's. Time is rounded down to a tick; a leap second is an error.

use chrono::{
    Datelike, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike, Utc,
};

use crate::dotnet::{
    DateOnly, DateTime, DateTimeKind, DateTimeOffset, TimeOnly, TimeSpan, UnityDateTimeOffset,
    does_not_fit,
};
use crate::format::via::pack_via;
use crate::{Error, Result};

const NANOS_PER_SECOND: u32 = 1_000_000_000;

/// Implements the conversions between a chrono type and a .NET type, and encodes the first as the
/// second. A conversion expression returns `None` if the value does not fit.
macro_rules! pack_as_dotnet {
    ($($chrono:ty as $dotnet:ident, to: |$value:ident| $to:expr, from: |$read:ident| $from:expr;)*) => {$(
        /// Time is rounded down to a tick. What C# cannot hold is an error.
        impl TryFrom<$chrono> for $dotnet {
            type Error = Error;

            #[inline]
            fn try_from($value: $chrono) -> Result<Self> {
                let convert = || $to;
                convert().ok_or_else(|| does_not_fit($value, concat!("a `", stringify!($dotnet), "`")))
            }
        }

        impl TryFrom<$dotnet> for $chrono {
            type Error = Error;

            #[inline]
            fn try_from($read: $dotnet) -> Result<Self> {
                $from.ok_or_else(|| does_not_fit($read, concat!("a `", stringify!($dotnet), "`")))
            }
        }

        pack_via!($chrono as $dotnet, to: |value| (*value).try_into(), from: |read| read.try_into());
    )*};
}

pack_as_dotnet! {
    NaiveDate as DateOnly,
    to: |date| DateOnly::from_day_number((date.num_days_from_ce() - 1).try_into().ok()?),
    from: |date| date.is_valid().then(|| Self::from_num_days_from_ce_opt(date.day_number() as i32 + 1)).flatten();

    NaiveTime as TimeOnly,
    to: |time| TimeOnly::new(time.hour(), time.minute(), time.second(), time.nanosecond()),
    from: |time| Self::from_hms_nano_opt(time.hour(), time.minute(), time.second(), time.nanosecond())
        .filter(|_| time.is_valid());

    TimeDelta as TimeSpan,
    to: |span| match span.subsec_nanos() {
        nanos @ 0.. => TimeSpan::from_seconds(span.num_seconds(), nanos as u32),
        nanos => TimeSpan::from_seconds(span.num_seconds() - 1, NANOS_PER_SECOND - nanos.unsigned_abs()),
    },
    from: |span| { let (seconds, nanos) = span.to_seconds(); Self::new(seconds, nanos) };

    chrono::DateTime<Utc> as DateTime,
    to: |time| DateTime::from_unix(time.timestamp(), time.nanosecond())
        .filter(|_| time.nanosecond() < NANOS_PER_SECOND),
    from: |time| { let (seconds, nanos) = time.since_epoch()?.to_seconds(); Self::from_timestamp(seconds, nanos) };

    NaiveDateTime as DateTime,
    to: |time| Some(DateTime::try_from(time.and_utc()).ok()?.with_kind(DateTimeKind::Unspecified)),
    from: |time| Some(chrono::DateTime::<Utc>::try_from(time.with_kind(DateTimeKind::Utc))?.naive_utc());

    chrono::DateTime<FixedOffset> as DateTimeOffset,
    to: |time| {
        let seconds = Some(time.offset().local_minus_utc()).filter(|seconds| seconds % 60 == 0)?;
        DateTimeOffset::from_utc(time.naive_utc().try_into().ok()?, (seconds / 60) as i16)
    },
    from: |time| {
        let utc = chrono::DateTime::<Utc>::try_from(time.utc())?;
        FixedOffset::east_opt(i32::from(time.offset_minutes()) * 60).map(|offset| utc.with_timezone(&offset))
    };
}

/// Time is rounded down to a tick. What C# cannot hold is an error.
impl TryFrom<chrono::DateTime<FixedOffset>> for UnityDateTimeOffset {
    type Error = Error;

    fn try_from(time: chrono::DateTime<FixedOffset>) -> Result<Self> {
        time.try_into().map(Self)
    }
}

impl TryFrom<UnityDateTimeOffset> for chrono::DateTime<FixedOffset> {
    type Error = Error;

    fn try_from(time: UnityDateTimeOffset) -> Result<Self> {
        time.0.try_into()
    }
}
