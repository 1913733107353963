//! The work that decompression may still do in one decode.

/// What is left of the limit on decompressed bytes.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    pub(crate) left: usize,
    pub(crate) limit: usize,
    /// Whether the input was itself decompressed.
    pub(crate) is_nested: bool,
    /// The compressed bytes that streams inside decompressed bytes may still take.
    pub(crate) nested_input_left: usize,
    /// How many of those nested compressed bytes may be decoded without metering their cost.
    pub(crate) unmetered_input_left: usize,
    /// How many entries of Brotli context maps the metered streams may still ask for.
    pub(crate) contexts_left: usize,
}

impl Allowance {
    /// Nested streams may take the input's own length plus a share of the limit. The share is
    /// needed because many equal streams legitimately compress to almost nothing.
    #[inline]
    pub(super) fn new(limit: usize, input_len: usize) -> Self {
        Self {
            left: limit,
            limit,
            is_nested: false,
            nested_input_left: input_len.saturating_add(limit / 64),
            unmetered_input_left: input_len,
            contexts_left: limit / 64,
        }
    }
}
