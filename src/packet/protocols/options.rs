//! The list of options, which IPv4 and TCP encode alike.

use crate::packet::Error;
use crate::packet::support::{Site, end_of};

pub(super) const END: u8 = 0;
pub(super) const NO_OPERATION: u8 = 1;
/// The size of an option's kind and length bytes. The option's length includes them.
pub(super) const PREFIX: usize = 2;
/// The offset of the first option, which is the same in an IPv4 header and a TCP header.
const FIRST: usize = 20;

#[derive(Clone, Debug)]
pub(super) struct OptionList<'a> {
    rest: &'a [u8],
    /// Where `rest` starts in the header.
    offset: usize,
}

impl<'a> OptionList<'a> {
    #[inline]
    pub(super) fn new(options: &'a [u8]) -> Self {
        Self { rest: options, offset: FIRST }
    }

    #[inline]
    pub(super) fn offset(&self) -> usize {
        self.offset
    }

    /// Returns the next option's kind and data. After the end-of-list option or an error, it
    /// returns `None`.
    #[inline]
    pub(super) fn next(&mut self, site: &'static Site) -> Option<Result<(u8, &'a [u8]), Error>> {
        let bytes = core::mem::take(&mut self.rest);
        let (kind, size) = match *bytes {
            [] => return None,
            [END, ..] => return Some(Ok((END, &[]))),
            [NO_OPERATION, ..] => (NO_OPERATION, Some(1)),
            [kind] => (kind, Some(PREFIX)),
            [kind, size, ..] => (kind, Some(usize::from(size)).filter(|size| *size >= PREFIX)),
        };
        let end = end_of(bytes, 0, size, site).map_err(|error| error.offset_by(self.offset));
        Some(end.map(|end| {
            self.rest = &bytes[end..];
            self.offset += end;
            (kind, bytes.get(PREFIX..end).unwrap_or_default())
        }))
    }
}
