//! The limit on nesting, in levels and in bytes of stack.

use crate::error::error;
use crate::limits::stack;
use crate::{Error, Result};

pub(crate) const DEFAULT_MAX_DEPTH: usize = 256;
pub(crate) const DEFAULT_MAX_STACK: usize = 1 << 20;

/// A call may use this many bytes of stack without checking that the thread has them. The fast path
/// gives up rather than use more.
const TRUSTED_STACK: usize = 64 << 10;

/// How deep one call has gone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Depth {
    levels_left: usize,
    max_levels: usize,
    max_stack: usize,
    /// The stack pointer at the outermost level.
    stack_base: usize,
    /// The value of `levels_left` at the outermost large value so far. It tells whether the next
    /// large value may lie inside another one.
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

    #[inline]
    pub(crate) fn level(&self) -> usize {
        self.max_levels - self.levels_left
    }

    pub(crate) fn max_levels(&self) -> usize {
        self.max_levels
    }

    /// Goes one level deeper, or fails at the limit on levels or on stack. `owner` names, for the
    /// error message, the type whose `with_max_depth` and `with_max_stack` raise the limits.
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

    /// Checks that enough stack is left to read a `T`. For a large `T` the check in `enter` would
    /// come too late, because the copies of the value are on the stack by then.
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

    /// The levels and the stack that the fast path may use from here, for a value that itself takes
    /// `levels`. Returns `None` if that is more than is left.
    #[inline(always)]
    pub(crate) fn for_fast_path(&self, levels: usize, may_recurse: bool) -> Option<FastDepth> {
        let stack_floor = self.base().wrapping_sub(self.max_stack.min(TRUSTED_STACK));
        let fast = FastDepth { levels_left: self.levels_left, stack_floor };
        fast.check_room(levels, may_recurse && self.level() > 0, 0).map(|()| fast)
    }

    /// Goes to the depth that the fast path has reached.
    pub(crate) fn resume(&mut self, fast: FastDepth) {
        self.levels_left = fast.levels_left;
        self.stack_base = fast.stack_floor.wrapping_add(self.max_stack.min(TRUSTED_STACK));
    }

    /// Restores a depth that was saved from `levels_left`, leaving every level entered since.
    #[inline]
    pub(crate) fn return_to(&mut self, levels_left: usize) {
        self.levels_left = levels_left;
    }
}

/// Checks that enough stack is left for a `T` that is a field of the value being read. A field adds
/// no nesting, so only the size of the thread's stack counts, and not the configured limit.
#[inline(always)]
pub(crate) fn check_room_for_field<T>() -> Result<()> {
    check_thread(stack::needed_for::<T>())
}

/// Checks the stack against `limit` and against what the thread has left. `used` is the bytes that
/// nesting has taken so far, and `coming` is the bytes that the next value will take.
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

/// How much deeper the fast path may go.
///
/// The fast path counts each object, but does not check the limit there. The most levels that can
/// lie between one list or pointer and the next are known at compile time, so it checks for them
/// all at once. It may therefore give up a little before the real limit.
#[derive(Clone, Copy)]
pub(crate) struct FastDepth {
    levels_left: usize,
    /// The stack grows down towards this address, which wraps if the stack lies very low.
    stack_floor: usize,
}

impl FastDepth {
    /// For values that hold no objects.
    pub(crate) const NONE: Self = Self { levels_left: 0, stack_floor: 0 };

    /// Gives up unless there is room for the contents of a list or a pointer, which take `levels`
    /// levels, and `bytes` of stack if they are large.
    #[inline(always)]
    pub(crate) fn check_room(self, levels: usize, may_recurse: bool, bytes: usize) -> Option<()> {
        let lacks_stack =
            || (stack::pointer().wrapping_sub(self.stack_floor) as isize) < bytes as isize;
        if levels > self.levels_left || (may_recurse || bytes > 0) && lacks_stack() {
            return give_up();
        }
        Some(())
    }

    #[inline(always)]
    pub(crate) fn levels_left(self) -> usize {
        self.levels_left
    }

    #[inline(always)]
    pub(crate) fn enter(&mut self) {
        self.levels_left = self.levels_left.wrapping_sub(1);
    }

    #[inline(always)]
    pub(crate) fn leave(&mut self) {
        self.levels_left = self.levels_left.wrapping_add(1);
    }
}

/// Returns `None`, which hands the value over to the general path. The function is cold so that the
/// optimiser keeps the checks as branches. As conditional moves, each check would delay the next
/// update of the cursor.
#[cold]
#[inline]
pub(crate) fn give_up<T>() -> Option<T> {
    None
}
