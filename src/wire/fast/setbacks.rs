//! Keeps the cost of giving up linear in the bytes.
//!
//! When the fast path gives up on a value (a *setback*), the general path tries the fast path again
//! on each of that value's parts. If the cause lies at the end of a deep value, every level would
//! go over the same bytes. So bytes that two failed tries have covered get no third.

/// The two furthest positions at which the fast path has given up.
#[derive(Clone, Copy, Default)]
pub(crate) struct Setbacks {
    furthest: usize,
    second_furthest: usize,
}

impl Setbacks {
    #[inline(always)]
    pub(crate) fn allow_try_at(&self, position: usize) -> bool {
        position >= self.second_furthest
    }

    #[inline]
    pub(crate) fn note(&mut self, position: usize) {
        self.second_furthest = self.second_furthest.max(position.min(self.furthest));
        self.furthest = self.furthest.max(position);
    }
}
