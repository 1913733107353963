//! Why a type cannot be read, where, and what the user can do about it.

use std::fmt;
use std::rc::Rc;

/// A message that begins with a file and a line, if it has them.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Problem(Rc<str>);

pub(super) type Result<T, E = Problem> = std::result::Result<T, E>;

impl Problem {
    pub(super) fn new(message: impl fmt::Display) -> Self {
        Self(message.to_string().into())
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Returns the advice to give when the source does not show how a type is serialized.
pub(super) fn say_its_bytes(name: &str) -> String {
    format!(
        "declare a type with the same bytes in a file that you pass with --stand-in, or name one with --as '{name}=TYPE'"
    )
}
