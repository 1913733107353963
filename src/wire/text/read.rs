//! Reading strings.

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use super::{utf16, utf16_cost, validate};
use crate::buffer::{Pool, Region};
use crate::error::error;
use crate::primitives::ByteOrder;
use crate::primitives::utf16::{LoneSurrogate, chars};
use crate::wire::Reader;
use crate::wire::header::unexpected_null;
use crate::{Error, Result};

/// A string's encoding, and its length in bytes.
#[derive(Clone, Copy)]
pub(crate) enum Form {
    Utf8(usize),
    Utf16(usize),
}

impl<'de> Reader<'de> {
    /// Reads a string's header, and checks that its bytes follow. The UTF-16 length is ignored.
    pub(crate) fn read_text_header(&mut self) -> Result<Form> {
        let form = match i32::from_le_bytes(self.read_array()?) {
            -1 => return Err(self.behind(4, unexpected_null())),
            0 => Form::Utf8(0),
            units @ 1.. => Form::Utf16(2 * units as usize),
            complement => self.skip(4).map(|()| Form::Utf8(!complement as usize))?,
        };
        let (Form::Utf8(len) | Form::Utf16(len)) = form;
        self.require(len).map(|()| form)
    }

    /// Replaces the contents of `text` with a string whose header has been read.
    #[inline(never)]
    pub(crate) fn read_text_body(&mut self, form: Form, text: &mut String) -> Result<()> {
        text.clear();
        let start = self.position();
        match form {
            Form::Utf8(len) => {
                self.charge(len)?;
                if let Some(bytes) = self.take_contiguous(len) {
                    return validate::assign_utf8(text, bytes)
                        .ok_or_else(|| invalid_utf8(bytes, start));
                }
                let mut bytes = mem::take(text).into_bytes();
                self.read_to_vec(len, &mut bytes)?;
                *text =
                    validate::into_string(bytes).map_err(|bytes| invalid_utf8(&bytes, start))?;
                Ok(())
            }
            Form::Utf16(len) => {
                self.charge(utf16_cost(len))?;
                self.with_contiguous(len, |bytes| decode_utf16(bytes, start, text))
            }
        }
    }

    /// Shows `read` the next `len` bytes, gathered in a pooled chunk if they cross segments.
    pub(crate) fn with_contiguous<T>(
        &mut self,
        len: usize,
        read: impl FnOnce(&[u8]) -> Result<T>,
    ) -> Result<T> {
        if let Some(bytes) = self.take_contiguous(len) {
            return read(bytes);
        }
        let pool = Pool::shared();
        let mut gathered: Vec<u8> = pool.take(len.min(4 << 10));
        let outcome = self.read_to_vec(len, &mut gathered).and_then(|()| read(&gathered));
        pool.give(gathered);
        outcome
    }

    /// Converts `len` bytes of UTF-16 to text in `arena`.
    pub(crate) fn read_utf16_to_arena(
        &mut self,
        len: usize,
        arena: &'de Region,
    ) -> Result<&'de str> {
        let start = self.position();
        self.charge(utf16_cost(len))?;
        self.with_contiguous(len, |bytes| {
            utf16::decode_in_arena(bytes, arena).ok_or_else(|| why_not_decoded(bytes, start))
        })
    }

    /// Borrows `len` bytes of the input as validated UTF-8. Returns `None` for segmented input.
    pub(crate) fn lend_text(&mut self, len: usize) -> Result<Option<&'de str>> {
        let start = self.position();
        let Some(bytes) = self.lend(len)? else { return Ok(None) };
        validate::as_str(bytes).map(Some).ok_or_else(|| invalid_utf8(bytes, start))
    }
}

/// Replaces the contents of `text` with UTF-16 that lies at `start` in the input.
pub(crate) fn decode_utf16(bytes: &[u8], start: usize, text: &mut String) -> Result<()> {
    utf16::decode(bytes, text).ok_or_else(|| why_not_decoded(bytes, start))
}

#[cold]
fn why_not_decoded(utf16: &[u8], start: usize) -> Error {
    match chars(utf16, ByteOrder::Little).find_map(|decoded| decoded.err()) {
        Some(LoneSurrogate { unit, offset }) => {
            error!(InvalidText, "the UTF-16 text has the lone surrogate {unit:#06X}; {LOSSY_HINT}")
                .at((start + offset) as u64)
        }
        None => error!(MemoryLimit, "the allocator has no memory for this text").at(start as u64),
    }
}

const LOSSY_HINT: &str = "`#[pack(with = LossyText)]` would replace it";

#[cold]
fn invalid_utf8(bytes: &[u8], start: usize) -> Error {
    let valid = core::str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), str::len);
    error!(InvalidText, "the text has invalid UTF-8; {LOSSY_HINT}").at((start + valid) as u64)
}
