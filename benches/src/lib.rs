//! What the benchmarks share.

pub mod data;
pub mod jobs;
pub mod race;
