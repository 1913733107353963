//! The limits on nesting, stack and memory, which MemoryPack payloads and binary layouts share.

pub(crate) mod depth;
pub(crate) mod stack;

/// By default, one decode may take this many bytes of heap, however short its input is.
pub(crate) const DEFAULT_MEMORY: usize = 256 << 20;
/// By default, one decode may take this many bytes of heap for each byte of input, if that is more
/// than [`DEFAULT_MEMORY`].
const MEMORY_PER_INPUT_BYTE: usize = 32;

/// The longest input whose default limit is [`DEFAULT_MEMORY`].
pub(crate) const LONGEST_AT_DEFAULT_MEMORY: usize = DEFAULT_MEMORY / MEMORY_PER_INPUT_BYTE;

/// The bytes of heap that a decode of `input_len` bytes may take, unless the user sets a limit.
#[inline]
pub(crate) fn default_memory_limit(input_len: usize) -> usize {
    input_len.saturating_mul(MEMORY_PER_INPUT_BYTE).max(DEFAULT_MEMORY)
}
