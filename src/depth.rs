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

/// A local's address would do, but AddressSanitizer moves locals off the stack, and users fuzz
/// their messages under it.
#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
#[inline(always)]
fn stack_pointer() -> usize {
    let pointer: u64;
    // SAFETY: it copies one register to another, and touches nothing else.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        core::arch::asm!("mov {}, rsp", out(reg) pointer, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        core::arch::asm!("mov {}, sp", out(reg) pointer, options(nomem, nostack, preserves_flags));
    }
    pointer as usize
}

#[cfg(not(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri))))]
#[inline(always)]
fn stack_pointer() -> usize {
    let local = 0u8;
    core::ptr::from_ref(core::hint::black_box(&local)).addr()
}
