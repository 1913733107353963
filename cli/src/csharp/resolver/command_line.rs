//! Resolves the types that the user names on the command line: TYPE, and both sides of `--as`. Any
//! trailing part of a full name is accepted.

use super::{Resolver, tuple};
use crate::csharp::file::Provenance;
use crate::csharp::index::SymbolId;
use crate::csharp::outline::Keyword;
use crate::csharp::problem::{Problem, Result};
use crate::csharp::types::{CsKind, CsType, Instance};
use crate::library_types::{LibraryType, Writes};
use crate::names;
use crate::type_syntax::{Name, TypeSyntax};

/// The type parameters on the left of `--as`, and what they stand for.
type Bindings<'a> = [(String, &'a CsType)];

impl Resolver<'_> {
    pub(in crate::csharp) fn named_by_user(&self, syntax: &TypeSyntax) -> Result<CsType> {
        self.user_type(syntax, &[], true)
    }

    /// Looks up the `--as` rule for the type whose name `is_it` accepts, and returns the type that
    /// the rule gives it.
    pub(super) fn given_bytes(
        &self,
        is_it: impl Fn(&Name) -> bool,
        arguments: &[CsType],
    ) -> Option<Result<CsType>> {
        let mut same_as = self.settings.same_as.iter();
        let (name, target) =
            same_as.find(|(name, _)| name.arguments().count() == arguments.len() && is_it(name))?;
        self.met_names.borrow_mut().insert(name.to_string());
        let bindings: Vec<_> = name.arguments().map(ToString::to_string).zip(arguments).collect();
        let target = self.user_type(target, &bindings, false);
        Some(
            target
                .map(|target| CsKind::SameAs(target.into(), None).into())
                .map_err(|cause| Problem::new(format_args!("in --as {name}: {cause}"))),
        )
    }

    /// Looks up the `--as` rule for a member's formatter, by the name of the formatter's attribute.
    pub(in crate::csharp) fn given_formatter(&self, attribute: &str) -> Option<Result<CsType>> {
        self.given_bytes(|name| name.last().name.trim_end_matches("Attribute") == attribute, &[])
    }

    /// The type, with other bytes if `--as` gives it some.
    pub(in crate::csharp) fn with_given_bytes(&self, ty: CsType) -> CsType {
        let CsKind::Declared(instance) = &ty.kind else { return ty };
        match self.given_bytes(
            |name| name.is_end_of(&self.index.path(instance.symbol)),
            &instance.arguments,
        ) {
            Some(Ok(CsType { kind: CsKind::SameAs(target, _), .. })) => {
                CsKind::SameAs(target, Some(instance.clone())).into()
            }
            Some(Err(problem)) => CsKind::Unknown(self.index.path(instance.symbol), problem).into(),
            _ => ty,
        }
    }

    /// Resolves a type that the user wrote. `applies_given` is false for the right side of `--as`,
    /// so that those rules cannot form a cycle.
    fn user_type(
        &self,
        syntax: &TypeSyntax,
        bindings: &Bindings<'_>,
        applies_given: bool,
    ) -> Result<CsType> {
        let inner = |syntax: &TypeSyntax| self.user_type(syntax, bindings, applies_given);
        let kind = match syntax {
            TypeSyntax::Array(element, rank) => CsKind::Array(inner(element)?.into(), *rank),
            TypeSyntax::Nullable(value) => return Ok(self.nullable(inner(value)?)),
            TypeSyntax::Tuple(items) => {
                return Ok(tuple(items.iter().map(inner).collect::<Result<_>>()?));
            }
            TypeSyntax::Name(name) => {
                if let Some((_, bound)) =
                    bindings.iter().find(|(parameter, _)| *parameter == name.to_string())
                {
                    return Ok((*bound).clone());
                }
                let mut arguments: Vec<CsType> =
                    name.arguments().map(inner).collect::<Result<_>>()?;
                match (self.declared_by_end(name)?, LibraryType::called(name)) {
                    (Some(symbol), _) if applies_given => {
                        self.with_given_bytes(Instance { symbol, arguments }.into()).kind
                    }
                    (Some(symbol), _) => CsKind::Declared(Instance { symbol, arguments }),
                    (None, Some(library)) if library.writes == Writes::Nullable => {
                        return Ok(self.nullable(arguments.remove(0)));
                    }
                    (None, Some(library)) => CsKind::Library(library, arguments),
                    (None, None) => return Err(self.no_such_type(name)),
                }
            }
            _ => return Err(Problem::new(format_args!("`{syntax}` is no type"))),
        };
        Ok(CsType { kind, may_be_null: true })
    }

    fn declared_by_end(&self, name: &Name) -> Result<Option<SymbolId>> {
        let is_named = |id: SymbolId| {
            name.is_end_of(&self.index.path(id))
                && self.index.total_arity(id) == name.arguments().count()
        };
        let types = self.index.types().filter(|(_, symbol)| symbol.name == name.last().name);
        let mut found: Vec<SymbolId> = types.map(|(id, _)| id).filter(|&id| is_named(id)).collect();
        // A full name wins. Then the user's own types do, and then those that MemoryPack can write.
        names::prefer(&mut found, |&id| self.index.path(id) == name.path());
        names::prefer(&mut found, |&id| {
            self.index.get(id).parts[0].file.original.provenance != Provenance::BuiltIn
        });
        names::prefer(&mut found, |&id| {
            self.index.keyword(id) != Some(Keyword::Class) || self.may_be_packable(id)
        });
        let paths: Vec<String> = found.iter().map(|&id| self.index.path(id)).collect();
        match found[..] {
            [] | [_] => Ok(found.first().copied()),
            _ => Err(Problem::new(names::ambiguous(name, paths.iter().map(String::as_str)))),
        }
    }

    fn no_such_type(&self, name: &Name) -> Problem {
        let same_path = self.index.declared().find(|&(id, _)| name.is_end_of(&self.index.path(id)));
        if let Some((id, symbol)) = same_path {
            let count = crate::payload::counted(self.index.total_arity(id), "type argument");
            return symbol.parts[0]
                .problem(format_args!("`{}` takes {count}, as in 'Page<int>'", name.path()));
        }
        let packable =
            self.index.declared().map(|(id, _)| id).filter(|&id| self.may_be_packable(id));
        let paths: Vec<String> = packable.map(|id| self.index.path(id)).collect();
        let skipped =
            self.skipped_declaration(&name.last().name).map(|advice| format!(": {advice}"));
        let advice = skipped.unwrap_or_else(|| {
            names::suggestion(&name.last().name, paths.iter().map(String::as_str))
        });
        Problem::new(format_args!("no type is called `{name}`{advice}"))
    }
}
