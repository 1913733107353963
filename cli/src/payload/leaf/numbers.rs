//! Integers and floats.

use std::fmt::Display;

use half::f16;
use num_bigint::BigInt;
use spanpack::{Result, deserialize};

use super::{append, expected, print_bytes};
use crate::model::Scalar;
use crate::payload::tape::{Json, View};

/// JavaScript and many tools round a larger integer, so it is printed as text.
const LARGEST_EXACT: u128 = (1 << 53) - 1;

/// Decimal digits take more than linear time to work out, so a longer `BigInteger` stays bytes.
const LONGEST_BIG_INTEGER: usize = 1024;

fn print_digits(number: impl Display, magnitude: u128, json: &mut String) {
    match magnitude {
        ..=LARGEST_EXACT => append(json, number),
        _ => append(json, format_args!("\"{number}\"")),
    }
}

pub(super) fn print_integer(number: i128, json: &mut String) {
    match i64::try_from(number) {
        // This is faster than the formatting of 128 bits.
        Ok(narrow) => print_digits(narrow, number.unsigned_abs(), json),
        Err(_) => print_digits(number, number.unsigned_abs(), json),
    }
}

/// The digits of an integer, which may be in quotes, or end in `.0`.
fn digits(json: Json<'_>) -> &str {
    match json.view() {
        View::Number(digits) => digits.strip_suffix(".0").unwrap_or(digits),
        View::Text(digits) => digits,
        _ => "",
    }
}

/// Reads an integer of 8 to 64 bits.
pub(in crate::payload) fn parse_integer(scalar: Scalar, json: Json<'_>) -> Result<i128> {
    let range = scalar.integer_range().unwrap_or(i128::MIN..=i128::MAX);
    let number = digits(json).parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| {
        expected(format_args!("a whole number from {} to {}", range.start(), range.end()), json)
    })
}

pub(super) fn print(scalar: Scalar, bytes: &[u8], json: &mut String) -> Result<()> {
    match (scalar, Float::of(scalar)) {
        (_, Some(float)) => float.print(bytes, json),
        (Scalar::U128, _) => {
            deserialize::<u128>(bytes).map(|number| print_digits(number, number, json))?
        }
        (Scalar::I128, _) => print_integer(deserialize(bytes)?, json),
        _ => print_integer(scalar.read_integer(bytes).unwrap_or_default(), json),
    }
    Ok(())
}

pub(super) fn parse(scalar: Scalar, json: Json<'_>, bytes: &mut Vec<u8>) -> Result<()> {
    let bits = match (scalar, Float::of(scalar)) {
        (_, Some(float)) => float.parse(json).map(u128::from).ok_or_else(|| {
            expected(
                format_args!("a number that fits {}, \"NaN\" or \"Infinity\"", scalar.name()),
                json,
            )
        })?,
        (Scalar::U128, _) => digits(json)
            .parse()
            .map_err(|_| expected(format_args!("a whole number from 0 to {}", u128::MAX), json))?,
        _ => parse_integer(scalar, json)? as u128,
    };
    bytes.extend_from_slice(
        &bits.to_le_bytes()[..crate::wire::unmanaged_size(scalar.shape()).unwrap_or(0)],
    );
    Ok(())
}

/// One of the three formats of IEEE 754.
#[derive(Clone, Copy)]
struct Float {
    bits: u32,
    fraction_bits: u32,
}

impl Float {
    fn of(scalar: Scalar) -> Option<Self> {
        match scalar {
            Scalar::F16 => Some(Self { bits: 16, fraction_bits: 10 }),
            Scalar::F32 => Some(Self { bits: 32, fraction_bits: 23 }),
            Scalar::F64 => Some(Self { bits: 64, fraction_bits: 52 }),
            _ => None,
        }
    }

    fn sign(self) -> u64 {
        1 << (self.bits - 1)
    }

    fn infinity(self) -> u64 {
        self.sign() - (1 << self.fraction_bits)
    }

    /// The bits of Rust's NaN. The NaN of .NET also has the sign bit set.
    fn nan(self) -> u64 {
        self.infinity() | 1 << (self.fraction_bits - 1)
    }

    fn print(self, bytes: &[u8], json: &mut String) {
        let bits = bytes.iter().rfold(0, |bits, &byte| bits << 8 | u64::from(byte));
        let (minus, magnitude) =
            (if bits & self.sign() == 0 { "" } else { "-" }, bits & !self.sign());
        match self.bits {
            _ if magnitude == self.infinity() => append(json, format_args!("\"{minus}Infinity\"")),
            _ if magnitude == self.nan() => append(json, format_args!("\"{minus}NaN\"")),
            _ if magnitude > self.infinity() => append(json, format_args!("\"NaN({bits:#x})\"")),
            16 => append(json, format_args!("{:?}", f16::from_bits(bits as u16).to_f32())),
            32 => append(json, format_args!("{:?}", f32::from_bits(bits as u32))),
            _ => append(json, format_args!("{:?}", f64::from_bits(bits))),
        }
    }

    fn parse(self, json: Json<'_>) -> Option<u64> {
        let text = match json.view() {
            View::Number(digits) => return self.parse_finite(digits),
            View::Text(text) => text,
            _ => return None,
        };
        let (sign, unsigned) = text.strip_prefix('-').map_or((0, text), |rest| (self.sign(), rest));
        match unsigned {
            "Infinity" => Some(sign | self.infinity()),
            "NaN" => Some(sign | self.nan()),
            _ => {
                let bits = u64::from_str_radix(text.strip_prefix("NaN(0x")?.strip_suffix(')')?, 16)
                    .ok()?;
                (self.infinity() + 1..self.sign()).contains(&(bits & !self.sign())).then_some(bits)
            }
        }
    }

    fn parse_finite(self, digits: &str) -> Option<u64> {
        let bits = match self.bits {
            16 => f16::from_f64(digits.parse().ok()?).to_bits().into(),
            32 => digits.parse::<f32>().ok()?.to_bits().into(),
            _ => digits.parse::<f64>().ok()?.to_bits(),
        };
        (bits & !self.sign() < self.infinity()).then_some(bits)
    }
}

/// Appends the JSON of a `BigInteger`, which is its bytes if the number would not give them back.
pub(in crate::payload) fn print_big_integer(bytes: &[u8], json: &mut String) {
    let number = (bytes.len() <= LONGEST_BIG_INTEGER).then(|| BigInt::from_signed_bytes_le(bytes));
    match number.filter(|number| bytes.is_empty() || number.to_signed_bytes_le() == bytes) {
        Some(number) => {
            print_digits(&number, number.magnitude().try_into().unwrap_or(u128::MAX), json)
        }
        None => print_bytes(bytes, json),
    }
}

pub(in crate::payload) fn parse_big_integer(json: Json<'_>) -> Result<Vec<u8>> {
    // A byte holds less than three digits.
    let most = 3 * LONGEST_BIG_INTEGER;
    let number = Some(digits(json))
        .filter(|digits| digits.len() <= most)
        .and_then(|digits| digits.parse().ok());
    number
        .map(|number: BigInt| number.to_signed_bytes_le())
        .ok_or_else(|| expected(format_args!("a whole number of at most {most} digits"), json))
}
