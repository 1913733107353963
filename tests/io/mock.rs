//! Streams that move a few bytes at a time and stall in between, and ways to drive futures on them.

use std::fmt::Debug;
use std::io::{self, IoSlice, Read, Write};
use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

use spanpack::bytes::BufMut;
use spanpack::{Error, ErrorKind, Pack, Writer};
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};

/// Reads `bytes` or appends to them, `step` at a time. As a tokio stream it stalls before each step.
pub struct Drip {
    pub bytes: Vec<u8>,
    pub position: usize,
    pub calls: usize,
    /// Whether the peer falls silent after its bytes instead of closing.
    pub stays_open: bool,
    step: usize,
    stalled: bool,
}

impl Drip {
    pub fn new(bytes: &[u8], step: usize) -> Self {
        let bytes = bytes.to_vec();
        Self { bytes, position: 0, calls: 0, stays_open: false, step, stalled: false }
    }

    fn after_stall<T>(
        &mut self,
        step: impl FnOnce(&mut Self) -> io::Result<T>,
    ) -> Poll<io::Result<T>> {
        self.stalled = !self.stalled;
        match (!self.stalled).then(|| step(self)) {
            Some(Ok(done)) => Poll::Ready(Ok(done)),
            _ => Poll::Pending,
        }
    }

    fn next_bytes(&mut self, room: usize) -> io::Result<&[u8]> {
        let rest = &self.bytes[self.position..];
        if rest.is_empty() && self.stays_open {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        let count = rest.len().min(room).min(self.step);
        self.position += count;
        self.calls += 1;
        Ok(&rest[..count])
    }
}

impl Read for Drip {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        self.next_bytes(room.len())?.read(room)
    }
}

impl Write for Drip {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_vectored(&[IoSlice::new(bytes)])
    }

    fn write_vectored(&mut self, slices: &[IoSlice<'_>]) -> io::Result<usize> {
        let before = self.bytes.len();
        self.bytes.extend(slices.iter().flat_map(|slice| slice.iter()).take(self.step));
        self.calls += 1;
        Ok(self.bytes.len() - before)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl AsyncRead for Drip {
    fn poll_read(
        mut self: Pin<&mut Self>,
        _: &mut Context<'_>,
        room: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        self.after_stall(|drip| drip.next_bytes(room.remaining()).map(|next| room.put_slice(next)))
    }
}

impl AsyncWrite for Drip {
    fn poll_write(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.poll_write_vectored(context, &[IoSlice::new(bytes)])
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        _: &mut Context<'_>,
        slices: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        self.after_stall(|drip| Write::write_vectored(drip, slices))
    }

    fn poll_flush(mut self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.after_stall(Write::flush)
    }

    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}

/// Polls a future once and drops it.
pub fn once<T>(future: impl Future<Output = T>) -> Poll<T> {
    pin!(future).poll(&mut Context::from_waker(Waker::noop()))
}

/// Polls a future on mock streams until it is ready.
pub fn run<T>(future: impl Future<Output = T>) -> T {
    let mut future = pin!(future);
    retry(|| once(future.as_mut()))
}

pub fn retry<T>(mut attempt: impl FnMut() -> Poll<T>) -> T {
    for _ in 0..10_000_000 {
        if let Poll::Ready(output) = attempt() {
            return output;
        }
    }
    panic!("it never became ready");
}

pub fn kind<T: Debug>(outcome: spanpack::Result<T>) -> ErrorKind {
    outcome.unwrap_err().kind()
}

/// A frame made by hand.
pub fn framed(payload: &[u8]) -> Vec<u8> {
    [&(payload.len() as u32).to_le_bytes(), payload].concat()
}

pub fn frame_of(value: &(impl Pack + ?Sized)) -> Vec<u8> {
    framed(&spanpack::serialize(value).unwrap())
}

/// Writes this many bytes, and then fails or panics.
pub struct Faulty {
    pub len: usize,
    pub panics: bool,
}

impl Pack for Faulty {
    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> spanpack::Result<()> {
        writer.write_bytes(&vec![0xEE; self.len])?;
        assert!(!self.panics, "the formatter panics");
        Err(Error::custom("refused"))
    }
}
