//! Conversions to and from `std::io::Error`.

use std::io;

use super::{Error, ErrorKind};

impl Error {
    /// The stream's own error, if that is what failed.
    ///
    /// ```
    /// use std::io;
    ///
    /// let error = spanpack::Error::from(io::Error::from(io::ErrorKind::ConnectionReset));
    /// assert_eq!(error.io_error().unwrap().kind(), io::ErrorKind::ConnectionReset);
    /// ```
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.source.as_ref()
    }
}

impl From<io::Error> for Error {
    /// Wraps an I/O error. If it was itself made from a spanpack `Error`, returns that original.
    #[cold]
    fn from(source: io::Error) -> Self {
        source.downcast::<Self>().unwrap_or_else(|source| {
            let kind = match source.kind() {
                io::ErrorKind::UnexpectedEof => ErrorKind::UnexpectedEnd,
                _ => ErrorKind::Io,
            };
            // Reporters such as anyhow print the source themselves, so its text is not repeated
            // here.
            let mut error =
                Self::new(kind, format_args!("the stream failed ({:?})", source.kind()));
            error.0.source = Some(source);
            error
        })
    }
}

impl From<Error> for io::Error {
    #[cold]
    fn from(error: Error) -> Self {
        let kind = match (error.io_error(), error.kind()) {
            (Some(source), _) => source.kind(),
            (None, ErrorKind::UnexpectedEnd) => io::ErrorKind::UnexpectedEof,
            (None, ErrorKind::SinkFull | ErrorKind::QueueFull) => io::ErrorKind::WriteZero,
            (None, ErrorKind::TooLong) => io::ErrorKind::InvalidInput,
            (None, _) => io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}
