//! Objects in their three forms, and unions.

use std::mem;

use spanpack::binary::hex;
use spanpack::{Reader, Result, Shape};

use super::{Bracket, Decoder, Layout, Origin, Sink};
use crate::model::{Form, Missing};
use crate::payload::encode::default_bytes;
use crate::payload::fault::{Step, counted, error};
use crate::payload::{keys, leaf};
use crate::plan::{MemberNode, NodeId, ObjectNode, UnionNode};
use crate::wire;

impl<'a, S: Sink> Decoder<'a, S> {
    pub(super) fn union(
        &mut self,
        union: &'a UnionNode<'a>,
        reader: &mut Reader<'_>,
    ) -> Result<()> {
        let start = reader.position();
        let tag = reader.read_union_header()?;
        let unknown =
            || error!(UnknownVariant, "the union has no case with the tag {tag}").at(start as u64);
        let (case, node) = union.case(tag).ok_or_else(unknown)?;
        self.header(start, reader, format_args!("the tag {tag}: {}", case.name));
        self.bracketed(Bracket::Object, Layout::Lines, |this| {
            this.named(&case.name, |this| this.value(node, reader))
        })
    }

    pub(super) fn object(
        &mut self,
        id: NodeId,
        object: &'a ObjectNode<'a>,
        reader: &mut Reader<'_>,
    ) -> Result<()> {
        let start = reader.position();
        if object.form == Form::Circular && self.reference(id, reader)? {
            return Ok(());
        }
        // C# reads null into a struct as its default.
        let is_null =
            self.plan[id].shape == Shape::VALUE && wire::take_null(reader, Shape::OBJECT)?;
        self.bracketed(Bracket::Object, Layout::Lines, |this| {
            if object.form != Form::Plain {
                let lengths = if is_null { Vec::new() } else { wire::read_slot_lengths(reader)? };
                this.header(start, reader, format_args!("slots with the lengths {lengths:?}"));
                if object.form == Form::Circular {
                    this.identity(id, reader)?;
                }
                return this.slots(object, &lengths, reader);
            }
            let count = if is_null {
                0
            } else {
                reader.read_object_header(object.members.len() as u8)?.into()
            };
            this.header(start, reader, counted(count, "member"));
            let (present, absent) = object.members.split_at(count);
            for member in present {
                this.named(&member.definition.name, |this| this.value(member.node, reader))?;
            }
            absent.iter().try_for_each(|member| this.default(member, reader))?;
            this.list_absent(absent.iter().collect());
            Ok(())
        })
    }

    fn slots(
        &mut self,
        object: &'a ObjectNode<'a>,
        lengths: &[usize],
        reader: &mut Reader<'_>,
    ) -> Result<()> {
        let (mut absent, mut unknown) = (Vec::new(), Vec::new());
        let mut members = object.members.iter().peekable();
        for slot in 0..lengths.len().max(object.members.last().map_or(0, |last| last.slot + 1)) {
            let (start, len) = (reader.position(), lengths.get(slot).copied().unwrap_or(0));
            match (members.next_if(|member| member.slot == slot), len) {
                (Some(member), 0) => self.default(member, reader).map(|()| absent.push(member))?,
                (Some(member), _) => {
                    self.named(&member.definition.name, |this| this.slot(member.node, len, reader))?
                }
                (None, 0) => {}
                (None, _) => {
                    unknown.push((slot, wire::take(reader, len)?));
                    self.budget.charge(len)?;
                    self.header(
                        start,
                        reader,
                        format_args!("slot {slot}, which the type does not have"),
                    );
                }
            }
        }
        self.list_absent(absent);
        if !unknown.is_empty() {
            self.sink.key(keys::UNKNOWN);
            self.sink.open(Bracket::Object, Layout::Lines);
            for (slot, bytes) in unknown.into_iter().filter(|_| S::SPELLS_OUT_BYTES) {
                self.sink.key(&slot.to_string());
                self.sink.value(&format!("\"{}\"", hex::encode(bytes)), None);
            }
            self.sink.close(Bracket::Object);
        }
        if lengths.last() == Some(&0) {
            self.sink.key(keys::SLOTS);
            self.sink.value(&lengths.len().to_string(), None);
        }
        Ok(())
    }

    /// Reads a member that must take exactly `len` bytes.
    fn slot(&mut self, node: NodeId, len: usize, reader: &mut Reader<'_>) -> Result<()> {
        let start = reader.position();
        let taken = match self.plan[node].size {
            Some(size) if size != len => size,
            _ => self.value(node, reader).map(|()| reader.position() - start)?,
        };
        if taken == len {
            return Ok(());
        }
        self.unfinished.push((node, start));
        let error = error!(
            InvalidLength,
            "the member takes {}, and its slot has {len}",
            counted(taken, "byte")
        );
        Err(error.at(start as u64))
    }

    /// Shows what a member that the payload lacks becomes, if the schema knows.
    fn default(&mut self, member: &'a MemberNode<'a>, reader: &mut Reader<'_>) -> Result<()> {
        let name = member.definition.name.as_str();
        let bytes = self.within(Step::Name(name), |this| match member.definition.missing {
            Missing::Error => {
                Err(error!(MissingMember, "the payload lacks this member, which has no default"))
            }
            _ => default_bytes(this.plan, member),
        })?;
        self.budget.charge(1 + name.len() / 8)?;
        let Some(bytes) = bytes else { return Ok(()) };
        self.budget.charge(bytes.len())?;
        self.named(name, |this| {
            // A default numbers its circular objects separately from the payload.
            let outer = (mem::replace(&mut this.is_in_default, true), mem::take(&mut this.objects));
            let unfinished = this.unfinished.len();
            this.sink.enter(Origin::Default, &this.path);
            let outcome = wire::within(reader, bytes, |inner| this.value(member.node, inner));
            this.unfinished.truncate(unfinished);
            this.sink.leave();
            (this.is_in_default, this.objects) = outer;
            // Drop the error's offset, which is within the default and would be mistaken for an
            // offset in the payload.
            outcome.map_err(|error| spanpack::Error::new(error.kind(), wire::message(&error)))
        })
    }

    fn list_absent(&mut self, absent: Vec<&MemberNode<'_>>) {
        let quoted = |member: &MemberNode<'_>| {
            let mut json = String::new();
            leaf::print_text(&member.definition.name, &mut json);
            json
        };
        if !absent.is_empty() && S::LOOKS {
            self.list_of(keys::ABSENT, absent.into_iter().map(quoted));
        }
    }

    /// Reads the id of the circular object that is beginning.
    fn identity(&mut self, id: NodeId, reader: &mut Reader<'_>) -> Result<()> {
        let start = reader.position();
        let number: u32 = reader.read_varint()?;
        self.budget.charge(size_of::<(u32, NodeId)>())?;
        if self.objects.insert(number, id).is_some() {
            return Err(
                error!(InvalidReference, "two objects have the id {number}").at(start as u64)
            );
        }
        self.header(start, reader, format_args!("the id {number}"));
        self.keys.add(number);
        self.sink.key(keys::ID);
        self.sink.value(&number.to_string(), None);
        Ok(())
    }

    /// Shows a reference to an earlier object if one is next, and tells whether it was.
    fn reference(&mut self, id: NodeId, reader: &mut Reader<'_>) -> Result<bool> {
        let start = reader.position();
        let Some(number) = wire::take_reference(reader)? else { return Ok(false) };
        let why = match self.objects.get(&number) {
            Some(&earlier) if earlier == id => {
                leaf::append(&mut self.json, format_args!(r#"{{"{}":{number}}}"#, keys::REF));
                self.show(start, reader.position());
                return Ok(true);
            }
            Some(_) => "has another type than it",
            None => "names none that was read",
        };
        Err(error!(InvalidReference, "the reference to object {number} {why}").at(start as u64))
    }
}
