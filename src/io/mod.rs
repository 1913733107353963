#![cfg_attr(feature = "tokio", doc = include_str!("../../docs/sockets.md"))]
#![cfg_attr(
    not(feature = "tokio"),
    doc = "Frames and streams. The `tokio` feature adds async ones."
)]

pub mod blocking;
#[cfg(feature = "tokio-util-0_7")]
mod codec;
mod common_methods;
mod engine;
mod frame;
mod freeze;
mod header;
#[cfg(feature = "tokio")]
pub(crate) mod single;
#[cfg(feature = "tokio")]
mod tokio;

#[cfg(feature = "tokio")]
pub use self::tokio::{
    FrameReader, FrameWriter, ItemReader, ItemWriter, read_unframed, write_unframed,
};
#[cfg(feature = "tokio-util-0_7")]
pub use codec::FrameCodec;
pub use frame::Frame;
pub use freeze::freeze;
pub use header::{FrameHeader, LengthCounts};
