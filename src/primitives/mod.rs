//! Small values and rules that payloads, packets, layouts and frames share. Users meet the public
//! ones in `binary` and in `packet`.

pub mod arithmetic;
mod bit_range;
mod byte_order;
mod mac;
pub mod method_guards;
mod odd_width;
pub(crate) mod utf16;

pub use bit_range::BitRange;
pub use byte_order::ByteOrder;
pub use mac::MacAddr;
pub use odd_width::{I24, I40, I48, I56, U24, U40, U48, U56};
