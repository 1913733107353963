//! One read from a blocking stream into the engine's inbox.

use std::io;

use crate::Result;
use crate::io::engine::{Demand, Inbox};

/// Reads once, and gives `false` at the end of the stream.
pub(super) fn read_once(
    inbox: &mut Inbox,
    stream: &mut (impl io::Read + ?Sized),
    demand: Demand,
) -> Result<bool> {
    let room = inbox.zeroed_room(demand)?;
    let room_len = room.len();
    let error = loop {
        match stream.read(room) {
            Ok(count) if count <= room_len => return Ok(inbox.note_read(count, room_len)),
            Ok(_) => break io::Error::other("the stream claims more bytes than it had room for"),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => break error,
        }
    };
    inbox.tidy();
    Err(error.into())
}
