//! The causes that a program can tell apart.

/// What went wrong, for code that reacts to an [`Error`](crate::Error).
///
/// ```
/// use spanpack::{Error, ErrorKind};
///
/// assert_eq!(Error::custom("level 0 does not exist").kind(), ErrorKind::Custom);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input or stream ended inside a value.
    UnexpectedEnd,
    /// Bytes were left after the value.
    TrailingBytes,
    /// Null was read into a type that is no `Option`.
    UnexpectedNull,
    /// A header is reserved, or counts more members than the type has.
    InvalidHeader,
    /// A count or length is negative, or disagrees with what it measures.
    InvalidLength,
    /// Text is not valid in its encoding, or cannot be written in it.
    InvalidText,
    /// A value is outside the range of its Rust type, or of the matching type on the other side.
    InvalidValue,
    /// A union's tag or an enum's value names no variant.
    UnknownVariant,
    /// A map has the same key twice.
    DuplicateKey,
    /// The data lacks a member that has no default.
    MissingMember,
    /// A reference to a circular object is unknown, repeated or of another type.
    InvalidReference,
    /// A circular object is locked or borrowed elsewhere, or its lock is poisoned.
    Locked,
    /// A type that borrows from the input, such as `&str`, met data that it cannot point into,
    /// and there is no arena to copy it to.
    CannotBorrow,
    /// A magic number or delimiter is not the expected one.
    ConstantMismatch,
    /// A checksum disagrees with the bytes that it covers.
    ChecksumMismatch,
    /// Compressed data is corrupt.
    InvalidCompression,
    /// A value is too long for the count or prefix that must describe it.
    TooLong,
    /// The sink has no room left.
    SinkFull,
    /// Nesting passed the limit on levels or on stack.
    DepthLimit,
    /// A decode would allocate more than its limit.
    MemoryLimit,
    /// A frame is longer than its limit.
    FrameLimit,
    /// A frame writer holds more unsent bytes than its limit.
    QueueFull,
    /// Compressed data expands past its limit.
    DecompressionLimit,
    /// The stream failed. The `std::io::Error` is the error's source.
    Io,
    /// A hook or a hand-written formatter refused the value.
    Custom,
}
