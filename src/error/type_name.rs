//! A type's name as its author would write it.

use core::fmt;

/// Prints a name from `core::any::type_name` without the paths of its modules.
#[derive(Clone, Copy)]
pub(crate) struct ShortName(pub(crate) &'static str);

impl ShortName {
    #[inline(always)]
    pub(crate) fn of<T>() -> Self {
        Self(core::any::type_name::<T>())
    }
}

impl fmt::Display for ShortName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Each piece is a path, and the one character that ends it.
        let mut pieces = self.0.split_inclusive(['<', '>', '(', ')', '[', ']', '&', ',', ';', ' ']);
        pieces.try_for_each(|piece| f.write_str(piece.rsplit("::").next().unwrap_or(piece)))
    }
}
