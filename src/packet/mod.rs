//! Zero-copy views of packets: a derive for your own protocols, and the common ones built with it.
//!
#![cfg_attr(feature = "derive", doc = include_str!("../../docs/packets.md"))]

mod checksum;
mod error;
mod field;
mod flags;
#[cfg(feature = "derive")]
mod frame;
mod list;
mod mac;
#[cfg(feature = "derive")]
mod protocols;
#[doc(hidden)]
pub mod support;

#[doc(inline)]
pub use crate::__impl_flags_field as impl_flags_field;
pub use checksum::{checksum, update_checksum};
pub use error::{Error, ErrorKind};
pub use field::{BitField, Field, VariableField};
#[cfg(feature = "derive")]
pub use frame::{ChecksumStatus, Frame, FrameMut, LinkType, Network, Transport};
pub use list::FieldList;
#[cfg(feature = "derive")]
pub use protocols::*;
#[cfg(feature = "derive")]
pub use spanpack_derive::PacketSpan;

pub use crate::primitives::MacAddr;
