//! Payloads whose type is known only at run time: to JSON, from JSON, and byte by byte.

mod causes;
mod decode;
mod encode;
mod explain;
mod fault;
mod json_writer;
mod leaf;
mod tape;

use spanpack::{Options, StringEncoding};

pub use decode::decode;
#[cfg(feature = "command")]
pub(crate) use encode::default_bytes;
pub use encode::{encode, split_tagged};
pub use explain::explain;
pub use fault::Fault;
pub(crate) use fault::counted;
pub use json_writer::Style;
pub use tape::{Json, Tape};

/// The keys that the JSON adds to those of members. No member's name starts with `$`.
pub mod keys {
    /// The id of a circular object.
    pub const ID: &str = "$id";
    /// Stands for the circular object that has this id.
    pub const REF: &str = "$ref";
    /// The members that the bytes lack. They are shown with their defaults.
    pub const ABSENT: &str = "$absent";
    /// The slots that the schema does not know, in hex.
    pub const UNKNOWN: &str = "$unknown";
    /// The count of slots, where the last ones are empty.
    pub const SLOTS: &str = "$slots";
    /// The dimensions of a grid.
    pub const SIZES: &str = "$sizes";
    /// The elements of a grid, with the last index changing fastest.
    pub const ITEMS: &str = "$items";
    /// A string in UTF-8 where UTF-16 is usual, or its bytes if they are not Unicode.
    pub const UTF8: &str = "$utf8";
    /// A string in UTF-16 where UTF-8 is usual, or its units if they are not Unicode.
    pub const UTF16: &str = "$utf16";
    /// The bytes, in hex, of a value that has no text, such as a `DateTime` after the year 9999.
    pub const BYTES: &str = "$bytes";
    /// The tag in a frame's header, in hex.
    pub const TAG: &str = "$tag";
    /// The payload of a frame that has a tag, or the value of a nullable that holds another nullable.
    pub const VALUE: &str = "$value";
}

/// How payloads are read and written.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The library's limits.
    pub limits: Options,
    /// The encoding of strings that the JSON does not mark.
    pub strings: StringEncoding,
}
