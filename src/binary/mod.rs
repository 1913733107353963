//! The binary module.

#[doc(hidden)]
pub mod support;
