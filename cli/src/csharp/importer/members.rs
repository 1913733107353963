//! Which members a type has: those that MemoryPack writes, and those that take memory.

use super::Importer;
use crate::csharp::index::Part;
use crate::csharp::problem::Result;
use crate::csharp::resolver::{Attributes, Site};
use crate::csharp::syntax::{Member, MemberKind};
use crate::csharp::types::{CsKind, CsType, Instance};
use crate::library_types::{Holds, LibraryType, Writes};
use crate::model::Scalar;

/// A member, in the instance of the class that declares it.
pub(super) struct Found<'a> {
    pub(super) syntax: &'a Member,
    pub(super) site: Site<'a>,
    pub(super) attributes: Attributes<'a>,
    /// How many classes lie between the furthest base and the one that declares it.
    pub(super) generation: usize,
    /// Whether an override has an initializer of its own.
    pub(super) is_set_again: bool,
}

impl<'a> Importer<'_, 'a> {
    /// The members that an object has on the wire, before they are sorted by their orders.
    pub(super) fn written_members(&self, instance: &Instance) -> Result<Vec<Found<'a>>> {
        let mut all: Vec<Found<'a>> = Vec::new();
        for (generation, class) in self.resolver.lineage(instance)?.iter().enumerate() {
            self.check_declared_once(class)?;
            for (part, syntax) in self.instance_members(class, &all)? {
                let site = Site::new(part, class, syntax.offset);
                let targets: &[&str] = match syntax.kind {
                    MemberKind::Field => &["", "field"],
                    MemberKind::Property { .. } => &["", "property"],
                    MemberKind::RecordParameter => &["property"],
                    MemberKind::Event | MemberKind::EnumValue => continue,
                };
                let attributes = self.resolver.attributes(&syntax.attributes, targets, &site)?;
                match all.iter().position(|earlier| earlier.syntax.name == syntax.name) {
                    Some(earlier) if syntax.modifiers.has("override") => {
                        all[earlier].is_set_again |= syntax.initializer.is_some()
                    }
                    Some(earlier) if all[earlier].generation == generation => {
                        all[earlier].attributes.0.extend(attributes.0)
                    }
                    None if syntax.modifiers.has("override") => {
                        return Err(site.problem(format_args!(
                            "`{}` overrides a property that no base class in the files that were read has; add it to the stand-in for the base",
                            syntax.name
                        )));
                    }
                    hidden => {
                        hidden.into_iter().for_each(|hidden| drop(all.remove(hidden)));
                        all.push(Found {
                            syntax,
                            site,
                            attributes,
                            generation,
                            is_set_again: false,
                        });
                    }
                }
            }
        }
        all.retain(|Found { syntax, attributes, .. }| {
            let is_readable =
                !matches!(syntax.kind, MemberKind::Property { has_getter: false, .. })
                    && !syntax.name.contains('.');
            is_readable
                && !attributes.has("MemoryPackIgnore")
                && (syntax.modifiers.has("public") || attributes.has("MemoryPackInclude"))
        });
        Ok(all)
    }

    /// Returns the non-static members that one class declares. A record's parameters come first,
    /// except those that share a name with a member of its body or an `inherited` one.
    fn instance_members(
        &self,
        class: &Instance,
        inherited: &[Found<'a>],
    ) -> Result<Vec<(Part<'a>, &'a Member)>> {
        let members =
            self.resolver.members_of(class)?.into_iter().filter(|(_, member)| !member.is_static());
        let (mut parameters, body): (Vec<_>, Vec<_>) =
            members.partition(|(_, member)| member.kind == MemberKind::RecordParameter);
        let is_visible = |member: &&Member| {
            ["public", "protected", "internal"].iter().any(|word| member.modifiers.has(word))
        };
        let others = || {
            body.iter()
                .map(|&(_, member)| member)
                .chain(inherited.iter().map(|found| found.syntax).filter(is_visible))
        };
        parameters.retain(|(_, parameter)| others().all(|other| other.name != parameter.name));
        Ok([parameters, body].concat())
    }

    /// The fields of a struct, with those that the compiler makes.
    pub(super) fn stored_members(
        &self,
        instance: &Instance,
    ) -> Result<Vec<(Site<'a>, &'a Member)>> {
        let members = self.instance_members(instance, &[])?.into_iter();
        let stored = members.filter(|(_, member)| {
            !matches!(member.kind, MemberKind::Property { is_stored: false, .. })
        });
        Ok(stored
            .map(|(part, member)| (Site::new(part, instance, member.offset), member))
            .collect())
    }

    /// A generic type as MemoryPack's generator sees it: each argument may hold references, unless its
    /// parameter is constrained to be `unmanaged`.
    pub(super) fn open_instance(&self, instance: &Instance) -> Result<Instance> {
        let (index, mut arguments) = (&self.resolver.index, Vec::new());
        for symbol in index.outwards(instance.symbol).map(|id| index.get(id)) {
            for position in (0..symbol.arity).rev() {
                let mut is_unmanaged = false;
                for part in &symbol.parts {
                    is_unmanaged |= part
                        .syntax()?
                        .type_parameters
                        .get(position)
                        .is_some_and(|parameter| parameter.is_unmanaged);
                }
                let holds = if is_unmanaged { Holds::Value } else { Holds::ManagedValue };
                arguments.insert(
                    0,
                    CsType::from(CsKind::Library(
                        LibraryType { writes: Writes::Scalar(Scalar::U8), holds },
                        Vec::new(),
                    )),
                );
            }
        }
        Ok(Instance { symbol: instance.symbol, arguments })
    }
}
