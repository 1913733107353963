//! Hooks, which are user functions that derived code calls once for each value.

use alloc::vec::Vec;

use super::{Name, within};
use crate::wire::fast::ReadMark;
use crate::wire::{FastReader, FastWriter, Reader, Writer};
use crate::{Error, Result};

/// What a hook may return.
#[diagnostic::on_unimplemented(
    message = "a hook returns `()`, or a `Result<(), E>` whose `E` is `Display`"
)]
pub trait HookOutcome {
    /// Turns a refusal of the value at `start` into an error.
    fn verdict(self, start: usize, name: Name) -> Result<()>;
}

impl HookOutcome for () {
    #[inline]
    fn verdict(self, _start: usize, _name: Name) -> Result<()> {
        Ok(())
    }
}

impl<E: core::fmt::Display> HookOutcome for Result<(), E> {
    #[inline]
    fn verdict(self, start: usize, name: Name) -> Result<()> {
        self.map_err(|reason| within(Error::custom(reason).at(start as u64), name))
    }
}

/// Goes on if a hook has accepted the value that is being written, and leaves a fault if not.
#[inline(always)]
pub fn put_verdict(out: &mut FastWriter<'_>, verdict: Result<()>) -> Option<()> {
    verdict.map_or_else(|error| out.fail(move || error), Some)
}

/// Goes on if a hook has accepted the value that is being read, and leaves a fault if not.
#[inline(always)]
pub fn take_verdict(input: &mut FastReader<'_, '_>, verdict: Result<()>) -> Option<()> {
    verdict.map_or_else(|error| input.fail(move |_| error), Some)
}

/// Writes what lies between a value's hooks, by a detour if `fast` gives up.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn put_between_hooks<'s>(
    out: &mut FastWriter<'s>,
    fast: impl FnOnce(&mut FastWriter<'s>) -> Option<()>,
    general: impl FnOnce(&mut Writer<'_, Vec<u8>>) -> Result<()>,
) -> Option<()> {
    let mark = out.mark();
    fast(out).or_else(|| out.detour(mark, move |writer| general(writer?)))
}

/// Tries to read what lies between a value's hooks. If `fast` gives up, it tells where that began.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn take_between_hooks<'s, 'de, T>(
    input: &mut FastReader<'s, 'de>,
    fast: impl FnOnce(&mut FastReader<'s, 'de>) -> Option<T>,
) -> Result<T, ReadMark> {
    let mark = input.mark();
    fast(input).ok_or(mark)
}

/// Reads what `take_between_hooks` could not. It is a call of its own because both paths may need
/// the old value mutably.
#[inline(always)]
pub fn read_between_hooks<'de, T>(
    input: &mut FastReader<'_, 'de>,
    mark: ReadMark,
    general: impl FnOnce(&mut Reader<'de>) -> Result<T>,
) -> Option<T> {
    input.detour(mark, move |reader| general(reader?))
}
