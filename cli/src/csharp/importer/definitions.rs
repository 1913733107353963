//! Chooses what kind of definition a declared type gets, and makes those of enums and collections.

use std::collections::HashSet;
use std::rc::Rc;

use super::{Access, Entry, Importer};
use crate::csharp::file::Provenance;
use crate::csharp::index::Part;
use crate::csharp::outline::Keyword;
use crate::csharp::problem::{Problem, Result, say_its_bytes};
use crate::csharp::resolver::{Attributes, Constant};
use crate::csharp::syntax::{Expression, TypeDeclaration};
use crate::csharp::types::{CsKind, Instance};
use crate::library_types::{LibraryType, Writes};
use crate::model::{Alias, Definition, Enum, EnumValue, Form, Missing};

/// What `[MemoryPackable]` asks the generator for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Generate {
    Object(Form),
    Collection,
    Nothing,
}

impl<'a> Importer<'_, 'a> {
    /// Makes the definition that has this name, or notes why there can be none.
    pub(super) fn define(&mut self, name: &str) {
        let (entry, outer) = (self.entries[name].clone(), self.current.replace(name.into()));
        let (resolver, site) = (self.resolver, self.site_of(&entry.instance));
        match resolver.deeper(&site, || self.definition(&entry)) {
            Ok(definition) => {
                self.warn_of_guessed_text(&entry.instance, &definition);
                self.model.types.insert(name.into(), definition);
            }
            Err(problem) => drop(self.failures.insert(name.into(), problem)),
        }
        self.current = outer;
    }

    fn definition(&mut self, Entry { instance, as_object }: &Entry) -> Result<Definition> {
        self.check_declared_once(instance)?;
        let (keyword, attributes) =
            (self.parts(instance)[0].declaration.keyword, self.resolver.type_attributes(instance)?);
        if keyword == Keyword::Enum {
            return self.enumeration(instance, &attributes);
        }
        if !as_object && self.is_unmanaged(&instance.clone().into())? {
            return self.unmanaged(instance, &attributes);
        }
        let is_abstract = self
            .parts(instance)
            .iter()
            .any(|part| part.syntax().is_ok_and(|syntax| syntax.modifiers.has("abstract")));
        let (generate, name) =
            (self.generate(&attributes)?, self.resolver.index.path(instance.symbol));
        let hand_written = self.formatters().hand_written(instance.symbol);
        let (site, way_out) = (self.site_of(instance), say_its_bytes(&name));
        if let Some(union) = self.union(instance, &attributes)? {
            return Ok(union);
        }
        match (generate, hand_written) {
            (None | Some(Generate::Nothing), Some(formatter)) => {
                Err(site.problem(format_args!("`{name}` is written by the hand-written formatter at {formatter}; {way_out}")))
            }
            _ if keyword == Keyword::Interface || is_abstract => Err(site.problem(format_args!(
                "`{name}` lists no cases with [MemoryPackUnion], so they are registered at run time; list them in a file that you pass with --stand-in, as in `[MemoryPackUnionFormatter(typeof({name})), MemoryPackUnion(0, typeof(Case))] class Cases {{}}`"
            ))),
            (None, None) if site.file.original.provenance == Provenance::StandIn => {
                Err(site.problem(format_args!("the stand-in for `{name}` holds references, so it needs [MemoryPackable]")))
            }
            (None, None) => Err(site.problem(format_args!(
                "`{name}` is not [MemoryPackable] and holds references, so its formatter is hand-written or in a DLL; {way_out}"
            ))),
            (Some(Generate::Nothing), None) => Err(site.problem(format_args!("`{name}` is GenerateType.NoGenerate, so its formatter is hand-written; {way_out}"))),
            (Some(Generate::Collection), _) => self.collection(instance),
            (Some(Generate::Object(form)), hand_written) => {
                if let Some(formatter) = hand_written {
                    self.warn(site.problem(format_args!("`{name}` is read as it is generated, though there is a formatter for it at {formatter}")));
                }
                self.object(instance, form)
            }
        }
    }

    /// `None` if the type is not `[MemoryPackable]`.
    pub(super) fn generate(&self, attributes: &Attributes<'a>) -> Result<Option<Generate>> {
        let Some(packable) = attributes.get("MemoryPackable") else { return Ok(None) };
        // The attribute can also be given a `SerializeLayout` alone.
        let is_layout = match packable.argument(0, "generateType") {
            Some(Expression::Name(name)) => matches!(&*name.last().name, "Sequential" | "Explicit"),
            Some(Expression::Cast(ty, _)) => ty.to_string().ends_with("SerializeLayout"),
            _ => false,
        };
        Ok(Some(
            match if is_layout {
                None
            } else {
                self.resolver.integer_argument::<u8>(packable, 0, "generateType")?
            } {
                None | Some(0) => Generate::Object(Form::Plain),
                Some(1) => Generate::Object(Form::VersionTolerant),
                Some(2) => Generate::Object(Form::Circular),
                Some(3) => Generate::Collection,
                Some(_) => Generate::Nothing,
            },
        ))
    }

    /// Fails unless all the declarations of a type are parts of one partial type.
    pub(super) fn check_declared_once(&self, instance: &Instance) -> Result<()> {
        let parts = self.parts(instance);
        parts.iter().try_for_each(|part| part.syntax().map(drop))?;
        let (mut names, mut has_attribute) = (HashSet::new(), false);
        for (position, &part) in parts.iter().enumerate().filter(|_| parts.len() > 1) {
            let syntax = part.syntax()?;
            let is_packable = self.resolver.may_have_attribute(part, "MemoryPackable");
            let mut members =
                syntax.members.iter().filter(|member| !member.modifiers.has("partial"));
            let is_in_other_project =
                !Rc::ptr_eq(&part.file.original.project, &parts[0].file.original.project);
            let is_twice = !syntax.modifiers.has("partial")
                || (is_packable && has_attribute)
                || (is_in_other_project && syntax.members.iter().any(|member| !member.is_static()))
                || members.any(|member| !names.insert(&member.name) && position > 0);
            if is_twice {
                return Err(self.declared_twice(instance, parts[0], parts[position.max(1)]));
            }
            has_attribute |= is_packable;
        }
        Ok(())
    }

    fn declared_twice(&self, instance: &Instance, first: Part<'a>, second: Part<'a>) -> Problem {
        let (name, [one, other]) = (
            self.resolver.index.path(instance.symbol),
            [first, second].map(|part| &part.file.original.path),
        );
        // Suggest excluding a whole folder, since duplicates usually come from a client and a
        // server that each have their own.
        let path = other
            .ancestors()
            .take_while(|folder| !one.starts_with(folder))
            .last()
            .unwrap_or(other)
            .display();
        first.problem(format_args!(
            "`{name}` is declared twice, here and at {}; leave one out, as with --exclude '{path}'",
            second.place()
        ))
    }

    pub(super) fn doc(&self, instance: &Instance) -> String {
        let docs = self
            .parts(instance)
            .iter()
            .filter_map(|part| part.syntax().ok())
            .map(|syntax| &syntax.doc);
        docs.into_iter().find(|doc| !doc.is_empty()).cloned().unwrap_or_default()
    }

    fn enumeration(&self, instance: &Instance, attributes: &Attributes<'a>) -> Result<Definition> {
        let mut values = Vec::new();
        for (position, (_, member)) in self.resolver.members_of(instance)?.into_iter().enumerate() {
            if let Constant::Integer(value, _) =
                self.resolver.member_constant(instance, position)?
            {
                values.push(EnumValue {
                    name: member.name.clone(),
                    value,
                    doc: member.doc.clone(),
                });
            }
        }
        let integer = self.resolver.enum_integer(instance)?;
        Ok(Definition::Enum(Enum {
            integer,
            open: true,
            flags: attributes.has("Flags"),
            doc: self.doc(instance),
            values,
        }))
    }

    /// A class that is written as the collection that it derives from.
    fn collection(&mut self, instance: &Instance) -> Result<Definition> {
        let (ancestors, site) = (self.resolver.ancestors(instance), self.site_of(instance));
        let found = [Writes::Map, Writes::Set, Writes::List].into_iter().find_map(|writes| {
            ancestors.iter().find_map(|ancestor| match &ancestor.kind {
                CsKind::Library(library, arguments)
                    if library.writes == writes
                        || (library.writes, writes) == (Writes::ListOverMemory, Writes::List) =>
                {
                    Some(CsKind::Library(LibraryType { writes, ..*library }, arguments.clone()))
                }
                _ => None,
            })
        });
        let collection = found.ok_or_else(|| {
            let name = self.resolver.index.path(instance.symbol);
            site.problem(format_args!("`{name}` is GenerateType.Collection, but derives from no collection that is known; {}", say_its_bytes(&name)))
        })?;
        let ty = self.lower_not_null(&collection.into(), Access::Formatter, &site)?;
        Ok(Definition::Alias(Alias { ty, doc: self.doc(instance) }))
    }

    /// Warns if a file's code page was guessed and the definition has names or defaults that are
    /// not ASCII. If only its doc comments are not, the file is noted for the commands that print those.
    fn warn_of_guessed_text(&mut self, instance: &Instance, definition: &Definition) {
        let is_ascii = match definition {
            Definition::Enum(definition) => definition.values.iter().all(|value| value.name.is_ascii()),
            Definition::Unmanaged(unmanaged) => unmanaged.fields.iter().all(|field| field.name.is_ascii()),
            _ => definition.members().iter().all(|member| {
                member.name.is_ascii() && !matches!(&member.missing, Missing::Literal(value) if !value.to_string().is_ascii())
            }),
        };
        for part in self.parts(instance) {
            let Some(encoding) = part.file.original.source.guessed else { continue };
            let (name, path) = (encoding.name(), part.file.original.path.display());
            if !is_ascii {
                self.warn(part.problem(format_args!("the file is not Unicode, and was read as {name}; if its names are garbled, give the right one with --encoding")));
            } else if !part.syntax().is_ok_and(TypeDeclaration::has_only_ascii_docs) {
                self.guessed_comments.insert(format!("{path} as {name}"));
            }
        }
    }
}
