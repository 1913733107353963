//! The error type for reading and writing packets.

use core::fmt;

use super::support::Site;

/// The cause of a packet [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The bytes end before the packet does.
    Truncated,
    /// A size or position is impossible, such as a total length less than the header's.
    InvalidLength,
    /// A field holds a value that the protocol forbids, or that its bits cannot hold.
    InvalidValue,
    /// A text field is not UTF-8.
    InvalidText,
    /// A value to be written is not the size that the packet gives its field.
    SizeMismatch,
    /// The buffer is too short for the packet to be written.
    BufferFull,
    /// Fields to be written share bytes and disagree about them.
    Conflict,
    /// A frame lacks the field to be rewritten, such as a port in a later fragment.
    NoSuchField,
}

/// What was wrong with a packet, in which layer and field, and at which byte. It never allocates.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// use spanpack::packet::{ErrorKind, UdpSpan};
///
/// let error = UdpSpan::new(&[0, 53, 0, 53, 0, 20, 0, 0, 1, 2]).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Truncated);
/// assert_eq!(error.to_string(), "needed 12 bytes but found 2, at byte 8, in Udp.payload");
/// # }
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[doc(alias = "PacketError")]
pub struct Error {
    kind: ErrorKind,
    site: &'static Site,
    offset: usize,
    needed: usize,
    available: usize,
}

// The constructors are inlined rather than marked cold, so that a caller that discards the error
// pays nothing to build it.
impl Error {
    #[inline]
    pub(super) fn new(kind: ErrorKind, site: &'static Site, offset: usize) -> Self {
        Self { kind, site, offset, needed: 0, available: 0 }
    }

    #[inline]
    pub(super) fn with_sizes(self, needed: usize, available: usize) -> Self {
        Self { needed, available, ..self }
    }

    /// Adds `start` to the error's offset. Use it when the failing packet began at byte `start` of
    /// an outer packet, so that the offset counts from the start of the outer one.
    #[inline]
    #[must_use]
    pub fn offset_by(self, start: usize) -> Self {
        Self { offset: self.offset.saturating_add(start), ..self }
    }

    /// The cause.
    #[inline]
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The name of the packet's struct, such as `Ipv4`.
    pub fn layer(&self) -> &'static str {
        self.site.0
    }

    /// The field, or `None` if the fault is in the packet's fixed part as a whole.
    pub fn field(&self) -> Option<&'static str> {
        Some(self.site.1).filter(|field| !field.is_empty())
    }

    /// Where the field starts, counted from the bytes that were given to the failing call.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// How many bytes the field needs, starting at the offset. It is 0 if the error is not about a
    /// size.
    #[inline]
    pub fn needed(&self) -> usize {
        self.needed
    }

    /// How many bytes were available, starting at the offset. It is 0 if the error is not about a
    /// size.
    #[inline]
    pub fn available(&self) -> usize {
        self.available
    }

    fn cause(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { needed, available, .. } = self;
        let needed = crate::error::Counted(*needed, "byte");
        match self.kind {
            ErrorKind::Truncated => write!(f, "needed {needed} but found {available}"),
            ErrorKind::InvalidLength => f.write_str("the size or position is impossible"),
            ErrorKind::InvalidValue => f.write_str("the field cannot hold this value"),
            ErrorKind::InvalidText => f.write_str("the text is not UTF-8"),
            ErrorKind::SizeMismatch => {
                write!(f, "the packet gives the field {needed} but its value has {available}")
            }
            ErrorKind::BufferFull => write!(f, "needed {needed} but the buffer has {available}"),
            ErrorKind::Conflict => f.write_str("another field gives these bytes another value"),
            ErrorKind::NoSuchField => f.write_str("the frame has no such field"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cause(f)?;
        write!(f, ", at byte {}, in {}", self.offset, self.layer())?;
        self.field().map_or(Ok(()), |field| write!(f, ".{field}"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind)
    }
}

impl core::error::Error for Error {}

impl From<Error> for crate::Error {
    #[cold]
    fn from(error: Error) -> Self {
        struct Cause(Error);
        impl fmt::Display for Cause {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.cause(f)
            }
        }

        let kind = match error.kind {
            ErrorKind::Truncated => crate::ErrorKind::UnexpectedEnd,
            ErrorKind::InvalidLength | ErrorKind::SizeMismatch => crate::ErrorKind::InvalidLength,
            ErrorKind::InvalidText => crate::ErrorKind::InvalidText,
            ErrorKind::BufferFull => crate::ErrorKind::SinkFull,
            ErrorKind::InvalidValue | ErrorKind::Conflict | ErrorKind::NoSuchField => {
                crate::ErrorKind::InvalidValue
            }
        };
        Self::new(kind, Cause(error)).at(error.offset as u64).in_field(error.site.0, error.site.1)
    }
}

#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    #[cold]
    fn from(error: Error) -> Self {
        crate::Error::from(error).into()
    }
}
