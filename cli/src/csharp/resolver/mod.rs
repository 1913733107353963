//! Gives meaning to the names in C# source, as the compiler does.

mod attributes;
mod bases;
mod command_line;
mod constants;
mod lookup;
mod operators;

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::fmt::Display;
use std::rc::Rc;

pub(super) use attributes::Attributes;
pub(super) use operators::Constant;

use super::Settings;
use super::file::File;
use super::index::{Index, Part, SymbolId};
use super::outline::Keyword;
use super::problem::{Problem, Result, say_its_bytes};
use super::types::{CsKind, CsType, Instance};
use crate::library_types::{Holds, LibraryType, Writes};
use crate::model::Scalar;
use crate::type_syntax::{Name, TypeSyntax};
use lookup::Meaning;

/// The limit on nested lookups through aliases, base types and constants.
const MOST_LEVELS: usize = 200;
/// The most types that one type may be made of. A generic type can hold ever larger instances of itself.
const LARGEST_TYPE: usize = 200;

/// The place in the source where a name is used, which decides what the name means.
#[derive(Clone)]
pub(super) struct Site<'a> {
    pub(super) file: &'a File,
    pub(super) offset: usize,
    scope: usize,
    namespace: SymbolId,
    /// The innermost type around it.
    inside: Option<(Part<'a>, Instance)>,
    standing: Standing,
}

/// Where a name appears, as far as that limits what it can refer to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Anywhere,
    /// In a list of base types, where the members of the type being declared are not visible.
    InBaseList,
    /// In a using directive, where the other usings of the same scope are not visible.
    InUsing,
}

impl<'a> Site<'a> {
    /// Creates the site at `offset` in one declaration of a type.
    pub(super) fn new(part: Part<'a>, instance: &Instance, offset: usize) -> Self {
        let (scope, inside) = (part.declaration.scope, Some((part, instance.clone())));
        Self {
            file: part.file,
            offset,
            scope,
            namespace: part.namespace,
            inside,
            standing: Standing::Anywhere,
        }
    }

    pub(super) fn problem(&self, message: impl Display) -> Problem {
        self.file.problem(self.offset, message)
    }
}

pub(super) struct Resolver<'a> {
    pub(super) index: Index<'a>,
    pub(super) settings: &'a Settings,
    pub(super) files: &'a [Rc<File>],
    /// The files that have global usings.
    files_with_globals: Vec<&'a File>,
    /// A cache of each type's direct bases. An entry is `None` while they are being looked up.
    bases: RefCell<HashMap<Instance, Option<Rc<[CsType]>>>>,
    /// A cache of constant values, keyed by the declaring type and the member's position in it.
    constants: RefCell<HashMap<(SymbolId, usize), Result<Constant>>>,
    levels: Cell<usize>,
    /// The names on the left of `--as` that have been met.
    pub(super) met_names: RefCell<HashSet<String>>,
}

impl<'a> Resolver<'a> {
    pub(super) fn new(files: &'a [Rc<File>], settings: &'a Settings) -> Self {
        let files_with_globals = files
            .iter()
            .map(|file| &**file)
            .filter(|file| !file.outline.global_usings.ranges.is_empty())
            .collect();
        let (bases, constants, levels, met_names) = Default::default();
        Self {
            index: Index::new(files),
            settings,
            files,
            files_with_globals,
            bases,
            constants,
            levels,
            met_names,
        }
    }

    /// Runs `work` one level deeper, or fails where declarations go in a circle.
    pub(super) fn deeper<T>(&self, site: &Site<'_>, work: impl FnOnce() -> Result<T>) -> Result<T> {
        if self.levels.get() == MOST_LEVELS {
            return Err(site.problem(format_args!(
                "this depends on itself, or on a chain of more than {MOST_LEVELS} declarations"
            )));
        }
        self.levels.set(self.levels.get() + 1);
        let outcome = work();
        self.levels.set(self.levels.get() - 1);
        outcome
    }

    /// Resolves `syntax` to a type. An error is stored in the result as `CsKind::Unknown`, because
    /// the type may never be needed.
    pub(super) fn resolve(&self, syntax: &TypeSyntax, site: &Site<'a>) -> CsType {
        let resolved =
            self.deeper(site, || self.try_resolve(syntax, site)).and_then(|ty| match ty.size() {
                ..=LARGEST_TYPE => Ok(ty),
                _ => Err(site.problem(format_args!(
                    "`{syntax}` grows without end: a generic type holds a larger instance of itself"
                ))),
            });
        resolved.unwrap_or_else(|problem| CsKind::Unknown(syntax.to_string(), problem).into())
    }

    fn try_resolve(&self, syntax: &TypeSyntax, site: &Site<'a>) -> Result<CsType> {
        let may_be_null = self.settings.is_all_nullable || !site.file.is_annotated(site.offset);
        let annotated = |kind| CsType { kind, may_be_null };
        Ok(match syntax {
            TypeSyntax::Name(name) => match self.meaning(name, site)? {
                Some(Meaning::Parameter { argument, .. }) => argument,
                Some(Meaning::Type(ty)) => annotated(self.with_given_bytes(ty).kind),
                _ => {
                    let arguments: Vec<CsType> =
                        name.arguments().map(|argument| self.resolve(argument, site)).collect();
                    let given = self.given_bytes(
                        |own| name.is_end_of(&own.path()) || own.is_end_of(&name.path()),
                        &arguments,
                    );
                    annotated(given.ok_or_else(|| self.not_found(name, site))??.kind)
                }
            },
            TypeSyntax::Array(element, rank) => {
                annotated(CsKind::Array(self.resolve(element, site).into(), *rank))
            }
            TypeSyntax::Tuple(items) => {
                tuple(items.iter().map(|item| self.resolve(item, site)).collect())
            }
            TypeSyntax::Nullable(inner) => {
                let is_loose_parameter = match &**inner {
                    TypeSyntax::Name(name) => matches!(
                        self.meaning(name, site)?,
                        Some(Meaning::Parameter { is_struct: false, .. })
                    ),
                    _ => false,
                };
                let inner = self.resolve(inner, site);
                if is_loose_parameter {
                    CsType { may_be_null: true, ..inner }
                } else {
                    self.nullable(inner)
                }
            }
            TypeSyntax::Pointer => value_type(Writes::Scalar(Scalar::U64), Vec::new()),
            TypeSyntax::Unbound | TypeSyntax::Other(_) => {
                return Err(site.problem(format_args!("MemoryPack cannot write `{syntax}`")));
            }
        })
    }

    /// Resolves `T?`. A value type becomes a `Nullable`, and any other type is only marked as
    /// possibly null.
    fn nullable(&self, inner: CsType) -> CsType {
        match self.is_reference(&inner) || matches!(inner.kind, CsKind::Unknown(..)) {
            true => CsType { may_be_null: true, ..inner },
            false => value_type(Writes::Nullable, vec![inner]),
        }
    }

    pub(super) fn is_reference(&self, ty: &CsType) -> bool {
        match &ty.kind {
            CsKind::Declared(instance) | CsKind::SameAs(_, Some(instance)) => !matches!(
                self.index.keyword(instance.symbol),
                Some(Keyword::Struct | Keyword::Enum)
            ),
            CsKind::Library(library, _) => library.holds == Holds::Reference,
            CsKind::Array(..) => true,
            CsKind::SameAs(target, None) => self.is_reference(target),
            CsKind::Unknown(..) => false,
        }
    }

    fn not_found(&self, name: &Name, site: &Site<'_>) -> Problem {
        if let Some(advice) = self.skipped_declaration(&name.last().name) {
            return site.problem(format_args!("no type `{name}` is declared: {advice}"));
        }
        let way_out = say_its_bytes(&name.path());
        site.problem(format_args!(
            "no type `{name}` is declared in the files that were read, or its using is missing; if it is from a DLL or another folder, {way_out}"
        ))
    }

    /// Says where `#if` skips a type of this name, if it does.
    fn skipped_declaration(&self, name: &str) -> Option<String> {
        let file = self.files.iter().find(|file| file.skipped_types().contains(name))?;
        Some(format!(
            "an #if in {} skips it; set its symbol with --define",
            file.original.path.display()
        ))
    }
}

fn value_type(writes: Writes, arguments: Vec<CsType>) -> CsType {
    CsKind::Library(LibraryType { writes, holds: Holds::Value }, arguments).into()
}

/// A `ValueTuple`, whose eighth item holds those after the seventh.
fn tuple(mut items: Vec<CsType>) -> CsType {
    if items.len() > 7 {
        let rest = items.split_off(7);
        items.push(tuple(rest));
    }
    value_type(Writes::ValueTuple, items)
}
