//! Any `BufMut`, behind one type.
//!
//! The general path asks its sink for something only once a chunk, so a call through a pointer costs
//! it little, and each type's code is compiled once for all sinks.

use bytes::{BufMut, Bytes};

pub(crate) trait Sink: BufMut {
    /// `BufMut::put`, which is generic, and so cannot be called through a pointer.
    fn put_shared(&mut self, bytes: Bytes);
}

impl<B: BufMut> Sink for B {
    fn put_shared(&mut self, bytes: Bytes) {
        self.put(bytes);
    }
}
