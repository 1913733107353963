//! The fast path: a cursor over contiguous bytes, which stays in registers and builds no error.
//!
//! On anything unusual it *gives up* by returning `None`, and the general path starts that value
//! again. Giving up is always correct. When it succeeds, it must produce the same bytes or value,
//! and charge the same memory, as the general path would.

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

/// The fast path gives up on a string or a collection that takes more bytes of memory than this.
/// The general path's overhead is negligible at that size. It still tries the fast path on each
/// element, so a chunk that ends among the elements wastes the work of only one.
pub(crate) const LONGEST_FAST_RUN: usize = 32 << 10;
