//! Reads a Brotli stream whose compressed length is not known, under the reader's limits.

use alloc::vec::Vec;

use super::decoder::{Decoder, Fault};
use crate::error::{Counted, error};
use crate::{Error, Reader, Result};

/// The extra charge to the decompression limit for a stream nested in another. Starting a decoder
/// is as much work as decoding many bytes, and a short input can expand to millions of streams.
const NESTED_STREAM_COST: usize = 1024;

impl Reader<'_> {
    /// Runs `read` on the bytes of the next stream, all of which it must take.
    pub(crate) fn read_compressed<T>(
        &mut self,
        read: impl FnOnce(&mut Reader<'_>) -> Result<T>,
    ) -> Result<T> {
        let mut bytes = Vec::new();
        self.decompress(None, &mut bytes)?;
        let was_nested = core::mem::replace(&mut self.decompression.is_nested, true);
        let outcome = self.within(&bytes, |inner| read(inner).map_err(|error| inner.here(error)));
        self.decompression.is_nested = was_nested;
        outcome
    }

    /// Replaces the contents of `output` with the bytes of the next stream, and charges them.
    #[inline(never)]
    pub(crate) fn decompress(
        &mut self,
        claimed: Option<usize>,
        output: &mut Vec<u8>,
    ) -> Result<()> {
        let start = self.position() as u64;
        self.decompress_within_limits(claimed, output).map_err(|error| {
            output.clear();
            error.at(start)
        })
    }

    fn decompress_within_limits(
        &mut self,
        claimed: Option<usize>,
        output: &mut Vec<u8>,
    ) -> Result<()> {
        if self.decompression.is_nested {
            let left = self.decompression.left.checked_sub(NESTED_STREAM_COST);
            self.decompression.left = left.ok_or_else(|| self.past_decompression_limit())?;
        }
        let allowed = self.decompression.left.min(self.budget.memory);
        let memory_is_nearer = self.budget.memory < self.decompression.left;
        if claimed.is_some_and(|claimed| claimed > allowed) {
            return Err(self.past_limit(memory_is_nearer));
        }
        let outcome = match self.decompression.is_nested {
            true => self.decode_nested_stream(claimed.unwrap_or(allowed), output)?,
            false => self.decode_stream(claimed.unwrap_or(allowed), output),
        };
        // The output is counted even after a fault, because the reader of a stream of items uses
        // the count to pace its retries.
        self.decompression.left = self.decompression.left.saturating_sub(output.len());
        match (outcome, claimed) {
            (Ok(()), Some(claimed)) if output.len() != claimed => {
                let len = Counted(output.len(), "byte");
                Err(error!(InvalidLength, "the Brotli stream holds {len}, not {claimed}"))
            }
            (Ok(()), _) => self.charge(output.len()),
            (Err(Fault::TooLong), Some(claimed)) => Err(error!(
                InvalidLength,
                "the Brotli stream holds more than its {}",
                Counted(claimed, "byte")
            )),
            (Err(Fault::TooLong), None) => Err(self.past_limit(memory_is_nearer)),
            (Err(Fault::TooCostly), _) => Err(error!(
                DecompressionLimit,
                "Brotli streams inside Brotli ask for more work than the input pays for; `Options::with_max_decompressed_len` allows more"
            )),
            (Err(Fault::Corrupt), _) => {
                Err(error!(InvalidCompression, "the Brotli stream is corrupt"))
            }
            (Err(Fault::Truncated), _) => {
                Err(error!(UnexpectedEnd, "the input ends inside a Brotli stream"))
            }
            (Err(Fault::NoMemory), _) => {
                Err(error!(MemoryLimit, "the allocator has no memory for this value"))
            }
        }
    }

    /// Decodes a stream that lies inside decompressed bytes. One compressed byte can cost
    /// microseconds of table building, and a short input can expand to many such bytes. Honest
    /// nested streams rarely compress further, so together they are about as long as the input.
    /// Bytes beyond that allowance go through `feed_metered`, which counts the work they cause.
    fn decode_nested_stream(
        &mut self,
        most: usize,
        output: &mut Vec<u8>,
    ) -> Result<Result<(), Fault>> {
        let mut allowance = self.decompression;
        // Decompressed bytes are contiguous, so this span is all the remaining input.
        let span = self.span();
        let allowed = &span[..span.len().min(allowance.nested_input_left)];
        let is_cut = allowed.len() < span.len();
        let (unmetered, metered) =
            allowed.split_at(allowed.len().min(allowance.unmetered_input_left));
        let mut decoder = Decoder::new(output, most);
        let outcome = match decoder.feed(unmetered) {
            Err(Fault::Truncated) => decoder
                .feed_metered(metered, &mut allowance.contexts_left)
                .map(|used| unmetered.len() + used),
            outcome => outcome,
        };
        match outcome {
            Ok(used) => {
                allowance.nested_input_left -= used;
                allowance.unmetered_input_left =
                    allowance.unmetered_input_left.saturating_sub(used);
                self.decompression = allowance;
                self.skip(used).map(Ok)
            }
            Err(Fault::Truncated) if is_cut => Err(self.past_decompression_limit()),
            Err(fault) => Ok(Err(fault)),
        }
    }

    fn decode_stream(&mut self, most: usize, output: &mut Vec<u8>) -> Result<(), Fault> {
        let mut decoder = Decoder::new(output, most);
        let mut earlier_segments = Vec::new();
        loop {
            let remaining = self.remaining();
            let span = self.span();
            let (len, outcome) = (span.len(), decoder.feed(span));
            match outcome {
                Ok(used) => return self.skip(used).map_err(|_| Fault::Truncated),
                Err(fault) if len == remaining && earlier_segments.is_empty() => {
                    // A stream that stops early may have left decompressed bytes in the window, and
                    // that work counts against the limit too.
                    let left = &mut self.decompression.left;
                    *left = left.saturating_sub(decoder.window_len());
                    return Err(fault);
                }
                Err(Fault::Truncated) if len > 0 => {
                    earlier_segments
                        .extend_from_slice(self.take_contiguous(len).unwrap_or_default());
                }
                Err(fault) => {
                    drop(decoder);
                    return Err(self.fault_in_one_piece(earlier_segments, most).unwrap_or(fault));
                }
            }
        }
    }

    /// Decodes a failed stream again from one contiguous buffer. Which fault the decoder meets
    /// first depends on how its input is split, so this makes segmented input fail as a slice
    /// would.
    #[cold]
    fn fault_in_one_piece(&mut self, mut input: Vec<u8>, most: usize) -> Option<Fault> {
        self.read_to_vec(self.remaining(), &mut input).ok()?;
        Decoder::new(&mut Vec::new(), most).feed(&input).err()
    }

    /// The error of whichever limit is nearer.
    #[cold]
    fn past_limit(&self, memory_is_nearer: bool) -> Error {
        if memory_is_nearer {
            return error!(
                MemoryLimit,
                "the decompressed bytes pass the memory limit; `Options::with_max_memory` raises it"
            );
        }
        self.past_decompression_limit()
    }

    #[cold]
    fn past_decompression_limit(&self) -> Error {
        let limit = self.decompression.limit;
        error!(
            DecompressionLimit,
            "the data expands past the limit of {limit} bytes; `Options::with_max_decompressed_len` raises it"
        )
    }
}
