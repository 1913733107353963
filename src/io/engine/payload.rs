//! Decodes bytes that lie in an inbox.

use core::ops::Range;

use bytes::{Buf, Bytes};

use super::Inbox;
use crate::buffer::LINK_THRESHOLD;
use crate::whole_value::Input;
use crate::{Options, Result, Unpack, UnpackOwned};

/// The bytes of one payload, which are marked as consumed but still lie in the inbox. The methods
/// that return an owned result then let the inbox give back spare memory.
pub(in crate::io) struct Payload<'a> {
    pub(in crate::io) inbox: &'a mut Inbox,
    pub(in crate::io) range: Range<usize>,
    pub(in crate::io) options: &'a Options,
}

impl<'a> Payload<'a> {
    #[inline]
    pub(in crate::io) fn bytes(&self) -> &[u8] {
        self.inbox.consumed(self.range.clone())
    }

    #[inline]
    pub(in crate::io) fn decode<T: UnpackOwned>(self) -> Result<T> {
        let options = self.options;
        self.finish(|bytes| options.deserialize(bytes), |large| options.read_segments(large))
    }

    #[inline]
    pub(in crate::io) fn decode_ref<T: Unpack<'a>>(self) -> Result<T> {
        let (bytes, arena) = self.inbox.consumed_with_arena(self.range);
        Input::new(self.options, bytes).with_arena(arena).decode()
    }

    #[inline]
    pub(in crate::io) fn decode_in_place<T: UnpackOwned>(mut self, value: &mut T) -> Result<()> {
        let options = self.options;
        let outcome = match self.is_large() {
            false => options.deserialize_in_place(value, self.bytes()),
            true => options.read_segments_in_place(value, &mut self.shareable()),
        };
        self.inbox.tidy();
        outcome
    }

    pub(in crate::io) fn into_bytes(self) -> Bytes {
        self.finish(Bytes::copy_from_slice, |large| large.copy_to_bytes(large.remaining()))
    }

    #[inline]
    fn finish<T>(
        mut self,
        small: impl FnOnce(&[u8]) -> T,
        large: impl FnOnce(&mut Shareable<'_>) -> T,
    ) -> T {
        let used = if self.is_large() { large(&mut self.shareable()) } else { small(self.bytes()) };
        self.inbox.tidy();
        used
    }

    #[inline]
    fn is_large(&self) -> bool {
        self.range.len() >= LINK_THRESHOLD
    }

    fn shareable(&mut self) -> Shareable<'_> {
        Shareable { inbox: self.inbox, rest: self.range.clone(), shared: None }
    }
}

/// A `Buf` over a payload, from which a `Bytes` can be taken without a copy. Sharing the inbox's
/// chunk allocates, so it is put off until a `Bytes` is asked for.
struct Shareable<'a> {
    inbox: &'a mut Inbox,
    rest: Range<usize>,
    shared: Option<Bytes>,
}

impl Buf for Shareable<'_> {
    fn remaining(&self) -> usize {
        self.rest.len()
    }

    fn chunk(&self) -> &[u8] {
        match &self.shared {
            Some(shared) => &shared[self.rest.clone()],
            None => self.inbox.consumed(self.rest.clone()),
        }
    }

    fn advance(&mut self, count: usize) {
        self.rest.start += count;
    }

    fn copy_to_bytes(&mut self, len: usize) -> Bytes {
        if self.shared.is_none() {
            self.shared = self.inbox.share(self.rest.len());
        }
        let bytes = match &self.shared {
            Some(shared) => shared.slice_ref(&self.chunk()[..len]),
            None => Bytes::copy_from_slice(&self.chunk()[..len]),
        };
        self.advance(len);
        bytes
    }
}
