//! Frames, streams and their buffers.

#![cfg(all(feature = "derive", feature = "tokio"))]

mod cancelling;
mod dripping_layouts;
mod endings;
mod fairness;
mod frames;
mod headers;
mod items;
mod mock;
mod sharing;
mod signatures;
#[path = "../support/mod.rs"]
mod support;
mod verdicts;
