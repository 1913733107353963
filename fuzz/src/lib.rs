//! What the fuzz targets share.

pub mod message;
#[path = "../../tests/support/segments.rs"]
pub mod segments;
pub mod setup;
pub mod twins;
