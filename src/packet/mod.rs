//! The packet module.

#[doc(hidden)]
pub mod support;
