//! The errors of framing. An absurd length most likely means that the peer frames its messages in
//! another way, so the messages suggest what that way may be.

use crate::Error;
use crate::error::{Counted, error};
use crate::io::FrameHeader;

const RAISE: &str = "`Options::with_max_frame_len` raises";

#[cold]
pub(super) fn too_long_to_send(payload: u64, limit: usize) -> Error {
    error!(
        FrameLimit,
        "a frame of {} passes the limit of {limit}; {RAISE} it",
        Counted(payload, "byte")
    )
}

/// The error for a received frame that passes the limit. `bytes` begin with a whole `header`, which
/// claims `payload` bytes.
#[cold]
#[inline(never)]
pub(super) fn too_long_to_receive(
    header: FrameHeader,
    bytes: &[u8],
    payload: u64,
    limit: usize,
) -> Error {
    let bytes = &bytes[..header.len()];
    let error = |hint: core::fmt::Arguments<'_>| {
        error!(
            FrameLimit,
            "a frame of {} passes the limit of {limit}; {hint}",
            Counted(payload, "byte")
        )
    };
    match (other_protocol(bytes), header.read_length_reversed(bytes)) {
        (Some(protocol), _) => {
            error(format_args!("its header looks like the start of {protocol}, not a length"))
        }
        (None, reversed) if reversed <= limit as u64 => error(format_args!(
            "the peer may send no length before its messages, or one in the other byte order, which would be \
             {reversed} (`FrameHeader::with_byte_order`)"
        )),
        (None, _) => error(format_args!(
            "the peer may send no length before its messages; if the frame is real, {RAISE} the limit"
        )),
    }
}

fn other_protocol(header: &[u8]) -> Option<&'static str> {
    match header.get(..4)? {
        b"GET " | b"POST" | b"PUT " | b"HEAD" | b"OPTI" | b"PRI " => Some("HTTP or a WebSocket"),
        [0x16, 3, ..=4, _] => Some("TLS"),
        _ => None,
    }
}

#[cold]
pub(in crate::io) fn cut_frame(arrived: usize, needed: usize) -> Error {
    error!(
        UnexpectedEnd,
        "the stream ends inside a frame, after {arrived} of {}; the peer closed early, or its `FrameHeader` is not this one",
        Counted(needed, "byte")
    )
}

/// An unframed value has no length to check, so the limit is on the bytes held for it.
#[cold]
pub(super) fn unframed_over_limit(limit: usize) -> Error {
    error!(
        FrameLimit,
        "a value in the stream passes the limit of {}; {RAISE} it",
        Counted(limit, "byte")
    )
}
