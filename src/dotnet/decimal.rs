//! `System.Decimal`.

use alloc::format;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::str::FromStr;

use super::debug_as_display;
use super::pod::pod_struct;
use crate::error::error;
use crate::{Error, Result};

const SIGN: u32 = 1 << 31;
const SCALE_SHIFT: u32 = 16;
const MAX_SCALE: u32 = 28;

pod_struct! {
    align: 8;
    /// `decimal`: a sign and 96 bits, divided by ten to the power of a scale from 0 to 28.
    ///
    /// As in C#, it keeps and prints its scale, and compares by value.
    ///
    /// ```
    /// use spanpack::dotnet::Decimal;
    ///
    /// let price = Decimal::new(-1990, 2).unwrap();
    /// assert_eq!(price.to_string(), "-19.90");
    /// assert_eq!(price, "-19.9".parse()?);
    /// # Ok::<(), spanpack::Error>(())
    /// ```
    pub struct Decimal { flags: u32, high: u32, low: u64 }
}

impl Decimal {
    /// Zero, with no decimal places.
    pub const ZERO: Self = Self::from_parts(false, 0, 0);
    /// `decimal.MinValue`.
    pub const MIN: Self = Self::from_parts(true, u128::MAX, 0);
    /// `decimal.MaxValue`.
    pub const MAX: Self = Self::from_parts(false, u128::MAX, 0);

    /// `mantissa / 10^scale`, or `None` if that needs more than 96 bits or 28 decimal places.
    #[inline]
    pub const fn new(mantissa: i128, scale: u32) -> Option<Self> {
        Self::checked(mantissa < 0, mantissa.unsigned_abs(), scale)
    }

    #[inline]
    pub(crate) const fn checked(is_negative: bool, magnitude: u128, scale: u32) -> Option<Self> {
        if magnitude >> 96 != 0 || scale > MAX_SCALE {
            return None;
        }
        Some(Self::from_parts(is_negative, magnitude, scale))
    }

    #[inline]
    const fn from_parts(is_negative: bool, magnitude: u128, scale: u32) -> Self {
        let flags = if is_negative { SIGN } else { 0 } | scale << SCALE_SHIFT;
        Self { flags, high: (magnitude >> 64) as u32, low: magnitude as u64 }
    }

    /// The digits with their sign, and without the decimal point.
    #[inline]
    pub const fn mantissa(self) -> i128 {
        let magnitude = (self.high as i128) << 64 | self.low as i128;
        if self.is_sign_negative() { -magnitude } else { magnitude }
    }

    /// The number of decimal places.
    #[inline]
    pub const fn scale(self) -> u32 {
        self.flags >> SCALE_SHIFT & 0xFF
    }

    /// Whether the sign is set, as it may be on a zero too.
    #[inline]
    pub const fn is_sign_negative(self) -> bool {
        self.flags & SIGN != 0
    }

    /// Whether the scale is at most 28, and no reserved bit is set.
    #[inline]
    pub const fn is_valid(self) -> bool {
        self.flags & !(SIGN | 0xFF << SCALE_SHIFT) == 0 && self.scale() <= MAX_SCALE
    }

    /// The mantissa and scale with trailing decimal zeros removed, so that equal values hash alike.
    fn reduced(self) -> (i128, u32) {
        let (mut mantissa, mut scale) = (self.mantissa(), self.scale());
        while scale > 0 && mantissa % 10 == 0 {
            (mantissa, scale) = (mantissa / 10, scale - 1);
        }
        (mantissa, scale)
    }

    /// The mantissa converted to `scale`, which must be at least this value's own. An overflow
    /// saturates. Comparisons stay correct, since the result then exceeds any 96-bit mantissa in
    /// magnitude.
    fn mantissa_at(self, scale: u32) -> i128 {
        self.mantissa().saturating_mul(10i128.saturating_pow(scale - self.scale()))
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let scale = self.scale().max(other.scale());
        self.mantissa_at(scale).cmp(&other.mantissa_at(scale))
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}

impl Hash for Decimal {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.reduced().hash(state);
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Decimal {
            #[inline]
            fn from(integer: $integer) -> Self {
                let wide = i128::from(integer);
                Self::from_parts(wide < 0, wide.unsigned_abs(), 0)
            }
        }
    )*};
}

from_integers!(u8, i8, u16, i16, u32, i32, u64, i64);

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.scale() as usize;
        let mut digits = format!("{:01$}", self.mantissa().unsigned_abs(), places + 1);
        if places > 0 {
            digits.insert(digits.len() - places, '.');
        }
        f.pad_integral(self.mantissa() >= 0, "", &digits)
    }
}

debug_as_display!(Decimal);

/// Parses digits with an optional sign and an optional decimal point. A number that does not fit
/// exactly is an error; it is never rounded.
impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (whole, places) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = || whole.bytes().chain(places.bytes());
        if digits().next().is_none() || !digits().all(|digit| digit.is_ascii_digit()) {
            return Err(error!(InvalidValue, "{text:?} is no decimal number"));
        }
        digits()
            .try_fold(0u128, |sum, digit| sum.checked_mul(10)?.checked_add((digit - b'0').into()))
            .zip(places.len().try_into().ok())
            .and_then(|(magnitude, scale)| Self::checked(text.starts_with('-'), magnitude, scale))
            .ok_or_else(|| super::does_not_fit(text, "a `decimal`"))
    }
}
