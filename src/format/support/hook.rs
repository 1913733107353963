//! Turns the results of hooks (user functions that derived code calls) into errors.

use super::{Name, within};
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
