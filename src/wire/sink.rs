//! Any `BufMut`, behind one type.
//!
//! The general path calls its sink only about once per chunk, so dynamic dispatch costs little. In
//! return, each type's code is compiled once for all sinks.

use bytes::{BufMut, Bytes};

pub(crate) trait Sink: BufMut {
    /// Calls `BufMut::put`, which is generic and so is not available on a trait object.
    fn put_shared(&mut self, bytes: Bytes);
}

impl<B: BufMut> Sink for B {
    fn put_shared(&mut self, bytes: Bytes) {
        self.put(bytes);
    }
}
