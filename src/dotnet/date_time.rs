//! `System.DateTime`.

use core::cmp::Ordering;
use core::fmt;

use super::pod::pod_struct;
use super::time_span::TICKS_PER_DAY;
use super::{DateOnly, TimeOnly, debug_as_display};

const KIND_SHIFT: u32 = 62;
const MAX_TICKS: i64 = (DateOnly::MAX.day_number() as i64 + 1) * TICKS_PER_DAY - 1;

/// The clock that a [`DateTime`] was read from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum DateTimeKind {
    /// The time zone is not specified.
    #[default]
    Unspecified,
    /// UTC.
    Utc,
    /// The writer's own time zone, which is not on the wire.
    Local,
}

pod_struct! {
    align: 8;
    /// `System.DateTime`: ticks of 100 ns since the start of the year 1, and a kind.
    ///
    /// It sorts by ticks. Unlike in C#, times of different kinds are not equal.
    ///
    /// ```
    /// use spanpack::dotnet::{DateOnly, DateTime, DateTimeKind, TimeOnly};
    ///
    /// let (date, time) = (DateOnly::new(2024, 2, 29).unwrap(), TimeOnly::new(12, 30, 0, 0).unwrap());
    /// let noon = DateTime::new(date, time, DateTimeKind::Utc).unwrap();
    /// assert_eq!(noon.to_string(), "2024-02-29T12:30:00Z");
    /// ```
    #[derive(PartialEq, Eq, Hash)]
    pub struct DateTime { bits: u64 }
}

impl DateTime {
    /// `DateTime.MinValue`, which is also the default.
    pub const MIN: Self = Self { bits: 0 };
    /// `DateTime.MaxValue`: the last tick of the year 9999.
    pub const MAX: Self = Self { bits: MAX_TICKS as u64 };
    /// The start of 1970 in UTC.
    pub const UNIX_EPOCH: Self =
        Self::from_ticks(621_355_968_000_000_000, DateTimeKind::Utc).unwrap();

    /// This time on this date, or `None` if either is not valid.
    #[inline]
    pub const fn new(date: DateOnly, time: TimeOnly, kind: DateTimeKind) -> Option<Self> {
        if !date.is_valid() || !time.is_valid() {
            return None;
        }
        Self::from_ticks(date.day_number() as i64 * TICKS_PER_DAY + time.ticks(), kind)
    }

    /// The time of these ticks, or `None` if that is outside the years 1 to 9999.
    #[inline]
    pub const fn from_ticks(ticks: i64, kind: DateTimeKind) -> Option<Self> {
        match ticks {
            0..=MAX_TICKS => Some(Self { bits: ticks as u64 }.with_kind(kind)),
            _ => None,
        }
    }

    /// The ticks since the start of the year 1, with no conversion between time zones.
    #[inline]
    pub const fn ticks(self) -> i64 {
        (self.bits & ((1 << KIND_SHIFT) - 1)) as i64
    }

    /// The kind. .NET has a hidden fourth kind for a local time in the hour that repeats when
    /// daylight saving ends. It is reported as `Local`, and is preserved when written again.
    #[inline]
    pub const fn kind(self) -> DateTimeKind {
        match self.bits >> KIND_SHIFT {
            0 => DateTimeKind::Unspecified,
            1 => DateTimeKind::Utc,
            _ => DateTimeKind::Local,
        }
    }

    /// The same ticks with another kind, as `DateTime.SpecifyKind` gives.
    #[inline]
    #[must_use]
    pub const fn with_kind(self, kind: DateTimeKind) -> Self {
        Self { bits: self.ticks() as u64 | (kind as u64) << KIND_SHIFT }
    }

    /// The date.
    #[inline]
    pub const fn date(self) -> DateOnly {
        DateOnly::unchecked((self.ticks() / TICKS_PER_DAY) as u32)
    }

    /// The time of day.
    #[inline]
    pub const fn time(self) -> TimeOnly {
        TimeOnly::within_day(self.ticks())
    }

    /// Whether it is no later than the year 9999.
    #[inline]
    pub const fn is_valid(self) -> bool {
        self.ticks() <= MAX_TICKS
    }
}

#[cfg(any(feature = "std", feature = "chrono-0_4"))]
impl DateTime {
    /// The time since the Unix epoch, taking an unspecified kind as UTC. An invalid or local time
    /// is an error.
    pub(crate) fn since_epoch(self) -> crate::Result<super::TimeSpan> {
        if !self.is_valid() {
            return Err(super::does_not_fit(self, "a `DateTime`"));
        }
        if self.kind() == DateTimeKind::Local {
            return Err(crate::error::error!(
                InvalidValue,
                "{self} is in the writer's unknown time zone; send UTC, or read a `dotnet::DateTime`"
            ));
        }
        Ok(super::TimeSpan::from_ticks(self.ticks() - Self::UNIX_EPOCH.ticks()))
    }

    pub(crate) fn from_unix(seconds: i64, nanos: u32) -> Option<Self> {
        let since_epoch = super::TimeSpan::from_seconds(seconds, nanos)?.ticks();
        Self::from_ticks(since_epoch.checked_add(Self::UNIX_EPOCH.ticks())?, DateTimeKind::Utc)
    }
}

impl Ord for DateTime {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.ticks(), self.bits).cmp(&(other.ticks(), other.bits))
    }
}

impl PartialOrd for DateTime {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Formats as ISO 8601, followed by `Z` for UTC or ` (local)` for a local time.
impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let suffix = match self.kind() {
            DateTimeKind::Unspecified => "",
            DateTimeKind::Utc => "Z",
            DateTimeKind::Local => " (local)",
        };
        write!(f, "{}T{}{suffix}", self.date(), self.time())
    }
}

debug_as_display!(DateTime);

#[cfg(feature = "std")]
mod system {
    use std::time::SystemTime;

    use super::DateTime;
    use crate::dotnet::does_not_fit;
    use crate::format::standard::system::{from_epoch, since_epoch};
    use crate::{Error, Result};

    /// Gives UTC, rounded down to a tick. A time outside the years 1 to 9999 is an error.
    impl TryFrom<SystemTime> for DateTime {
        type Error = Error;

        fn try_from(time: SystemTime) -> Result<Self> {
            since_epoch(time)
                .and_then(|unix| Self::from_unix(unix.0, unix.1))
                .ok_or_else(|| does_not_fit(time, "a `DateTime`"))
        }
    }

    /// Takes an unspecified kind as UTC. A local time is an error.
    impl TryFrom<DateTime> for SystemTime {
        type Error = Error;

        fn try_from(time: DateTime) -> Result<Self> {
            let (seconds, nanos) = time.since_epoch()?.to_seconds();
            from_epoch(seconds, nanos).ok_or_else(|| does_not_fit(time, "a `SystemTime`"))
        }
    }
}
