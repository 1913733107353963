//! The fast path: a cursor over contiguous bytes, which stays in registers and builds no error.
//!
//! On anything unusual, a value *gives up* by returning `None`. Whatever holds it then takes a
//! *detour*: the general path reads or writes just that value, and the fast path goes on after it.
//! If the detour fails, the error waits in the `Reader` or `Writer` as its *fault*. The holders
//! return `None` in turn, and each one's detour only adds its own step to the error's path.
//!
//! A value that has taken a detour or run a hook must not give up, since it cannot be started
//! again. It may only succeed or leave a fault. When it succeeds, it must produce the same bytes or
//! value, and charge the same memory, as the general path would.

mod lazy;
mod read_detour;
mod read_slots;
mod read_text;
mod reader;
mod write_detour;
mod write_slots;
mod write_text;
mod writer;

pub(crate) use lazy::Lazy;
pub(crate) use read_detour::ReadFallback;
pub use read_detour::ReadMark;
pub use read_slots::FastSlotReader;
pub(crate) use read_text::Text;
pub use reader::FastReader;
pub(super) use reader::{Lender, Span};
pub(crate) use write_detour::{LazyWriter, WriteMark};
pub use write_slots::FastSlotWriter;
pub(crate) use write_text::TextMode;
pub use writer::FastWriter;

use crate::error::error;
pub(crate) use crate::limits::depth::give_up;

/// The fast path gives up on a string or a collection that takes more bytes of memory than this, so
/// that its sums cannot overflow and its counts fit an `i32`.
pub(crate) const LONGEST_FAST_RUN: usize = 1 << 28;

/// The fault of a hand-written fast path that breaks the rule above.
#[cold]
fn gave_up_too_late() -> crate::Error {
    error!(Custom, "a fast path gave up after a detour")
}
