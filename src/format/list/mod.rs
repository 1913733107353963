//! Slices and `Vec`, and the loops that every other collection shares.

mod fast_read;
mod fast_write;
mod read;
mod write;

pub(crate) use read::cost;
pub(crate) use write::elements_size;
