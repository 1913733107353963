//! The format's vocabulary: the writer and the reader, headers, varints and text.
//!
//! Every value has a careful path, through [`Writer`] and [`Reader`], which copes with any span and
//! names any fault. Most small values also have a flat path, through [`Span`] and [`Input`], which
//! keeps its cursor in registers and gives up, without a word, on anything unusual.

pub(crate) mod fresh;
pub(crate) mod graph;
pub(crate) mod header;
mod hold;
mod image;
mod input;
mod options;
mod output;
mod reader;
pub(crate) mod slots;
mod source;
mod span;
pub(crate) mod text;
mod varint;
mod writer;

pub use image::Image;
pub use input::Input;
pub use options::{Options, StringEncoding};
pub use reader::Reader;
pub use span::Span;
pub(crate) use span::write_flat;
pub use writer::Writer;

/// The flat path leaves longer strings and lists to the careful one. That bounds the work lost when
/// it gives up, and beside such a copy the careful path costs nothing.
pub(crate) const FLAT_LIMIT: usize = 2048;

/// Leaves the flat path. Being cold keeps the optimiser from turning the checks into selects, which
/// would put each one's latency on the cursor.
#[cold]
#[inline]
pub(crate) fn give_up<T>() -> Option<T> {
    None
}
