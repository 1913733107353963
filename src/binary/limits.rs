//! The limits on nesting and on memory, which stop hostile input from exhausting the stack or the
//! heap.

use super::errors;
use crate::limits::depth::{DEFAULT_MAX_DEPTH, DEFAULT_MAX_STACK, Depth};
use crate::limits::{DEFAULT_MEMORY, default_memory_limit};
use crate::{Error, ErrorKind, Result};

/// How deep the layouts being read or written are nested.
#[derive(Clone, Copy, Debug)]
pub(super) struct Nesting {
    depth: Depth,
    max_stack: usize,
}

impl Default for Nesting {
    #[inline]
    fn default() -> Self {
        Self::new(DEFAULT_MAX_DEPTH, DEFAULT_MAX_STACK)
    }
}

impl Nesting {
    #[inline]
    fn new(max_levels: usize, max_stack: usize) -> Self {
        Self { depth: Depth::new(max_levels, max_stack), max_stack }
    }

    pub(super) fn with_max_depth(self, levels: usize) -> Self {
        Self::new(levels, self.max_stack)
    }

    pub(super) fn with_max_stack(self, bytes: usize) -> Self {
        Self::new(self.depth.max_levels(), bytes)
    }

    /// Returns the limits for a reader that resumes from this point in a later call. It may use
    /// only the levels that are left here, and it measures its stack afresh.
    #[cfg(feature = "tokio")]
    pub(super) fn resumed(self) -> Self {
        self.with_max_depth(self.depth.levels_left())
    }

    #[inline]
    pub(super) fn level(&self) -> usize {
        self.depth.level()
    }

    /// Enters one level of nesting, or fails if that passes a limit. `cursor` is the name of the
    /// type whose methods raise the limits, for the error message.
    #[inline(always)]
    pub(super) fn enter(&mut self, cursor: &'static str, position: u64) -> Result<()> {
        self.depth.enter(cursor).map_err(|error| error.at(position))
    }

    /// Checks that enough stack is left to read a `T`.
    #[inline(always)]
    pub(super) fn check_room_for<T>(&mut self, position: u64) -> Result<()> {
        self.depth.check_room_for::<T>("Reader").map_err(|error| error.at(position))
    }

    #[inline]
    pub(super) fn leave(&mut self) {
        self.depth.leave();
    }
}

/// The heap that the outermost value being read has taken.
///
/// The default limit grows with the bytes read so far, and not with the size of the input, which a
/// stream does not know. A slice and a stream therefore accept the same values.
#[derive(Clone, Copy, Debug)]
pub(super) struct Memory {
    /// Where the outermost value began, while one is being read.
    pub(super) start: Option<u64>,
    pub(super) used: u64,
    limit: u64,
    grows: bool,
}

impl Default for Memory {
    #[inline]
    fn default() -> Self {
        Self { start: None, used: 0, limit: DEFAULT_MEMORY as u64, grows: true }
    }
}

impl Memory {
    pub(super) fn set_limit(&mut self, bytes: usize) {
        (self.limit, self.grows) = (bytes as u64, false);
    }

    /// The heap that is left under the limit. A list reserves no more than this before its elements
    /// have been read.
    #[inline]
    pub(super) fn left(&self) -> usize {
        usize::try_from(self.limit.saturating_sub(self.used)).unwrap_or(usize::MAX)
    }

    /// Counts `bytes` of heap against the limit, for a value at `position`. `coming` is the number
    /// of input bytes about to be read into that heap; they count as read when the default limit
    /// grows.
    #[inline(always)]
    pub(super) fn charge(&mut self, bytes: usize, position: u64, coming: usize) -> Result<()> {
        self.used = self.used.saturating_add(bytes as u64);
        if self.used <= self.limit {
            return Ok(());
        }
        let input = position.saturating_sub(self.start.unwrap_or(0)).saturating_add(coming as u64);
        let grown_limit = default_memory_limit(usize::try_from(input).unwrap_or(usize::MAX));
        if self.grows && self.used <= grown_limit as u64 {
            return Ok(());
        }
        Err(too_large(position, self.limit))
    }
}

#[cold]
#[inline(never)]
fn too_large(position: u64, limit: u64) -> Error {
    errors::at(
        position,
        ErrorKind::MemoryLimit,
        format_args!(
            "the value passes the memory limit of {limit} bytes; `with_max_memory` raises it"
        ),
    )
}
