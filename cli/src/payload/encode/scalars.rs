//! Scalars that have no fixed size: strings, bits, big integers, versions and compressed bytes.

use spanpack::dotnet::{BitArray, Version};
use spanpack::with::{BitPacked, BrotliBytes, BrotliText, PackWith, Utf16};
use spanpack::{Result, StringEncoding};

use super::{Encoder, list};
use crate::model::Scalar;
use crate::payload::fault::Step;
use crate::payload::tape::View;
use crate::payload::{Json, keys, leaf};

fn text(json: Json<'_>) -> Result<&str> {
    match json.view() {
        View::Text(text) => Ok(text),
        _ => Err(leaf::expected("text in quotes", json)),
    }
}

impl<'a> Encoder<'a, '_> {
    pub(super) fn managed_scalar(&mut self, scalar: Scalar, json: Json<'a>) -> Result<()> {
        match scalar {
            Scalar::Version => {
                let version = text(json)?.parse::<Version>();
                let version =
                    version.map_err(|_| leaf::expected("a version, such as \"1.2.3\"", json))?;
                self.put(|writer| writer.write(&version))
            }
            Scalar::BigInteger => {
                let bytes = json
                    .only(keys::BYTES)
                    .map_or_else(|| leaf::parse_big_integer(json), leaf::parse_hex)?;
                self.put(|writer| writer.write(&bytes))
            }
            Scalar::BitArray => {
                let bits: BitArray = self.bools(json)?.into_iter().collect();
                self.put(|writer| writer.write(&bits))
            }
            Scalar::PackedBools => {
                let bools = self.bools(json)?;
                self.put(|writer| BitPacked::pack(&bools, writer))
            }
            Scalar::BrotliBytesOrNull if json.is_null() => {
                self.put(|writer| <BrotliBytes>::pack(&None::<Vec<u8>>, writer))
            }
            Scalar::BrotliBytes | Scalar::BrotliBytesOrNull => {
                let bytes: Vec<u8> =
                    self.units(Scalar::U8, json)?.into_iter().map(|byte| byte as u8).collect();
                self.put(|writer| <BrotliBytes>::pack(&bytes, writer))
            }
            Scalar::BrotliString => {
                let text = text(json)?;
                self.put(|writer| <BrotliText>::pack(&text, writer))
            }
            _ => self.string(scalar, json),
        }
    }

    fn string(&mut self, scalar: Scalar, json: Json<'a>) -> Result<()> {
        // A default has the bytes that the schema has for it, whatever the payload's encoding.
        let wants_utf16 = self.settings.strings == StringEncoding::Utf16 && !self.is_in_default;
        let (json, is_utf16, is_marked) = match (json.only(keys::UTF8), json.only(keys::UTF16)) {
            (Some(inner), _) => (inner, false, true),
            (_, Some(inner)) => (inner, true, true),
            _ => (json, scalar == Scalar::Utf16String || wants_utf16, false),
        };
        match json.view() {
            View::List(_) if is_marked && is_utf16 => {
                let units = self.units(Scalar::U16, json)?;
                self.put(|writer| writer.write(&units))
            }
            View::List(_) if is_marked && scalar == Scalar::LossyString => {
                let bytes: Vec<u8> =
                    self.units(Scalar::U8, json)?.into_iter().map(|byte| byte as u8).collect();
                self.put(|writer| crate::wire::write_unchecked_utf8(writer, &bytes))
            }
            _ => {
                let text = text(json)?;
                self.put(
                    |writer| if is_utf16 { Utf16::pack(&text, writer) } else { writer.write(text) },
                )
            }
        }
    }

    /// Reads a list of integers of 8 or 16 bits.
    fn units(&mut self, unit: Scalar, json: Json<'a>) -> Result<Vec<u16>> {
        self.leaves(json, |item| leaf::parse_integer(unit, item).map(|number| number as u16))
    }

    fn bools(&mut self, json: Json<'a>) -> Result<Vec<bool>> {
        self.leaves(json, |item| match item.view() {
            View::Bool(bit) => Ok(bit),
            _ => Err(leaf::expected("true or false", item)),
        })
    }

    fn leaves<T>(
        &mut self,
        json: Json<'a>,
        parse: impl Fn(Json<'a>) -> Result<T>,
    ) -> Result<Vec<T>> {
        list(json)?
            .enumerate()
            .map(|(index, item)| self.within(Step::Index(index), |_| parse(item)))
            .collect()
    }
}
