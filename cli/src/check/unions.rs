//! Unions, whose cases are known on the wire only by their tags.

use std::collections::{HashMap, HashSet};

use super::matching::match_placed;
use super::{Comparison, Effect, Pair};
use crate::model::Case;
use crate::plan::{Kind, NodeId, Plan};

fn cases<'m>(plan: &Plan<'m>, id: NodeId) -> Vec<(&'m Case, NodeId)> {
    if let Kind::Union(union) = &plan[id].kind { union.cases.clone() } else { Vec::new() }
}

impl Comparison<'_> {
    pub(super) fn unions(&mut self, pair: Pair, place: &str) {
        let (old, new) = (cases(&self.old, pair.0), cases(&self.new, pair.1));
        let [old_names, new_names] = [&old, &new].map(|cases| {
            cases.iter().map(|(case, _)| (case.name.as_str(), case.tag)).collect::<Vec<_>>()
        });
        let [old_tags, new_tags] = [&old, &new].map(|cases| {
            cases.iter().map(|(case, _)| case.tag).zip(0..).collect::<HashMap<u16, usize>>()
        });
        let matches = match_placed(&old_names, &new_names);
        let mut matched: HashSet<usize> = matches.iter().flatten().copied().collect();
        // What a reader with these cases makes of a tag.
        let misread = |written: &Case, tags: &HashMap<u16, usize>, names: &[(&str, u16)]| match tags
            .get(&written.tag)
        {
            Some(&other) => {
                Effect::breaks(format!("`{}` is read as `{}`", written.name, names[other].0))
            }
            None => Effect::breaks(format!("`{}` is an error when it is sent", written.name)),
        };
        for (&(case, node), found) in old.iter().zip(matches) {
            let heir = || new_tags.get(&case.tag).copied().filter(|&heir| matched.insert(heir));
            let Some((other, new_node)) = found.or_else(heir).map(|same| new[same]) else {
                self.note(
                    &format!("{place}.{}", case.name),
                    "the case was deleted",
                    misread(case, &new_tags, &new_names),
                    Effect::fine(""),
                );
                continue;
            };
            let place = format!("{place}.{}", other.name);
            if found.is_none() {
                self.renamed(&place, &case.name, &other.name);
            }
            if case.tag != other.tag {
                let what = format!("its tag changed from {} to {}", case.tag, other.tag);
                self.note(
                    &place,
                    what,
                    misread(case, &new_tags, &new_names),
                    misread(other, &old_tags, &old_names),
                );
            }
            self.value((node, new_node), &place);
        }
        for (_, (case, _)) in new.iter().enumerate().filter(|(index, _)| !matched.contains(index)) {
            self.note(
                &format!("{place}.{}", case.name),
                "the case was added",
                Effect::fine(""),
                misread(case, &old_tags, &old_names),
            );
        }
    }
}
