//! The JSON of values that have a fixed size and no parts: numbers, times, ids and enums.

mod enums;
mod numbers;
mod times;

use std::fmt::{Display, Write};

use spanpack::binary::hex;
use spanpack::dotnet::{Decimal, Guid};
use spanpack::{Error, Pack, Result, deserialize, serialize_buf};

pub(super) use enums::{parse_enum, print_enum};
pub(super) use numbers::{parse_big_integer, parse_integer, print_big_integer};

use super::fault::error;
use super::keys;
use super::tape::{Json, View};
use crate::model::Scalar;

pub(super) fn append(json: &mut String, value: impl Display) {
    write!(json, "{value}").expect("a `String` takes any text");
}

/// Appends a JSON string.
pub(super) fn print_text(text: &str, json: &mut String) {
    if text.bytes().all(|byte| byte >= b' ' && byte != b'"' && byte != b'\\') {
        json.extend(["\"", text, "\""]);
    } else {
        append(json, serde_json::Value::from(text));
    }
}

/// Appends the JSON of a value that has no text.
pub(super) fn print_bytes(bytes: &[u8], json: &mut String) {
    append(json, format_args!(r#"{{"{}":"{}"}}"#, keys::BYTES, hex::encode(bytes)));
}

/// The error for JSON that is not what the type needs.
pub(super) fn expected(what: impl Display, found: Json<'_>) -> Error {
    error!(InvalidValue, "expected {what}, found {}", found.summary())
}

/// Reads bytes that are spelt in hex.
pub(super) fn parse_hex(json: Json<'_>) -> Result<Vec<u8>> {
    let bytes = if let View::Text(text) = json.view() { hex::decode(text).ok() } else { None };
    bytes.ok_or_else(|| expected("bytes in hex, such as \"0a ff\"", json))
}

/// Whether every bit pattern is accepted as a value of this type.
pub(super) fn is_always_valid(scalar: Scalar) -> bool {
    !matches!(scalar, Scalar::Rune | Scalar::DateTimeOffset | Scalar::UnityDateTimeOffset)
}

/// Appends the JSON of an unmanaged scalar.
pub(super) fn print(scalar: Scalar, bytes: &[u8], json: &mut String) -> Result<()> {
    let text = match scalar {
        Scalar::Bool => return deserialize::<bool>(bytes).map(|value| append(json, value)),
        Scalar::Utf16Char => match deserialize::<u16>(bytes)? {
            surrogate @ 0xD800..=0xDFFF => {
                return numbers::print(Scalar::U16, &surrogate.to_le_bytes(), json);
            }
            unit => char::from_u32(unit.into()).map(String::from),
        },
        Scalar::Rune => Some(deserialize::<char>(bytes)?.into()),
        Scalar::Guid => Some(deserialize::<Guid>(bytes)?.to_string()),
        Scalar::Decimal => {
            Some(deserialize::<Decimal>(bytes)?).filter(|number| number.is_valid()).map(|number| {
                let is_negative_zero = number.is_sign_negative() && number.mantissa() == 0;
                format!("{}{number}", if is_negative_zero { "-" } else { "" })
            })
        }
        _ if times::example(scalar).is_some() => times::text(scalar, bytes)?,
        _ => return numbers::print(scalar, bytes, json),
    };
    match text {
        Some(text) => print_text(&text, json),
        None => print_bytes(bytes, json),
    }
    Ok(())
}

/// Appends the bytes of an unmanaged scalar.
pub(super) fn parse(scalar: Scalar, json: Json<'_>, bytes: &mut Vec<u8>) -> Result<()> {
    fn put(
        bytes: &mut Vec<u8>,
        value: Option<impl Pack>,
        what: &str,
        json: Json<'_>,
    ) -> Result<()> {
        serialize_buf(bytes, &value.ok_or_else(|| expected(what, json))?).map(drop)
    }
    let text = if let View::Text(text) = json.view() { text } else { "" };
    let only_char = || text.parse::<char>().ok();
    match (scalar, json.view()) {
        (Scalar::Bool, View::Bool(value)) => serialize_buf(bytes, &value).map(drop),
        (Scalar::Bool, _) => Err(expected("true or false", json)),
        (Scalar::Utf16Char, View::Number(_)) => numbers::parse(Scalar::U16, json, bytes),
        (Scalar::Utf16Char, _) => {
            let unit = only_char().and_then(|symbol| u16::try_from(symbol).ok());
            put(bytes, unit, "one character that is one unit of UTF-16", json)
        }
        (Scalar::Rune, _) => put(bytes, only_char(), "one character", json),
        (Scalar::Guid, _) => put(
            bytes,
            text.parse::<Guid>().ok(),
            "a GUID, such as \"00112233-4455-6677-8899-aabbccddeeff\"",
            json,
        ),
        (Scalar::Decimal, view) => {
            let digits = if let View::Number(digits) = view { digits } else { text };
            put(
                bytes,
                digits.parse::<Decimal>().ok(),
                "a decimal of at most 28 digits, such as \"7.50\"",
                json,
            )
        }
        _ => match times::example(scalar) {
            Some(example) => times::parse(scalar, text, bytes)
                .ok_or_else(|| expected(format_args!("a time such as \"{example}\""), json)),
            None => numbers::parse(scalar, json, bytes),
        },
    }
}
