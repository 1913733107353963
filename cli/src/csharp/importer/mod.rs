//! Turns C# types into those of a model, as MemoryPack's generator and formatters would write them.

mod defaults;
mod definitions;
mod formatters;
mod members;
mod objects;
mod outcome;
mod structs;
mod unions;

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::index::{Part, SymbolId};
use super::outline::Keyword;
use super::problem::{Problem, Result, say_its_bytes};
use super::resolver::{Resolver, Site};
use super::types::{CsKind, CsType, Instance};
use crate::library_types::{Holds, LibraryType, Writes};
use crate::model::{Language, Model, Scalar, Type};
use formatters::Formatters;
pub(super) use outcome::Outcome;

/// The limit on instances of one generic type. It stops a type that keeps producing new instances
/// of itself.
const MOST_INSTANCES: usize = 2000;

/// How C# serializes a struct that holds no references.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    /// C# copies the struct's memory.
    Memory,
    /// C# calls the struct's formatter, which writes an object if the struct is generic and
    /// `[MemoryPackable]`.
    Formatter,
}

/// A type that has a name in the model.
#[derive(Clone)]
struct Entry {
    instance: Instance,
    /// Whether it is a struct without references that is written as an object all the same.
    as_object: bool,
}

pub(super) struct Importer<'r, 'a> {
    resolver: &'r Resolver<'a>,
    model: Model,
    entries: BTreeMap<String, Entry>,
    instance_counts: HashMap<SymbolId, usize>,
    /// The names that have been given and are not yet defined.
    pending: Vec<String>,
    failures: BTreeMap<String, Problem>,
    /// Each warning, with the name of the definition that it concerns, or `None` if it is general.
    warnings: Vec<(Option<String>, String)>,
    /// Each file whose doc comments were read in a guessed code page, with that code page.
    guessed_comments: BTreeSet<String>,
    /// The name of the definition that is being made.
    current: Option<String>,
    is_unmanaged: RefCell<HashMap<Instance, Result<bool>>>,
    formatters: OnceCell<Formatters<'a>>,
}

impl<'r, 'a> Importer<'r, 'a> {
    pub(super) fn new(resolver: &'r Resolver<'a>) -> Self {
        let model = Model { language: Language::CSharp, roots: Vec::new(), types: BTreeMap::new() };
        let (
            entries,
            instance_counts,
            pending,
            failures,
            warnings,
            guessed_comments,
            current,
            is_unmanaged,
            formatters,
        ) = Default::default();
        Self {
            resolver,
            model,
            entries,
            instance_counts,
            pending,
            failures,
            warnings,
            guessed_comments,
            current,
            is_unmanaged,
            formatters,
        }
    }

    fn parts(&self, instance: &Instance) -> &'r [Part<'a>] {
        &self.resolver.index.get(instance.symbol).parts
    }

    /// The place of a type's name, in its first part.
    fn site_of(&self, instance: &Instance) -> Site<'a> {
        let part = self.parts(instance)[0];
        Site::new(part, instance, part.declaration.name_offset)
    }

    fn warn(&mut self, warning: Problem) {
        self.warnings.push((self.current.clone(), warning.to_string()));
    }

    /// Converts a C# type to the model's type. `site` is where the member, element or payload is
    /// declared.
    fn lower(&mut self, ty: &CsType, access: Access, site: &Site<'a>) -> Result<Type> {
        let value = self.lower_not_null(ty, access, site)?;
        let can_be_null = match &ty.kind {
            CsKind::Library(LibraryType { holds: Holds::ManagedValueOrNull, .. }, _) => true,
            _ => ty.may_be_null && self.has_bytes_for_null(ty),
        };
        Ok(if can_be_null { Type::Nullable(value.into()) } else { value })
    }

    fn lower_not_null(&mut self, ty: &CsType, access: Access, site: &Site<'a>) -> Result<Type> {
        match &ty.kind {
            CsKind::Unknown(_, problem) => Err(problem.clone()),
            CsKind::Array(element, 1) => {
                Ok(Type::List(self.lower(element, Access::Memory, site)?.into()))
            }
            CsKind::Array(element, rank) => {
                Ok(Type::Grid(self.lower(element, Access::Memory, site)?.into(), *rank))
            }
            CsKind::Library(library, arguments) => self.lower_library(*library, arguments, site),
            CsKind::Declared(instance) => self.lower_declared(instance, access, site),
            CsKind::SameAs(target, _) => {
                let bytes = self.lower(
                    &CsType { may_be_null: false, ..(**target).clone() },
                    Access::Memory,
                    site,
                )?;
                // A class can be given the bytes of an unmanaged type such as a number. Mark it as
                // managed, so that a struct or pair that holds it is not treated as unmanaged.
                let is_disguised = !self.is_unmanaged(ty)? && self.is_unmanaged(target)?;
                Ok(if is_disguised { Type::Managed(bytes.into()) } else { bytes })
            }
        }
    }

    fn lower_library(
        &mut self,
        library: LibraryType,
        arguments: &[CsType],
        site: &Site<'a>,
    ) -> Result<Type> {
        let is_unity = self.resolver.settings.is_unity;
        if library.writes == Writes::Nothing {
            return Err(site.problem("MemoryPack has no formatter for this member's type; if it is not sent, mark it [MemoryPackIgnore]"));
        }
        let are_all_unmanaged =
            arguments.iter().all(|argument| self.is_unmanaged(argument) == Ok(true));
        let access = match library.writes {
            Writes::Memory | Writes::Nullable | Writes::SafeNullable => Access::Memory,
            Writes::ListOverMemory if !is_unity => Access::Memory,
            Writes::Map | Writes::Pair | Writes::ValueTuple | Writes::PriorityQueue
                if are_all_unmanaged =>
            {
                Access::Memory
            }
            _ => Access::Formatter,
        };
        let mut parts: Vec<Type> = arguments
            .iter()
            .map(|argument| self.lower(argument, access, site))
            .collect::<Result<_>>()?;
        match library.writes {
            Writes::Nullable
                if self.has_null_of_its_own(&arguments[0])
                    && !matches!(parts[0], Type::Nullable(_)) =>
            {
                parts[0] = Type::Managed(parts[0].clone().into());
            }
            Writes::DateTimeOffset if is_unity => return Ok(Scalar::UnityDateTimeOffset.into()),
            Writes::DateTimeOffset => self.warn_if_in_unity("a DateTimeOffset", site),
            Writes::ValueTuple if are_all_unmanaged && is_unity => {
                return self.unity_tuple(parts, site);
            }
            Writes::ValueTuple if are_all_unmanaged => self.warn_if_in_unity("a tuple", site),
            _ => {}
        }
        library.of(parts).ok_or_else(|| site.problem("this type has the wrong number of arguments"))
    }

    /// Whether a value type has the bytes of a reference type, as `Memory<T>` has those of an array.
    fn has_null_of_its_own(&self, ty: &CsType) -> bool {
        match &ty.kind {
            CsKind::Library(library, _) => library.writes == Writes::Memory,
            CsKind::SameAs(target, _) => {
                self.resolver.is_reference(target) || self.has_null_of_its_own(target)
            }
            _ => false,
        }
    }

    fn warn_if_in_unity(&mut self, what: &str, site: &Site<'a>) {
        if site.file.original.is_in_unity_project() {
            self.warn(site.problem(format_args!(
                "Unity lays out {what} differently from .NET, whose layout is assumed; for bytes that Unity wrote, add --unity"
            )));
        }
    }

    fn lower_declared(
        &mut self,
        instance: &Instance,
        access: Access,
        site: &Site<'a>,
    ) -> Result<Type> {
        let is_unmanaged = self.is_unmanaged(&instance.clone().into())?;
        if let Some(formatter) =
            self.formatters().hand_written(instance.symbol).filter(|_| is_unmanaged)
        {
            let name = self.resolver.index.path(instance.symbol);
            if access == Access::Formatter {
                let way_out = say_its_bytes(&name);
                return Err(site.problem(format_args!("here `{name}` is written by the hand-written formatter at {formatter}; {way_out}")));
            }
            self.warn(site.problem(format_args!(
                "`{name}` holds no references, so here C# copies its memory, and does not call the formatter at {formatter}"
            )));
        }
        let as_object =
            is_unmanaged && access == Access::Formatter && self.has_object_formatter(instance)?;
        let name = self.name_of(Entry { instance: instance.clone(), as_object }, site)?;
        // Define an unmanaged type right away, because the types that hold it need its layout.
        if let Some(position) =
            self.pending.iter().rposition(|own| *own == name).filter(|_| is_unmanaged && !as_object)
        {
            let name = self.pending.remove(position);
            self.define(&name);
        }
        match self.failures.get(&name).filter(|_| is_unmanaged) {
            Some(problem) => Err(problem.clone()),
            None => Ok(Type::Named(name)),
        }
    }

    /// Gives an instance its name, and queues it if it is new.
    fn name_of(&mut self, entry: Entry, site: &Site<'a>) -> Result<String> {
        let (symbol, index) = (entry.instance.symbol, &self.resolver.index);
        let mut path = index.path(symbol) + if entry.as_object { ".AsObject" } else { "" };
        if Type::is_keyword(&path) {
            path.insert_str(0, "global.");
        }
        let arguments: Vec<String> = entry
            .instance
            .arguments
            .iter()
            .map(|argument| self.argument_name(argument, site))
            .collect();
        let arguments = if arguments.is_empty() {
            String::new()
        } else {
            format!("<{}>", arguments.join(", "))
        };
        // `A<T>.B` and `A.B<T>` would have one name.
        while self
            .entries
            .get(&format!("{path}{arguments}"))
            .is_some_and(|other| other.instance.symbol != symbol)
        {
            path.push('_');
        }
        let name = path + &arguments;
        if !self.entries.contains_key(&name) {
            let count = self.instance_counts.entry(symbol).or_default();
            *count += 1;
            if *count > MOST_INSTANCES {
                return Err(site.problem(format_args!(
                    "`{}` holds ever new instances of itself",
                    index.path(symbol)
                )));
            }
            self.entries.insert(name.clone(), entry);
            self.pending.push(name.clone());
        }
        Ok(name)
    }

    /// Names a generic argument. An argument may never be serialized, so it gets a name even if it
    /// cannot be converted to a type of the model.
    fn argument_name(&mut self, argument: &CsType, site: &Site<'a>) -> String {
        let resolver = self.resolver;
        let lowered = resolver.deeper(site, || self.lower(argument, Access::Memory, site));
        lowered.map(|ty| ty.to_string()).unwrap_or_else(|_| match &argument.kind {
            CsKind::Declared(instance) => resolver.index.path(instance.symbol),
            CsKind::Unknown(written, _) => {
                written.replace(|symbol: char| !symbol.is_alphanumeric() && symbol != '.', "_")
            }
            _ => "object".into(),
        })
    }

    /// Whether a type holds no reference at any depth.
    fn is_unmanaged(&self, ty: &CsType) -> Result<bool> {
        match &ty.kind {
            CsKind::Unknown(_, problem) => Err(problem.clone()),
            CsKind::Array(..) => Ok(false),
            CsKind::Library(library, _) if library.holds != Holds::Value => Ok(false),
            CsKind::Library(_, arguments) => {
                all_hold(arguments.iter().map(|argument| self.is_unmanaged(argument)))
            }
            CsKind::SameAs(target, own) => {
                let holds_reference = own
                    .as_ref()
                    .is_some_and(|own| self.is_unmanaged(&own.clone().into()) == Ok(false));
                Ok(!holds_reference && self.is_unmanaged(target)?)
            }
            CsKind::Declared(instance) => match self.resolver.index.keyword(instance.symbol) {
                Some(Keyword::Struct) => self.is_unmanaged_struct(instance),
                keyword => Ok(keyword == Some(Keyword::Enum)),
            },
        }
    }

    /// Whether a type is a reference in C# and is also serialized as one, so that it can be null.
    fn has_bytes_for_null(&self, ty: &CsType) -> bool {
        self.resolver.is_reference(ty)
            && !matches!(&ty.kind, CsKind::SameAs(target, _) if !self.resolver.is_reference(target))
    }
}

/// Whether every answer is true. One false answer decides the result, even if others are errors.
fn all_hold(answers: impl Iterator<Item = Result<bool>>) -> Result<bool> {
    let mut unknown = None;
    for answer in answers {
        match answer {
            Ok(true) => {}
            Ok(false) => return Ok(false),
            Err(problem) => drop(unknown.get_or_insert(problem)),
        }
    }
    unknown.map_or(Ok(true), Err)
}
