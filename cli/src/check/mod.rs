//! Finds the changes between two models, and what each does to bytes that the other side wrote.

mod enums;
mod matching;
mod memory;
mod objects;
mod report;
mod types;
mod unions;

use std::collections::{BTreeSet, HashSet, VecDeque};

use spanpack::Result;

pub use report::{Change, Effect, Report};

use crate::model::{Model, Type};
use crate::plan::{NodeId, Plan};

/// Compares these pairs of an old and a new type, or if there are none, all the types that match.
pub fn compare(old: &Model, new: &Model, pairs: &[(Type, Type)]) -> Result<Report> {
    let mut comparison = Comparison {
        old: Plan::new(old)?,
        new: Plan::new(new)?,
        pending: VecDeque::new(),
        met: HashSet::new(),
        paired: Default::default(),
        report: Report::default(),
    };
    match pairs {
        [] => comparison.match_all()?,
        _ => pairs.iter().try_for_each(|(old, new)| comparison.compare_whole(old, new))?,
    }
    comparison.report.compared = comparison.paired[0].len().max(pairs.len());
    Ok(comparison.report)
}

/// An old and a new type that stand in the same place.
type Pair = (NodeId, NodeId);

struct Comparison<'m> {
    old: Plan<'m>,
    new: Plan<'m>,
    /// Definitions that have been met in the same place, and whose insides are still to be compared.
    pending: VecDeque<Pair>,
    met: HashSet<Pair>,
    /// The names of the old and of the new definitions that have a counterpart.
    paired: [BTreeSet<String>; 2],
    report: Report,
}

impl Comparison<'_> {
    /// Compares two types that are each a whole payload, and all that they hold.
    fn compare_whole(&mut self, old: &Type, new: &Type) -> Result<()> {
        let pair = (self.old.add(old)?, self.new.add(new)?);
        self.value(pair, &new.to_string());
        while let Some(pair) = self.pending.pop_front() {
            self.definitions(pair);
        }
        Ok(())
    }

    fn note(&mut self, place: &str, what: impl Into<String>, forward: Effect, backward: Effect) {
        self.report.add(Change { place: place.into(), what: what.into(), forward, backward });
    }

    /// Notes a change that has the same effect in both directions.
    fn note_both(&mut self, place: &str, what: impl Into<String>, effect: Effect) {
        self.note(place, what, effect.clone(), effect);
    }
}
