//! The fast path: a cursor over contiguous bytes, which stays in registers and builds no error.
//!
//! On anything unusual it *gives up* by returning `None`, and the general path starts that value
//! again. Giving up is always right. Succeeding is right only with the bytes, the value and the
//! charge on memory that the general path would have had.

mod reader;
mod setbacks;
pub(crate) mod slots;
mod write_text;
mod writer;

pub use reader::FastReader;
pub(crate) use reader::Text;
pub(crate) use setbacks::Setbacks;
pub(crate) use write_text::TextMode;
pub use writer::FastWriter;

pub(crate) use crate::limits::depth::give_up;

/// The fast path leaves a string or a collection that takes more memory than this to the general
/// one, whose cost is nothing beside so many bytes. That path still takes the elements one by one on
/// the fast path, so a chunk that ends among them wastes the work of only one.
pub(crate) const LONGEST_FAST_RUN: usize = 32 << 10;
