//! Enums, whose values are known on the wire only by their numbers.

use std::collections::{HashMap, HashSet};

use super::matching::match_placed;
use super::types::MISREAD;
use super::{Comparison, Effect, Pair};
use crate::model::{Enum, EnumValue};
use crate::plan::Kind;

/// An enum of the old or of the new source, with its values ready to look up.
struct Side<'m> {
    definition: &'m Enum,
    /// The first name of each number.
    names: HashMap<i128, &'m str>,
}

impl Side<'_> {
    /// Describes how this side reads `written`, a value whose name has a different number here.
    fn misread(&self, written: &EnumValue) -> Effect {
        Effect::breaks(match self.names.get(&written.value) {
            Some(other) => format!("`{}` is read as `{other}`", written.name),
            None if self.definition.open => {
                format!("`{}` is read as a number with no name", written.name)
            }
            None => format!("`{}` is an error when it is sent", written.name),
        })
    }

    /// Describes how this side reads a number that its enum does not declare.
    fn unknown(&self) -> Effect {
        match self.definition.open {
            true => Effect::fine("it is kept as a number"),
            false => Effect::breaks(
                "it is an error when it is sent; a `#[pack(other)]` variant would keep it",
            ),
        }
    }
}

impl Comparison<'_> {
    pub(super) fn enums(&mut self, pair: Pair, place: &str) {
        let (Kind::Enum(old), Kind::Enum(new)) = (&self.old[pair.0].kind, &self.new[pair.1].kind)
        else {
            return;
        };
        let [old, new] =
            [old, new].map(|node| Side { definition: node.definition, names: node.names.clone() });
        let (integer, new_integer) = (old.definition.integer, new.definition.integer);
        if integer != new_integer {
            return self.note_both(
                place,
                format!("its integer changed from {} to {}", integer.name(), new_integer.name()),
                Effect::breaks(MISREAD),
            );
        }
        // An open enum is taken to hold only the values that it names, unless they are flags.
        if old.definition.flags != new.definition.flags {
            let effect = |writer: &Side<'_>, reader: &Side<'_>| match writer.definition.flags
                && !reader.definition.open
            {
                true => Effect::breaks("a combination of flags is an error"),
                false => Effect::fine(""),
            };
            self.note(
                place,
                "only one side is a set of flags",
                effect(&old, &new),
                effect(&new, &old),
            );
        }
        let (old_values, new_values) = (&old.definition.values, &new.definition.values);
        let [old_placed, new_placed] = [old_values, new_values].map(|values| {
            values.iter().map(|value| (value.name.as_str(), value.value)).collect::<Vec<_>>()
        });
        let matches = match_placed(&old_placed, &new_placed);
        let new_names: HashSet<&str> = new_placed.iter().map(|&(name, _)| name).collect();
        // A name such as `Last` may move, if another name keeps the number that it had.
        let kept: HashSet<i128> = (old_values.iter().zip(&matches))
            .filter(|(value, found)| {
                found.is_some_and(|same| new_values[same].value == value.value)
            })
            .map(|(value, _)| value.value)
            .collect();
        let matched: HashSet<usize> = matches.iter().flatten().copied().collect();
        for (value, found) in old_values.iter().zip(matches) {
            let place = format!("{place}.{}", value.name);
            match found.map(|same| &new_values[same]) {
                Some(other) if other.value != value.value => {
                    let what =
                        format!("its number changed from {} to {}", value.value, other.value);
                    match kept.contains(&value.value)
                        && new.names.get(&other.value) != Some(&&*other.name)
                    {
                        true => self.note_both(
                            &place,
                            what + ", and it is only another name for each",
                            Effect::fine(""),
                        ),
                        false => self.note(&place, what, new.misread(value), old.misread(other)),
                    }
                }
                None if !new.names.contains_key(&value.value) => {
                    self.note(&place, "the value was deleted", new.unknown(), Effect::fine(""))
                }
                _ => {}
            }
        }
        for (_, value) in
            new_values.iter().enumerate().filter(|(index, _)| !matched.contains(index))
        {
            let place = format!("{place}.{}", value.name);
            match old.names.get(&value.value) {
                None => self.note(&place, "the value was added", Effect::fine(""), old.unknown()),
                Some(earlier) if !new_names.contains(earlier) => {
                    self.renamed(&place, earlier, &value.name)
                }
                Some(_) => {}
            }
        }
    }
}
