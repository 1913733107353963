//! Slices and `Vec`, and the loops that every other collection shares.

mod read;
mod write;

pub(crate) use read::cost;
pub(crate) use write::elements_size;
