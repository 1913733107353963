//! Attributes, by the names that they have once aliases are followed.

use super::lookup::Meaning;
use super::{Constant, Resolver, Site};
use crate::csharp::file::words;
use crate::csharp::index::{Part, SymbolId};
use crate::csharp::problem::Result;
use crate::csharp::syntax::{Attribute, Expression};
use crate::csharp::types::{CsKind, CsType, Instance};
use crate::type_syntax::{Name, TypeSyntax};

/// One attribute of a type or a member.
pub(in crate::csharp) struct Applied<'a> {
    /// The attribute's name, without its namespace or its `Attribute` suffix.
    pub(in crate::csharp) name: String,
    /// The attribute's class, if the user's files declare it. In that case it is not an attribute
    /// of MemoryPack or .NET, whatever its name.
    pub(in crate::csharp) declared: Option<Instance>,
    pub(in crate::csharp) syntax: &'a Attribute,
    pub(in crate::csharp) site: Site<'a>,
}

impl<'a> Applied<'a> {
    /// The argument that has this name, or else stands at this position with none.
    pub(in crate::csharp) fn argument(
        &self,
        position: usize,
        name: &str,
    ) -> Option<&'a Expression> {
        let arguments = &self.syntax.arguments;
        let named = arguments.iter().find(|(own, _)| own.as_deref() == Some(name));
        named.or(arguments.get(position).filter(|(own, _)| own.is_none())).map(|(_, value)| value)
    }

    /// Like `argument`, for an argument that must be a `typeof`. Returns the type that it names.
    pub(in crate::csharp) fn type_argument(
        &self,
        position: usize,
        name: &str,
    ) -> Result<&'a TypeSyntax> {
        match self.argument(position, name) {
            Some(Expression::TypeOf(ty)) => Ok(ty),
            _ => Err(self.site.problem(format_args!("[{}] needs a typeof", self.name))),
        }
    }
}

#[derive(Default)]
pub(in crate::csharp) struct Attributes<'a>(pub(in crate::csharp) Vec<Applied<'a>>);

impl<'a> Attributes<'a> {
    /// Returns the MemoryPack or .NET attributes with this name, skipping those that the user
    /// declares.
    pub(in crate::csharp) fn all(&self, name: &str) -> impl Iterator<Item = &Applied<'a>> {
        self.0.iter().filter(move |applied| applied.name == name && applied.declared.is_none())
    }

    pub(in crate::csharp) fn get(&self, name: &str) -> Option<&Applied<'a>> {
        self.all(name).next()
    }

    pub(in crate::csharp) fn has(&self, name: &str) -> bool {
        self.get(name).is_some()
    }
}

impl<'a> Resolver<'a> {
    /// Resolves the attributes in `list` that apply to one of `targets`. The target `""` matches an
    /// attribute with no explicit target.
    pub(in crate::csharp) fn attributes(
        &self,
        list: &'a [Attribute],
        targets: &[&str],
        site: &Site<'a>,
    ) -> Result<Attributes<'a>> {
        let aimed = list
            .iter()
            .filter(|attribute| targets.contains(&attribute.target.as_deref().unwrap_or_default()));
        aimed
            .map(|syntax| self.applied(syntax, Site { offset: syntax.offset, ..site.clone() }))
            .collect::<Result<_>>()
            .map(Attributes)
    }

    /// Returns the attributes from all the declarations of a type.
    pub(in crate::csharp) fn type_attributes(&self, instance: &Instance) -> Result<Attributes<'a>> {
        let mut all = Attributes::default();
        for &part in &self.index.get(instance.symbol).parts {
            all.0.extend(
                self.attributes(
                    &part.syntax()?.attributes,
                    &["", "type"],
                    &Site::new(part, instance, 0),
                )?
                .0,
            );
        }
        Ok(all)
    }

    fn applied(&self, syntax: &'a Attribute, site: Site<'a>) -> Result<Applied<'a>> {
        let mut long = syntax.name.clone();
        long.segments.last_mut().into_iter().for_each(|last| last.name.push_str("Attribute"));
        let spellings = [&long, &syntax.name];
        let usings = self.namespaces_around(&site)?.into_iter().flat_map(|(_, usings)| usings);
        let mut aliases = usings
            .filter(|(using, _)| spellings.iter().any(|name| using.alias == Some(name.path())));
        let name = match aliases.next().map(|(using, _)| &using.target) {
            Some(TypeSyntax::Name(target)) => &target.last().name,
            _ => &syntax.name.last().name,
        };
        let declared = spellings.into_iter().find_map(|name| self.declared_attribute(name, &site));
        Ok(Applied {
            name: name.strip_suffix("Attribute").unwrap_or(name).into(),
            declared,
            syntax,
            site,
        })
    }

    fn declared_attribute(&self, name: &Name, site: &Site<'a>) -> Option<Instance> {
        let Ok(Some(Meaning::Type(CsType { kind: CsKind::Declared(instance), .. }))) =
            self.meaning(name, site)
        else {
            return None;
        };
        let outermost = self
            .index
            .outwards(instance.symbol)
            .last()
            .map(|namespace| self.index.get(namespace).name);
        // A type with no base is no attribute, whatever its name.
        (!matches!(outermost, Some("MemoryPack" | "System"))
            && !self.ancestors(&instance).is_empty())
        .then_some(instance)
    }

    /// The integer that an attribute has for an argument, if it has that argument.
    pub(in crate::csharp) fn integer_argument<T: TryFrom<i128>>(
        &self,
        applied: &Applied<'a>,
        position: usize,
        name: &str,
    ) -> Result<Option<T>> {
        let Some(argument) = applied.argument(position, name) else { return Ok(None) };
        let number = match self.constant(argument, &applied.site)? {
            Constant::Integer(number, _) => T::try_from(number).ok(),
            _ => None,
        };
        number.map(Some).ok_or_else(|| {
            applied.site.problem(format_args!("the `{name}` of [{}] is out of range", applied.name))
        })
    }

    /// Whether a declaration might have the MemoryPack attribute `name`. This searches its text, so
    /// the declaration need not be parsed.
    pub(in crate::csharp) fn may_have_attribute(&self, part: Part<'a>, name: &str) -> bool {
        let prelude = part.prelude();
        if !prelude.contains('[') || prelude.contains(name) {
            return prelude.contains(name);
        }
        let site = Site::new(part, &Instance { symbol: SymbolId::ROOT, arguments: Vec::new() }, 0);
        let mut usings =
            self.namespaces_around(&site).into_iter().flatten().flat_map(|(_, usings)| usings);
        usings.any(|(using, _)| {
            let is_used = |alias: &str| {
                words(prelude)
                    .any(|word| word == alias || Some(word) == alias.strip_suffix("Attribute"))
            };
            using.alias.as_deref().is_some_and(is_used) && using.target.to_string().contains(name)
        })
    }

    pub(in crate::csharp) fn may_be_packable(&self, id: SymbolId) -> bool {
        self.index.get(id).parts.iter().any(|&part| self.may_have_attribute(part, "MemoryPackable"))
    }
}
