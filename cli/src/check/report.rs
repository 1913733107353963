//! The changes that were found, and how they are printed.

use std::collections::HashSet;
use std::io::{self, Write};

use crate::payload::counted;

/// What a change does in one direction.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Effect {
    /// Whether some bytes cannot be read, or are read as something else.
    pub breaks: bool,
    /// How they are read, or why not. It may be empty if nothing breaks.
    pub why: String,
}

impl Effect {
    pub(super) fn fine(how: impl Into<String>) -> Self {
        Self { breaks: false, why: how.into() }
    }

    pub(super) fn breaks(why: impl Into<String>) -> Self {
        Self { breaks: true, why: why.into() }
    }
}

/// One difference between the old types and the new.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Change {
    /// Where the change is: the name of a type, or of a type and a member.
    pub place: String,
    /// What is different there.
    pub what: String,
    /// The effect on new code that reads old bytes.
    pub forward: Effect,
    /// The effect on old code that reads new bytes.
    pub backward: Effect,
}

/// All that a comparison has found.
#[derive(Debug, Default)]
pub struct Report {
    /// In the order in which they were found.
    pub changes: Vec<Change>,
    seen: HashSet<Change>,
    /// The changes that the user has waived. They are no longer in `changes`.
    allowed: Vec<Change>,
    /// How many old types were compared with a new one.
    pub compared: usize,
    /// The types that have no counterpart in the other language's source, which is allowed to
    /// declare only some of the types.
    pub without_twin: Vec<String>,
}

impl Change {
    fn fails(&self, both_ways: bool) -> bool {
        self.forward.breaks || (both_ways && self.backward.breaks)
    }
}

impl Report {
    pub(super) fn add(&mut self, change: Change) {
        if self.seen.insert(change.clone()) {
            self.changes.push(change);
        }
    }

    /// Waives the changes whose place ends with `place`, and returns whether there were any.
    pub fn allow(&mut self, place: &str) -> bool {
        let is_there = |change: &Change| {
            let before = change.place.strip_suffix(place);
            before.is_some_and(|before| before.is_empty() || before.ends_with('.'))
        };
        let count = self.allowed.len();
        let (allowed, others) = std::mem::take(&mut self.changes).into_iter().partition(is_there);
        self.changes = others;
        self.allowed.extend::<Vec<Change>>(allowed);
        self.allowed.len() > count
    }

    /// Whether any change stops new code from reading old bytes or, with `both_ways`, old code from
    /// reading new bytes.
    pub fn fails(&self, both_ways: bool) -> bool {
        self.changes.iter().any(|change| change.fails(both_ways))
    }

    /// Prints each change, those that fail last, and then a verdict.
    pub fn print(&self, both_ways: bool, out: &mut dyn Write) -> io::Result<()> {
        let (failing, passing): (Vec<&Change>, Vec<&Change>) =
            self.changes.iter().partition(|change| change.fails(both_ways));
        for Change { place, what, .. } in &self.allowed {
            writeln!(out, "waived {place}: {what}")?;
        }
        for change in passing.iter().chain(&failing) {
            let Change { place, what, forward, backward } = change;
            writeln!(
                out,
                "{} {place}: {what}",
                if change.fails(both_ways) { "BREAKS" } else { "ok    " }
            )?;
            let directions = [("new code, old bytes", forward), ("old code, new bytes", backward)];
            for (direction, Effect { breaks, why }) in directions
                .into_iter()
                .filter(|_| !forward.why.is_empty() || !backward.why.is_empty())
            {
                let separator = if why.is_empty() { "" } else { ", " };
                writeln!(
                    out,
                    "         {direction}: {}{separator}{why}",
                    if *breaks { "no" } else { "yes" }
                )?;
            }
        }
        if !self.without_twin.is_empty() {
            writeln!(
                out,
                "no twin, so not compared: {}",
                crate::names::listed(self.without_twin.iter().map(String::as_str))
            )?;
        }
        let verdict = match (
            self.fails(false),
            self.changes.iter().any(|change| change.backward.breaks),
        ) {
            (true, _) => "new code cannot read all old bytes",
            (false, false) if !self.allowed.is_empty() => "nothing breaks but what is waived",
            (false, true) if both_ways => "old code cannot read all new bytes",
            (false, true) => {
                "new code reads old bytes, but old code cannot read all new ones, which --both-ways would refuse"
            }
            (false, false) => "each side reads what the other writes",
        };
        writeln!(
            out,
            "{} compared, {}: {verdict}",
            counted(self.compared, "type"),
            counted(self.changes.len(), "change")
        )
    }
}
