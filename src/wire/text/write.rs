//! Writing strings on the careful path.

use bytes::BufMut;

use super::{utf8_header, utf16_len};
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
        count_bytes(text.len())?;
        self.write_bytes(&utf8_header(text.len(), utf16_len(text.as_bytes())))?;
        self.write_bytes(text.as_bytes())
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
