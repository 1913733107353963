//! Finds out when a value is whole, without parsing it from its start each time that bytes come.
//!
//! A layout does not say how long it is, and a parse cannot be suspended. But a parse that runs out
//! of bytes reports which lists, arrays, boxes and texts it was inside. When more bytes arrive,
//! each of those is resumed at the element where it stopped, and the elements are thrown away. The
//! whole value is parsed again once they have all ended, or once the buffered input has doubled. So
//! each byte is parsed a few times for each level of nesting around it.

use alloc::vec::Vec;

use super::arrived::{Arrived, Stall};
use crate::Result;
use crate::binary::reader::Bookmark;
use crate::binary::style::Style;
use crate::binary::{Layout, Reader};

/// A pointer to [`pass_values`] for one element type.
pub(super) type Pass = fn(&mut Reader<Arrived<'_>>, Option<usize>) -> Result<()>;

/// Reads and drops `count` values, or all that are left if `count` is `None`.
pub(super) fn pass_values<T: Layout>(
    reader: &mut Reader<Arrived<'_>>,
    count: Option<usize>,
) -> Result<()> {
    // Each value is read into a list, because that keeps a large array off the stack.
    let mut last = Vec::new();
    reader.repeat::<T>(count, 0, |reader| {
        last.clear();
        T::read_onto(&mut last, reader).map(|()| true)
    })
}

#[derive(Debug)]
pub(super) struct Unfinished {
    pub(super) at: Bookmark,
    pub(super) step: Step,
}

#[derive(Debug)]
pub(super) enum Step {
    Values { pass: Pass, count: Option<usize> },
    Search { terminator: u8 },
}

/// What a call waits for. Two calls with equal goals parse the same bytes in the same way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Goal {
    /// The address of the type's `pass_values`. Two types share one only if their code is the same.
    parser: usize,
    style: Style,
}

impl Goal {
    pub(super) fn new<T: Layout>(style: Style) -> Self {
        Self { parser: pass_values::<T> as Pass as usize, style }
    }
}

/// How far the value at the front of the buffer has been followed. It outlives a cancelled call.
#[derive(Debug, Default)]
pub(super) struct Progress {
    goal: Option<Goal>,
    /// The parts that ran out of bytes and can be resumed, the outermost first.
    unfinished: Vec<Unfinished>,
    /// The position that the input must reach before anything can go on.
    needed: u64,
    /// Once the input reaches this position, the whole value is parsed again even if parts are
    /// unfinished. That finds the faults which resuming a part misses, such as a duplicate key.
    reparse_at: u64,
}

impl Progress {
    /// Begins a call, and keeps what an earlier one has learnt if it had the same goal.
    pub(super) fn aim_at(&mut self, goal: Option<Goal>) {
        if goal.is_none() || goal != self.goal {
            *self = Self { goal, ..Self::default() };
        }
    }

    /// Notes that a parse of the whole value has run out of bytes.
    pub(super) fn restart(&mut self, stall: Stall, reparse_at: u64) {
        self.unfinished.clear();
        self.reparse_at = reparse_at;
        self.note(stall);
    }

    fn note(&mut self, stall: Stall) {
        self.needed = stall.needed.min(self.reparse_at);
        self.unfinished.extend(stall.unfinished.into_iter().rev());
    }

    /// Resumes the unfinished parts over the bytes up to `end`. Returns whether the whole value
    /// should be parsed now.
    pub(super) fn advance<'a>(
        &mut self,
        end: u64,
        reader_at: impl Fn(Bookmark) -> Reader<Arrived<'a>>,
    ) -> bool {
        if end < self.needed {
            return false;
        }
        while let Some(Unfinished { at, step }) =
            self.unfinished.pop().filter(|_| end < self.reparse_at)
        {
            let mut reader = reader_at(at);
            let outcome = match step {
                Step::Values { pass, count } => pass(&mut reader, count),
                Step::Search { terminator } => reader.distance_to(terminator).map(drop),
            };
            match reader.source.stall {
                Some(stall) => {
                    self.note(stall);
                    return false;
                }
                None if outcome.is_err() => break,
                None => {}
            }
        }
        true
    }
}
