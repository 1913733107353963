//! Frames and streams.

#[cfg(feature = "tokio")]
pub(crate) mod single;
