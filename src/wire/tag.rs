//! The two forms of a union's tag, for the general path and the fast one alike.

use super::header::{MAX_SMALL, WIDE};

/// The bytes of a tag.
pub(crate) enum Tag {
    Small([u8; 1]),
    /// A marker, and then the tag in 16 bits.
    Wide([u8; 3]),
}

impl Tag {
    #[inline(always)]
    pub(crate) const fn new(tag: u16) -> Self {
        let [low, high] = tag.to_le_bytes();
        if tag <= MAX_SMALL as u16 { Self::Small([low]) } else { Self::Wide([WIDE, low, high]) }
    }

    #[inline(always)]
    pub(crate) const fn size(&self) -> usize {
        match self {
            Self::Small(bytes) => bytes.len(),
            Self::Wide(bytes) => bytes.len(),
        }
    }
}

/// What the first byte of a union says.
pub(crate) enum TagStart {
    Small(u16),
    /// The tag is in the next two bytes.
    Wide,
    /// C# reads every byte above the wide marker as null.
    Null,
}

impl TagStart {
    #[inline(always)]
    pub(crate) const fn new([first]: [u8; 1]) -> Self {
        match first {
            ..=MAX_SMALL => Self::Small(first as u16),
            WIDE => Self::Wide,
            _ => Self::Null,
        }
    }
}
