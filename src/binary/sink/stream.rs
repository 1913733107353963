//! A `std::io` stream as a sink.

use alloc::vec::Vec;
use core::ops::Range;
use std::io::{ErrorKind, Seek, SeekFrom, Write};

use super::sealed::{Jump, Output};
use super::{SeekSink, Sink};
use crate::Result;
use crate::binary::errors;

/// A stream that is `Write`. Nothing waits in the writer between calls.
#[derive(Debug)]
pub struct Stream<W> {
    pub(in crate::binary) inner: W,
    /// The position of `inner`.
    sent: u64,
    /// Bytes that are kept back from the stream until their checksum has been filled in.
    held: Vec<u8>,
    holds: usize,
}

impl<W> Stream<W> {
    pub(in crate::binary) fn new(inner: W, position: u64) -> Self {
        Self { inner, sent: position, held: Vec::new(), holds: 0 }
    }
}

impl<W: Write> Sink for Stream<W> {}
impl<W: Write + Seek> SeekSink for Stream<W> {}

/// Writes all of `bytes`. Unlike `write_all`, it updates `sent` with the bytes written before an
/// error, because later jumps depend on that position.
#[inline]
fn send(stream: &mut impl Write, sent: &mut u64, mut bytes: &[u8]) -> Result<()> {
    while !bytes.is_empty() {
        match stream.write(bytes) {
            Ok(0) => return Err(errors::stream(*sent, ErrorKind::WriteZero.into())),
            Ok(count) => (*sent, bytes) = (*sent + count as u64, &bytes[count..]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(errors::stream(*sent, error)),
        }
    }
    Ok(())
}

impl<W: Write> Output for Stream<W> {
    #[inline]
    fn position(&self) -> u64 {
        self.sent + self.held.len() as u64
    }

    #[inline]
    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        if self.holds == 0 {
            return send(&mut self.inner, &mut self.sent, bytes);
        }
        self.held.extend_from_slice(bytes);
        Ok(())
    }

    fn hold(&mut self) {
        self.holds += 1;
    }

    fn release(&mut self, complete: bool) -> Result<()> {
        self.holds -= 1;
        if self.holds > 0 {
            return Ok(());
        }
        let sent =
            if complete { send(&mut self.inner, &mut self.sent, &self.held) } else { Ok(()) };
        self.held.clear();
        sent
    }

    fn held(&mut self, range: Range<u64>) -> &mut [u8] {
        &mut self.held[(range.start - self.sent) as usize..(range.end - self.sent) as usize]
    }
}

impl<W: Write + Seek> Jump for Stream<W> {
    fn jump_towards(&mut self, position: u64) -> Result<()> {
        let sent = self.sent;
        let failed = |error| errors::stream(sent, error);
        let origin = self.inner.stream_position().map_err(failed)?.saturating_sub(sent);
        let end = self.inner.seek(SeekFrom::End(0)).map_err(failed)?.saturating_sub(origin);
        let reached = position.min(end);
        self.inner.seek(SeekFrom::Start(origin + reached)).map_err(failed)?;
        self.sent = reached;
        Ok(())
    }
}
