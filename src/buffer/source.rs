//! Reading from the linked buffer, and draining it into streams.

#[cfg(feature = "std")]
use std::io::{self, IoSlice};

use bytes::{Buf, BufMut, Bytes};

use super::linked::{LinkedBuffer, Segment};

/// The most chunks that are passed to one vectored write.
#[cfg(feature = "std")]
const BATCH: usize = 64;

impl Buf for LinkedBuffer {
    #[inline]
    fn remaining(&self) -> usize {
        self.len()
    }

    #[inline]
    fn chunk(&self) -> &[u8] {
        &self.first_segment().map_or(&self.tail[..], Segment::bytes)[self.read..]
    }

    #[cfg(feature = "std")]
    fn chunks_vectored<'a>(&'a self, slices: &mut [IoSlice<'a>]) -> usize {
        let mut filled = 0;
        for (slice, chunk) in slices.iter_mut().zip(self.chunks()) {
            *slice = IoSlice::new(chunk);
            filled += 1;
        }
        filled
    }

    #[inline]
    fn advance(&mut self, mut count: usize) {
        assert!(count <= self.len(), "advanced past the end of the buffer");
        if count == self.len() {
            return self.clear();
        }
        while count >= self.chunk().len() {
            count -= self.chunk().len();
            self.drop_first_segment();
        }
        self.read += count;
    }

    fn copy_to_bytes(&mut self, len: usize) -> Bytes {
        assert!(len <= self.len(), "asked for more bytes than the buffer has");
        if let Some(Segment::Shared(first)) = self.first_segment() {
            if len <= self.chunk().len() {
                let shared = first.slice(self.read..self.read + len);
                self.advance(len);
                return shared;
            }
        }
        let mut copy = alloc::vec::Vec::with_capacity(len);
        copy.put(self.take(len));
        copy.into()
    }
}

#[cfg(feature = "std")]
impl LinkedBuffer {
    /// Drains the buffer into a blocking stream with vectored writes, and does not flush it.
    ///
    /// After an error the buffer holds the bytes that were not written.
    ///
    /// ```
    /// let mut buffer = spanpack::buffer::LinkedBuffer::new();
    /// spanpack::serialize_buf(&mut buffer, &7u16)?;
    /// let mut file = Vec::new();
    /// buffer.write_to_blocking(&mut file)?;
    /// assert_eq!((file, buffer.len()), (vec![7, 0], 0));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn write_to_blocking(&mut self, stream: &mut (impl io::Write + ?Sized)) -> io::Result<()> {
        while !self.is_empty() {
            let written = match self.has_segments() {
                false => stream.write(self.chunk()),
                true => self.with_slices(|slices| stream.write_vectored(slices)),
            };
            self.advance_by_write(written)?;
        }
        Ok(())
    }

    /// Drains the buffer into a tokio stream with vectored writes, and does not flush it.
    ///
    /// If it is cancelled or fails, the buffer holds the bytes that were not written.
    #[cfg(feature = "tokio")]
    pub async fn write_to(
        &mut self,
        stream: &mut (impl tokio::io::AsyncWrite + Unpin + ?Sized),
    ) -> io::Result<()> {
        core::future::poll_fn(|context| self.poll_write_to(context, stream)).await
    }

    #[cfg(feature = "tokio")]
    fn poll_write_to(
        &mut self,
        context: &mut core::task::Context<'_>,
        stream: &mut (impl tokio::io::AsyncWrite + Unpin + ?Sized),
    ) -> core::task::Poll<io::Result<()>> {
        while !self.is_empty() {
            let stream = core::pin::Pin::new(&mut *stream);
            let written = match self.has_segments() {
                false => stream.poll_write(context, self.chunk()),
                true => self.with_slices(|slices| stream.poll_write_vectored(context, slices)),
            };
            self.advance_by_write(core::task::ready!(written))?;
        }
        core::task::Poll::Ready(Ok(()))
    }

    fn with_slices<T>(&self, write: impl FnOnce(&[IoSlice<'_>]) -> T) -> T {
        let mut slices = [IoSlice::new(&[]); BATCH];
        let filled = self.chunks_vectored(&mut slices);
        write(&slices[..filled])
    }

    fn advance_by_write(&mut self, written: io::Result<usize>) -> io::Result<()> {
        match written {
            Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
            Ok(count) if count > self.len() => {
                return Err(io::Error::other("the stream claims more bytes than it was given"));
            }
            Ok(count) => self.advance(count),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }
}
