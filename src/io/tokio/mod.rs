//! The async readers and writers, which connect the framing engine to tokio's streams.

mod items;
mod read;
mod reader;
mod unframed;
mod writer;

pub use items::{ItemReader, ItemWriter};
pub use reader::FrameReader;
pub(super) use reader::fill;
pub use unframed::{read_unframed, write_unframed};
pub use writer::FrameWriter;
pub(super) use writer::write_encoded;
