//! How a reader of a tokio stream keeps its work in proportion, and leaves time for other tasks.

use core::task::{Context, Poll, ready};

const LEAST_ROOM: usize = 16 << 10;
const MOST_ROOM: usize = 1 << 20;

/// Tokio gives a task 128 units of budget between yields. Spending one costs about as much as a small
/// message, so several share it.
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

    /// The most room to offer the next read. Some streams zero all that they are offered, so it
    /// follows what the last read brought.
    #[inline]
    pub(crate) fn room(&self) -> usize {
        self.room
    }

    #[inline]
    pub(crate) fn note_read(&mut self, count: usize) {
        self.room = count.saturating_mul(2).clamp(LEAST_ROOM, MOST_ROOM);
    }

    /// Counts a message, and tells whether it may be delivered without [`Self::poll_message`].
    #[inline(always)]
    pub(crate) fn try_message(&mut self) -> bool {
        let is_free = self.unpaid_messages < MESSAGES_PER_UNIT - 1;
        self.unpaid_messages += u8::from(is_free);
        is_free
    }

    /// Counts a message against the task's budget, which a buffered one would otherwise not touch.
    #[inline]
    pub(crate) fn poll_message(&mut self, context: &mut Context<'_>) -> Poll<()> {
        if !self.try_message() {
            ready!(core::pin::pin!(tokio::task::coop::consume_budget()).poll(context));
            self.unpaid_messages = 0;
        }
        Poll::Ready(())
    }
}
