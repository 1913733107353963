//! Objects in their three forms, and unions.

use std::collections::BTreeMap;
use std::mem;

use spanpack::{ErrorKind, Result};

use super::{Encoder, by_name, default_bytes, list, object, required};
use crate::model::{Form, Missing, Scalar};
use crate::names::suggestion;
use crate::payload::fault::{Budget, Step, error};
use crate::payload::tape::View;
use crate::payload::{Json, keys, leaf};
use crate::plan::{MemberNode, NodeId, ObjectNode, UnionNode};
use crate::wire;

impl<'a, 'm> Encoder<'a, 'm> {
    pub(super) fn union(&mut self, union: &'a UnionNode<'m>, json: Json<'a>) -> Result<()> {
        let only_entry = object(json)
            .ok()
            .filter(|entries| entries.len() == 1)
            .and_then(|mut entries| entries.next());
        let (name, value) = only_entry
            .ok_or_else(|| leaf::expected("an object whose one key names a case", json))?;
        let &(case, node) =
            union.cases.iter().find(|(case, _)| case.name == name).ok_or_else(|| {
                let advice =
                    suggestion(name, union.cases.iter().map(|(case, _)| case.name.as_str()));
                error!(UnknownVariant, "the union has no case {:?}{advice}", format!("{name:.60}"))
            })?;
        self.put(|writer| writer.write_union_header(case.tag))?;
        self.within(Step::Name(name), |this| this.value(node, value))
    }

    pub(super) fn object(
        &mut self,
        id: NodeId,
        object: &'a ObjectNode<'m>,
        json: Json<'a>,
    ) -> Result<()> {
        if let Some(number) = json.only(keys::REF).filter(|_| object.form == Form::Circular) {
            return self.reference(id, number);
        }
        let added_keys: &[&str] = match object.form {
            Form::Plain => &[keys::ABSENT],
            Form::VersionTolerant => &[keys::ABSENT, keys::UNKNOWN, keys::SLOTS],
            Form::Circular => &[keys::ABSENT, keys::UNKNOWN, keys::SLOTS, keys::ID],
        };
        let mut names: Vec<&str> =
            object.members.iter().map(|member| member.definition.name.as_str()).collect();
        names.extend(added_keys);
        let found = by_name(json, &names)?;
        let (values, added) = found.split_at(object.members.len());
        let [absent, unknown, slots, number] =
            [0, 1, 2, 3].map(|index| added.get(index).copied().flatten());
        let number =
            (object.form == Form::Circular).then(|| self.identity(id, number)).transpose()?;

        let listed = self.within(Step::Name(keys::ABSENT), |_| listed_members(object, absent))?;
        let mut members = Vec::new();
        for ((member, &value), is_listed) in object.members.iter().zip(values).zip(listed) {
            let name = member.definition.name.as_str();
            let is_absent = is_listed
                && self.within(Step::Name(name), |this| this.is_default(member, value))?;
            members.push((
                member,
                if is_absent { value } else { Some(required(value, name)?) },
                is_absent,
            ));
        }
        if object.form == Form::Plain {
            // Only the last members of a plain object can be left out.
            let count =
                members.iter().rposition(|&(.., is_absent)| !is_absent).map_or(0, |last| last + 1);
            self.put(|writer| writer.write_object_header(count as u8))?;
            return members[..count].iter().try_for_each(|&(member, value, is_absent)| {
                self.member(member, value).map_err(|cause| match cause.kind() {
                    ErrorKind::UnexpectedNull if is_absent => error!(
                        MissingMember,
                        "only the last members can be absent, and a later one is not; give this one a value"
                    ),
                    _ => cause,
                })
            });
        }
        let mut contents =
            self.within(Step::Name(keys::UNKNOWN), |_| unknown_slots(object, unknown))?;
        let present = members.into_iter().filter(|&(.., is_absent)| !is_absent);
        contents
            .extend(present.map(|(member, value, _)| (member.slot, Slot::Member(member, value))));
        let least = self.within(Step::Name(keys::SLOTS), |_| {
            slots.map_or(Ok(0), |count| leaf::parse_integer(Scalar::U8, count))
        })?;
        self.slots(contents, least as usize, number)
    }

    /// Writes the members, and then puts the header with their lengths before them.
    fn slots(
        &mut self,
        contents: BTreeMap<usize, Slot<'a, 'm>>,
        least: usize,
        number: Option<u32>,
    ) -> Result<()> {
        let count = contents.last_key_value().map_or(0, |(last, _)| last + 1).max(least);
        let (start, mut lengths) = (self.bytes.len(), vec![0; count]);
        for (slot, content) in contents {
            let slot_start = self.bytes.len();
            match content {
                Slot::Member(member, value) => self.member(member, value)?,
                Slot::Unknown(bytes) => self.bytes.extend(bytes),
            }
            lengths[slot] = self.bytes.len() - slot_start;
        }
        let header_start = self.bytes.len();
        self.put(|writer| {
            wire::write_slot_lengths(writer, &lengths)?;
            number.map_or(Ok(()), |number| writer.write_varint(number))
        })?;
        let header_len = self.bytes.len() - header_start;
        self.bytes[start..].rotate_right(header_len);
        Ok(())
    }

    fn member(&mut self, member: &'a MemberNode<'m>, value: Option<Json<'a>>) -> Result<()> {
        let name = member.definition.name.as_str();
        let value = required(value, name)?;
        self.within(Step::Name(name), |this| this.value(member.node, value))
    }

    /// Whether a member that is listed as absent still has its default. If it was edited, it is written.
    fn is_default(&mut self, member: &'a MemberNode<'m>, value: Option<Json<'a>>) -> Result<bool> {
        if member.definition.missing == Missing::Error {
            return Err(error!(
                MissingMember,
                "this member has no default, so it cannot be absent"
            ));
        }
        let Some(value) = value else { return Ok(true) };
        let Some(default) = default_bytes(self.plan, member)? else { return Ok(false) };
        // Encode the value on trial, to compare it with the default's bytes. Like a default, the
        // trial numbers its circular objects separately.
        let outer = (
            mem::replace(&mut self.is_in_default, true),
            mem::take(&mut self.objects),
            self.next_id,
        );
        let (start, steps) = (self.bytes.len(), self.path.steps.len());
        // Trials can nest, so each is charged to the budget for its JSON. Otherwise the work could
        // double with every level.
        self.budget.charge(value.token_count() * Budget::PER_VALUE)?;
        let outcome = self.value(member.node, value);
        if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::MemoryLimit) {
            return outcome.map(|()| false);
        }
        let is_default = outcome.is_ok() && self.bytes[start..] == *default;
        self.bytes.truncate(start);
        self.path.steps.truncate(steps);
        (self.is_in_default, self.objects, self.next_id) = outer;
        Ok(is_default)
    }

    /// Gives a circular object its id: the one in the JSON, or else the lowest that is free.
    fn identity(&mut self, id: NodeId, given: Option<Json<'a>>) -> Result<u32> {
        let number = match given {
            Some(json) => self
                .within(Step::Name(keys::ID), |_| leaf::parse_integer(Scalar::U32, json))?
                as u32,
            None => {
                while self.given_ids.contains(&self.next_id)
                    || self.objects.contains_key(&self.next_id)
                {
                    self.next_id += 1;
                }
                self.next_id
            }
        };
        match self.objects.insert(number, id) {
            None => Ok(number),
            Some(_) => Err(error!(InvalidReference, "two objects have the id {number}")),
        }
    }

    fn reference(&mut self, id: NodeId, json: Json<'a>) -> Result<()> {
        let number = leaf::parse_integer(Scalar::U32, json)? as u32;
        match self.objects.get(&number) {
            Some(&earlier) if earlier == id => {
                self.put(|writer| wire::write_reference(writer, number))
            }
            Some(_) => {
                Err(error!(InvalidReference, "the object with the id {number} has another type"))
            }
            None => Err(error!(
                InvalidReference,
                "no earlier object has the id {number}; an object is written out where it comes first"
            )),
        }
    }
}

/// What a slot of a version-tolerant object holds.
enum Slot<'a, 'm> {
    Member(&'a MemberNode<'m>, Option<Json<'a>>),
    Unknown(Vec<u8>),
}

/// For each member, whether this list has its name.
fn listed_members(object: &ObjectNode<'_>, names: Option<Json<'_>>) -> Result<Vec<bool>> {
    let mut is_listed = vec![false; object.members.len()];
    for name in names.map(list).transpose()?.into_iter().flatten() {
        let is_named = |member: &MemberNode<'_>| matches!(name.view(), View::Text(text) if text == member.definition.name);
        let index = object.members.iter().position(is_named);
        is_listed[index.ok_or_else(|| leaf::expected("the name of a member", name))?] = true;
    }
    Ok(is_listed)
}

fn unknown_slots<'a, 'm>(
    known: &ObjectNode<'_>,
    json: Option<Json<'_>>,
) -> Result<BTreeMap<usize, Slot<'a, 'm>>> {
    let mut slots = BTreeMap::new();
    for (key, bytes) in json.map(object).transpose()?.into_iter().flatten() {
        let slot = key.parse().ok().filter(|&slot: &usize| slot < wire::MAX_MEMBERS.into());
        let slot = slot.ok_or_else(|| {
            error!(InvalidValue, "{:?} is no slot: they go from 0 to 248", format!("{key:.60}"))
        })?;
        if let Some(member) = known.members.iter().find(|member| member.slot == slot) {
            return Err(error!(
                InvalidValue,
                "slot {slot} is the member {:?}", member.definition.name
            ));
        }
        if slots.insert(slot, Slot::Unknown(leaf::parse_hex(bytes)?)).is_some() {
            return Err(error!(InvalidValue, "slot {slot} is there twice"));
        }
    }
    Ok(slots)
}
