//! One read from a tokio stream into the engine's inbox.

use core::pin::pin;
use core::task::{Context, Poll};
use std::io;

use tokio::io::{AsyncRead, AsyncReadExt};

use crate::Result;
use crate::io::engine::{Demand, Inbox};

/// Reads once, and gives `false` at the end of the stream.
pub(super) fn poll_read_once(
    inbox: &mut Inbox,
    context: &mut Context<'_>,
    mut stream: &mut (impl AsyncRead + Unpin + ?Sized),
    demand: Demand,
) -> Poll<Result<bool>> {
    let mut room = inbox.unfilled_room(demand)?;
    let room_len = room.limit();
    loop {
        // `read_buf` keeps no state, and is the safe way to read into room that is not zeroed.
        let polled = pin!((&mut stream).read_buf(&mut room)).poll(context);
        match polled {
            Poll::Ready(Ok(count)) => {
                inbox.pace.note_read(count);
                return Poll::Ready(Ok(inbox.note_read(count, room_len)));
            }
            Poll::Ready(Err(error)) if error.kind() == io::ErrorKind::Interrupted => {}
            stalled => {
                inbox.note_stall();
                return stalled.map(|failed| Ok(failed? > 0));
            }
        }
    }
}
