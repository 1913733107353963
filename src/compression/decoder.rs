//! Decompresses one stream, up to a number of bytes.

use alloc::vec::Vec;

use brotli::enc::StandardAlloc;
use brotli::{Allocator, BrotliDecompressStream, BrotliResult, BrotliState};

/// The output starts with this much room, and doubles.
const FIRST_ROOM: usize = 256;
/// The decoder counts its input in 32 bits.
const LONGEST_PIECE: usize = 1 << 30;
/// Extra room in the limit on one allocation. It covers the bytes that the decoder adds to its
/// window, and its largest context map.
const SLACK: usize = 32 << 10;
const FIRST_WINDOW: u32 = 256;

/// Why a stream was given up.
#[derive(Clone, Copy)]
pub(super) enum Fault {
    Corrupt,
    Truncated,
    TooLong,
    TooCostly,
    NoMemory,
}

/// The decoder's byte allocator. The decoder sizes its window by the length that a block claims, up
/// to 16 MiB, so this refuses a window that only a stream past the limit would need.
struct Windows {
    largest: usize,
    refused: bool,
    /// The size of the largest allocation so far.
    longest: usize,
}

impl Allocator<u8> for Windows {
    type AllocatedMemory = <StandardAlloc as Allocator<u8>>::AllocatedMemory;

    fn alloc_cell(&mut self, len: usize) -> Self::AllocatedMemory {
        self.refused |= len > self.largest;
        if self.refused {
            return Default::default();
        }
        self.longest = self.longest.max(len);
        StandardAlloc::default().alloc_cell(len)
    }

    fn free_cell(&mut self, _cell: Self::AllocatedMemory) {}
}

pub(super) struct Decoder<'o> {
    state: BrotliState<Windows, StandardAlloc, StandardAlloc>,
    output: &'o mut Vec<u8>,
    filled: usize,
    most: usize,
}

impl<'o> Decoder<'o> {
    /// A decoder that replaces the contents of `output` with at most `most` bytes.
    pub(super) fn new(output: &'o mut Vec<u8>, most: usize) -> Self {
        let largest = most.checked_next_power_of_two().unwrap_or(usize::MAX).saturating_add(SLACK);
        let windows = Windows { largest, refused: false, longest: 0 };
        // The strict state refuses the windows of up to 1 GiB that are no part of the standard.
        let mut state =
            BrotliState::new_strict(windows, StandardAlloc::default(), StandardAlloc::default());
        // With an initial size set, the window grows by doubling. Otherwise it would jump to the
        // size that the stream declares.
        state.set_initial_ring_buffer_size(FIRST_WINDOW);
        output.clear();
        Self { state, output, filled: 0, most }
    }

    /// Decodes the next piece of input. If the stream ends in it, returns how many of its bytes
    /// were used. `Truncated` means that all were used and the stream needs more.
    pub(super) fn feed(&mut self, input: &[u8]) -> Result<usize, Fault> {
        let mut used = 0;
        loop {
            let piece = &input[used..][..LONGEST_PIECE.min(input.len() - used)];
            let (mut taken, mut room) = (0, self.output.len() - self.filled);
            let result = BrotliDecompressStream(
                &mut piece.len(),
                &mut taken,
                piece,
                &mut room,
                &mut self.filled,
                self.output,
                &mut 0,
                &mut self.state,
            );
            used += taken;
            match result {
                _ if self.filled > self.most || self.state.alloc_u8.refused => {
                    return Err(Fault::TooLong);
                }
                BrotliResult::ResultFailure => return Err(Fault::Corrupt),
                BrotliResult::NeedsMoreOutput => self.grow()?,
                BrotliResult::NeedsMoreInput if used < input.len() => {}
                BrotliResult::NeedsMoreInput => return Err(Fault::Truncated),
                BrotliResult::ResultSuccess => {
                    self.output.truncate(self.filled);
                    return Ok(used);
                }
            }
        }
    }

    /// Like `feed`, but also subtracts from `contexts_left` the context-map entries that the stream
    /// declares. A few bytes can declare 17,000 of them, which is by far the most work that a byte
    /// can cause.
    pub(super) fn feed_metered(
        &mut self,
        input: &[u8],
        contexts_left: &mut usize,
    ) -> Result<usize, Fault> {
        // A meta-block's header is longer than one step, so the loop sees the counts reset at each
        // new meta-block.
        const STEP: usize = 2;
        for (index, step) in input.chunks(STEP).enumerate() {
            let before = self.extra_contexts();
            let outcome = self.feed(step);
            let declared = self.extra_contexts().saturating_sub(before);
            *contexts_left = contexts_left.checked_sub(declared).ok_or(Fault::TooCostly)?;
            if !matches!(outcome, Err(Fault::Truncated)) {
                return outcome.map(|used| index * STEP + used);
            }
        }
        Err(Fault::Truncated)
    }

    /// Counts the entries of this meta-block's context maps beyond the minimum. In RFC 7932, each
    /// literal block type has 64 entries, and each distance block type has 4.
    fn extra_contexts(&self) -> usize {
        let [literals, _, distances] = self.state.block_type_length_state.num_block_types;
        (64 * literals.saturating_sub(1) + 4 * distances.saturating_sub(1)) as usize
    }

    /// The most bytes that the decoder may have decompressed but not yet put in the output.
    pub(super) fn window_len(&self) -> usize {
        self.state.alloc_u8.longest
    }

    /// Doubles the output buffer, up to one byte past the limit. That byte is enough to detect a
    /// stream that is too long.
    fn grow(&mut self) -> Result<(), Fault> {
        let len =
            self.output.len().saturating_mul(2).max(FIRST_ROOM).min(self.most.saturating_add(1));
        self.output.try_reserve_exact(len - self.output.len()).map_err(|_| Fault::NoMemory)?;
        self.output.resize(len, 0);
        Ok(())
    }
}
