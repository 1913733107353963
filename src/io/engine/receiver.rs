//! Cuts the bytes of an inbox into frames.

use super::faults::{cut_frame, unframed_over_limit};
use super::{Demand, Framing, Inbox, Payload};
use crate::error::error;
use crate::io::Frame;
use crate::{Options, Result, UnpackOwned};

/// A header is consumed only together with its whole frame. So after an over-long or cut frame
/// the next call meets the same header, and never takes payload for one.
#[derive(Debug)]
pub(in crate::io) struct Receiver {
    pub(in crate::io) inbox: Inbox,
    pub(in crate::io) framing: Framing,
}

impl Receiver {
    pub(in crate::io) fn new(options: &Options) -> Self {
        Self { inbox: Inbox::new(&options.pool), framing: Framing::new(options) }
    }

    /// How many unread bytes it takes to go on. If the inbox has them, they are a frame.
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

    /// The verdict on a stream that has ended short of `needed` bytes.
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
        // The tag's first part moves over the length, which makes the tag one slice.
        let start = payload.range.start - header.len();
        payload.inbox.move_consumed(start..start + header.length_offset(), start + header.width());
        Frame { tag_len: header.tag_len(), payload }
    }

    /// Decodes the frame of a call that has no `None` to give.
    pub(in crate::io) fn decode_only<T: UnpackOwned>(&mut self, len: Option<usize>) -> Result<T> {
        let len = len.ok_or_else(|| error!(UnexpectedEnd, "the stream ends before a frame"))?;
        self.take_payload(len).decode()
    }

    /// What to read next of a value that is the whole stream.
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
