//! `System.Guid`.

use core::fmt;
use core::str::FromStr;

use super::debug_as_display;
use super::pod::pod_struct;
use crate::error::error;
use crate::{Error, Result};

pod_struct! {
    align: 4;
    /// `System.Guid`. It prints, parses and sorts as in C#.
    ///
    /// ```
    /// use spanpack::dotnet::Guid;
    ///
    /// let id = Guid::from_u128(0x00112233_4455_6677_8899_aabbccddeeff);
    /// assert_eq!(id.to_string(), "00112233-4455-6677-8899-aabbccddeeff");
    /// ```
    #[derive(PartialEq, Eq, Hash, PartialOrd, Ord)]
    pub struct Guid { first: u32, second: u16, third: u16, rest: [u8; 8] }
}

impl Guid {
    /// `Guid.Empty`: all zeros.
    pub const EMPTY: Self = Self::from_u128(0);

    /// Creates the `Guid` whose text form has the same 32 hex digits as `number`.
    #[inline]
    pub const fn from_u128(number: u128) -> Self {
        Self {
            first: (number >> 96) as u32,
            second: (number >> 80) as u16,
            third: (number >> 64) as u16,
            rest: (number as u64).to_be_bytes(),
        }
    }

    /// Returns the number that has the same 32 hex digits as this `Guid`'s text form.
    #[inline]
    pub const fn to_u128(self) -> u128 {
        (self.first as u128) << 96
            | (self.second as u128) << 80
            | (self.third as u128) << 64
            | u64::from_be_bytes(self.rest) as u128
    }

    /// Creates a `Guid` from bytes in the order of C#'s `ToByteArray`, which is also the wire
    /// order.
    #[inline]
    pub fn from_bytes_le(bytes: [u8; 16]) -> Self {
        bytemuck::cast(bytes)
    }

    /// The bytes that C#'s `ToByteArray` gives.
    #[inline]
    pub fn to_bytes_le(self) -> [u8; 16] {
        bytemuck::cast(self)
    }
}

impl fmt::Display for Guid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { first, second, third, rest } = *self;
        let rest = u64::from_be_bytes(rest);
        let (fourth, last) = (rest >> 48, rest & (u64::MAX >> 16));
        write!(f, "{first:08x}-{second:04x}-{third:04x}-{fourth:04x}-{last:012x}")
    }
}

debug_as_display!(Guid);

/// Takes 32 hex digits, with or without the four hyphens, and with or without braces.
impl FromStr for Guid {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let bare = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(text);
        let groups = || bare.split('-').map(str::len);
        let digits = bare.chars().filter(|&symbol| symbol != '-').map(|digit| digit.to_digit(16));
        (groups().eq([32]) || groups().eq([8, 4, 4, 4, 12]))
            .then(|| { digits }.try_fold(0, |number, digit| Some(number << 4 | u128::from(digit?))))
            .flatten()
            .map(Self::from_u128)
            .ok_or_else(|| error!(InvalidValue, "{text:?} is no `Guid`"))
    }
}
