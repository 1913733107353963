//! What the benchmarks share.

pub mod data;
pub mod jobs;
pub mod race;

#[cfg(feature = "mimalloc")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
