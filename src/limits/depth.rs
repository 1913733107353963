//! The limit on nesting, in levels and in bytes of stack.

use crate::error::error;
use crate::limits::stack;
use crate::{Error, Result};

pub(crate) const DEFAULT_MAX_DEPTH: usize = 256;
pub(crate) const DEFAULT_MAX_STACK: usize = 1 << 20;

/// A call takes this much stack without asking the thread whether it has it. The fast path never
/// takes more.
const TRUSTED_STACK: usize = 64 << 10;

/// How deep one call has gone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Depth {
    levels_left: usize,
    max_levels: usize,
    max_stack: usize,
    /// The stack pointer at the outermost level.
    stack_base: usize,
    /// The levels that were left at the outermost large value so far.
    levels_at_large: usize,
}

impl Depth {
    #[inline]
    pub(crate) const fn new(max_levels: usize, max_stack: usize) -> Self {
        Self { levels_left: max_levels, max_levels, max_stack, stack_base: 0, levels_at_large: 0 }
    }

    #[inline]
    pub(crate) fn levels_left(&self) -> usize {
        self.levels_left
    }

    pub(crate) fn level(&self) -> usize {
        self.max_levels - self.levels_left
    }

    pub(crate) fn max_levels(&self) -> usize {
        self.max_levels
    }

    /// `owner` is the type whose `with_max_depth` and `with_max_stack` raise the limits.
    #[inline]
    pub(crate) fn enter(&mut self, owner: &'static str) -> Result<()> {
        let here = stack::pointer();
        if self.levels_left == self.max_levels {
            self.stack_base = here;
        }
        if self.levels_left == 0 {
            return Err(exceeded(self.max_levels, "levels", owner, "with_max_depth"));
        }
        let used = self.stack_base.abs_diff(here);
        if used > self.max_stack.min(TRUSTED_STACK) {
            check_stack(used, 0, self.max_stack, owner)?;
        }
        self.levels_left -= 1;
        Ok(())
    }

    /// Checks that there is the stack to read a `T`. `enter` would be too late for a large one, whose
    /// copies are on the stack by then.
    #[inline(always)]
    pub(crate) fn check_room_for<T>(&mut self, owner: &'static str) -> Result<()> {
        if const { !stack::is_large::<T>() } {
            return Ok(());
        }
        let used = self.base().abs_diff(stack::pointer());
        let is_outermost = self.levels_left >= self.levels_at_large;
        self.levels_at_large = self.levels_at_large.max(self.levels_left);
        let coming =
            if is_outermost { stack::hoped_for::<T>(used) } else { stack::needed_for::<T>() };
        check_stack(used, coming, self.max_stack, owner)
    }

    #[inline(always)]
    fn base(&self) -> usize {
        if self.levels_left == self.max_levels { stack::pointer() } else { self.stack_base }
    }

    #[inline]
    pub(crate) fn leave(&mut self) {
        self.levels_left = self.levels_left.wrapping_add(1);
    }

    /// What the fast path may use from here, for a value with `levels` of its own.
    #[inline(always)]
    pub(crate) fn for_fast_path(&self, levels: usize) -> Option<FastDepth> {
        Some(FastDepth {
            levels_left: self.levels_left.checked_sub(levels)?.min(MOST_FAST_LEVELS),
            stack_floor: self.base().saturating_sub(self.max_stack.min(TRUSTED_STACK)),
        })
    }

    /// Leaves every level that was entered since `levels_left` gave this.
    #[inline]
    pub(crate) fn return_to(&mut self, levels_left: usize) {
        self.levels_left = levels_left;
    }
}

/// Checks that there is the stack for a `T` that is a field of the value being read. That is no
/// further nesting, so only the thread's own bounds count.
#[inline(always)]
pub(crate) fn check_room_for_field<T>() -> Result<()> {
    check_thread(stack::needed_for::<T>())
}

/// `used` is the stack that nesting has taken, and `coming` what the next value will.
#[inline(never)]
fn check_stack(used: usize, coming: usize, limit: usize, owner: &str) -> Result<()> {
    // The limit is on nesting, so one large value near the top may pass it if the thread has room.
    if used + coming.min(used) > limit {
        return Err(exceeded(limit, "bytes of stack", owner, "with_max_stack"));
    }
    if used.saturating_add(coming) <= TRUSTED_STACK { Ok(()) } else { check_thread(coming) }
}

#[inline(never)]
fn check_thread(coming: usize) -> Result<()> {
    if stack::has_room(stack::pointer(), coming) {
        return Ok(());
    }
    Err(error!(
        DepthLimit,
        "the value needs more stack than this thread has left; put its large arrays in a `Box`, or give the thread more"
    ))
}

#[cold]
#[inline(never)]
fn exceeded(limit: usize, unit: &str, owner: &str, call: &str) -> Error {
    error!(DepthLimit, "nesting passes the limit of {limit} {unit}; `{owner}::{call}` raises it")
}

/// Deeper values are left to the general path. It bounds how often nested version-tolerant objects
/// move their bytes.
const MOST_FAST_LEVELS: usize = 32;

/// How much deeper the fast path may go.
///
/// It does not count each object. The levels between one list or pointer and the next are known while
/// compiling, so it takes the most that they can be, all at once. It may thus give up a little early.
#[derive(Clone, Copy)]
pub(crate) struct FastDepth {
    levels_left: usize,
    /// The stack grows down towards this address.
    stack_floor: usize,
}

impl FastDepth {
    /// For values that hold no objects.
    pub(crate) const NONE: Self = Self { levels_left: 0, stack_floor: usize::MAX };

    /// What is left inside a list or a pointer whose contents have `levels` of their own, and need
    /// `bytes` of stack if they are large.
    #[inline(always)]
    pub(crate) fn inside(self, levels: usize, may_recurse: bool, bytes: usize) -> Option<Self> {
        let lacks_stack = || stack::pointer().saturating_sub(bytes) < self.stack_floor;
        if levels > self.levels_left || (may_recurse || bytes > 0) && lacks_stack() {
            return give_up();
        }
        Some(Self { levels_left: self.levels_left - levels, ..self })
    }
}

/// Leaves the fast path. Being cold keeps the optimiser from turning the checks into selects, which
/// would put each one's latency on the cursor.
#[cold]
#[inline]
pub(crate) fn give_up<T>() -> Option<T> {
    None
}
