//! Writes frames, and finds where they end.

use core::mem;

use bytes::BufMut;

use super::faults::{too_long_to_receive, too_long_to_send};
use crate::buffer::LinkedBuffer;
use crate::error::{Counted, error};
use crate::io::FrameHeader;
use crate::{Options, Result};

/// A sink whose last bytes can be changed or taken back.
pub(in crate::io) trait Rewritable: BufMut {
    fn len(&self) -> usize;
    fn overwrite(&mut self, offset: usize, bytes: &[u8]);
    fn truncate(&mut self, len: usize);
}

impl Rewritable for LinkedBuffer {
    #[inline]
    fn len(&self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn overwrite(&mut self, offset: usize, bytes: &[u8]) {
        self.overwrite(offset, bytes);
    }

    fn truncate(&mut self, len: usize) {
        self.truncate(len);
        self.shrink_if_empty();
    }
}

/// Runs `write`, and takes its bytes back if it fails or panics.
#[inline(always)]
pub(super) fn all_or_nothing<S: Rewritable, T>(
    sink: &mut S,
    write: impl FnOnce(&mut S) -> Result<T>,
) -> Result<T> {
    struct Undo<'a, S: Rewritable>(&'a mut S, usize);

    impl<S: Rewritable> Drop for Undo<'_, S> {
        fn drop(&mut self) {
            self.0.truncate(self.1);
        }
    }

    let start = sink.len();
    let undo = Undo(sink, start);
    let written = write(undo.0)?;
    mem::forget(undo);
    Ok(written)
}

/// A header and the options that go with it.
#[derive(Clone, Debug)]
pub(in crate::io) struct Framing {
    pub(in crate::io) options: Options,
    header: FrameHeader,
    /// Whether `header` is the default one, which has faster code with its layout built in.
    is_default: bool,
}

impl Framing {
    pub(in crate::io) fn new(options: &Options) -> Self {
        Self { options: options.clone(), header: FrameHeader::new(), is_default: true }
    }

    #[inline]
    pub(in crate::io) fn header(&self) -> FrameHeader {
        self.header
    }

    pub(in crate::io) fn set_header(&mut self, header: FrameHeader) {
        (self.header, self.is_default) = (header, header == FrameHeader::new());
    }

    /// The length of the frame that `bytes` begin, or of its header if that is not whole yet.
    #[inline]
    pub(in crate::io) fn measure(&self, bytes: &[u8]) -> Result<usize> {
        match bytes.first_chunk() {
            Some(&length) if self.is_default => self
                .admit(bytes, u32::from_le_bytes(length).into())
                .map(|len| len.saturating_add(4)),
            _ => self.measure_any(bytes),
        }
    }

    fn measure_any(&self, bytes: &[u8]) -> Result<usize> {
        let header = self.header;
        if bytes.len() < header.len() {
            return Ok(header.len());
        }
        let (length, counted) = (header.read_length(bytes), header.counted());
        let payload = length.checked_sub(counted).ok_or_else(|| {
            error!(
                InvalidLength,
                "the frame's length is {length}, less than the {} that it counts",
                Counted(counted, "header byte")
            )
        })?;
        self.admit(bytes, payload).map(|len| len.saturating_add(header.len()))
    }

    #[inline]
    fn admit(&self, frame: &[u8], payload: u64) -> Result<usize> {
        match self.options.max_frame_len {
            limit if payload <= limit as u64 => Ok(payload as usize),
            limit => Err(too_long_to_receive(self.header, frame, payload, limit)),
        }
    }

    /// Appends a frame whose payload `write_payload` writes. On an error the sink is left
    /// unchanged.
    #[inline]
    pub(in crate::io) fn write<S: Rewritable>(
        &self,
        sink: &mut S,
        tag: &[u8],
        write_payload: impl FnOnce(&mut S) -> Result<usize>,
    ) -> Result<()> {
        let is_default = self.is_default && tag.is_empty();
        let start = sink.len();
        all_or_nothing(sink, |sink| {
            match is_default {
                true => sink.put_slice(&[0; 4]),
                false => self.begin_any(sink, tag)?,
            }
            let payload = write_payload(sink)?;
            if payload > self.options.max_frame_len {
                return Err(too_long_to_send(payload as u64, self.options.max_frame_len));
            }
            match u32::try_from(payload) {
                Ok(length) if is_default => sink.overwrite(start, &length.to_le_bytes()),
                _ => self.end_any(sink, start, payload)?,
            }
            Ok(())
        })
    }

    #[inline(never)]
    fn begin_any(&self, sink: &mut impl Rewritable, tag: &[u8]) -> Result<()> {
        let (given, wanted) = (tag.len(), self.header.tag_len());
        if given != wanted {
            return Err(error!(
                InvalidLength,
                "the frame's header has a tag of {}, not {given}; `queue_tagged` takes it",
                Counted(wanted, "byte")
            ));
        }
        let (before, after) = tag.split_at(self.header.length_offset());
        sink.put_slice(before);
        sink.put_slice(&[0; 8][..self.header.width()]);
        sink.put_slice(after);
        Ok(())
    }

    #[inline(never)]
    fn end_any(&self, sink: &mut impl Rewritable, start: usize, payload: usize) -> Result<()> {
        let (header, width) = (self.header, self.header.width());
        let length = payload as u64 + header.counted();
        if length > header.max_length() {
            return Err(error!(
                TooLong,
                "a frame's length of {length} does not fit its {width}-byte prefix; `FrameHeader::with_length_width` widens it"
            ));
        }
        sink.overwrite(start + header.length_offset(), &header.length_bytes(length)[..width]);
        Ok(())
    }
}
