//! Looks a name up: in the types around it, their bases, the namespaces around it, and their usings.

use std::rc::Rc;

use super::{Resolver, Site, Standing};
use crate::csharp::file::{File, Provenance};
use crate::csharp::index::{Part, SymbolId};
use crate::csharp::problem::Result;
use crate::csharp::project::IMPLICIT_USINGS;
use crate::csharp::syntax::Using;
use crate::csharp::types::{CsKind, CsType, Instance};
use crate::type_syntax::{Name, Segment, TypeSyntax};

#[derive(Clone, PartialEq)]
pub(super) enum Meaning {
    Namespace(SymbolId),
    Type(CsType),
    Parameter { argument: CsType, is_struct: bool },
}

/// A using directive, and the place that its own names are looked up from.
pub(super) type PlacedUsing<'a> = (&'a Using, Site<'a>);

impl<'a> Resolver<'a> {
    pub(super) fn meaning(&self, name: &Name, site: &Site<'a>) -> Result<Option<Meaning>> {
        let mut segments = name.segments.iter();
        let mut meaning = match name.alias.as_deref() {
            Some("global") => Some(Meaning::Namespace(SymbolId::ROOT)),
            Some(alias) => {
                self.simple_name(&Segment { name: alias.into(), arguments: Vec::new() }, site)?
            }
            None => segments.next().map_or(Ok(None), |first| self.simple_name(first, site))?,
        };
        for segment in segments {
            let arguments = self.arguments(segment, site);
            meaning = match meaning {
                Some(Meaning::Namespace(namespace)) => {
                    self.child(namespace, &[], &segment.name, &arguments)
                }
                Some(Meaning::Type(CsType { kind: CsKind::Declared(outer), .. })) => {
                    self.nested(&outer, &segment.name, &arguments)
                }
                _ => None,
            };
        }
        Ok(meaning)
    }

    fn arguments(&self, segment: &Segment, site: &Site<'a>) -> Vec<CsType> {
        segment.arguments.iter().map(|argument| self.resolve(argument, site)).collect()
    }

    /// Looks up a name declared directly in `parent`. `outer` holds the parent's generic arguments,
    /// and `own` holds the name's.
    fn child(
        &self,
        parent: SymbolId,
        outer: &[CsType],
        name: &str,
        own: &[CsType],
    ) -> Option<Meaning> {
        let symbol = self.index.child(parent, name, own.len())?;
        let arguments = [outer, own].concat();
        Some(match self.index.get(symbol).library {
            Some(library) => Meaning::Type(CsKind::Library(library, arguments).into()),
            None if self.index.is_type(symbol) => {
                Meaning::Type(Instance { symbol, arguments }.into())
            }
            None => Meaning::Namespace(symbol),
        })
    }

    /// A type inside `outer`, or inside one of its bases.
    fn nested(&self, outer: &Instance, name: &str, arguments: &[CsType]) -> Option<Meaning> {
        self.child(outer.symbol, &outer.arguments, name, arguments).or_else(|| {
            self.known_ancestors(outer).into_iter().find_map(|base| {
                let parts =
                    &self.index.get(self.index.child(base.symbol, name, arguments.len())?).parts;
                let is_inherited = parts.iter().any(|part| !part.declaration.is_private);
                self.child(base.symbol, &base.arguments, name, arguments).filter(|_| is_inherited)
            })
        })
    }

    /// The types around a site, from the innermost.
    pub(super) fn enclosing(&self, site: &Site<'a>) -> impl Iterator<Item = (Part<'a>, Instance)> {
        std::iter::successors(site.inside.clone(), |(part, instance)| {
            let symbol = self.index.get(instance.symbol);
            let arguments =
                instance.arguments[..instance.arguments.len().saturating_sub(symbol.arity)].into();
            Some((part.outer()?, Instance { symbol: symbol.parent, arguments }))
        })
    }

    fn simple_name(&self, segment: &Segment, site: &Site<'a>) -> Result<Option<Meaning>> {
        let (name, arguments) = (segment.name.as_str(), self.arguments(segment, site));
        for (level, (part, instance)) in self.enclosing(site).enumerate() {
            if let Some(parameter) =
                self.type_parameter(part, &instance, name)?.filter(|_| arguments.is_empty())
            {
                return Ok(Some(parameter));
            }
            let sees_members = level > 0 || site.standing != Standing::InBaseList;
            if let Some(nested) =
                sees_members.then(|| self.nested(&instance, name, &arguments)).flatten()
            {
                return Ok(Some(nested));
            }
        }
        let mut has_unknown_using = false;
        for (namespace, usings) in self.namespaces_around(site)? {
            if let Some(own) = self.child(namespace, &[], name, &arguments) {
                return Ok(Some(own));
            }
            if let Some(imported) =
                self.imported(&usings, name, &arguments, site, &mut has_unknown_using)?
            {
                return Ok(Some(imported));
            }
        }
        // With no project file, the code may rely on implicit usings. But a name such as `Version` could as
        // well be from a namespace that is not here.
        let may_be_implicit = site.file.original.project.path.is_none()
            && !(has_unknown_using && arguments.is_empty());
        let implicit = IMPLICIT_USINGS.into_iter().filter(|_| may_be_implicit);
        Ok(implicit.chain(["MemoryPack"]).find_map(|path| {
            let namespace = path
                .split('.')
                .try_fold(SymbolId::ROOT, |parent, name| self.index.child(parent, name, 0))?;
            self.child(namespace, &[], name, &arguments)
                .filter(|found| matches!(found, Meaning::Type(_)))
        }))
    }

    fn type_parameter(
        &self,
        part: Part<'a>,
        instance: &Instance,
        name: &str,
    ) -> Result<Option<Meaning>> {
        let symbol = self.index.get(instance.symbol);
        if symbol.arity == 0 {
            return Ok(None);
        }
        let Some(position) =
            part.syntax()?.type_parameters.iter().position(|parameter| parameter.name == name)
        else {
            return Ok(None);
        };
        let constrained = |part: &Part<'a>| {
            part.syntax().is_ok_and(|syntax| {
                syntax.type_parameters.get(position).is_some_and(|own| own.is_struct)
            })
        };
        let argument =
            instance.arguments.iter().rev().nth(symbol.arity.saturating_sub(position + 1)).cloned();
        Ok(argument.map(|argument| Meaning::Parameter {
            argument,
            is_struct: symbol.parts.iter().any(constrained),
        }))
    }

    /// Each namespace around a site, from the innermost, with the usings that its declaration there has.
    pub(super) fn namespaces_around(
        &self,
        site: &Site<'a>,
    ) -> Result<Vec<(SymbolId, Vec<PlacedUsing<'a>>)>> {
        let (mut around, mut namespace, file) = (Vec::new(), site.namespace, site.file);
        for index in
            std::iter::successors(Some(site.scope), |&index| file.outline.scopes[index].parent)
        {
            let (scope, mut usings) = (&file.outline.scopes[index], Vec::new());
            let mut add = |file: &'a File, own: &'a [Using]| {
                let site = |offset| Site {
                    file,
                    offset,
                    scope: index,
                    namespace,
                    inside: None,
                    standing: Standing::InUsing,
                };
                usings.extend(own.iter().map(|using| (using, site(using.offset))));
            };
            if site.standing != Standing::InUsing || index != site.scope {
                add(file, file.usings(&scope.usings)?);
                if scope.parent.is_none() && file.original.provenance != Provenance::BuiltIn {
                    add(file, &file.original.project.usings);
                    for &other in self
                        .files_with_globals
                        .iter()
                        .filter(|other| shares_global_usings(other, file))
                    {
                        add(other, other.usings(&other.outline.global_usings)?);
                    }
                }
            }
            // `namespace A.B` declares `A` too, with no usings.
            for _ in 0..scope.names.len().max(1) {
                around.push((namespace, std::mem::take(&mut usings)));
                namespace = self.index.get(namespace).parent;
            }
        }
        Ok(around)
    }

    /// What the usings of one scope make of a name.
    fn imported(
        &self,
        usings: &[PlacedUsing<'a>],
        name: &str,
        arguments: &[CsType],
        site: &Site<'a>,
        has_unknown_using: &mut bool,
    ) -> Result<Option<Meaning>> {
        let aliased = usings
            .iter()
            .find(|(using, _)| arguments.is_empty() && using.alias.as_deref() == Some(name));
        if let Some((using, own_site)) = aliased {
            return Ok(Some(match self.target(using, own_site)? {
                Some(namespace @ Meaning::Namespace(_)) => namespace,
                _ => Meaning::Type(self.resolve(&using.target, own_site)),
            }));
        }
        let mut found: Option<(Meaning, &Using)> = None;
        for (using, own_site) in usings.iter().filter(|(using, _)| using.alias.is_none()) {
            let candidate = match self.target(using, own_site)? {
                Some(Meaning::Namespace(namespace)) => self.child(namespace, &[], name, arguments),
                Some(Meaning::Type(CsType { kind: CsKind::Declared(outer), .. })) => {
                    self.child(outer.symbol, &outer.arguments, name, arguments)
                }
                _ => {
                    let is_of_system = matches!(&using.target, TypeSyntax::Name(name) if name.segments[0].name == "System");
                    *has_unknown_using |= !using.is_static && !is_of_system;
                    None
                }
            };
            match (candidate.filter(|candidate| matches!(candidate, Meaning::Type(_))), &found) {
                (Some(candidate), Some((earlier, first))) if candidate != *earlier => {
                    let (first, second) = (&first.target, &using.target);
                    return Err(site.problem(format_args!(
                        "`{name}` is declared in both `{first}` and `{second}`; leave out the files of one with --exclude"
                    )));
                }
                (Some(candidate), _) => found = Some((candidate, using)),
                (None, _) => {}
            }
        }
        Ok(found.map(|(meaning, _)| meaning))
    }

    /// The namespace or the type that a using names.
    pub(super) fn target(&self, using: &Using, site: &Site<'a>) -> Result<Option<Meaning>> {
        match &using.target {
            TypeSyntax::Name(name) => self.deeper(site, || self.meaning(name, site)),
            _ => Ok(None),
        }
    }
}

/// Global usings hold within a project. Those of a stand-in hold everywhere.
fn shares_global_usings(owner: &File, file: &File) -> bool {
    owner.original.provenance == Provenance::StandIn
        || Rc::ptr_eq(&owner.original.project, &file.original.project)
}
