//! The trail from the outermost value to the one that failed.

use alloc::vec::Vec;
use core::fmt;

/// Steps shown at each end of a long path; a recursive type can make hundreds.
const SHOWN_AT_EACH_END: usize = 8;

#[derive(Clone, Copy)]
enum Step {
    Field(&'static str),
    Index(usize),
}

/// The fields and indices that lead to the failed value. Steps are added as the error travels
/// outwards, so the innermost one comes first.
#[derive(Default)]
pub(super) struct Path {
    root: &'static str,
    steps: Vec<Step>,
}

impl Path {
    pub(super) fn push_field(&mut self, type_name: &'static str, field: &'static str) {
        self.root = type_name;
        if !field.is_empty() {
            self.steps.push(Step::Field(field));
        }
    }

    pub(super) fn push_index(&mut self, index: usize) {
        self.root = "";
        self.steps.push(Step::Index(index));
    }

    pub(super) fn is_empty(&self) -> bool {
        self.root.is_empty() && self.steps.is_empty()
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.root)?;
        let hidden = SHOWN_AT_EACH_END..self.steps.len().saturating_sub(SHOWN_AT_EACH_END);
        for (position, step) in self.steps.iter().rev().enumerate() {
            match step {
                _ if hidden.contains(&position) && position > hidden.start => {}
                _ if hidden.contains(&position) => write!(f, ".({} more)", hidden.len())?,
                Step::Field(name) => write!(f, ".{name}")?,
                Step::Index(index) => write!(f, "[{index}]")?,
            }
        }
        Ok(())
    }
}
