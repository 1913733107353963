//! The format's vocabulary: the writer and the reader, headers, varints and text.
//!
//! Every value has a general path, through [`Writer`] and [`Reader`], which copes with any sink or
//! source and names any fault. Most values also have a [`fast`] path.

#[cfg(feature = "brotli")]
mod allowance;
mod budget;
pub(crate) mod fast;
pub(crate) mod graph;
pub(crate) mod header;
mod hold;
mod options;
mod output;
mod reader;
mod sink;
pub(crate) mod slots;
mod source;
pub(crate) mod tag;
pub(crate) mod text;
pub(crate) mod varint;
pub(crate) mod vec_builder;
mod witness;
mod writer;

pub(crate) use budget::Budget;
pub use fast::{FastReader, FastWriter};
pub(crate) use fast::{LONGEST_FAST_RUN, give_up};
#[cfg(feature = "schema")]
pub(crate) use hold::member_length;
pub use options::{Options, StringEncoding};
pub use reader::Reader;
pub(crate) use sink::Sink;
pub use witness::{BytesWitness, PodWitness};
pub use writer::Writer;

/// The most levels that computing a value's size may descend. That recursion does not check the
/// stack, so deeper values are measured by writing them.
pub(crate) const SIZING_LEVELS: usize = 32;
