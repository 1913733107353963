//! The memory that a decode may still use.

/// A decode into an existing value is charged for reused memory as if it were new, so that it
/// passes or fails the limit just as a fresh decode would. But an old allocation may be far larger
/// than its new contents. So each one that is kept is also counted, at its full size, against
/// `reusable`, and one that does not fit is freed. The value then holds at most twice the limit.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    /// The bytes that may still be charged.
    pub(crate) memory: usize,
    /// The bytes of old allocations that may still stay.
    pub(crate) reusable: usize,
}

impl Budget {
    #[inline(always)]
    pub(crate) fn new(limit: usize) -> Self {
        Self { memory: limit, reusable: limit }
    }

    /// Whether an old allocation of this size may stay. If so, it is counted.
    #[inline(always)]
    pub(crate) fn may_keep(&mut self, bytes: usize) -> bool {
        let Some(left) = self.reusable.checked_sub(bytes) else { return false };
        self.reusable = left;
        true
    }
}
