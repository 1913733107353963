//! The synchronous core under the async calls, the blocking ones and the codec.
//!
//! All progress lives in these types and none in a future, which is what makes cancelling safe.

mod faults;
mod framing;
mod inbox;
mod items;
mod outbox;
mod payload;
mod receiver;

pub(super) use framing::Framing;
pub(super) use inbox::{Demand, Inbox};
pub(super) use items::{ItemDecoder, ItemEncoder, Step};
pub(super) use outbox::Outbox;
pub(super) use payload::Payload;
pub(super) use receiver::Receiver;
#[cfg(feature = "tokio-util-0_7")]
pub(super) use {faults::cut_frame, framing::Rewritable};
