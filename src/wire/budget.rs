//! The memory that a decode may still use.

/// A decode in place is charged for what it reuses as if that were new, so that its verdict is that
/// of a fresh one. But an old allocation may be far larger than its new contents. So those that stay
/// are counted a second time, whole, and one that does not fit is freed. The value then holds at most
/// twice the limit.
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
