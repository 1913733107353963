//! Paces a reader of a tokio stream: how much buffer each read is offered, and when the task yields
//! so that other tasks can run.

use core::task::{Context, Poll, ready};

const LEAST_ROOM: usize = 16 << 10;
const MOST_ROOM: usize = 1 << 20;

/// How many messages share one unit of tokio's budget, of which a task gets 128 between yields.
/// Spending a unit costs about as much as reading a small message.
const MESSAGES_PER_UNIT: u8 = 4;

#[derive(Debug)]
pub(crate) struct Pace {
    room: usize,
    unpaid_messages: u8,
}

impl Pace {
    pub(crate) const fn new() -> Self {
        Self { room: LEAST_ROOM, unpaid_messages: 0 }
    }

    /// The most buffer space to offer the next read. Some streams zero all that they are offered,
    /// so the amount follows the size of the last read.
    #[inline]
    pub(crate) fn room(&self) -> usize {
        self.room
    }

    #[inline]
    pub(crate) fn note_read(&mut self, count: usize) {
        self.room = count.saturating_mul(2).clamp(LEAST_ROOM, MOST_ROOM);
    }

    /// Counts a message and returns `true` if it can be delivered without spending any of the
    /// task's budget. On `false`, the caller must use [`Self::poll_message`].
    #[inline(always)]
    pub(crate) fn try_message(&mut self) -> bool {
        let is_free = self.unpaid_messages < MESSAGES_PER_UNIT - 1;
        self.unpaid_messages += u8::from(is_free);
        is_free
    }

    /// Counts a message against the task's budget, and yields if that is used up. Messages that are
    /// already buffered need no I/O, so without this they would never make the task yield.
    #[inline]
    pub(crate) fn poll_message(&mut self, context: &mut Context<'_>) -> Poll<()> {
        if !self.try_message() {
            ready!(core::pin::pin!(tokio::task::coop::consume_budget()).poll(context));
            self.unpaid_messages = 0;
        }
        Poll::Ready(())
    }
}
