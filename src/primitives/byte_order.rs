//! The two orders of a number's bytes.

/// Which end of a number comes first. It also orders the units of UTF-16 and UTF-32.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ByteOrder {
    /// The least significant byte first, as in .NET's `BinaryWriter`.
    #[default]
    Little,
    /// The most significant byte first, as in most network protocols.
    Big,
}

impl ByteOrder {
    /// The order of the machine that the program is built for.
    pub const NATIVE: Self = if cfg!(target_endian = "big") { Self::Big } else { Self::Little };
}
