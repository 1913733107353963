//! `System.TimeOnly`.

use core::fmt;

use super::debug_as_display;
use super::pod::pod_struct;
use super::time_span::{NANOS_PER_TICK, TICKS_PER_DAY, TICKS_PER_MINUTE, TICKS_PER_SECOND};

pod_struct! {
    align: 8;
    /// `System.TimeOnly`: ticks of 100 ns since midnight.
    ///
    /// ```
    /// let time = spanpack::dotnet::TimeOnly::new(23, 59, 58, 999_000_000).unwrap();
    /// assert_eq!((time.minute(), time.to_string().as_str()), (59, "23:59:58.9990000"));
    /// ```
    #[derive(PartialEq, Eq, Hash, PartialOrd, Ord)]
    pub struct TimeOnly { ticks: i64 }
}

impl TimeOnly {
    /// The start of the day.
    pub const MIDNIGHT: Self = Self { ticks: 0 };

    /// This time rounded down to a tick, or `None` if a part is out of range.
    #[inline]
    pub const fn new(hour: u32, minute: u32, second: u32, nanosecond: u32) -> Option<Self> {
        if hour >= 24 || minute >= 60 || second >= 60 || nanosecond >= 1_000_000_000 {
            return None;
        }
        let seconds = ((hour * 60 + minute) * 60 + second) as i64;
        Some(Self { ticks: seconds * TICKS_PER_SECOND + nanosecond as i64 / NANOS_PER_TICK })
    }

    /// The time this long after midnight, or `None` if that is not within a day.
    #[inline]
    pub const fn from_ticks(ticks: i64) -> Option<Self> {
        let time = Self { ticks };
        if time.is_valid() { Some(time) } else { None }
    }

    #[inline]
    pub(super) const fn within_day(ticks: i64) -> Self {
        Self { ticks: ticks.rem_euclid(TICKS_PER_DAY) }
    }

    /// The ticks since midnight.
    #[inline]
    pub const fn ticks(self) -> i64 {
        self.ticks
    }

    /// Whether it lies within a day.
    #[inline]
    pub const fn is_valid(self) -> bool {
        0 <= self.ticks && self.ticks < TICKS_PER_DAY
    }

    /// The hour, from 0 to 23.
    #[inline]
    pub const fn hour(self) -> u32 {
        (self.ticks / (60 * TICKS_PER_MINUTE)).rem_euclid(24) as u32
    }

    /// The minute, from 0 to 59.
    #[inline]
    pub const fn minute(self) -> u32 {
        (self.ticks / TICKS_PER_MINUTE).rem_euclid(60) as u32
    }

    /// The second, from 0 to 59.
    #[inline]
    pub const fn second(self) -> u32 {
        (self.ticks / TICKS_PER_SECOND).rem_euclid(60) as u32
    }

    /// The nanoseconds after the second.
    #[inline]
    pub const fn nanosecond(self) -> u32 {
        (self.ticks.rem_euclid(TICKS_PER_SECOND) * NANOS_PER_TICK) as u32
    }
}

/// `hh:mm:ss[.fffffff]`.
impl fmt::Display for TimeOnly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.is_valid() {
            return write!(f, "an invalid time of {} ticks", self.ticks);
        }
        write!(f, "{:02}:{:02}:{:02}", self.hour(), self.minute(), self.second())?;
        match self.ticks % TICKS_PER_SECOND {
            0 => Ok(()),
            fraction => write!(f, ".{fraction:07}"),
        }
    }
}

debug_as_display!(TimeOnly);
