//! The `big_endian` and `little_endian` keys of spans and layouts.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ByteOrder {
    Big,
    Little,
}

impl ByteOrder {
    pub(crate) fn from_key(key: &str) -> Option<Self> {
        match key {
            "big_endian" => Some(Self::Big),
            "little_endian" => Some(Self::Little),
            _ => None,
        }
    }
}
