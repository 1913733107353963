//! `System.DateOnly`, and the Gregorian calendar.

use core::fmt;

use super::debug_as_display;
use super::pod::pod_struct;

const DAYS_PER_400_YEARS: u64 = 146_097;

pod_struct! {
    align: 4;
    /// `System.DateOnly`: a day of the years 1 to 9999.
    ///
    /// ```
    /// use spanpack::dotnet::DateOnly;
    ///
    /// assert_eq!(DateOnly::new(2024, 2, 29).unwrap().to_string(), "2024-02-29");
    /// assert_eq!(DateOnly::new(2023, 2, 29), None);
    /// ```
    #[derive(PartialEq, Eq, Hash, PartialOrd, Ord)]
    pub struct DateOnly { days: u32 }
}

const fn days_before_year(year: u32) -> u64 {
    let past = year as u64 - 1;
    past * 365 + past / 4 - past / 100 + past / 400
}

/// The days in `year` before `month` starts. Month 13 gives the length of the whole year.
const fn days_before_month(year: u32, month: u32) -> u32 {
    const COMMON: [u32; 13] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    COMMON[month as usize - 1] + (is_leap && month > 2) as u32
}

impl DateOnly {
    /// 0001-01-01.
    pub const MIN: Self = Self { days: 0 };
    /// 9999-12-31.
    pub const MAX: Self = Self { days: days_before_year(10_000) as u32 - 1 };

    /// Creates a date, or returns `None` if it does not exist in the years 1 to 9999. Months and
    /// days count from 1.
    pub const fn new(year: u32, month: u32, day: u32) -> Option<Self> {
        if !matches!((year, month, day), (1..=9999, 1..=12, 1..=31)) {
            return None;
        }
        let in_year = days_before_month(year, month) + day - 1;
        if in_year >= days_before_month(year, month + 1) {
            return None;
        }
        Some(Self { days: days_before_year(year) as u32 + in_year })
    }

    /// The date this many days after 0001-01-01, or `None` if that is past the year 9999.
    #[inline]
    pub const fn from_day_number(days: u32) -> Option<Self> {
        let date = Self::unchecked(days);
        if date.is_valid() { Some(date) } else { None }
    }

    #[inline]
    pub(super) const fn unchecked(days: u32) -> Self {
        Self { days }
    }

    /// The days since 0001-01-01.
    #[inline]
    pub const fn day_number(self) -> u32 {
        self.days
    }

    /// Whether it is no later than the year 9999.
    #[inline]
    pub const fn is_valid(self) -> bool {
        self.days <= Self::MAX.days
    }

    /// The year.
    pub const fn year(self) -> u32 {
        // Estimate the year from the mean length of a year. The calendar strays less than two days
        // from that mean, so with two days added the estimate is either right or one too high.
        let at_most = ((self.days as u64 + 2) * 400 / DAYS_PER_400_YEARS) as u32 + 1;
        if days_before_year(at_most) > self.days as u64 { at_most - 1 } else { at_most }
    }

    /// The month, from 1 to 12.
    pub const fn month(self) -> u32 {
        self.month_and_day().0
    }

    /// The day of the month, from 1.
    pub const fn day(self) -> u32 {
        self.month_and_day().1
    }

    const fn month_and_day(self) -> (u32, u32) {
        let year = self.year();
        let in_year = (self.days as u64 - days_before_year(year)) as u32;
        let mut month = 12;
        while days_before_month(year, month) > in_year {
            month -= 1;
        }
        (month, in_year - days_before_month(year, month) + 1)
    }
}

/// `yyyy-mm-dd`.
impl fmt::Display for DateOnly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (month, day) = self.month_and_day();
        write!(f, "{:04}-{month:02}-{day:02}", self.year())
    }
}

debug_as_display!(DateOnly);
