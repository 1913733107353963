//! Writing strings on the general path.

use core::mem::MaybeUninit;

use bytes::BufMut;

use super::utf16::{self, Filling};
use super::{scan, utf16_len};
use crate::Result;
use crate::wire::header::count_bytes;
use crate::wire::{FastWriter, Writer};

impl<B: BufMut> Writer<'_, B> {
    /// Runs `put` on the room that is left, and tells whether the text fitted.
    #[inline(always)]
    fn put_in_room(&mut self, put: impl FnOnce(&mut FastWriter<'_>) -> Option<()>) -> bool {
        self.depth.for_fast_path(0, false).and_then(|depth| self.try_fast(depth, put)).is_some()
    }

    /// Writes a string in the encoding of the options.
    #[inline(never)]
    pub(crate) fn write_text(&mut self, text: &str) -> Result<()> {
        if text.is_empty() || !self.options.writes_utf8() {
            return self.write_utf16(text);
        }
        let utf8 = text.as_bytes();
        let count = count_bytes(utf8.len())?;
        if self.put_in_room(|out| out.put_utf8(utf8)) {
            return Ok(());
        }
        self.write_bytes(&count.map(|byte| !byte))?;
        self.write_collection_header(if scan::is_ascii(utf8) {
            utf8.len()
        } else {
            utf16_len(utf8)
        })?;
        self.write_bytes(utf8)
    }

    #[inline(never)]
    pub(crate) fn write_utf16(&mut self, mut text: &str) -> Result<()> {
        const PIECE: usize = 1024;
        if self.put_in_room(|out| out.put_utf16(text)) {
            return Ok(());
        }
        self.write_collection_header(utf16_len(text.as_bytes()))?;
        let mut buffer = [MaybeUninit::uninit(); 2 * PIECE];
        while !text.is_empty() {
            let end = (0..=text.len().min(PIECE)).rfind(|&end| text.is_char_boundary(end));
            let (piece, mut units) = (&text[..end.unwrap_or(0)], Filling::new(&mut buffer));
            utf16::encode(piece, &mut units);
            self.write_bytes(units.bytes())?;
            text = &text[piece.len()..];
        }
        Ok(())
    }
}
