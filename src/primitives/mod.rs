//! Small values that packets, layouts and frames all use. Users meet them in `binary` and in `packet`.

pub mod arithmetic;
mod bit_range;
mod byte_order;
mod mac;
mod odd_width;

pub use bit_range::BitRange;
pub use byte_order::ByteOrder;
pub use mac::MacAddr;
pub use odd_width::{I24, I40, I48, I56, U24, U40, U48, U56};
