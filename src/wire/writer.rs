//! The general path's writer.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use bytes::{BufMut, Bytes};

use super::Options;
use super::fast::TextMode;
use super::graph::Written;
use super::hold::Holds;
use super::output::Output;
use super::sink::Sink;
use crate::buffer::LINK_THRESHOLD;
use crate::error::error;
use crate::limits::depth::Depth;
use crate::{Error, Result};

/// Writes MemoryPack values to a sink, which is any `BufMut` that it borrows.
///
/// A hand-written [`Pack`](crate::Pack) gets one. Make your own to write several values in a row;
/// they share one numbering of circular objects. The bytes reach the sink at
/// [`finish`](Self::finish), or when the writer is dropped. After an error the writer is spent.
///
/// ```
/// let mut bytes = Vec::new();
/// let mut writer = spanpack::Writer::new(&mut bytes);
/// writer.write(&7u8)?;
/// writer.write_iter((1..=3u8).filter(|n| n % 2 == 1))?;
/// assert_eq!(writer.finish()?, 7);
/// assert_eq!(bytes, [7, 2, 0, 0, 0, 1, 3]);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[doc(alias("MemoryPackWriter", "PayloadWriter"))]
#[repr(C)] // A detour sees every writer as one type.
pub struct Writer<'a, B: BufMut> {
    pub(super) output: Output<'a>,
    pub(super) holds: Holds,
    pub(crate) depth: Depth,
    pub(crate) has_failed: bool,
    /// Whether this writer has already timed out waiting for its turn to write circular objects
    /// that are behind locks.
    #[cfg(feature = "std")]
    pub(crate) has_missed_turn: bool,
    /// Whether a version-tolerant object's members are measured first, so that it need not be held.
    pub(crate) measures_first: bool,
    pub(crate) options: &'a Options,
    pub(super) graph: Option<Box<Written>>,
    /// The error of a detour, while the fast path is left.
    pub(super) fault: Option<Error>,
    pub(super) text_mode: TextMode,
    sink_type: PhantomData<&'a mut B>,
}

impl<'a> Writer<'a, Vec<u8>> {
    /// A writer of one type for every sink, so that a value's general path is compiled only once.
    /// The type names a `Vec`, but nothing in a writer depends on its sink's type.
    #[inline]
    pub(crate) fn for_any_sink(sink: &'a mut dyn Sink, options: &'a Options) -> Self {
        Self::on(sink, options)
    }
}

impl<'a, B: BufMut> Writer<'a, B> {
    /// A writer that appends to `sink`, with the default options.
    #[inline]
    pub fn new(sink: &'a mut B) -> Self {
        Self::with_options(sink, Options::DEFAULT)
    }

    /// A writer that appends to `sink`.
    #[inline]
    pub fn with_options(sink: &'a mut B, options: &'a Options) -> Self {
        Self::on(sink, options)
    }

    #[inline]
    fn on(sink: &'a mut dyn Sink, options: &'a Options) -> Self {
        let mut output = Output::new(sink, &options.pool);
        output.refill_if_empty();
        Self::on_output(output, options)
    }

    #[inline]
    pub(super) fn on_output(output: Output<'a>, options: &'a Options) -> Self {
        super::text::masked::detect();
        Self {
            output,
            holds: Holds::default(),
            depth: options.depth(),
            has_failed: false,
            #[cfg(feature = "std")]
            has_missed_turn: false,
            measures_first: false,
            options,
            graph: None,
            fault: None,
            text_mode: TextMode::new(options.string_encoding),
            sink_type: PhantomData,
        }
    }

    /// The number of bytes written so far.
    #[inline]
    pub fn position(&self) -> usize {
        self.output.position() + self.holds.growth()
    }

    /// Writes bytes as they are, with no count.
    #[inline]
    pub fn write_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.output.put(bytes).inspect_err(|_| self.has_failed = true)
    }

    /// Runs `write` one level deeper, or fails at the limit on nesting.
    ///
    /// A hand-written formatter of a type that can contain itself must write its contents inside
    /// this call, so that a deep value cannot overflow the stack.
    #[inline]
    pub fn nested<T>(&mut self, write: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.enter()?;
        let outcome = write(self);
        self.depth.leave();
        outcome
    }

    /// Hands the last bytes to the sink, and tells how many were written in all.
    #[inline]
    pub fn finish(mut self) -> Result<usize> {
        self.complete()
    }

    /// Does the work of `finish` without consuming the writer.
    #[inline]
    pub(crate) fn complete(&mut self) -> Result<usize> {
        self.take_fault()?;
        if self.has_failed || self.output.is_holding() {
            return Err(error!(InvalidLength, "a value is half written: its error was ignored"));
        }
        self.output.commit();
        Ok(self.output.position())
    }

    /// Completes a whole value. After an error, it drops the bytes that have not reached the sink.
    #[inline]
    pub(crate) fn conclude(&mut self, outcome: Result<()>) -> Result<usize> {
        let Err(error) = outcome else { return self.complete() };
        let error = error.at(self.position() as u64);
        self.output.rewind(0);
        Err(error)
    }

    #[inline]
    pub(crate) fn enter(&mut self) -> Result<()> {
        self.depth.enter("Options")
    }

    /// Gives the fast path a span again, after a write that went straight to the sink.
    #[inline]
    pub(crate) fn refill_if_empty(&mut self) {
        self.output.refill_if_empty();
    }

    #[inline]
    pub(crate) fn write_zeros(&mut self, mut len: usize) -> Result<()> {
        const ZEROS: [u8; 256] = [0; 256];
        while len > 0 {
            let now = len.min(ZEROS.len());
            self.write_bytes(&ZEROS[..now])?;
            len -= now;
        }
        Ok(())
    }

    /// Writes bytes that the sink may keep without a copy.
    pub(crate) fn write_shared(&mut self, bytes: &Bytes) -> Result<()> {
        match bytes.len() >= LINK_THRESHOLD {
            true => self.output.put_shared(bytes),
            false => self.write_bytes(bytes),
        }
    }
}

impl<B: BufMut> fmt::Debug for Writer<'_, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").field("position", &self.position()).finish_non_exhaustive()
    }
}
