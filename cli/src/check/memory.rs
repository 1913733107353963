//! Unmanaged types, which agree if the same values lie at the same offsets.

use super::matching::match_placed;
use super::types::MISREAD;
use super::{Comparison, Effect, Pair};
use crate::plan::{Kind, NodeId, Part, Plan};

/// The most values that are listed to compare two types whose fields are grouped differently.
const MOST_LEAVES: usize = 4096;

/// Flattens an unmanaged type into its indivisible values, each with its offset in the whole,
/// sorted by offset. Returns `None` if there are too many to list.
fn leaves(plan: &Plan<'_>, whole: NodeId) -> Option<Vec<(usize, NodeId)>> {
    let (mut leaves, mut pending) = (Vec::new(), vec![(0, whole)]);
    for _ in 0..2 * MOST_LEAVES {
        let Some((start, id)) = pending.pop() else {
            leaves.sort_by_key(|&(offset, _)| offset);
            return Some(leaves);
        };
        match &plan[plan.past_aliases(id)].kind {
            Kind::Tuple(parts) | Kind::Unmanaged { fields: parts, .. } => {
                pending.extend(parts.iter().rev().map(|part| (start + part.offset, part.node)));
            }
            &Kind::Array { element, len: len @ ..=MOST_LEAVES } => {
                pending.extend(
                    (0..len)
                        .rev()
                        .map(|index| (start + index * plan[element].size.unwrap_or(0), element)),
                );
            }
            _ => leaves.push((start, id)),
        }
    }
    None
}

fn fields<'m>(plan: &Plan<'m>, id: NodeId) -> Vec<Part<'m>> {
    let mut fields = if let Kind::Unmanaged { fields, .. } = &plan[id].kind {
        fields.clone()
    } else {
        Vec::new()
    };
    fields.sort_by_key(|field| field.offset);
    fields
}

impl Comparison<'_> {
    /// If two unmanaged types have the same size and their parts lie at the same offsets, returns
    /// the pairs of parts that still need to be compared.
    pub(super) fn same_memory(&self, (old, new): Pair) -> Option<Vec<Pair>> {
        let placed =
            |parts: &[Part<'_>]| parts.iter().map(|part| (part.offset, part.node)).collect();
        let (one, other): (Vec<_>, Vec<_>) = match (&self.old[old].kind, &self.new[new].kind) {
            // Compare tuple items by position. .NET sorts them by size in memory, so swapped items
            // can keep their offsets.
            (Kind::Tuple(one), Kind::Tuple(other)) if one.len() == other.len() => {
                (placed(one), placed(other))
            }
            _ => (leaves(&self.old, old)?, leaves(&self.new, new)?),
        };
        let offsets =
            |parts: &[(usize, NodeId)]| parts.iter().map(|&(offset, _)| offset).collect::<Vec<_>>();
        let parts: Vec<Pair> =
            one.iter().zip(&other).map(|(one, other)| (one.1, other.1)).collect();
        (self.old[old].size == self.new[new].size
            && offsets(&one) == offsets(&other)
            && parts != [(old, new)])
        .then_some(parts)
    }

    pub(super) fn structs(&mut self, pair: Pair, place: &str) {
        let (old, new) = (fields(&self.old, pair.0), fields(&self.new, pair.1));
        let [old_placed, new_placed] = [&old, &new].map(|fields| {
            fields.iter().map(|field| (field.name, field.offset)).collect::<Vec<_>>()
        });
        let (matches, changes) =
            (match_placed(&old_placed, &new_placed), self.report.changes.len());
        let same_name: Vec<(&Part<'_>, &Part<'_>)> = old
            .iter()
            .zip(&matches)
            .filter_map(|(field, found)| Some((field, &new[(*found)?])))
            .collect();
        let is_laid_out_alike = self.old[pair.0].size == self.new[pair.1].size
            && old.iter().map(|field| field.offset).eq(new.iter().map(|field| field.offset));
        let lone_old: Vec<&Part<'_>> = old
            .iter()
            .zip(&matches)
            .filter(|(_, found)| found.is_none())
            .map(|(field, _)| field)
            .collect();
        let lone_new: Vec<&Part<'_>> = new
            .iter()
            .enumerate()
            .filter(|(index, _)| !matches.contains(&Some(*index)))
            .map(|(_, field)| field)
            .collect();
        let moved = same_name.iter().find(|(one, other)| one.offset != other.offset);
        if let Some(leaves) =
            self.same_memory(pair).filter(|_| moved.is_none() && !is_laid_out_alike)
        {
            return leaves.into_iter().for_each(|leaves| self.value(leaves, place));
        }
        for (one, other) in &same_name {
            self.value((one.node, other.node), &format!("{place}.{}", other.name));
        }
        if is_laid_out_alike && moved.is_none() {
            for (one, other) in lone_old.into_iter().zip(lone_new) {
                self.renamed(&format!("{place}.{}", other.name), one.name, other.name);
                self.value((one.node, other.node), &format!("{place}.{}", other.name));
            }
            return;
        }
        for (fields, what) in [(lone_old, "deleted from"), (lone_new, "added to")] {
            for field in fields {
                self.note_both(
                    &format!("{place}.{}", field.name),
                    format!("the field was {what} an unmanaged struct"),
                    Effect::breaks(MISREAD),
                );
            }
        }
        // Report a moved field only if no change already noted for this struct breaks both
        // directions.
        let [size, new_size] =
            [self.old[pair.0].size, self.new[pair.1].size].map(Option::unwrap_or_default);
        match moved {
            _ if self.report.changes[changes..]
                .iter()
                .any(|change| change.forward.breaks && change.backward.breaks) => {}
            Some((one, other)) => {
                let what =
                    format!("the field moved from offset {} to {}", one.offset, other.offset);
                self.note_both(
                    &format!("{place}.{}", other.name),
                    what,
                    Effect::breaks("other bytes are read as its value"),
                );
            }
            None => self.note_both(
                place,
                format!("the struct's size changed from {size} bytes to {new_size}"),
                Effect::breaks(MISREAD),
            ),
        }
    }
}
