//! Padding, and moving a writer.

use super::Writer;
use crate::binary::sink::{SeekSink, Sink};
use crate::binary::{WriteLayout, errors, gap_to_multiple};
use crate::{ErrorKind, Result};

impl<S: Sink> Writer<S> {
    /// Writes the fill byte `len` times.
    pub fn pad(&mut self, len: u64) -> Result<&mut Self> {
        self.repeat(&[self.fill], len)?;
        Ok(self)
    }

    /// Pads to the next position that is a multiple of `alignment`, unless it is at one.
    pub fn align(&mut self, alignment: u64) -> Result<&mut Self> {
        self.pad(gap_to_multiple(self.position(), alignment, self.position())?)
    }

    pub(super) fn allow_padding(&self, len: u64) -> Result<()> {
        let limit = self.max_padding;
        if len <= limit {
            return Ok(());
        }
        Err(errors::at(
            self.position(),
            ErrorKind::MemoryLimit,
            format_args!(
                "{len} bytes of padding pass the limit of {limit}; `with_max_padding` raises it"
            ),
        ))
    }

    /// Fills `len` bytes with a code unit.
    pub(super) fn repeat(&mut self, unit: &[u8], mut len: u64) -> Result<()> {
        self.allow_padding(len)?;
        let mut block = [unit[0]; 256];
        if unit.len() > 1 {
            block.chunks_exact_mut(unit.len()).for_each(|slot| slot.copy_from_slice(unit));
        }
        while len > 0 {
            let step = len.min(block.len() as u64);
            self.sink.put(&block[..step as usize])?;
            len -= step;
        }
        Ok(())
    }
}

impl<S: SeekSink> Writer<S> {
    /// Moves to `position`. If that is past the end, the output grows with the fill byte. After an
    /// error the position is unchanged.
    pub fn jump(&mut self, position: u64) -> Result<&mut Self> {
        let start = self.position();
        self.sink.jump_towards(position)?;
        let gap = position - self.position();
        if let Some(error) = (gap > 0).then(|| self.pad(gap).err()).flatten() {
            self.sink.jump_towards(start)?;
            return Err(error);
        }
        Ok(self)
    }

    /// Jumps `len` bytes ahead. Unlike [`pad`](Self::pad), it keeps the bytes that are there.
    pub fn skip(&mut self, len: u64) -> Result<&mut Self> {
        self.jump(self.position().saturating_add(len))
    }

    /// Writes a value at `position`, and stays where it was.
    ///
    /// ```
    /// use spanpack::binary::Writer;
    ///
    /// let mut writer = Writer::new();
    /// writer.skip(2)?.write_bytes("body")?;
    /// let len = writer.position() as u16;
    /// writer.write_at(0, len)?.write(b'!')?;
    /// assert_eq!(writer.as_bytes(), b"\x06\0body!");
    /// # Ok::<(), spanpack::Error>(())
    /// ```
    pub fn write_at(&mut self, position: u64, value: impl WriteLayout) -> Result<&mut Self> {
        self.scope(|writer| writer.jump(position)?.write(value))
    }

    /// Runs a chain of writes, then restores the position, the byte order, the encoding, the prefix
    /// and the fill byte, even after an error.
    ///
    /// ```
    /// use spanpack::binary::{ByteOrder, Writer};
    ///
    /// let mut writer = Writer::new();
    /// writer.pad(2)?.scope(|w| w.set_byte_order(ByteOrder::Big).jump(0)?.write(1u16))?;
    /// assert_eq!(writer.write(1u16)?.as_bytes(), [0, 1, 1, 0]);
    /// # Ok::<(), spanpack::Error>(())
    /// ```
    pub fn scope(
        &mut self,
        write: impl FnOnce(&mut Self) -> Result<&mut Self>,
    ) -> Result<&mut Self> {
        let (position, style, fill) = (self.position(), self.style, self.fill);
        let written = write(self).map(drop);
        (self.style, self.fill) = (style, fill);
        written.and(self.sink.jump_towards(position))?;
        Ok(self)
    }
}
