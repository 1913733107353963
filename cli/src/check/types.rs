//! Compares the types of one member, down to the definitions that they hold.

use std::collections::HashSet;

use super::matching::labels;
use super::{Change, Comparison, Effect, Pair};
use crate::model::{Scalar, Type};
use crate::names::{self, folded};
use crate::plan::{Kind, NodeId};
use crate::wire;

pub(super) const MISREAD: &str = "its bytes are read as other values, or are an error";

/// The namespaces of types that users cannot rename.
const BUILT_IN: [&str; 3] = ["System.", "UnityEngine.", "Unity.Mathematics."];

/// Maps scalars that read each other's bytes as the same values to one common scalar, so that they
/// compare as equal.
fn representative(scalar: Scalar) -> Scalar {
    match scalar {
        Scalar::Utf16String | Scalar::LossyString => Scalar::String,
        Scalar::Utf16Char => Scalar::U16,
        Scalar::BrotliBytesOrNull => Scalar::BrotliBytes,
        _ => scalar,
    }
}

impl Comparison<'_> {
    /// Compares the old and the new type at `place`. Definitions inside them are queued to be
    /// compared later.
    pub(super) fn value(&mut self, whole: Pair, place: &str) {
        let (old, new) = (&self.old[whole.0].ty, &self.new[whole.1].ty);
        let change = format!("its type changed from {old} to {new}");
        let is_spelt_alike = self.is_named_alike(whole);
        // An alias can contain itself, so this uses a work list and remembers the pairs it has
        // seen.
        let (mut pending, mut met, mut widenings) = (vec![whole], HashSet::new(), Vec::new());
        let mut is_misread = false;
        while let Some(pair) = pending.pop() {
            if !met.insert(pair) {
                continue;
            }
            self.note_paired(pair);
            let pair = (self.old.past_aliases(pair.0), self.new.past_aliases(pair.1));
            self.note_paired(pair);
            match self.inside(pair, place) {
                Inside::Same(parts) => pending.extend(parts),
                Inside::Widened { is_old_wider, why, parts } => {
                    widenings.push((is_old_wider, why));
                    pending.extend(parts);
                }
                Inside::Different => {
                    let [old, new] = [self.kind_name(true, pair.0), self.kind_name(false, pair.1)];
                    let what =
                        if is_spelt_alike { format!("{old} became {new}") } else { change.clone() };
                    self.note_both(place, what, Effect::breaks(MISREAD));
                    is_misread = true;
                }
            }
        }
        if !widenings.is_empty() && !is_misread {
            let effect = |of_old: bool| {
                let found = widenings.iter().find(|(is_old_wider, _)| *is_old_wider == of_old);
                found.map_or(Effect::fine(""), |(_, why)| Effect::breaks(*why))
            };
            self.note(place, change, effect(true), effect(false));
        }
    }

    fn is_named_alike(&self, (old, new): Pair) -> bool {
        folded(&names::short(&self.old[old].ty.to_string()))
            == folded(&names::short(&self.new[new].ty.to_string()))
    }

    /// Describes a type for the report, for cases where its name does not show what changed.
    fn kind_name(&self, is_old: bool, id: NodeId) -> String {
        let plan = if is_old { &self.old } else { &self.new };
        let (node, name) = (&plan[id], names::short(&plan[id].ty.to_string()));
        match (&node.kind, node.size) {
            (Kind::Object(_), _) => format!("the object {name}"),
            (Kind::Union(_), _) => format!("the union {name}"),
            (Kind::Enum(_), _) => format!("the enum {name}"),
            (Kind::Scalar(_), _) => name,
            (_, Some(size)) => format!("{name}, which is {size} bytes of memory,"),
            _ => name,
        }
        .trim_end_matches(if is_old { "" } else { "," })
        .into()
    }

    fn note_paired(&mut self, (old, new): Pair) {
        if let (Type::Named(old), Type::Named(new)) = (&self.old[old].ty, &self.new[new].ty) {
            self.paired[0].insert(old.clone());
            self.paired[1].insert(new.clone());
        }
    }

    /// How two types that are no aliases relate at their outermost level.
    fn inside(&mut self, pair @ (old, new): Pair, place: &str) -> Inside {
        const NULL: &str = "null is an error, once it is sent";
        let widened = |is_old_wider, why, parts| Inside::Widened { is_old_wider, why, parts };
        let same_if = |is_same: bool, parts: Vec<Pair>| {
            if is_same { Inside::Same(parts) } else { Inside::Different }
        };
        let zipped = |old: &[NodeId], new: &[NodeId]| {
            same_if(old.len() == new.len(), old.iter().copied().zip(new.iter().copied()).collect())
        };
        let (old_node, new_node) = (&self.old[old], &self.new[new]);
        match (&old_node.kind, &new_node.kind) {
            (
                &Kind::Nullable { value: one, offset },
                &Kind::Nullable { value: other, offset: new_offset },
            ) => {
                let (inner, new_inner) = (&self.old[one], &self.new[other]);
                let is_same_null = match (inner.size, new_inner.size) {
                    // If the inner values differ in size, comparing them reports it, so the
                    // nullables count as matching here.
                    (Some(size), Some(new_size)) => {
                        size != new_size || (offset, old_node.size) == (new_offset, new_node.size)
                    }
                    (None, None) => {
                        wire::is_reference(inner.shape) == wire::is_reference(new_inner.shape)
                    }
                    _ => false,
                };
                same_if(is_same_null, vec![(one, other)])
            }
            (&Kind::Nullable { value, .. }, _) if wire::is_reference(self.old[value].shape) => {
                widened(true, NULL, vec![(value, new)])
            }
            (_, &Kind::Nullable { value, .. }) if wire::is_reference(self.new[value].shape) => {
                widened(false, NULL, vec![(old, value)])
            }
            (Kind::Scalar(Scalar::BrotliBytesOrNull), Kind::Scalar(Scalar::BrotliBytes)) => {
                widened(true, NULL, Vec::new())
            }
            (Kind::Scalar(Scalar::BrotliBytes), Kind::Scalar(Scalar::BrotliBytesOrNull)) => {
                widened(false, NULL, Vec::new())
            }
            (Kind::Scalar(one), Kind::Scalar(other)) => {
                same_if(representative(*one) == representative(*other), Vec::new())
            }
            (Kind::Scalar(Scalar::BigInteger), &Kind::List(element)) => {
                same_if(self.new.scalar(element) == Some(Scalar::U8), Vec::new())
            }
            (&Kind::List(element), Kind::Scalar(Scalar::BigInteger)) => {
                same_if(self.old.scalar(element) == Some(Scalar::U8), Vec::new())
            }
            (Kind::Enum(one), Kind::Scalar(integer)) | (Kind::Scalar(integer), Kind::Enum(one)) => {
                match one.definition {
                    definition if definition.integer != *integer => Inside::Different,
                    definition if definition.open => Inside::Same(Vec::new()),
                    _ => widened(
                        matches!(old_node.kind, Kind::Scalar(_)),
                        "a number that the enum lacks is an error",
                        Vec::new(),
                    ),
                }
            }
            (&Kind::List(one), &Kind::List(other))
            | (&Kind::Brotli(one), &Kind::Brotli(other))
            | (&Kind::Map { entry: one, .. }, &Kind::Map { entry: other, .. }) => {
                Inside::Same(vec![(one, other)])
            }
            (&Kind::Map { entry: one, .. }, &Kind::List(other))
            | (&Kind::List(one), &Kind::Map { entry: other, .. }) => widened(
                matches!(old_node.kind, Kind::List(_)),
                "a key that is there twice is an error",
                vec![(one, other)],
            ),
            (&Kind::Array { element: one, len }, &Kind::Array { element: other, len: new_len })
                if len == new_len =>
            {
                Inside::Same(vec![(one, other)])
            }
            (
                &Kind::Grid { element: one, rank },
                &Kind::Grid { element: other, rank: new_rank },
            ) => same_if(rank == new_rank, vec![(one, other)]),
            (Kind::Object(_), Kind::Object(_))
            | (Kind::Union(_), Kind::Union(_))
            | (Kind::Enum(_), Kind::Enum(_))
            | (Kind::Unmanaged { .. }, Kind::Unmanaged { .. }) => {
                self.queue(pair, place);
                Inside::Same(Vec::new())
            }
            _ if old_node.size.is_some() && new_node.size.is_some() => {
                self.same_memory(pair).map_or(Inside::Different, Inside::Same)
            }
            _ => match (self.old.sequence(old), self.new.sequence(new)) {
                (Some((has_header, one)), Some((new_has_header, other)))
                    if has_header == new_has_header =>
                {
                    zipped(&one, &other)
                }
                _ => Inside::Different,
            },
        }
    }

    /// Queues two definitions of one kind, unless they are two different types rather than two names for one.
    fn queue(&mut self, pair: Pair, place: &str) {
        let (Type::Named(old), Type::Named(new)) = (&self.old[pair.0].ty, &self.new[pair.1].ty)
        else {
            return;
        };
        let (old_types, new_types) =
            (&self.old.shapes.model().types, &self.new.shapes.model().types);
        let is_built_in = |name: &str| BUILT_IN.iter().any(|namespace| name.starts_with(namespace));
        let is_sure_other = (new_types.contains_key(old) && old_types.contains_key(new))
            || (is_built_in(old) && is_built_in(new));
        let is_other_type = old != new
            && (is_sure_other || new_types.contains_key(old) || old_types.contains_key(new));
        let (old_labels, new_labels) = (labels(&old_types[old]), labels(&new_types[new]));
        // If only one model has both types, one may have been split off or merged and then edited,
        // so they count as unrelated only when they share no member names.
        let is_unlike = match is_sure_other {
            true => !old_labels.is_subset(&new_labels) && !new_labels.is_subset(&old_labels),
            false => {
                old_labels.is_disjoint(&new_labels)
                    && !(old_labels.is_empty() && new_labels.is_empty())
            }
        };
        if is_other_type && is_unlike {
            let what = format!("its type changed from {old} to {new}, which is no new name for it");
            return self.note_both(place, what, Effect::breaks("one type is read as the other"));
        }
        if is_other_type && !self.is_named_alike(pair) && !new.contains('<') {
            let what = format!("its type changed from {old} to {new}, whose members are compared");
            let change = Change {
                place: place.into(),
                what,
                forward: Effect::fine(""),
                backward: Effect::fine(""),
            };
            self.report.add(change);
        }
        if self.met.insert(pair) {
            let what = format!("it was called {old}");
            let is_renamed = !self.is_named_alike(pair) && !is_other_type && !new.contains('<');
            if is_renamed {
                self.note_both(&new.clone(), what, Effect::fine(""));
            }
            self.pending.push_back(pair);
        }
    }

    pub(super) fn definitions(&mut self, pair: Pair) {
        let place = self.new[pair.1].ty.to_string();
        match self.new[pair.1].kind {
            Kind::Object(_) => self.objects(pair, &place),
            Kind::Union(_) => self.unions(pair, &place),
            Kind::Enum(_) => self.enums(pair, &place),
            _ => self.structs(pair, &place),
        }
    }
}

enum Inside {
    /// The types are compatible if these pairs of parts are.
    Same(Vec<Pair>),
    /// Like `Same`, but one side can write values that the other refuses. `why` gives the reason.
    Widened {
        is_old_wider: bool,
        why: &'static str,
        parts: Vec<Pair>,
    },
    Different,
}
