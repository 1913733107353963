//! TCP's options.

use core::iter::FusedIterator;

use super::options::{END, NO_OPERATION, OptionList};
use crate::packet::support::Site;
use crate::packet::{Error, ErrorKind, Field};

const MAXIMUM_SEGMENT_SIZE: u8 = 2;
const WINDOW_SCALE: u8 = 3;
const SACK_PERMITTED: u8 = 4;
const SACK: u8 = 5;
const TIMESTAMPS: u8 = 8;
const SACK_BLOCK_SIZE: usize = 8;

/// An option of a TCP header.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TcpOption<'a> {
    /// The end of the list.
    End,
    /// A byte of padding.
    NoOperation,
    /// The largest payload that the sender accepts.
    MaximumSegmentSize(u16),
    /// The bits by which the sender's windows are to be shifted left.
    WindowScale(u8),
    /// The sender accepts selective acknowledgments.
    SackPermitted,
    /// Ranges that arrived beyond the acknowledgment number.
    Sack(SackBlocks<'a>),
    /// The clocks of the two ends.
    Timestamps {
        /// The sender's clock.
        value: u32,
        /// The latest value that the sender received.
        echo: u32,
    },
    /// An option of any other kind.
    Other {
        /// Its number.
        kind: u8,
        /// What follows the kind and the length.
        data: &'a [u8],
    },
}

impl<'a> TcpOption<'a> {
    /// The option's number.
    #[inline]
    pub fn kind(&self) -> u8 {
        match self {
            Self::End => END,
            Self::NoOperation => NO_OPERATION,
            Self::MaximumSegmentSize(_) => MAXIMUM_SEGMENT_SIZE,
            Self::WindowScale(_) => WINDOW_SCALE,
            Self::SackPermitted => SACK_PERMITTED,
            Self::Sack(_) => SACK,
            Self::Timestamps { .. } => TIMESTAMPS,
            Self::Other { kind, .. } => *kind,
        }
    }

    /// Decodes an option, or returns `None` if `data` has the wrong size for its kind.
    #[inline]
    fn decode(kind: u8, data: &'a [u8]) -> Option<Self> {
        Some(match (kind, data.len()) {
            (END, _) => Self::End,
            (NO_OPERATION, _) => Self::NoOperation,
            (MAXIMUM_SEGMENT_SIZE, 2) => Self::MaximumSegmentSize(u16::read(data)),
            (WINDOW_SCALE, 1) => Self::WindowScale(data[0]),
            (SACK_PERMITTED, 0) => Self::SackPermitted,
            (SACK, size @ 1..) if size % SACK_BLOCK_SIZE == 0 => Self::Sack(SackBlocks(data)),
            (TIMESTAMPS, 8) => {
                let [value, echo] = Field::read(data);
                Self::Timestamps { value, echo }
            }
            (MAXIMUM_SEGMENT_SIZE | WINDOW_SCALE | SACK_PERMITTED | SACK | TIMESTAMPS, _) => {
                return None;
            }
            _ => Self::Other { kind, data },
        })
    }
}

/// The blocks of a selective acknowledgment. Each is a pair of the block's first sequence number
/// and the sequence number just after its last.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SackBlocks<'a>(&'a [u8]);

impl Iterator for SackBlocks<'_> {
    type Item = (u32, u32);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (block, rest) = self.0.split_at_checked(SACK_BLOCK_SIZE)?;
        self.0 = rest;
        Some(<[u32; 2]>::read(block).into())
    }
}

impl FusedIterator for SackBlocks<'_> {}

/// The options of a TCP header, up to [`TcpOption::End`] or the first error.
///
/// An option is an error if its length is 0 or 1, runs past the header, or is wrong for its kind.
#[derive(Clone, Debug)]
pub struct TcpOptions<'a>(OptionList<'a>);

impl<'a> TcpOptions<'a> {
    #[inline]
    pub(super) fn new(options: &'a [u8]) -> Self {
        Self(OptionList::new(options))
    }
}

impl<'a> Iterator for TcpOptions<'a> {
    type Item = Result<TcpOption<'a>, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (site, offset) = (&Site("Tcp", "options"), self.0.offset());
        Some(self.0.next(site)?.and_then(|(kind, data)| {
            TcpOption::decode(kind, data).ok_or_else(|| {
                *self = Self::new(&[]);
                Error::new(ErrorKind::InvalidLength, site, offset)
            })
        }))
    }
}

impl FusedIterator for TcpOptions<'_> {}
