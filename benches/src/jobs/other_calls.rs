//! spanpack's other calls to decode, against its `deserialize` of a slice.

use bytes::{Buf, BufMut};
use spanpack::buffer::LinkedBuffer;

use super::encoded::{Contested, Encoded};
use crate::race::Race;

impl<T: Contested> Encoded<T> {
    pub(super) fn other_calls(&'static self) -> Race<'static> {
        let prefix = |bytes| spanpack::deserialize_prefix(bytes).unwrap().0;
        let one_segment = |mut bytes| spanpack::deserialize_buf::<T>(&mut bytes).unwrap();
        let linked = self.after_filling(|buffer| spanpack::deserialize_buf(buffer).unwrap());
        let its_chunk = self.after_filling(|buffer| {
            let value = spanpack::deserialize(buffer.chunk()).unwrap();
            buffer.clear();
            value
        });
        self.race("other calls")
            .spanpack("deserialize", self.owned())
            .spanpack("prefix", self.checked(&self.spanpack, prefix))
            .spanpack("one segment", self.checked(&self.spanpack, one_segment))
            .spanpack("LinkedBuffer", linked)
            .spanpack("fill and deserialize", its_chunk)
            .spanpack("in place", self.in_place())
    }

    /// A decode consumes a `LinkedBuffer`, so it is filled on the clock, and so is its rival's.
    fn after_filling(&'static self, drain: impl Fn(&mut LinkedBuffer) -> T) -> impl FnMut() {
        // Grown to the longest message, so that each one lies in a single chunk.
        let mut buffer = LinkedBuffer::new();
        buffer.put_slice(self.spanpack.iter().max_by_key(|bytes| bytes.len()).unwrap());
        buffer.clear();
        self.checked(&self.spanpack, move |bytes| {
            buffer.put_slice(bytes);
            drain(&mut buffer)
        })
    }
}
