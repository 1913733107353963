//! Cuts the bytes of an inbox into frames.

use super::faults::{cut_frame, unframed_over_limit};
use super::{Demand, Framing, Inbox, Payload};
use crate::error::error;
use crate::io::Frame;
use crate::{Options, Result, UnpackOwned};

/// An inbox, with the framing that cuts it into frames. A header is consumed only together with its
/// whole frame. So after a frame that is too long or cut short, the next call meets the same
/// header, and never mistakes payload bytes for a header.
#[derive(Debug)]
pub(in crate::io) struct Receiver {
    pub(in crate::io) inbox: Inbox,
    pub(in crate::io) framing: Framing,
}

impl Receiver {
    pub(in crate::io) fn new(options: &Options) -> Self {
        Self { inbox: Inbox::new(&options.pool), framing: Framing::new(options) }
    }

    /// Returns the length of the next frame, or of its header if that is not whole yet. If the
    /// inbox holds that many bytes, they are a whole frame.
    #[inline(always)]
    pub(in crate::io) fn needed(&mut self) -> Result<usize> {
        self.inbox.tidy();
        self.framing.measure(self.inbox.unread())
    }

    /// The length of the next frame, if it is whole and good.
    #[cfg(feature = "tokio")]
    #[inline(always)]
    pub(in crate::io) fn whole_frame(&mut self) -> Option<usize> {
        self.needed().ok().filter(|&len| len <= self.inbox.len())
    }

    /// Handles a stream that ended before `needed` bytes arrived. Returns `None` if it ended
    /// between frames, and an error if it ended inside one.
    pub(in crate::io) fn ended<T>(&self, needed: usize) -> Result<Option<T>> {
        match self.inbox.len() {
            0 => Ok(None),
            arrived => Err(cut_frame(arrived, needed)),
        }
    }

    #[inline]
    pub(in crate::io) fn take_payload(&mut self, frame_len: usize) -> Payload<'_> {
        let frame = self.inbox.consume(frame_len);
        let range = frame.start + self.framing.header().len()..frame.end;
        Payload { inbox: &mut self.inbox, range, options: &self.framing.options }
    }

    pub(in crate::io) fn take_frame(&mut self, frame_len: usize) -> Frame<'_> {
        let header = self.framing.header();
        let payload = self.take_payload(frame_len);
        // Move the tag bytes that precede the length up against those that follow it, overwriting
        // the length, so that the whole tag is one slice.
        let start = payload.range.start - header.len();
        payload.inbox.move_consumed(start..start + header.length_offset(), start + header.width());
        Frame { tag_len: header.tag_len(), payload }
    }

    /// Decodes the frame for a call that must return a value. A `len` of `None` means that the
    /// stream ended first, which is an error here.
    pub(in crate::io) fn decode_only<T: UnpackOwned>(&mut self, len: Option<usize>) -> Result<T> {
        let len = len.ok_or_else(|| error!(UnexpectedEnd, "the stream ends before a frame"))?;
        self.take_payload(len).decode()
    }

    /// Returns what to read next when the whole stream is one value. It asks for one byte more than
    /// the limit, so that a stream which is too long is noticed.
    pub(in crate::io) fn unframed_demand(&self) -> Result<Demand> {
        let limit = self.framing.options.max_frame_len;
        match self.inbox.len() <= limit {
            true => Ok(Demand { len: limit.saturating_add(1), exact: true }),
            false => Err(unframed_over_limit(limit)),
        }
    }

    pub(in crate::io) fn decode_unframed<T: UnpackOwned>(&mut self) -> Result<T> {
        let range = self.inbox.consume(self.inbox.len());
        Payload { inbox: &mut self.inbox, range, options: &self.framing.options }.decode()
    }
}
