//! The error of every call that encodes or decodes.

#[cfg(feature = "std")]
mod io;
mod kind;
mod path;
mod type_name;

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt;

pub use kind::ErrorKind;
use path::Path;
pub(crate) use type_name::ShortName;

/// An [`Error`] of a kind, with a formatted message.
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::Error::new($crate::ErrorKind::$kind, format_args!($($message)+))
    };
}
pub(crate) use error;

/// A result whose error is spanpack's [`Error`].
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// What was wrong, at which byte, and in which type and field.
///
/// It is one word wide and `Send + Sync`, and converts to and from `std::io::Error`.
///
/// ```
/// use spanpack::{Error, ErrorKind};
///
/// let error = Error::new(ErrorKind::InvalidValue, "a stack holds at most 99")
///     .at(17)
///     .in_field("Item", "count")
///     .in_element(3)
///     .in_field("Save", "items");
/// assert_eq!(error.to_string(), "a stack holds at most 99, at byte 17, in Save.items[3].count");
/// ```
#[doc(alias = "MemoryPackSerializationException")]
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    message: String,
    offset: Option<u64>,
    path: Path,
    #[cfg(feature = "std")]
    source: Option<std::io::Error>,
}

impl Error {
    /// An error of this kind, which prints `message`.
    #[cold]
    #[inline(never)]
    pub fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.to_string(),
            offset: None,
            path: Path::default(),
            #[cfg(feature = "std")]
            source: None,
        }))
    }

    /// An error of kind [`ErrorKind::Custom`], for hooks and hand-written formatters.
    #[cold]
    pub fn custom(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Custom, message)
    }

    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The offset of the offending byte from the start of the value's bytes, where there is one.
    pub fn offset(&self) -> Option<u64> {
        self.0.offset
    }

    /// The type and field that failed, such as `Save.items[3].name`; empty if there is none.
    pub fn path(&self) -> String {
        self.0.path.to_string()
    }

    /// Sets the offset, unless the error already has one.
    #[cold]
    #[inline(never)]
    #[must_use]
    pub fn at(mut self, offset: u64) -> Self {
        self.0.offset.get_or_insert(offset);
        self
    }

    /// Notes that the error arose inside `field` of `type_name`, or in the type itself if `field`
    /// is empty.
    #[cold]
    #[inline(never)]
    #[must_use]
    pub fn in_field(mut self, type_name: &'static str, field: &'static str) -> Self {
        self.0.path.push_field(type_name, field);
        self
    }

    /// Notes that the error arose inside this element of a collection.
    #[cold]
    #[inline(never)]
    #[must_use]
    pub fn in_element(mut self, index: usize) -> Self {
        self.0.path.push_index(index);
        self
    }

    /// Replaces the message, and keeps the kind, the offset and the path.
    #[cold]
    pub(crate) fn with_message(mut self, message: fmt::Arguments<'_>) -> Self {
        self.0.message = message.to_string();
        self
    }

    /// Adds a likely cause or a cure to the message.
    #[cold]
    #[inline(never)]
    pub(crate) fn with_hint(mut self, hint: &str) -> Self {
        self.0.message.extend(["; ", hint]);
        self
    }

    /// The same error, counted as another kind.
    #[cold]
    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// What went wrong, without the offset and the path.
    #[cfg(feature = "schema")]
    pub(crate) fn message(&self) -> &str {
        &self.0.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)?;
        if let Some(offset) = self.0.offset {
            write!(f, ", at byte {offset}")?;
        }
        if !self.0.path.is_empty() {
            write!(f, ", in {}", self.0.path)?;
        }
        Ok(())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.0.kind)?;
        core::error::Error::source(self).map_or(Ok(()), |source| write!(f, ": {source}"))
    }
}

impl core::error::Error for Error {
    #[cfg(feature = "std")]
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.source.as_ref().map(|source| source as _)
    }
}

/// A number with its noun, such as "1 byte" or "2 bytes".
#[derive(Clone, Copy)]
pub(crate) struct Counted<N>(pub(crate) N, pub(crate) &'static str);

impl<N: fmt::Display + PartialEq + From<u8>> fmt::Display for Counted<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}{}", self.0, self.1, if self.0 == N::from(1) { "" } else { "s" })
    }
}
