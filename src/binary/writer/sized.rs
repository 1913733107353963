//! Writing a part whose size in bytes is given, or is written before it.

use super::Writer;
use super::lengths::not_exact;
use crate::Result;
use crate::binary::sink::Sink;
use crate::binary::sink::counter::Counter;

impl<S: Sink> Writer<S> {
    /// Returns how many bytes `write` would write, by running it on a sink that only counts.
    #[inline(always)]
    pub(in crate::binary) fn measure(
        &self,
        write: impl FnOnce(&mut Writer<Counter>) -> Result<()>,
    ) -> Result<usize> {
        let (start, Self { style, nesting, fill, max_padding, .. }) = (self.position(), self);
        let mut counter = Writer {
            sink: Counter(start),
            style: *style,
            nesting: *nesting,
            fill: *fill,
            max_padding: *max_padding,
        };
        write(&mut counter)?;
        Ok(counter.bytes_since(start))
    }

    /// Runs `write`, which must give exactly `size` bytes.
    #[inline(always)]
    pub(in crate::binary) fn write_exactly(
        &mut self,
        size: usize,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let start = self.position();
        write(self)?;
        match self.bytes_since(start) {
            written if written == size => Ok(()),
            written => Err(not_exact(start, written, size)),
        }
    }

    /// Like `write_exactly`, for a part that [`measure`](Self::measure) found to take `size` bytes.
    ///
    /// A writer that is itself measuring does not go over the part again. Otherwise each level of
    /// nested sizes would double the work.
    #[inline(always)]
    pub(in crate::binary) fn write_measured(
        &mut self,
        size: usize,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if S::ONLY_COUNTS {
            self.sink.count(size);
            return Ok(());
        }
        self.write_exactly(size, write)
    }

    #[inline(always)]
    fn bytes_since(&self, start: u64) -> usize {
        usize::try_from(self.position() - start).unwrap_or(usize::MAX)
    }
}
