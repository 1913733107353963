//! Scalars that have no fixed size: strings, bits, big integers, versions and compressed bytes.

use spanpack::dotnet::{BitArray, Version};
use spanpack::with::{BitPacked, BrotliBytes, BrotliText, UnpackWith};
use spanpack::{Reader, Result, Shape, StringEncoding};

use super::{Bracket, Decoder, Layout, Place, Sink};
use crate::model::Scalar;
use crate::payload::fault::{counted, error};
use crate::payload::{keys, leaf};
use crate::wire::{self, Text};

/// A string as it was read.
pub(super) struct ReadText {
    /// The text, or its raw code units if they are not valid Unicode.
    text: Result<String, Vec<u16>>,
    /// The key that says its encoding, if that is not the usual one or the text is not Unicode.
    marker: Option<&'static str>,
}

impl ReadText {
    /// The text, if a JSON string says all about it.
    pub(super) fn plain(&self) -> Option<&str> {
        self.text.as_deref().ok().filter(|_| self.marker.is_none())
    }
}

impl<S: Sink> Decoder<'_, S> {
    pub(super) fn managed_scalar(&mut self, scalar: Scalar, reader: &mut Reader<'_>) -> Result<()> {
        let start = reader.position();
        match scalar {
            Scalar::Version => {
                leaf::print_text(&reader.read::<Version>()?.to_string(), &mut self.json)
            }
            Scalar::BigInteger => {
                let is_null = wire::take_null(reader, Shape::COLLECTION)?;
                let bytes: &[u8] = if is_null { &[] } else { reader.read()? };
                leaf::print_big_integer(bytes, &mut self.json);
            }
            Scalar::BitArray => {
                let bits: BitArray = reader.read()?;
                return self.bools(bits.iter(), start, reader);
            }
            Scalar::PackedBools => {
                let bools = BitPacked::unpack(reader)?;
                return self.bools(bools.into_iter(), start, reader);
            }
            Scalar::BrotliBytes => {
                let bytes: Vec<u8> = <BrotliBytes>::unpack(reader)?;
                return self.bytes(&bytes, start, reader.position());
            }
            Scalar::BrotliBytesOrNull => match <BrotliBytes>::unpack(reader)? {
                Some::<Vec<u8>>(bytes) => return self.bytes(&bytes, start, reader.position()),
                None => self.json.push_str("null"),
            },
            Scalar::BrotliString => {
                let text: String = <BrotliText>::unpack(reader)?;
                leaf::print_text(&text, &mut self.json);
            }
            _ => {
                let text = self.read_text(scalar, reader)?;
                self.show_text(&text, start, reader.position());
                return Ok(());
            }
        }
        self.budget.charge(self.json.len())?;
        self.show(start, reader.position());
        Ok(())
    }

    pub(super) fn read_text(
        &mut self,
        scalar: Scalar,
        reader: &mut Reader<'_>,
    ) -> Result<ReadText> {
        let is_utf16_usual =
            scalar == Scalar::Utf16String || self.settings.strings == StringEncoding::Utf16;
        let read = wire::read_text(reader)?;
        let (Text::Utf8(bytes) | Text::Utf16(bytes)) = read;
        self.budget.charge(bytes.len())?;
        let (text, marker, is_usual) = match read {
            Text::Utf8(bytes) => {
                let text = match std::str::from_utf8(bytes) {
                    Ok(text) => Ok(text.into()),
                    Err(_) if scalar == Scalar::LossyString => {
                        Err(bytes.iter().map(|&byte| byte.into()).collect())
                    }
                    Err(cause) => {
                        let offset = reader.position() - bytes.len() + cause.valid_up_to();
                        return Err(
                            error!(InvalidText, "the text has invalid UTF-8").at(offset as u64)
                        );
                    }
                };
                (text, keys::UTF8, !is_utf16_usual)
            }
            Text::Utf16(bytes) => {
                let units =
                    bytes.chunks_exact(2).map(|unit| u16::from_le_bytes([unit[0], unit[1]]));
                let units: Vec<u16> = units.collect();
                (String::from_utf16(&units).map_err(|_| units), keys::UTF16, is_utf16_usual)
            }
        };
        // A default is not in the payload, so its encoding does not matter.
        let is_plain = text.is_ok() && (is_usual || bytes.is_empty() || self.is_in_default);
        Ok(ReadText { text, marker: (!is_plain).then_some(marker) })
    }

    pub(super) fn show_text(&mut self, read: &ReadText, start: usize, end: usize) {
        match &read.text {
            Ok(_) if !S::LOOKS && !self.keys.is_in_key() => {}
            Ok(text) => leaf::print_text(text, &mut self.json),
            Err(units) => leaf::append(&mut self.json, serde_json::Value::from(&units[..])),
        }
        let Some(marker) = read.marker else { return self.show(start, end) };
        self.sink.open(Bracket::Object, Layout::OneLine);
        self.sink.key(marker);
        self.show(start, end);
        self.sink.close(Bracket::Object);
    }

    /// Shows a list of bytes, which the input has from `start` to `end`.
    pub(super) fn bytes(&mut self, bytes: &[u8], start: usize, end: usize) -> Result<()> {
        self.budget.charge(bytes.len())?;
        self.keys.add(bytes);
        if start < end {
            self.sink.header(Place { start, end, path: &self.path }, &counted(bytes.len(), "byte"));
        }
        self.sink.open(Bracket::List, Layout::of_numbers(bytes.len()));
        for &byte in bytes.iter().take_while(|_| S::SPELLS_OUT_BYTES) {
            let digits =
                [byte / 100, byte / 10 % 10, byte % 10].map(|digit| char::from(b'0' + digit));
            self.json.extend(&digits[usize::from(byte < 100) + usize::from(byte < 10)..]);
            self.sink.value(&self.json, None);
            self.json.clear();
        }
        self.sink.close(Bracket::List);
        Ok(())
    }

    fn bools(
        &mut self,
        bools: impl ExactSizeIterator<Item = bool>,
        start: usize,
        reader: &Reader<'_>,
    ) -> Result<()> {
        self.budget.charge(bools.len())?;
        self.header(start, reader, counted(bools.len(), "bit"));
        self.bracketed(Bracket::List, Layout::of_numbers(bools.len()), |this| {
            for bit in bools {
                this.keys.add(bit);
                this.sink.value(if bit { "true" } else { "false" }, None);
            }
            Ok(())
        })
    }
}
