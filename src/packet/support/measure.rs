//! The checks that run when a span is created, to find each field and verify that it fits.

use super::super::{Error, ErrorKind};
use super::Site;

/// The result of measuring a packet: its marks (the field positions that are computed at run time),
/// its length, and the error that lenient parsing tolerated, if any.
pub type Measured<const MARKS: usize> = ([usize; MARKS], usize, Option<Error>);

pub const fn largest(mut values: &[usize]) -> usize {
    let mut largest = 0;
    while let [first, rest @ ..] = values {
        if *first > largest {
            largest = *first;
        }
        values = rest;
    }
    largest
}

/// Calling this tells the compiler that a branch is unlikely, so that it lays the code out for
/// valid packets.
#[cold]
#[inline]
fn mark_branch_unlikely() {}

/// Returns the end of a field of `size` bytes at `start`. It fails if `size` is `None`, or if the
/// field does not fit in `bytes`.
#[inline(always)]
pub fn end_of(
    bytes: &[u8],
    start: usize,
    size: Option<usize>,
    site: &'static Site,
) -> Result<usize, Error> {
    let size = size.ok_or(Error::new(ErrorKind::InvalidLength, site, start))?;
    match start.checked_add(size) {
        Some(end) if end <= bytes.len() => Ok(end),
        _ => {
            mark_branch_unlikely();
            // A field that starts past the end needs the bytes before it too.
            let offset = start.min(bytes.len());
            let needed = size.saturating_add(start - offset);
            let error = Error::new(ErrorKind::Truncated, site, offset);
            Err(error.with_sizes(needed, bytes.len() - offset))
        }
    }
}

/// Checks a computed field position. It must fit in an `isize`, so that constant offsets can be
/// added to it without overflow.
#[inline(always)]
pub fn start_at(start: Option<usize>, site: &'static Site, offset: usize) -> Result<usize, Error> {
    let start = start.filter(|start| isize::try_from(*start).is_ok());
    start.ok_or(Error::new(ErrorKind::InvalidLength, site, offset))
}

/// Passes on the result of finding a field's end. If that is an error and `lenient` is set, it
/// stores the error in `flaw` and lets the field run to the end of `bytes` instead.
#[inline(always)]
pub fn forgive(
    end: Result<usize, Error>,
    lenient: bool,
    bytes: &[u8],
    flaw: &mut Option<Error>,
) -> Result<usize, Error> {
    match end {
        Err(error) if lenient => {
            *flaw = Some(error);
            Ok(bytes.len())
        }
        end => end,
    }
}

#[inline(always)]
pub fn expect<T: PartialEq>(
    found: T,
    expected: T,
    site: &'static Site,
    offset: usize,
) -> Result<(), Error> {
    if found == expected { Ok(()) } else { Err(Error::new(ErrorKind::InvalidValue, site, offset)) }
}

/// Calls the function given in a `size` or `at` attribute. Going through this helper lets the
/// compiler infer the parameter types of a closure.
#[inline(always)]
pub fn call<R: Into<Option<usize>>>(
    function: impl FnOnce(&[u8], usize) -> R,
    bytes: &[u8],
    position: usize,
) -> Option<usize> {
    function(bytes, position).into()
}

/// The value of a field that gives a size or a position.
#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` cannot give a size or a position",
    note = "use an integer field, or a `fn(bytes: &[u8], position: usize) -> Option<usize>`"
)]
pub trait Count {
    fn count(self) -> Option<usize>;
}

impl<T: TryInto<usize>> Count for T {
    #[inline(always)]
    fn count(self) -> Option<usize> {
        self.try_into().ok()
    }
}
