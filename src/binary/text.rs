//! Text in each encoding.

use alloc::borrow::{Cow, ToOwned};
use alloc::string::String;
use alloc::vec::Vec;

use super::number::{Encoded, Fixed};
use super::style::Style;
use super::{Encoding, errors};
use crate::primitives::utf16;
use crate::{Error, ErrorKind, Result};

impl Encoding {
    fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16 => "UTF-16",
            Self::Utf32 => "UTF-32",
            Self::Ascii => "ASCII",
            Self::Latin1 => "Latin-1",
        }
    }
}

/// Encodes a terminator or a fill byte as one code unit of the current encoding.
#[inline]
pub(super) fn unit(value: u8, style: Style) -> Encoded {
    match style.encoding {
        Encoding::Utf16 => Encoded::new(u16::from(value), style.order),
        Encoding::Utf32 => Encoded::new(u32::from(value), style.order),
        _ => Encoded::new(value, style.order),
    }
}

/// The offset of the first code unit that equals `unit`.
pub(super) fn find(bytes: &[u8], unit: &[u8]) -> Option<usize> {
    match unit {
        [byte] => bytes.iter().position(|other| other == byte),
        _ => bytes.chunks_exact(unit.len()).position(|u| u == unit).map(|at| at * unit.len()),
    }
}

/// Removes the padding from a text field. With a fill of 0 the text ends at the first zero code
/// unit; any other fill is trimmed from the end.
pub(super) fn unpad(mut bytes: &[u8], fill: u8, style: Style) -> &[u8] {
    let unit = unit(fill, style);
    if fill == 0 {
        return &bytes[..find(bytes, unit.as_ref()).unwrap_or(bytes.len())];
    }
    while let Some(shorter) = bytes.strip_suffix(unit.as_ref()) {
        bytes = shorter;
    }
    bytes
}

/// Decodes bytes that were found at `position`.
#[inline(always)]
pub(super) fn decode(bytes: &[u8], style: Style, position: u64) -> Result<String> {
    if style.encoding == Encoding::Utf8 {
        if let Ok(text) = simdutf8::basic::from_utf8(bytes) {
            return Ok(text.to_owned());
        }
    }
    transcode(bytes, style).map_err(|offset| invalid(position + offset as u64, style.encoding))
}

/// Like `decode`, but borrows the text. This works only if the bytes are also the text's UTF-8.
#[inline(always)]
pub(super) fn borrow(bytes: &[u8], style: Style, position: u64) -> Result<&str> {
    let is_utf8 = match style.encoding {
        Encoding::Utf8 => true,
        Encoding::Ascii | Encoding::Latin1 => bytes.is_ascii(),
        Encoding::Utf16 | Encoding::Utf32 => false,
    };
    match simdutf8::basic::from_utf8(bytes) {
        Ok(text) if is_utf8 => Ok(text),
        _ => Err(cannot_borrow(bytes, style, position)),
    }
}

#[cold]
#[inline(never)]
fn cannot_borrow(bytes: &[u8], style: Style, position: u64) -> Error {
    decode(bytes, style, position).err().unwrap_or_else(|| {
        let name = style.encoding.name();
        errors::at(
            position,
            ErrorKind::CannotBorrow,
            format_args!("this {name} text cannot be borrowed as a `&str`; use a `String`"),
        )
    })
}

/// Converts text in any encoding to a `String`. On failure, returns the byte offset of the first
/// invalid code unit.
fn transcode(bytes: &[u8], Style { order, encoding, .. }: Style) -> Result<String, usize> {
    let mut text = String::new();
    let mut offset = 0;
    match encoding {
        Encoding::Utf8 | Encoding::Ascii => {
            if encoding == Encoding::Ascii && !bytes.is_ascii() {
                return Err(bytes.iter().take_while(|byte| byte.is_ascii()).count());
            }
            return core::str::from_utf8(bytes).map(str::to_owned).map_err(|e| e.valid_up_to());
        }
        Encoding::Latin1 => return Ok(bytes.iter().copied().map(char::from).collect()),
        Encoding::Utf16 => {
            text.reserve(bytes.len() / 2);
            for char in utf16::chars(bytes, order) {
                text.push(char.map_err(|lone| lone.offset)?);
            }
            offset = bytes.len() / 2 * 2;
        }
        Encoding::Utf32 => {
            text.reserve(bytes.len() / 4);
            for unit in bytes.chunks_exact(4) {
                text.push(char::from_u32(u32::load(unit, order)).ok_or(offset)?);
                offset += 4;
            }
        }
    }
    if offset == bytes.len() { Ok(text) } else { Err(offset) }
}

/// Encodes text that is to go at `position`.
pub(super) fn encode(text: &str, style: Style, position: u64) -> Result<Cow<'_, [u8]>> {
    match style.encoding {
        Encoding::Utf8 => Ok(Cow::Borrowed(text.as_bytes())),
        Encoding::Ascii | Encoding::Latin1 if text.is_ascii() => Ok(Cow::Borrowed(text.as_bytes())),
        _ => encode_units(text, style, position).map(Cow::Owned),
    }
}

fn encode_units(text: &str, style: Style, position: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(text.len() * unit(0, style).len);
    let mut push = |unit: Encoded| bytes.extend_from_slice(unit.as_ref());
    match style.encoding {
        Encoding::Utf16 => text.encode_utf16().for_each(|u| push(Encoded::new(u, style.order))),
        Encoding::Utf32 => text.chars().for_each(|c| push(Encoded::new(c as u32, style.order))),
        _ => {
            for char in text.chars() {
                bytes.push(char_to_byte(char, style.encoding, position)?);
            }
        }
    }
    Ok(bytes)
}

/// Encodes a character as one byte. It must be ASCII, unless the encoding is Latin-1.
#[inline]
pub(super) fn char_to_byte(char: char, encoding: Encoding, position: u64) -> Result<u8> {
    match u8::try_from(char) {
        Ok(byte) if byte.is_ascii() || encoding == Encoding::Latin1 => Ok(byte),
        _ => {
            let name = encoding.name();
            Err(errors::at(
                position,
                ErrorKind::InvalidText,
                format_args!("{char:?} is not one byte in {name}"),
            ))
        }
    }
}

#[inline]
pub(super) fn byte_to_char(byte: u8, encoding: Encoding, position: u64) -> Result<char> {
    if byte.is_ascii() || encoding == Encoding::Latin1 {
        Ok(byte.into())
    } else {
        Err(invalid(position, encoding))
    }
}

#[cold]
#[inline(never)]
fn invalid(position: u64, encoding: Encoding) -> Error {
    errors::at(
        position,
        ErrorKind::InvalidText,
        format_args!("the text is not valid {}", encoding.name()),
    )
}
