//! Reading a part whose size in bytes is known.

use super::Reader;
use crate::binary::source::Source;
use crate::binary::{Length, errors};
use crate::error::Counted;
use crate::{Error, ErrorKind, Result};

impl<S: Source> Reader<S> {
    /// Runs `read` on as many bytes as `length` says.
    #[inline(always)]
    pub(in crate::binary) fn delimited<T>(
        &mut self,
        length: Length,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        match self.count(length)? {
            Some(size) => self.within(size, read),
            None => read(self),
        }
    }

    /// Runs `read` on the next `size` bytes, as if the input ended after them. It must read them
    /// all.
    ///
    /// A stream waits for the whole part first, so that it gives the same result as a slice.
    #[inline(always)]
    pub(in crate::binary) fn within<T>(
        &mut self,
        size: usize,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.afford(size)?;
        let (start, present) = (self.position(), self.source.look(size)?.len());
        if present < size {
            return Err(errors::cut_short(start, size as u64, present as u64));
        }
        let outer = self.source.end_after(size);
        let value = read(self);
        let (end, left) = (self.position(), self.source.ahead().len());
        self.source.restore_end(outer);
        match value {
            Ok(value) if left == 0 => Ok(value),
            Ok(_) => Err(not_filled(end, size, left)),
            Err(error) => Err(inside_part(error, size)),
        }
    }
}

#[cold]
#[inline(never)]
fn not_filled(position: u64, size: usize, left: usize) -> Error {
    let (taken, size) = (size - left, Counted(size, "byte"));
    errors::at(
        position,
        ErrorKind::TrailingBytes,
        format_args!("the value takes only {taken} of its {size}"),
    )
}

/// Turns an `UnexpectedEnd` inside a part of known size into `InvalidLength`. The value overran its
/// own size, so more input would not help, and the error must not suggest that it would.
#[cold]
#[inline(never)]
fn inside_part(error: Error, size: usize) -> Error {
    if error.kind() != ErrorKind::UnexpectedEnd {
        return error;
    }
    let hint = alloc::format!("the layout gives this part only {}", Counted(size, "byte"));
    error.with_kind(ErrorKind::InvalidLength).with_hint(&hint)
}
