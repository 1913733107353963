//! What only derived code needs. Nothing here is covered by the promise of compatibility.

pub use crate::binary::support as binary;
pub use crate::packet::support as packet;
