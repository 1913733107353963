//! A `std::io` stream as a source.

use alloc::vec::Vec;
use core::ops::Range;
use std::io::{self, Read, Seek, SeekFrom};

use super::sealed::{Input, Jump};
use super::{SeekSource, Source};
use crate::Result;
use crate::binary::errors;

/// The most buffer space, in bytes, that is allocated before the data arrives. On a stream that can
/// seek, a skip of up to this length reads the bytes, and a longer one seeks.
const STEP: usize = 8 << 10;

type JumpFn<R> = fn(&mut Stream<R>, u64) -> Result<()>;

/// A stream that is `Read`. No more is taken from it than is asked for.
#[derive(Debug)]
pub struct Stream<R> {
    pub(in crate::binary) inner: R,
    /// Bytes taken from `inner`. Those before `cursor` are consumed.
    buffer: Vec<u8>,
    cursor: usize,
    /// The position of the buffer's first byte.
    base: u64,
    holds: usize,
    /// Where the input seems to end, inside a part of known size. The buffer reaches that far.
    end: Option<u64>,
    /// The function that seeks, if the stream was opened as seekable. `skip` has no `Seek` bound,
    /// so it can seek only through this pointer.
    jump: Option<JumpFn<R>>,
}

impl<R: Read> Stream<R> {
    pub(in crate::binary) fn new(inner: R, position: u64) -> Self {
        Self {
            inner,
            buffer: Vec::new(),
            cursor: 0,
            base: position,
            holds: 0,
            end: None,
            jump: None,
        }
    }

    pub(in crate::binary) fn seekable(mut inner: R) -> Result<Self>
    where
        R: Seek,
    {
        let position = inner.stream_position()?;
        Ok(Self { jump: Some(Self::jump), ..Self::new(inner, position) })
    }

    fn forget_consumed(&mut self) {
        // Draining moves the unread bytes. Doing so only once half of the buffer is consumed keeps
        // the total cost linear.
        if self.holds == 0 && self.cursor >= self.buffer.len() - self.cursor {
            self.buffer.drain(..self.cursor);
            self.base += self.cursor as u64;
            self.cursor = 0;
        }
    }

    fn fill(&mut self, len: usize) -> Result<()> {
        self.forget_consumed();
        while self.ahead().len() < len {
            let filled = self.buffer.len();
            self.buffer.resize(filled + (len - self.ahead().len()).min(STEP), 0);
            let read = self.inner.read(&mut self.buffer[filled..]);
            self.buffer.truncate(filled + read.as_ref().map_or(0, |count| *count));
            match read {
                Ok(0) => break,
                Err(error) if error.kind() != io::ErrorKind::Interrupted => {
                    return Err(errors::stream(self.base + filled as u64, error));
                }
                _ => {}
            }
        }
        Ok(())
    }
}

impl<R: Read> Source for Stream<R> {}
impl<R: Read + Seek> SeekSource for Stream<R> {}

impl<R: Read> Input for Stream<R> {
    type End = Option<u64>;

    fn end_after(&mut self, len: usize) -> Option<u64> {
        self.end.replace(self.position() + len as u64)
    }

    fn restore_end(&mut self, outer: Option<u64>) {
        self.end = outer;
    }

    #[inline]
    fn position(&self) -> u64 {
        self.base + self.cursor as u64
    }

    #[inline]
    fn ahead(&self) -> &[u8] {
        &self.buffer
            [self.cursor..self.end.map_or(self.buffer.len(), |end| (end - self.base) as usize)]
    }

    #[inline]
    fn look(&mut self, len: usize) -> Result<&[u8]> {
        if self.ahead().len() < len && self.end.is_none() {
            self.fill(len)?;
        }
        Ok(self.ahead())
    }

    fn skip(&mut self, len: u64) -> Result<()> {
        let target = self.position().saturating_add(len);
        if let Some(jump) =
            self.jump.filter(|_| self.holds == 0 && self.end.is_none() && len > STEP as u64)
        {
            return jump(self, target);
        }
        while self.position() < target {
            let step = (target - self.position()).min(STEP as u64) as usize;
            let left = self.look(step)?.len();
            if left < step {
                return Err(errors::past_end(target, self.position() + left as u64));
            }
            self.cursor += step;
        }
        Ok(())
    }

    fn hold(&mut self) {
        // Back-to-back holds would otherwise never let `fill` drop what is consumed.
        self.forget_consumed();
        self.holds += 1;
    }

    fn release(&mut self) {
        self.holds -= 1;
    }

    #[inline]
    fn held(&self, range: Range<u64>) -> &[u8] {
        &self.buffer[(range.start - self.base) as usize..(range.end - self.base) as usize]
    }

    #[inline]
    fn rewind(&mut self, position: u64) {
        self.cursor = (position - self.base) as usize;
    }
}

impl<R: Read + Seek> Jump for Stream<R> {
    fn jump(&mut self, position: u64) -> Result<()> {
        let taken = self.base + self.buffer.len() as u64;
        if (self.base..=taken).contains(&position) {
            self.rewind(position);
            return Ok(());
        }
        let failed = |error| errors::stream(taken, error);
        let here = self.inner.stream_position().map_err(failed)?;
        let origin = here.saturating_sub(taken);
        // A stream lets anyone seek past its end, but a slice does not, and the two must agree.
        let end = self.inner.seek(SeekFrom::End(0)).map_err(failed)?.saturating_sub(origin);
        if position > end {
            self.inner.seek(SeekFrom::Start(here)).map_err(failed)?;
            return Err(errors::past_end(position, end));
        }
        self.inner.seek(SeekFrom::Start(origin + position)).map_err(failed)?;
        self.buffer.clear();
        (self.base, self.cursor) = (position, 0);
        Ok(())
    }
}
