//! Base classes and interfaces.

use std::rc::Rc;

use super::{Resolver, Site, Standing};
use crate::csharp::outline::Keyword;
use crate::csharp::problem::Result;
use crate::csharp::types::{CsKind, CsType, Instance};
use crate::library_types::Writes;
use crate::type_syntax::TypeSyntax;

/// The limit on ancestors to follow. It stops base types that form a cycle.
const MOST_ANCESTORS: usize = 200;

/// Whether a name is like `IDisposable`. `IOStream` and `Item` are not.
fn looks_like_interface(syntax: &TypeSyntax) -> bool {
    let TypeSyntax::Name(name) = syntax else { return false };
    let letters: Vec<char> = name.last().name.chars().take(3).collect();
    matches!(letters[..], ['I', second, third] if second.is_uppercase() && third.is_lowercase())
}

impl<'a> Resolver<'a> {
    /// Returns the direct base class and interfaces, from every declaration of a type.
    fn bases(&self, instance: &Instance) -> Rc<[CsType]> {
        if let Some(known) = self.bases.borrow().get(instance) {
            return known.clone().unwrap_or_default();
        }
        self.bases.borrow_mut().insert(instance.clone(), None);
        let mut bases = Vec::new();
        for part in
            self.index.get(instance.symbol).parts.iter().filter(|part| part.heading().contains(':'))
        {
            let site = Site {
                standing: Standing::InBaseList,
                ..Site::new(*part, instance, part.declaration.name_offset)
            };
            bases.extend(
                part.syntax()
                    .iter()
                    .flat_map(|syntax| &syntax.bases)
                    .map(|base| self.resolve(base, &site)),
            );
        }
        let bases: Rc<[CsType]> = bases.into();
        self.bases.borrow_mut().insert(instance.clone(), Some(bases.clone()));
        bases
    }

    /// Every base class and interface at any depth, the nearest first.
    pub(in crate::csharp) fn ancestors(&self, instance: &Instance) -> Vec<CsType> {
        let (mut ancestors, mut next) = (self.bases(instance).to_vec(), 0);
        while next < ancestors.len().min(MOST_ANCESTORS) {
            if let CsKind::Declared(ancestor) = &ancestors[next].kind {
                let further: Vec<CsType> = self
                    .bases(ancestor)
                    .iter()
                    .filter(|base| !ancestors.contains(base))
                    .cloned()
                    .collect();
                ancestors.extend(further);
            }
            next += 1;
        }
        ancestors
    }

    /// The declared ancestors whose constants and nested types a type sees. A class sees none of an interface's.
    pub(super) fn known_ancestors(&self, instance: &Instance) -> Vec<Instance> {
        let keyword = self.index.keyword(instance.symbol);
        let declared =
            self.ancestors(instance).into_iter().filter_map(|ancestor| match ancestor.kind {
                CsKind::Declared(ancestor) | CsKind::SameAs(_, Some(ancestor)) => Some(ancestor),
                _ => None,
            });
        declared.filter(|ancestor| self.index.keyword(ancestor.symbol) == keyword).collect()
    }

    /// A class and its base classes, from the furthest. All must be declared, since each adds members.
    pub(in crate::csharp) fn lineage(&self, instance: &Instance) -> Result<Vec<Instance>> {
        let mut lineage = vec![instance.clone()];
        while let Some(base) = self.base_class(&lineage[0])? {
            if lineage.len() == MOST_ANCESTORS {
                return Err(self.index.get(instance.symbol).parts[0]
                    .problem("its base classes go in a circle"));
            }
            lineage.insert(0, base);
        }
        Ok(lineage)
    }

    fn base_class(&self, instance: &Instance) -> Result<Option<Instance>> {
        let parts = self
            .index
            .get(instance.symbol)
            .parts
            .iter()
            .filter(|part| part.declaration.keyword == Keyword::Class);
        let mut unknown = None;
        for part in parts {
            // Only the first that a part lists can be a class.
            let Some(first) = part.syntax()?.bases.first() else { continue };
            let site = Site {
                standing: Standing::InBaseList,
                ..Site::new(*part, instance, part.declaration.name_offset)
            };
            let problem = |what: &str| {
                site.problem(format_args!(
                    "the base `{first}` {what}, and may have members that are written; declare it, with those members or as an interface, in a file that you pass with --stand-in"
                ))
            };
            match self.resolve(first, &site).kind {
                CsKind::Declared(base) | CsKind::SameAs(_, Some(base)) => {
                    match self.index.keyword(base.symbol) {
                        Some(Keyword::Class) => return Ok(Some(base)),
                        _ => continue,
                    }
                }
                CsKind::Library(..) if matches!(first, TypeSyntax::Name(name) if name.last().name == "Object") =>
                {
                    return Ok(None);
                }
                _ if looks_like_interface(first) => {}
                CsKind::Library(library, _) if library.writes != Writes::Nothing => {
                    unknown = Some(problem(
                        "is a class of .NET's, which is written as a collection only with GenerateType.Collection",
                    ));
                }
                _ => unknown = Some(problem("is not declared in the files that were read")),
            }
        }
        unknown.map_or(Ok(None), Err)
    }
}
