//! Objects, whose members are known on the wire only by their positions or their slots.

use std::collections::BTreeSet;

use super::matching::match_placed;
use super::types::MISREAD;
use super::{Comparison, Effect, Pair};
use crate::model::{Definition, Form, Member, Missing, Model, Type};
use crate::plan::{Kind, NodeId, Plan};

/// A member, its slot or position, and its type.
type Placed<'m> = (&'m Member, usize, NodeId);

fn members<'m>(plan: &Plan<'m>, id: NodeId) -> (Form, Vec<Placed<'m>>) {
    match &plan[id].kind {
        Kind::Object(object) => (
            object.form,
            object
                .members
                .iter()
                .map(|member| (member.definition, member.slot, member.node))
                .collect(),
        ),
        _ => (Form::Plain, Vec::new()),
    }
}

fn form_name(form: Form) -> &'static str {
    match form {
        Form::Plain => "a plain object",
        Form::VersionTolerant => "version-tolerant",
        Form::Circular => "circular",
    }
}

impl<'m> Comparison<'m> {
    pub(super) fn objects(&mut self, pair: Pair, place: &str) {
        let ((form, old), (new_form, new)) =
            (members(&self.old, pair.0), members(&self.new, pair.1));
        if form != new_form {
            return self.note_both(
                place,
                format!("it was {}, and is {}", form_name(form), form_name(new_form)),
                Effect::breaks(MISREAD),
            );
        }
        let [old_placed, new_placed] = [&old, &new].map(|members| {
            members
                .iter()
                .map(|&(member, slot, _)| (member.name.as_str(), slot))
                .collect::<Vec<_>>()
        });
        let matches = match_placed(&old_placed, &new_placed);
        let at_slot = |members: &[Placed<'m>], slot: usize| {
            members.iter().position(|&(_, own, _)| own == slot)
        };
        let is_lone_new = |index: usize| !matches.contains(&Some(index));
        let place_of = |member: &Member| format!("{place}.{}", member.name);
        // In a plain object, one insertion or deletion moves all that follow, and is the one to report.
        let is_shifted = form == Form::Plain && matches.iter().flatten().is_sorted();
        let (mut moves, mut has_displacement) = (Vec::new(), false);
        for (&(member, slot, node), &found) in old.iter().zip(&matches) {
            let heir = at_slot(&new, slot);
            match (found.or(heir.filter(|&heir| is_lone_new(heir))), heir) {
                (Some(same), _) => {
                    let (other, new_slot, new_node) = new[same];
                    if found.is_none() {
                        self.renamed(&place_of(other), &member.name, &other.name);
                    }
                    moves.extend((slot != new_slot).then_some((other, slot, new_slot)));
                    self.value((node, new_node), &place_of(other));
                    self.defaults(member, other, &place_of(other));
                }
                (None, Some(heir)) => {
                    let [forward, backward] = misread(&member.name, &new[heir].0.name);
                    self.note(
                        &place_of(member),
                        "the member was deleted, and another took its place",
                        forward,
                        backward,
                    );
                    has_displacement = true;
                }
                (None, None) => {
                    let [forward, backward] =
                        lone_member(member, form, self.old.shapes.model(), self.new.shapes.model());
                    self.note(&place_of(member), "the member was deleted", forward, backward);
                }
            }
        }
        for &(member, slot, _) in
            (0..new.len()).filter(|&index| is_lone_new(index)).map(|index| &new[index])
        {
            match at_slot(&old, slot) {
                Some(earlier) if matches[earlier].is_none() => {}
                Some(earlier) => {
                    let [forward, backward] = misread(&old[earlier].0.name, &member.name);
                    self.note(
                        &place_of(member),
                        "the member was added in the place of another",
                        forward,
                        backward,
                    );
                    has_displacement = true;
                }
                None => {
                    let [backward, forward] =
                        lone_member(member, form, self.new.shapes.model(), self.old.shapes.model());
                    self.note(&place_of(member), "the member was added", forward, backward);
                }
            }
        }
        let is_explained = is_shifted && has_displacement;
        for (member, slot, new_slot) in moves.into_iter().filter(|_| !is_explained) {
            let effect = |reader: &[Placed<'m>], slot: usize| match at_slot(reader, slot) {
                Some(other) => Effect::breaks(format!(
                    "the bytes of `{}` are read as `{}`",
                    member.name, reader[other].0.name
                )),
                None => Effect::breaks(format!("the value of `{}` is lost", member.name)),
            };
            let noun = if form == Form::Plain { "position" } else { "slot" };
            self.note(
                &place_of(member),
                format!("the member moved from {noun} {slot} to {new_slot}"),
                effect(&new, slot),
                effect(&old, new_slot),
            );
        }
    }

    /// Records a rename, unless either name is a number, which is only the position of a field in a
    /// tuple struct.
    pub(super) fn renamed(&mut self, place: &str, old: &str, new: &str) {
        if [old, new].iter().all(|name| name.parse::<usize>().is_err()) {
            self.note_both(
                place,
                format!("it is taken for a new name of `{old}`, whose values it gets"),
                Effect::fine(""),
            );
        }
    }

    /// Records a changed default. This never breaks compatibility, because a default is used only
    /// for bytes written before either side had the member.
    fn defaults(&mut self, old: &Member, new: &Member, place: &str) {
        let is_one_language = self.old.shapes.model().language == self.new.shapes.model().language;
        if is_one_language && old.ty == new.ty && old.missing != new.missing {
            self.note_both(
                place,
                "its default changed, for bytes from before it was added",
                Effect::fine(""),
            );
        }
    }
}

/// Returns the forward and backward effects when two different members occupy the same place.
fn misread(old: &str, new: &str) -> [Effect; 2] {
    [(old, new), (new, old)].map(|(written, read)| {
        Effect::breaks(format!("the bytes of `{written}` are read as `{read}`"))
    })
}

/// Describes a member that the model `with` has and the model `without` lacks. The first effect is
/// on a reader built from `without`, and the second on one built from `with`.
fn lone_member(member: &Member, form: Form, with: &Model, without: &Model) -> [Effect; 2] {
    let on_reader_without = match shared_circular(&member.ty, with, without) {
        _ if form == Form::Plain => {
            Effect::breaks("a plain object with more members than its type is an error")
        }
        Some(name) => Effect::breaks(format!(
            "it is skipped, and later references to a `{name}` that was first written in it fail"
        )),
        None => Effect::fine("it is skipped"),
    };
    let on_reader_with = match &member.missing {
        Missing::Error => {
            Effect::breaks("the member has no default; give it one, or make it an `Option`")
        }
        Missing::Literal(value) if value.is_null() => {
            Effect::fine("but C# leaves it null, although its type has no `?`")
        }
        _ => Effect::fine("with its default"),
    };
    [on_reader_without, on_reader_with]
}

/// Finds a circular type inside `ty` that another member of the reader could refer to. If the
/// reader skips `ty`, it cannot resolve such a reference.
fn shared_circular<'a>(ty: &'a Type, writer: &'a Model, reader: &Model) -> Option<&'a str> {
    let is_circular = |model: &Model, name: &str| matches!(model.types.get(name), Some(Definition::Class(class)) if class.form == Form::Circular);
    let key = |name: &str| crate::names::folded(&crate::names::short(name));
    let held: Vec<&str> =
        writer.reachable([ty]).into_iter().filter(|name| is_circular(writer, name)).collect();
    let first = *held.first()?;
    let inner_roots = reader.roots.iter().flat_map(Type::parts);
    let referable =
        reader.reachable(reader.types.values().flat_map(Definition::parts).chain(inner_roots));
    let referable: BTreeSet<String> =
        referable.into_iter().filter(|name| is_circular(reader, name)).map(key).collect();
    // If the writer has no type with the name of one of the reader's circular types, that type may
    // be any of the held types, renamed.
    let has_renamed = referable.iter().any(|own| writer.types.keys().all(|name| key(name) != *own));
    held.into_iter().find(|name| referable.contains(&key(name))).or(has_renamed.then_some(first))
}
