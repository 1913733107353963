//! `System.TimeSpan`, and the ticks that every time is counted in.

use core::fmt;
use core::time::Duration;

use super::pod::pod_struct;
use super::{TimeOnly, debug_as_display, does_not_fit};
use crate::{Error, Result};

pub(super) const NANOS_PER_TICK: i64 = 100;
pub(super) const TICKS_PER_SECOND: i64 = TimeSpan::TICKS_PER_SECOND;
pub(super) const TICKS_PER_MINUTE: i64 = 60 * TICKS_PER_SECOND;
pub(super) const TICKS_PER_DAY: i64 = 24 * 60 * TICKS_PER_MINUTE;

pod_struct! {
    align: 8;
    /// `System.TimeSpan`: a signed number of ticks of 100 ns.
    ///
    /// ```
    /// use spanpack::dotnet::TimeSpan;
    /// use std::time::Duration;
    ///
    /// let span = TimeSpan::try_from(Duration::from_millis(90_500))?;
    /// assert_eq!(span.to_string(), "00:01:30.5000000");
    /// assert!(Duration::try_from(TimeSpan::from_ticks(-1)).is_err());
    /// # Ok::<(), spanpack::Error>(())
    /// ```
    #[derive(PartialEq, Eq, Hash, PartialOrd, Ord)]
    pub struct TimeSpan { ticks: i64 }
}

impl TimeSpan {
    /// No time.
    pub const ZERO: Self = Self::from_ticks(0);
    /// The ticks in a second.
    pub const TICKS_PER_SECOND: i64 = 10_000_000;

    /// A span of this many ticks.
    #[inline]
    pub const fn from_ticks(ticks: i64) -> Self {
        Self { ticks }
    }

    /// The number of ticks.
    #[inline]
    pub const fn ticks(self) -> i64 {
        self.ticks
    }

    /// Creates a span from whole seconds plus nanoseconds, rounded down to a tick. Returns `None`
    /// if the ticks overflow.
    #[inline]
    pub(crate) fn from_seconds(seconds: i64, nanos: u32) -> Option<Self> {
        let whole = i128::from(seconds) * i128::from(TICKS_PER_SECOND);
        let ticks = whole + i128::from(i64::from(nanos) / NANOS_PER_TICK);
        ticks.try_into().ok().map(Self::from_ticks)
    }

    /// Splits the span into whole seconds, rounded down, and the remaining nanoseconds.
    #[inline]
    pub(crate) fn to_seconds(self) -> (i64, u32) {
        let nanos = self.ticks.rem_euclid(TICKS_PER_SECOND) * NANOS_PER_TICK;
        (self.ticks.div_euclid(TICKS_PER_SECOND), nanos as u32)
    }
}

/// Rounds down to a tick. More than about 29,000 years is an error.
impl TryFrom<Duration> for TimeSpan {
    type Error = Error;

    fn try_from(span: Duration) -> Result<Self> {
        let seconds = span.as_secs().try_into().ok();
        seconds
            .and_then(|seconds| Self::from_seconds(seconds, span.subsec_nanos()))
            .ok_or_else(|| does_not_fit(span, "a `TimeSpan`"))
    }
}

/// A negative span is an error.
impl TryFrom<TimeSpan> for Duration {
    type Error = Error;

    fn try_from(span: TimeSpan) -> Result<Self> {
        let (seconds, nanos) = span.to_seconds();
        let seconds = seconds.try_into().map_err(|_| does_not_fit(span, "a `Duration`"))?;
        Ok(Self::new(seconds, nanos))
    }
}

/// As in C#: `[-][d.]hh:mm:ss[.fffffff]`.
impl fmt::Display for TimeSpan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.ticks < 0 {
            f.write_str("-")?;
        }
        let days = (self.ticks / TICKS_PER_DAY).abs();
        if days > 0 {
            write!(f, "{days}.")?;
        }
        TimeOnly::within_day((self.ticks % TICKS_PER_DAY).abs()).fmt(f)
    }
}

debug_as_display!(TimeSpan);
