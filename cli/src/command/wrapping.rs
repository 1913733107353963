//! Reads and writes the wrappings that payloads can have in a file: hex, Base64 and frames.

use std::fs::File;
use std::io::{self, Cursor, Read, Write};

use spanpack::binary::{ByteOrder, base64, hex};
use spanpack::io::blocking::{FrameReader, FrameWriter};
use spanpack::io::{FrameHeader, LengthCounts};
use spanpack::{ErrorKind, Options};

use super::arguments::{Counts, FrameArguments, PayloadArguments};
use super::{Failure, Outcome};
use crate::payload::Fault;
use crate::text;

/// One payload, and what its frame says if it is in one.
pub(super) struct Payload<'a> {
    pub(super) bytes: &'a [u8],
    /// The number of its frame, counted from 1.
    pub(super) frame: Option<usize>,
    pub(super) tag: &'a [u8],
}

/// A fault, with the number of the frame that it is in.
pub(super) fn bad_payload(frame: Option<usize>, fault: impl std::fmt::Display) -> Failure {
    Failure::Found(
        frame.map_or_else(|| fault.to_string(), |frame| format!("in frame {frame}: {fault}")),
    )
}

impl FrameArguments {
    fn header(&self) -> FrameHeader {
        let counts = match self.length_counts {
            Counts::Payload => LengthCounts::Payload,
            Counts::AfterLength => LengthCounts::AfterLength,
            Counts::FromLength => LengthCounts::FromLength,
            Counts::WholeFrame => LengthCounts::WholeFrame,
        };
        let order = if self.big_endian { ByteOrder::Big } else { ByteOrder::Little };
        let header = FrameHeader::new()
            .with_length_width(self.length_bytes)
            .with_byte_order(order)
            .with_length_counts(counts);
        header.with_tag_before(self.tag_before).with_tag_after(self.tag_after)
    }

    pub(super) fn has_tags(&self) -> bool {
        self.tag_before > 0 || self.tag_after > 0
    }

    /// Appends a frame.
    pub(super) fn write(
        &self,
        tag: &[u8],
        payload: &[u8],
        limits: &Options,
        bytes: &mut Vec<u8>,
    ) -> spanpack::Result<()> {
        let mut writer = FrameWriter::with_options(bytes, limits).with_header(self.header());
        writer.queue_tagged_payload(tag, payload).and_then(|()| writer.flush())
    }
}

impl PayloadArguments {
    fn unreadable(&self, cause: impl std::fmt::Display) -> Failure {
        let name =
            self.file.as_ref().map_or("standard input".into(), |path| path.display().to_string());
        Failure::Unusable(format!("cannot read {name}: {cause}"))
    }

    fn open(&self) -> Outcome<Box<dyn Read>> {
        match self.file.as_ref().filter(|path| path.as_os_str() != "-") {
            Some(path) => Ok(Box::new(File::open(path).map_err(|cause| self.unreadable(cause))?)),
            None => Ok(Box::new(io::stdin().lock())),
        }
    }

    /// All of the input, as it is.
    pub(super) fn read(&self) -> Outcome<Vec<u8>> {
        let mut bytes = Vec::new();
        self.open()?.read_to_end(&mut bytes).map_err(|cause| self.unreadable(cause))?;
        Ok(bytes)
    }

    /// Reads all of the input, and decodes it from hex or Base64 if a flag asks for that.
    fn read_unspelt(&self) -> Outcome<Vec<u8>> {
        let input = self.read()?;
        if !self.hex && !self.base64 {
            return Ok(input);
        }
        let text = text::unicode(&input).map_err(|cause| {
            bad_payload(None, format_args!("the input is neither hex nor Base64: {cause}"))
        })?;
        let bytes = if self.hex { hex::decode(&*text) } else { base64::decode(&*text) };
        bytes.map_err(|cause| bad_payload(None, cause))
    }

    /// Calls `visit` with each payload of the input. Frames of binary input are passed on as they
    /// arrive.
    pub(super) fn each_payload(
        &self,
        limits: &Options,
        mut visit: impl FnMut(Payload<'_>) -> Outcome,
    ) -> Outcome {
        if !self.framing.frames {
            return visit(Payload { bytes: &self.read_unspelt()?, frame: None, tag: &[] });
        }
        let stream = if self.hex || self.base64 {
            Box::new(Cursor::new(self.read_unspelt()?))
        } else {
            self.open()?
        };
        let mut reader =
            FrameReader::with_options(stream, limits).with_header(self.framing.header());
        for number in 1.. {
            match reader.recv_frame() {
                Ok(Some(frame)) => visit(Payload {
                    bytes: frame.payload(),
                    frame: Some(number),
                    tag: frame.tag(),
                })?,
                Ok(None) => break,
                Err(error) if error.kind() == ErrorKind::Io => {
                    return Err(self.unreadable(format_args!("{error:?}")));
                }
                Err(error) => return Err(bad_payload(Some(number), Fault::from(&error))),
            }
        }
        Ok(())
    }

    /// Writes bytes as they are, or in hex or Base64 on one line.
    pub(super) fn write_spelt(&self, bytes: &[u8], out: &mut dyn Write) -> io::Result<()> {
        match (self.hex, self.base64) {
            (true, _) => writeln!(out, "{}", hex::encode(bytes)),
            (_, true) => writeln!(out, "{}", base64::encode(bytes)),
            _ => out.write_all(bytes),
        }
    }
}
