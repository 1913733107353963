//! Classes, and structs that hold references.

use super::members::Found;
use super::{Access, Importer};
use crate::csharp::outline::Keyword;
use crate::csharp::problem::Result;
use crate::csharp::types::Instance;
use crate::model::{Definition, Form, Member, Object};
use crate::wire;

impl<'a> Importer<'_, 'a> {
    pub(super) fn object(&mut self, instance: &Instance, form: Form) -> Result<Definition> {
        let found = self.written_members(instance)?;
        // The generator chooses how to write a member before it knows the type's arguments.
        let open = (!instance.arguments.is_empty())
            .then(|| self.written_members(&self.open_instance(instance)?))
            .transpose()?;
        let mut members = Vec::new();
        for (position, member) in found.iter().enumerate() {
            let order = member
                .attributes
                .get("MemoryPackOrder")
                .map(|order| self.resolver.integer_argument::<i32>(order, 0, "order"));
            let order = order.transpose()?.flatten();
            let as_generated = open.as_ref().and_then(|open| open.get(position)).unwrap_or(member);
            let is_copied = self
                .is_unmanaged(&self.resolver.resolve(&as_generated.syntax.ty, &as_generated.site))
                == Ok(true);
            let mut ty = self.resolver.resolve(&member.syntax.ty, &member.site);
            // This attribute says that a getter may give null, whatever its type says.
            ty.may_be_null |= member.attributes.has("MaybeNull");
            let lowered = self.member_type(
                member,
                &ty,
                if is_copied { Access::Memory } else { Access::Formatter },
            )?;
            let missing = self.missing(instance, form, member, &ty, &lowered)?;
            let (name, doc) = (member.syntax.name.clone(), member.syntax.doc.clone());
            members.push((order, position, Member { name, slot: None, ty: lowered, missing, doc }));
        }
        self.warn_of_callbacks(instance)?;
        self.warn_of_file_order(&found, members.iter().map(|&(order, ..)| order).collect());
        let rank = |order: Option<i32>, position: usize| order.map_or(position as i64, i64::from);
        members.sort_by_key(|&(order, position, _)| rank(order, position));
        for (order, position, member) in members.iter_mut().filter(|_| form != Form::Plain) {
            let slot =
                u8::try_from(rank(*order, *position)).ok().filter(|&slot| slot < wire::MAX_MEMBERS);
            member.slot = Some(slot.ok_or_else(|| {
                found[*position]
                    .site
                    .problem("the order of a version-tolerant member is from 0 to 248")
            })?);
        }
        let object = Object {
            form,
            doc: self.doc(instance),
            members: members.into_iter().map(|(.., member)| member).collect(),
        };
        let is_struct = self.resolver.index.keyword(instance.symbol) == Some(Keyword::Struct);
        Ok(if is_struct { Definition::Struct(object) } else { Definition::Class(object) })
    }

    /// Warns of callbacks that are given the writer or the reader and use it, since they may add
    /// bytes that no declaration shows.
    fn warn_of_callbacks(&mut self, instance: &Instance) -> Result<()> {
        for class in self.resolver.lineage(instance)?.iter() {
            for part in self.parts(class) {
                if let Some(offset) = part.syntax()?.callback_with_bytes {
                    self.warn(part.file.problem(
                        offset,
                        "this callback uses the writer or the reader, and is taken to add no bytes; if it does, name a type with the same bytes with --as",
                    ));
                }
            }
        }
        Ok(())
    }

    /// Warns if the bytes would change with the order in which the compiler is given a partial class's files.
    fn warn_of_file_order(&mut self, members: &[Found<'a>], orders: Vec<Option<i32>>) {
        let pairs =
            (0..members.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        let mut in_two_files = pairs.filter(|&(earlier, later)| {
            let (one, other) = (&members[earlier], &members[later]);
            let are_ordered = orders[earlier].is_some()
                && orders[later].is_some()
                && orders[earlier] != orders[later];
            one.generation == other.generation
                && !std::ptr::eq(one.site.file, other.site.file)
                && !are_ordered
        });
        if let Some((earlier, later)) = in_two_files.next() {
            let (one, other) = (&members[earlier], &members[later]);
            self.warn(one.site.problem(format_args!(
                "`{}` is taken to come before `{}` at {}, as MSBuild sorts the files of a partial class; another build may not, so give the members a [MemoryPackOrder]",
                one.syntax.name,
                other.syntax.name,
                other.site.file.place(other.site.offset)
            )));
        }
    }
}
