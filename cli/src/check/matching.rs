//! Finds which new thing an old one has become: by its name, by where it is used, or by its members.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::Hash;

use spanpack::Result;

use super::{Comparison, Effect};
use crate::model::{Definition, Model, Type};
use crate::names::{self, folded};

/// For each old name, finds the position of the same name in `new`. An exact match is preferred to
/// one that differs only in casing.
fn match_names(old: &[&str], new: &[&str]) -> Vec<Option<usize>> {
    let exact: HashMap<&str, usize> = new.iter().copied().zip(0..).collect();
    let mut matches: Vec<Option<usize>> = old.iter().map(|name| exact.get(name).copied()).collect();
    let taken: BTreeSet<usize> = matches.iter().flatten().copied().collect();
    let mut free: HashMap<String, Vec<usize>> = HashMap::new();
    (0..new.len())
        .rev()
        .filter(|index| !taken.contains(index))
        .for_each(|index| free.entry(folded(new[index])).or_default().push(index));
    for (name, found) in old.iter().zip(&mut matches).filter(|(_, found)| found.is_none()) {
        *found = free.get_mut(&folded(name)).and_then(Vec::pop);
    }
    matches
}

/// Works like `match_names`, for names that each have a place on the wire: a slot, a tag, a number
/// or an offset.
///
/// A new name in the place of an old one is left unmatched, and the caller treats it as a rename.
/// When several names changed, shared words decide which is which, so that `BuyRequest` is not
/// taken for `Sell` just because it has that place.
pub(super) fn match_placed<P: Eq + Hash>(
    old: &[(&str, P)],
    new: &[(&str, P)],
) -> Vec<Option<usize>> {
    /// Limits the work, because each renamed item is compared with all the others.
    const MOST_RENAMED: usize = 500;
    let [old_names, new_names] =
        [old, new].map(|side| side.iter().map(|(name, _)| *name).collect::<Vec<_>>());
    let mut matches = match_names(&old_names, &new_names);
    let taken: BTreeSet<usize> = matches.iter().flatten().copied().collect();
    let heirs: HashMap<&P, usize> = new
        .iter()
        .map(|(_, place)| place)
        .zip(0..)
        .filter(|(_, heir)| !taken.contains(heir))
        .collect();
    let renamed: Vec<(usize, usize)> = (0..old.len())
        .filter(|&index| matches[index].is_none())
        .filter_map(|index| Some((index, *heirs.get(&old[index].1)?)))
        .take(MOST_RENAMED)
        .collect();
    let words = |name: &str| BTreeSet::from_iter(names::words(name));
    let words: Vec<_> = renamed
        .iter()
        .map(|&(one, heir)| (words(old_names[one]), words(new_names[heir])))
        .collect();
    let is_alike = |one: usize, other: usize| {
        let (one, other) = (&words[one].0, &words[other].1);
        one.is_subset(other) || other.is_subset(one)
    };
    let strays: Vec<usize> = (0..renamed.len()).filter(|&one| !is_alike(one, one)).collect();
    let likeness = |one, other| usize::from(is_alike(one, other));
    for (one, other) in best_pairs(&strays, &strays, likeness) {
        matches[renamed[one].0] = Some(renamed[other].1);
    }
    matches
}

/// The names of a definition's members, fields, values or cases, in any casing.
pub(super) fn labels(definition: &Definition) -> BTreeSet<String> {
    match definition {
        Definition::Unmanaged(unmanaged) => {
            unmanaged.fields.iter().map(|field| folded(&field.name)).collect()
        }
        Definition::Enum(definition) => {
            definition.values.iter().map(|value| folded(&value.name)).collect()
        }
        Definition::Union(union) => union.cases.iter().map(|case| folded(&case.name)).collect(),
        _ => definition.members().iter().map(|member| folded(&member.name)).collect(),
    }
}

/// Returns the definitions that are sent or saved as whole payloads. C# source does not mark these,
/// so for C# they are the definitions that no other definition holds.
fn payloads(model: &Model) -> BTreeSet<&str> {
    fn add<'m>(ty: &'m Type, names: &mut BTreeSet<&'m str>) {
        match ty {
            Type::Named(name) => drop(names.insert(name)),
            _ => ty.parts().iter().for_each(|part| add(part, names)),
        }
    }
    let mut held = BTreeSet::new();
    if !model.roots.is_empty() {
        model.roots.iter().for_each(|root| add(root, &mut held));
        return held;
    }
    for (name, definition) in &model.types {
        let mut own = BTreeSet::new();
        definition.parts().into_iter().for_each(|part| add(part, &mut own));
        held.extend(own.into_iter().filter(|part| part != name));
    }
    model.types.keys().map(String::as_str).filter(|name| !held.contains(name)).collect()
}

/// Returns a key for matching type names that ignores namespaces, casing and `?` marks.
fn short_key(name: &str) -> String {
    folded(&names::short(name)).replace('?', "")
}

/// Counts the trailing dot-separated segments that two names share, ignoring casing.
fn common_end(one: &str, other: &str) -> usize {
    let parts = |name| names::split(name).0.rsplit('.').map(folded);
    parts(one).zip(parts(other)).take_while(|(one, other)| one == other).count()
}

/// Returns the item with the highest score, or `None` if there is a tie or no score is above zero.
fn sole_best<T>(scored: impl Iterator<Item = (usize, T)>) -> Option<T> {
    let mut scored: Vec<(usize, T)> = scored.filter(|(score, _)| *score > 0).collect();
    scored.sort_by_key(|(score, _)| *score);
    let (score, best) = scored.pop()?;
    scored.last().is_none_or(|(second, _)| *second < score).then_some(best)
}

/// Pairs an old item with a new one when each is the other's best match, with no tie.
fn best_pairs<T: Copy + PartialEq>(
    old: &[T],
    new: &[T],
    score: impl Fn(T, T) -> usize,
) -> Vec<(T, T)> {
    let pair = |&one: &T| {
        let other = sole_best(new.iter().map(|&other| (score(one, other), other)))?;
        (sole_best(old.iter().map(|&rival| (score(rival, other), rival)))? == one)
            .then_some((one, other))
    };
    old.iter().filter_map(pair).collect()
}

impl<'m> Comparison<'m> {
    fn models(&self) -> [&'m Model; 2] {
        [self.old.shapes.model(), self.new.shapes.model()]
    }

    fn compare_named(&mut self, old: &str, new: &str) -> Result<()> {
        self.compare_whole(&Type::Named(old.into()), &Type::Named(new.into()))
    }

    /// The old and the new definitions that have no counterpart yet.
    fn unpaired(&self) -> [Vec<&'m str>; 2] {
        [0, 1].map(|side| {
            self.models()[side]
                .types
                .keys()
                .filter(|name| !self.paired[side].contains(*name))
                .map(String::as_str)
                .collect()
        })
    }

    pub(super) fn match_all(&mut self) -> Result<()> {
        let [old, new] = self.models();
        let whole = [payloads(old), payloads(new)];
        old.types
            .keys()
            .filter(|name| new.types.contains_key(*name))
            .try_for_each(|name| self.compare_named(name, name))?;
        // Payloads go first, so that a type inside one is matched by its use rather than by a like name.
        for only_payloads in [true, false] {
            let mut by_key: BTreeMap<String, [Vec<&str>; 2]> = BTreeMap::new();
            for (side, unpaired) in self.unpaired().into_iter().enumerate() {
                unpaired
                    .into_iter()
                    .for_each(|name| by_key.entry(short_key(name)).or_default()[side].push(name));
            }
            for (one, other) in
                by_key.values().flat_map(|[old, new]| best_pairs(old, new, common_end))
            {
                let are_free = !self.paired[0].contains(one) && !self.paired[1].contains(other);
                if if only_payloads {
                    whole[0].contains(one) || whole[1].contains(other)
                } else {
                    are_free
                } {
                    self.compare_named(one, other)?;
                }
            }
        }
        self.match_renamed_payloads(&whole)?;
        self.match_roots()?;
        for name in self.unpaired()[0].iter().filter(|name| whole[0].contains(*name)) {
            match old.language == new.language {
                true => self.note_gone(name),
                false => self.report.without_twin.push((*name).into()),
            }
        }
        if old.language != new.language {
            let [_, unpaired] = self.unpaired();
            let lone = unpaired.into_iter().filter(|name| whole[1].contains(name));
            self.report.without_twin.extend(lone.map(String::from));
        }
        Ok(())
    }

    fn note_gone(&mut self, name: &str) {
        let why = "no type reads its payloads; if it was renamed, name both with --type OLD=NEW";
        self.note(name, "the type is gone", Effect::breaks(why), Effect::fine(""));
    }

    /// Matches renamed payload types. No other type refers to a payload's type, so only the names
    /// of its members can identify it after a rename.
    fn match_renamed_payloads(&mut self, whole: &[BTreeSet<&str>; 2]) -> Result<()> {
        let (mut left, [old, new]) = (self.unpaired(), self.models());
        (0..2).for_each(|side| left[side].retain(|name| whole[side].contains(name)));
        let labels_of = |model: &'m Model, names: &[&'m str]| {
            names.iter().map(|&name| (name, labels(&model.types[name]))).collect::<HashMap<_, _>>()
        };
        let (old_labels, new_labels) = (labels_of(old, &left[0]), labels_of(new, &left[1]));
        let likeness = |one: &str, other: &str| {
            let (one, other) = (&old_labels[one], &new_labels[other]);
            let percent = 100 * one.intersection(other).count() / one.len().max(other.len()).max(1);
            if percent >= 50 { percent } else { 0 }
        };
        let pairs = match (&left[0][..], &left[1][..]) {
            ([one], [other]) => vec![(*one, *other)],
            _ => best_pairs(&left[0], &left[1], likeness),
        };
        pairs.into_iter().try_for_each(|(one, other)| self.compare_named(one, other))
    }

    /// Compares the roots that are not named definitions, such as lists, pairing an old root with a
    /// new one that holds the same types.
    fn match_roots(&mut self) -> Result<()> {
        let [old, new] = self.models();
        let changed = |own: &'m Model, other: &Model| {
            own.roots.iter().filter(|root| !other.roots.contains(root)).collect::<Vec<_>>()
        };
        let (gone, added) = (changed(old, new), changed(new, old));
        let is_named = |ty: &Type| matches!(ty, Type::Named(_));
        let held = |ty: &Type| {
            ty.to_string()
                .split(['<', '>', ',', ' ', '?'])
                .filter(|word| !Type::is_keyword(word))
                .map(short_key)
                .collect::<BTreeSet<_>>()
        };
        for &root in gone.iter().filter(|_| !new.roots.is_empty()) {
            let mut candidates = added.iter().filter(|other| !is_named(root) || !is_named(other));
            let only = candidates.clone().next().filter(|_| gone.len() == 1 && added.len() == 1);
            match candidates
                .find(|other| {
                    held(other).iter().any(|name| !name.is_empty() && held(root).contains(name))
                })
                .or(only)
            {
                Some(other) => self.compare_whole(root, other)?,
                None if !is_named(root) => self.note_gone(&root.to_string()),
                None => {}
            }
        }
        Ok(())
    }
}
