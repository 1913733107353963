//! `System.DateTimeOffset`, in its two layouts.

use core::fmt;

use super::time_span::TICKS_PER_MINUTE;
use super::{DateTime, DateTimeKind, debug_as_display};
use crate::Result;
use crate::error::error;
use crate::format::tuple::Pair;
use crate::format::via::pack_via;

const MAX_OFFSET_MINUTES: u16 = 14 * 60;

/// `System.DateTimeOffset` as .NET lays it out: an instant, and its clock's offset from UTC.
///
/// The value is validated when it is read, which catches most data that was written in Unity's
/// layout, [`UnityDateTimeOffset`]. Values sort by instant. Unlike in C#, times with different
/// offsets are not equal.
///
/// ```
/// use spanpack::dotnet::{DateTime, DateTimeOffset};
///
/// let time = DateTimeOffset::from_utc(DateTime::UNIX_EPOCH, -5 * 60).unwrap();
/// assert_eq!(time.to_string(), "1969-12-31T19:00:00-05:00");
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DateTimeOffset {
    /// The instant in UTC. It is stored with the kind `Unspecified`, as on the wire.
    utc: DateTime,
    offset_minutes: i16,
}

/// A [`DateTimeOffset`] as Mono and IL2CPP lay it out, with its two fields swapped.
///
/// ```
/// use spanpack::dotnet::{DateTime, DateTimeOffset, UnityDateTimeOffset};
///
/// let time = DateTimeOffset::from_utc(DateTime::UNIX_EPOCH, 60).unwrap();
/// assert_eq!(spanpack::serialize(&time)?[0], 60);
/// assert_eq!(spanpack::serialize(&UnityDateTimeOffset(time))?[8], 60);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct UnityDateTimeOffset(pub DateTimeOffset);

impl DateTimeOffset {
    /// Creates a value from a local time and its offset in minutes east of UTC. The kind of `local`
    /// is ignored.
    ///
    /// Returns `None` if the offset is over 14 hours, or if the local or the UTC time is outside
    /// the years 1 to 9999.
    pub const fn from_local(local: DateTime, offset_minutes: i16) -> Option<Self> {
        match shifted(local, -(offset_minutes as i64)) {
            Some(utc) => Self::from_utc(utc, offset_minutes),
            None => None,
        }
    }

    /// Creates a value from a UTC time and an offset in minutes east of UTC. The kind of `utc` is
    /// ignored.
    ///
    /// Returns `None` if the offset is over 14 hours, or if the local or the UTC time is outside
    /// the years 1 to 9999.
    #[inline]
    pub const fn from_utc(utc: DateTime, offset_minutes: i16) -> Option<Self> {
        if offset_minutes.unsigned_abs() > MAX_OFFSET_MINUTES
            || !utc.is_valid()
            || shifted(utc, offset_minutes as i64).is_none()
        {
            return None;
        }
        Some(Self { utc: utc.with_kind(DateTimeKind::Unspecified), offset_minutes })
    }

    /// The instant, of the kind `Utc`.
    #[inline]
    pub const fn utc(self) -> DateTime {
        self.utc.with_kind(DateTimeKind::Utc)
    }

    /// The local time at this offset, with the kind `Unspecified`.
    #[inline]
    pub const fn local(self) -> DateTime {
        shifted(self.utc, self.offset_minutes as i64).expect("every constructor checks it")
    }

    /// The offset in minutes east of UTC.
    #[inline]
    pub const fn offset_minutes(self) -> i16 {
        self.offset_minutes
    }
}

#[inline]
const fn shifted(time: DateTime, minutes: i64) -> Option<DateTime> {
    DateTime::from_ticks(time.ticks() + minutes * TICKS_PER_MINUTE, DateTimeKind::Unspecified)
}

#[inline]
fn checked(utc: DateTime, minutes: i16, other_layout: &str) -> Result<DateTimeOffset> {
    DateTimeOffset::from_utc(utc, minutes).ok_or_else(|| {
        error!(
            InvalidValue,
            "{utc} with an offset of {minutes} minutes is no `DateTimeOffset`; {other_layout}"
        )
    })
}

// The offset is an `int` from .NET 10 on, and before that a `short` followed by padding. Writing an
// `int` and reading only its low 16 bits works with both.
pack_via! {
    DateTimeOffset as Pair<i32, DateTime>, identical: true,
    to: |time| Ok(Pair(time.offset_minutes.into(), time.utc)),
    from: |Pair(minutes, utc)| checked(utc, minutes as i16, "bytes from Unity need `UnityDateTimeOffset`"),
}

pack_via! {
    UnityDateTimeOffset as Pair<DateTime, i16>, identical: true,
    to: |Self(time)| Ok(Pair(time.utc, time.offset_minutes)),
    from: |Pair(utc, minutes)| checked(utc, minutes, "bytes from .NET need `DateTimeOffset`").map(Self),
}

impl From<DateTimeOffset> for UnityDateTimeOffset {
    fn from(time: DateTimeOffset) -> Self {
        Self(time)
    }
}

impl From<UnityDateTimeOffset> for DateTimeOffset {
    fn from(time: UnityDateTimeOffset) -> Self {
        time.0
    }
}

/// ISO 8601.
impl fmt::Display for DateTimeOffset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.offset_minutes < 0 { '-' } else { '+' };
        let minutes = self.offset_minutes.unsigned_abs();
        write!(f, "{}{sign}{:02}:{:02}", self.local(), minutes / 60, minutes % 60)
    }
}

debug_as_display!(DateTimeOffset);

impl fmt::Display for UnityDateTimeOffset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
