//! The options and the cuts that an input's first bytes choose.

use std::fmt::Debug;
use std::io::{self, Read};
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use arbitrary::Arbitrary;
use spanpack::bytes::Buf;
use spanpack::{Options, StringEncoding};
use tokio::io::{AsyncRead, ReadBuf};

use crate::segments::Segments;

#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Setup(pub [u8; 4]);

impl Setup {
    pub fn split(input: &[u8]) -> Option<(Self, &[u8])> {
        input.split_first_chunk().map(|(setup, rest)| (Self(*setup), rest))
    }

    /// A strong cycle is a leak by design, so it is refused here.
    pub fn options(self) -> Options {
        let choice = |shift: u8| usize::from(self.0[0] >> shift & 3);
        Options::new()
            .with_max_depth([40, 40, 3, 1][choice(0)])
            .with_max_memory([16 << 20, 1 << 20, 5000, 300][choice(2)])
            .with_max_decompressed_len([1 << 16, 1 << 16, 1000, 10][choice(4)])
            .with_string_encoding(if choice(6) == 3 {
                StringEncoding::Utf16
            } else {
                StringEncoding::Utf8
            })
            .with_strong_cycles(false)
    }

    pub fn cuts(self) -> [usize; 3] {
        [1, 2, 3].map(|index| usize::from(self.0[index]) + 1)
    }

    pub fn segments(self, bytes: &[u8]) -> Segments {
        Segments::of_sizes(bytes, &self.cuts())
    }

    pub fn stream(self, bytes: &[u8]) -> Drip {
        Drip { segments: self.segments(bytes), is_ready: false }
    }
}

/// An outcome as text, which compares NaNs and errors alike.
pub fn shown(outcome: &impl Debug) -> String {
    format!("{outcome:?}")
}

/// A stream that gives one segment a read, and is pending before each.
pub struct Drip {
    segments: Segments,
    is_ready: bool,
}

impl Read for Drip {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let len = into.len().min(self.segments.chunk().len());
        self.segments.copy_to_slice(&mut into[..len]);
        Ok(len)
    }
}

impl AsyncRead for Drip {
    fn poll_read(
        mut self: Pin<&mut Self>,
        _: &mut Context<'_>,
        into: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        self.is_ready = !self.is_ready;
        if self.is_ready {
            return Poll::Pending;
        }
        let len = into.remaining().min(self.segments.chunk().len());
        into.put_slice(&self.segments.chunk()[..len]);
        self.segments.advance(len);
        Poll::Ready(Ok(()))
    }
}

/// Polls once. The caller drops a future that is pending, and so cancels it.
pub fn poll<F: Future>(future: F) -> Poll<F::Output> {
    std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop()))
}

pub fn block_on<F: Future>(future: F) -> F::Output {
    let mut future = std::pin::pin!(future);
    loop {
        if let Poll::Ready(output) = poll(&mut future) {
            return output;
        }
    }
}
