//! Writing strings on the careful path.

use bytes::BufMut;

use super::{scan, utf16_len};
use crate::Result;
use crate::wire::Writer;
use crate::wire::header::count_bytes;

impl<B: BufMut> Writer<'_, B> {
    /// Writes a string in the encoding of the options.
    #[inline(never)]
    pub(crate) fn write_text(&mut self, text: &str) -> Result<()> {
        if text.is_empty() || !self.options.writes_utf8() {
            return self.write_utf16(text);
        }
        let utf8 = text.as_bytes();
        let count = count_bytes(utf8.len())?;
        if self.flat(|span| span.put_utf8(utf8)).is_some() {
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

    pub(crate) fn write_utf16(&mut self, text: &str) -> Result<()> {
        self.write_collection_header(utf16_len(text.as_bytes()))?;
        let mut units = text.encode_utf16();
        loop {
            let mut batch = [0u16; 128];
            let filled = batch.iter_mut().zip(&mut units).map(|(slot, unit)| *slot = unit).count();
            self.write_bytes(bytemuck::cast_slice(&batch[..filled]))?;
            if filled < batch.len() {
                return Ok(());
            }
        }
    }
}
