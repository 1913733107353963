//! The identity of circular objects: ids on write, and the objects that they name on read.

mod chain;
mod read;
mod written;

pub(crate) use read::{Read, Shared};
pub(crate) use written::Written;

#[cfg(not(feature = "std"))]
use alloc::collections::BTreeMap as Map;
#[cfg(feature = "std")]
use std::collections::HashMap as Map;
