//! spanpack's arena, against owned decodes and against each peer's way to allocate less.

use std::hint::black_box;

use spanpack::Arena;
use speedy::LittleEndian;
use wincode::config::DefaultConfig;

use super::encoded::{Contested, Encoded};
use crate::data::ArenaTwin;
use crate::data::messages::{arena, lobby, realm};
use crate::race::Race;

/// A twin that the peers decode with its text borrowed.
pub(super) trait Borrowing:
    'static
    + bitcode::Decode<'static>
    + wincode::SchemaRead<'static, DefaultConfig, Dst = Self>
    + speedy::Readable<'static, LittleEndian>
    + serde::Deserialize<'static>
    + serde::Serialize
{
}

impl Borrowing for lobby::BorrowedMessage<'static> {}
impl Borrowing for arena::BorrowedMessage {}
impl Borrowing for realm::BorrowedMessage<'static> {}

impl<T: Contested + ArenaTwin> Encoded<T> {
    /// Against the owned decodes alone.
    pub(super) fn no_allocation(&'static self) -> Race<'static> {
        self.owned_decodes("no allocation").spanpack("in an arena", self.in_arena())
    }

    /// Also against the peers that borrow their text into a `B`, and against rkyv's `access`.
    pub(super) fn no_allocation_and_borrowing<B: Borrowing>(&'static self) -> Race<'static> {
        let mut buffer = bitcode::Buffer::new();
        let bitcode =
            self.borrowing(&self.bitcode, move |bytes| buffer.decode::<B>(bytes).unwrap());
        let wincode =
            self.borrowing(&self.wincode, |bytes| wincode::deserialize::<B>(bytes).unwrap());
        let speedy = self.borrowing(&self.speedy, |bytes| B::read_from_buffer(bytes).unwrap());
        let postcard =
            self.borrowing(&self.postcard, |bytes| postcard::from_bytes::<B>(bytes).unwrap());
        self.no_allocation()
            .rival("borrowing bitcode", bitcode)
            .rival("borrowing wincode", wincode)
            .rival("borrowing speedy", speedy)
            .rival("borrowing postcard", postcard)
            .rival("rkyv access", self.rkyv_access())
    }

    fn in_arena(&'static self) -> impl FnMut() {
        let mut arena = Arena::new();
        for bytes in &self.spanpack {
            arena.reset();
            let twin = arena.deserialize::<T::InArena<'_>>(bytes).unwrap();
            assert!(spanpack::serialize(&twin).unwrap() == *bytes);
        }
        self.pass(&self.spanpack, move |bytes| {
            arena.reset();
            // The value borrows the arena, so it cannot be returned for `pass` to hide.
            black_box(arena.deserialize::<T::InArena<'_>>(bytes).unwrap());
        })
    }

    /// A twin has the right values if it has the same bytes as its original in some format.
    fn borrowing<B: Borrowing>(
        &'static self,
        encoded: &'static [Vec<u8>],
        decode: impl FnMut(&'static [u8]) -> B,
    ) -> impl FnMut() {
        self.checked_by(encoded, decode, |twin, value| {
            postcard::to_stdvec(&twin).unwrap() == postcard::to_stdvec(value).unwrap()
        })
    }
}
