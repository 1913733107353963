//! What is wrong with a payload or with its JSON, and where.

use std::fmt;

use spanpack::{Error, ErrorKind};

use crate::model::Type;
use crate::wire;

/// An [`Error`] of this kind, with a formatted message.
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        spanpack::Error::new(spanpack::ErrorKind::$kind, format_args!($($message)+))
    };
}
pub(super) use error;

/// Formats a count with its noun, such as "1 byte" or "2 bytes".
pub(crate) fn counted(count: usize, noun: &str) -> impl fmt::Display {
    struct Counted<'a>(usize, &'a str);

    impl fmt::Display for Counted<'_> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "{} {}{}", self.0, self.1, if self.0 == 1 { "" } else { "s" })
        }
    }

    Counted(count, noun)
}

/// One step from a value to a part of it.
#[derive(Clone, Debug)]
pub(super) enum Step<'a> {
    Name(&'a str),
    Index(usize),
    Key(&'a str),
}

/// The way from the whole payload to one value in it, such as `Save.items[3].count`.
#[derive(Clone, Debug, Default)]
pub(super) struct Path<'a> {
    root: String,
    pub(super) steps: Vec<Step<'a>>,
}

impl Path<'_> {
    pub(super) fn new(root: &Type) -> Self {
        match root {
            Type::Nullable(inner) | Type::Brotli(inner) => Self::new(inner),
            _ => Self { root: crate::names::short(&root.to_string()), steps: Vec::new() },
        }
    }
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// So many steps are shown from each end of a long path.
        const SHOWN: usize = 8;
        f.write_str(&self.root)?;
        let hidden = SHOWN..self.steps.len().saturating_sub(SHOWN).max(SHOWN);
        for (index, step) in self.steps.iter().enumerate() {
            match step {
                _ if hidden.contains(&index) && index == SHOWN => f.write_str(".…")?,
                _ if hidden.contains(&index) => {}
                Step::Name(name) => write!(f, ".{name}")?,
                Step::Index(index) => write!(f, "[{index}]")?,
                Step::Key(key) => write!(f, "[{:?}]", format_args!("{key:.80}").to_string())?,
            }
        }
        Ok(())
    }
}

/// Why a payload could not be read, or its JSON could not be written.
#[derive(Debug)]
pub struct Fault {
    /// The kind of error, as the library would report it.
    pub kind: ErrorKind,
    /// The offset in the payload or, inside a Brotli stream, in the decompressed bytes.
    pub offset: Option<usize>,
    /// What is wrong.
    pub message: String,
    /// The path to the value that has the fault.
    pub path: String,
}

impl Fault {
    pub(super) fn new(error: &Error, path: &Path<'_>) -> Self {
        Self { path: path.to_string(), ..Self::from(error) }
    }
}

impl From<&Error> for Fault {
    fn from(error: &Error) -> Self {
        // The library's advice is for Rust code, and names its items. The command has flags instead.
        let message = wire::message(error);
        let is_for_rust = |advice: &str| {
            ["`Option", "`#[pack", "`Rc`", "`Unity", "`DateTime"]
                .iter()
                .any(|item| advice.contains(item))
        };
        let cause = match message.split_once("; ") {
            Some((cause, advice)) if is_for_rust(advice) => cause,
            _ => message,
        };
        let advice = match error.kind() {
            ErrorKind::DepthLimit => "; --max-depth raises it",
            ErrorKind::MemoryLimit | ErrorKind::DecompressionLimit | ErrorKind::FrameLimit => {
                "; --max-memory raises it"
            }
            ErrorKind::UnexpectedNull => {
                ", and its type is not nullable; for C#, --all-nullable lets any reference be null"
            }
            _ => "",
        };
        let offset = error.offset().map(|offset| offset as usize);
        Self {
            kind: error.kind(),
            offset,
            message: format!("{cause}{advice}"),
            path: String::new(),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.path.is_empty() {
            write!(f, "{}: ", self.path)?;
        }
        f.write_str(&self.message)?;
        self.offset.map_or(Ok(()), |offset| write!(f, " (at byte {offset})"))
    }
}

/// Tracks how much output decoding or encoding may still produce. Large defaults or overlapping
/// fields can turn a few bytes into a lot of output, so each value counts against the library's
/// memory limit.
#[derive(Debug)]
pub(super) struct Budget {
    limit: usize,
    left: usize,
}

impl Budget {
    /// What one value costs, apart from its text.
    pub(super) const PER_VALUE: usize = 4;

    pub(super) fn new(limit: usize) -> Self {
        Self { limit, left: limit }
    }

    pub(super) fn charge(&mut self, cost: usize) -> Result<(), Error> {
        let over = || error!(MemoryLimit, "the values pass the memory limit of {}", self.limit);
        self.left = self.left.checked_sub(cost).ok_or_else(over)?;
        Ok(())
    }
}
