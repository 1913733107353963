//! Strings, owned and borrowed.

use alloc::boxed::Box;
use alloc::string::String;

use bytes::BufMut;

use super::borrowed::{cannot_borrow, in_segments};
use super::via::{forward_pack, unpack_as_owned};
use super::{FastPath, Pack, Shape, Unpack};
use crate::Result;
use crate::wire::text::{self, Form};
use crate::wire::{FastReader, FastWriter, Reader, Writer};

impl Pack for str {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::COUNTED;
    const FAST_BEHIND_POINTER: FastPath = FastPath::COUNTED;

    #[inline]
    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write_text(self)
    }

    #[inline(always)]
    fn pack_fast(&self, out: &mut FastWriter<'_>) -> Option<()> {
        out.put_text(self)
    }

    #[inline(always)]
    fn packed_size(&self, _levels: usize) -> Option<usize> {
        Some(text::utf8_size(self))
    }
}

impl Pack for String {
    forward_pack!(str, |this| this);
}

impl<'de> Unpack<'de> for String {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::COUNTED;
    const FAST_BEHIND_POINTER: FastPath = FastPath::COUNTED;
    const EQUAL_IS_IDENTICAL: bool = true;

    #[inline]
    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        let mut text = Self::new();
        text.unpack_in_place(reader).map(|()| text)
    }

    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        reader.keep_or_free(self);
        let form = reader.read_text_header()?;
        reader.read_text_body(form, self)
    }

    #[inline]
    fn when_missing() -> Option<Self> {
        Some(Self::new())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
        input.take_text()?.to_string()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
        input.keep(self.capacity())?;
        input.take_text()?.assign_to(self)
    }

    #[inline]
    fn unpack_if_new(
        reader: &mut Reader<'de>,
        is_known: impl FnOnce(&Self) -> bool,
    ) -> Result<Option<Self>> {
        reader.with_text(|text| (!is_known(text)).then(|| text.clone()))
    }
}

impl<'de> Unpack<'de> for Box<str> {
    unpack_as_owned!(String, String::from, String::into_boxed_str);
}

impl<'de: 'a, 'a> Unpack<'de> for &'a str {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::COUNTED;

    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        let start = reader.position();
        match reader.read_text_header()? {
            Form::Utf8(0) => Ok(""),
            Form::Utf8(len) => reader.lend_text(len)?.ok_or_else(|| in_segments(start)),
            Form::Utf16(len) => {
                let arena = reader.arena.ok_or_else(|| cannot_borrow("UTF-16 text", start))?;
                reader.read_utf16_to_arena(len, arena)
            }
        }
    }

    #[inline]
    fn when_missing() -> Option<Self> {
        Some("")
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
        input.lend_text(true)
    }
}
