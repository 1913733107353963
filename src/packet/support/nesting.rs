//! A packet as a field of another.

use super::super::{Error, ErrorKind};
use super::{Output, Site, Storage};

/// A struct that derives `PacketSpan`, and so can be a field of another packet. The *marks* of its
/// span are the field positions that are computed at run time.
#[diagnostic::on_unimplemented(message = "`{Self}` is no struct that derives `PacketSpan`")]
pub trait Nestable {
    type Span<'a>;
    type SpanMut<'a>;

    const MARKS: usize;
    const MIN_SIZE: usize;

    /// Checks the packet at the start of `bytes`, sets its marks, and gives its size.
    fn measure(bytes: &[u8], marks: &mut [usize]) -> Result<usize, Error>;

    /// Makes a span from bytes that `measure` has checked, and the marks that it set.
    fn view<'a>(bytes: &'a [u8], marks: &[usize]) -> Self::Span<'a>;

    fn view_mut<'a>(bytes: &'a mut [u8], marks: &[usize]) -> Self::SpanMut<'a>;

    /// Writes the packet, and sets its marks.
    fn write(&self, out: &mut Output<'_, impl Storage>, marks: &mut [usize]) -> Result<(), Error>;
}

/// Measures the nested packet at `start`, and returns where it ends. If the outer packet specifies
/// an `end`, the nested packet must end exactly there.
#[inline(always)]
pub fn measure_nested<T: Nestable>(
    bytes: &[u8],
    start: usize,
    end: Option<usize>,
    marks: &mut [usize],
    site: &'static Site,
) -> Result<usize, Error> {
    let misfit = Error::new(ErrorKind::InvalidLength, site, start);
    match (T::measure(&bytes[start..end.unwrap_or(bytes.len())], marks), end) {
        (Ok(size), Some(end)) if start + size != end => Err(misfit),
        (Ok(size), _) => Ok(start + size),
        // The outer packet fixes the size, so more input would not help: this is not a truncation.
        (Err(error), Some(_)) if error.kind() == ErrorKind::Truncated => Err(misfit),
        (Err(error), _) => Err(error.offset_by(start)),
    }
}
