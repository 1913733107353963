//! Seeded data sets, whose types every serializer derives its traits for.

pub mod articles;
pub mod chat;
pub mod entities;
pub mod logs;
pub mod maps;
pub mod mesh;
pub mod messages;
pub mod saves;
pub mod short_list;
pub mod small;
pub mod telemetry;
pub mod twists;

/// Derives the traits of every contestant but the `memorypack` crate, whose unions cannot have
/// variants with named fields.
macro_rules! contested_message {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, spanpack::Pack, spanpack::Unpack)]
        #[derive(bitcode::Encode, bitcode::Decode, wincode::SchemaWrite, wincode::SchemaRead)]
        #[derive(speedy::Writable, speedy::Readable, serde::Serialize, serde::Deserialize)]
        #[derive(rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
        $item
    )*};
}
pub(crate) use contested_message;

/// Derives every contestant's traits.
macro_rules! contested {
    ($($item:item)*) => {
        $crate::data::contested_message! { $(#[derive(memorypack::MemoryPackable)] $item)* }
    };
}
pub(crate) use contested;

/// Derives what a twin needs to lie in spanpack's arena, and to be encoded again as a check.
macro_rules! in_arena {
    ($($item:item)*) => {$(
        #[derive(Clone, Copy, spanpack::Pack, spanpack::Unpack)]
        $item
    )*};
}
pub(crate) use in_arena;

/// Derives the decoders of the peers that can borrow text, and one encoder to check them with.
macro_rules! borrowing {
    ($($item:item)*) => {$(
        #[derive(bitcode::Decode, wincode::SchemaRead, speedy::Readable)]
        #[derive(serde::Serialize, serde::Deserialize)]
        #[serde(bound(deserialize = "'de: 'a"))]
        $item
    )*};
}
pub(crate) use borrowing;

/// A type with a twin of the same bytes, which borrows its text and has its lists in an arena.
pub trait ArenaTwin {
    type InArena<'a>: spanpack::Pack + spanpack::Unpack<'a>;
}

/// SplitMix64.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.bits() % bound as u64) as usize
    }

    pub fn float(&mut self) -> f32 {
        self.below(2_000_000) as f32 / 1000.0 - 1000.0
    }

    pub fn pick<'a>(&mut self, words: &[&'a str]) -> &'a str {
        words[self.below(words.len())]
    }

    /// Lower-case letters, `shortest` to `longest` of them.
    pub fn word(&mut self, shortest: usize, longest: usize) -> String {
        let len = shortest + self.below(longest - shortest + 1);
        (0..len).map(|_| char::from(b'a' + self.below(26) as u8)).collect()
    }

    pub fn maybe<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (self.below(2) == 0).then(|| make(self))
    }

    pub fn exactly<T>(&mut self, count: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..count).map(|_| make(self)).collect()
    }

    pub fn up_to<T>(&mut self, most: usize, make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let count = self.below(most + 1);
        self.exactly(count, make)
    }
}
