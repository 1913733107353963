//! How a span's `Display` prints each field.

use core::fmt::{self, Debug, Display, Formatter};

use super::super::Error;
use crate::error::Counted;

pub fn show_blob(blob: &[u8], f: &mut Formatter<'_>) -> fmt::Result {
    Counted(blob.len(), "byte").fmt(f)
}

/// Quotes and escapes the text, so that a line break in an untrusted packet cannot end the line.
pub fn show_text(text: Result<&str, Error>, f: &mut Formatter<'_>) -> fmt::Result {
    match text {
        Ok(text) => write!(f, "{text:?}"),
        Err(_) => f.write_str("invalid UTF-8"),
    }
}

/// Prints a value with `Display` if it has that, and otherwise with `Debug`. Method resolution
/// makes the choice: `(&Shown(value)).show(f)` tries [`ShowDisplay`] before [`ShowDebug`].
pub struct Shown<T>(pub T);

pub trait ShowDisplay {
    fn show(&self, f: &mut Formatter<'_>) -> fmt::Result;
}

impl<T: Display> ShowDisplay for Shown<T> {
    fn show(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}

pub trait ShowDebug {
    fn show(&self, f: &mut Formatter<'_>) -> fmt::Result;
}

impl<T: Debug> ShowDebug for &Shown<T> {
    fn show(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.0)
    }
}
