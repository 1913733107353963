//! The limit on nesting, in levels and in bytes of stack.

#![allow(unsafe_code)]

use crate::error::error;
use crate::{Error, Result};

pub(crate) const DEFAULT_MAX_DEPTH: usize = 256;
pub(crate) const DEFAULT_MAX_STACK: usize = 1 << 20;

/// How deep one call has gone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Depth {
    levels_left: usize,
    max_levels: usize,
    max_stack: usize,
    /// The stack pointer at the outermost level.
    stack_base: usize,
}

impl Depth {
    #[inline]
    pub(crate) const fn new(max_levels: usize, max_stack: usize) -> Self {
        Self { levels_left: max_levels, max_levels, max_stack, stack_base: 0 }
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
        let here = stack_pointer();
        if self.levels_left == self.max_levels {
            self.stack_base = here;
        }
        if self.levels_left == 0 || self.stack_base.abs_diff(here) > self.max_stack {
            return Err(self.exceeded(owner));
        }
        self.levels_left -= 1;
        Ok(())
    }

    #[inline]
    pub(crate) fn leave(&mut self) {
        self.levels_left = self.levels_left.wrapping_add(1);
    }

    /// What the fast path may use from here, for a value with `levels` of its own.
    #[inline(always)]
    pub(crate) fn for_fast_path(&self, levels: usize) -> Option<FastDepth> {
        let base =
            if self.levels_left == self.max_levels { stack_pointer() } else { self.stack_base };
        Some(FastDepth {
            levels_left: self.levels_left.checked_sub(levels)?.min(MOST_FAST_LEVELS),
            stack_floor: base.saturating_sub(self.max_stack),
        })
    }

    /// Leaves every level that was entered since `levels_left` gave this.
    #[inline]
    pub(crate) fn return_to(&mut self, levels_left: usize) {
        self.levels_left = levels_left;
    }

    #[cold]
    #[inline(never)]
    fn exceeded(&self, owner: &str) -> Error {
        let (limit, unit, call) = match self.levels_left {
            0 => (self.max_levels, "levels", "with_max_depth"),
            _ => (self.max_stack, "bytes of stack", "with_max_stack"),
        };
        error!(
            DepthLimit,
            "nesting passes the limit of {limit} {unit}; `{owner}::{call}` raises it"
        )
    }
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

    /// What is left inside a list or a pointer whose contents have `levels` of their own.
    #[inline(always)]
    pub(crate) fn inside(self, levels: usize, may_recurse: bool) -> Option<Self> {
        if levels > self.levels_left || may_recurse && stack_pointer() < self.stack_floor {
            return crate::wire::give_up();
        }
        Some(Self { levels_left: self.levels_left - levels, ..self })
    }
}

/// A local's address would do, but AddressSanitizer moves locals off the stack, and users fuzz
/// their messages under it.
#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
#[inline(always)]
fn stack_pointer() -> usize {
    let pointer: u64;
    // SAFETY: it copies one register to another, and touches nothing else.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        core::arch::asm!("mov {}, rsp", out(reg) pointer, options(pure, nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        core::arch::asm!("mov {}, sp", out(reg) pointer, options(pure, nomem, nostack, preserves_flags));
    }
    pointer as usize
}

#[cfg(not(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri))))]
#[inline(always)]
fn stack_pointer() -> usize {
    let local = 0u8;
    core::ptr::from_ref(core::hint::black_box(&local)).addr()
}
