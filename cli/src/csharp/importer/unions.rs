//! Unions: interfaces and abstract classes with `[MemoryPackUnion]`.

use super::{Access, Importer};
use crate::csharp::problem::Result;
use crate::csharp::resolver::{Attributes, Site};
use crate::csharp::types::{CsKind, CsType, Instance};
use crate::model::{Case, Definition, Union};
use crate::names;
use crate::type_syntax::TypeSyntax;

impl<'a> Importer<'_, 'a> {
    /// Builds a union's definition, or returns `None` if neither the type nor a formatter class
    /// lists cases for it.
    pub(super) fn union(
        &mut self,
        instance: &Instance,
        own: &Attributes<'a>,
    ) -> Result<Option<Definition>> {
        let mut listed = self.listed_cases(instance, own)?;
        if listed.is_empty() {
            let elsewhere = self
                .formatters()
                .unions
                .iter()
                .filter(|formatter| is_formatter_for(&formatter.union, instance));
            if let [first, second, ..] =
                &elsewhere.clone().flat_map(|formatter| &formatter.places).collect::<Vec<_>>()[..]
            {
                let message = format!(
                    "its cases are listed at both {first} and {second}; leave one out with --exclude"
                );
                return Err(self.site_of(instance).problem(message));
            }
            let Some(formatter) = elsewhere.clone().next() else { return Ok(None) };
            listed = self.listed_cases(instance, &formatter.attributes)?;
        }
        let mut cases = Vec::new();
        for (tag, ty, site) in listed {
            let ty = self.lower_not_null(&ty, Access::Formatter, &site)?;
            cases.push(Case { name: ty.to_string(), tag, ty, doc: String::new() });
        }
        shorten_names(&mut cases);
        Ok(Some(Definition::Union(Union { doc: self.doc(instance), cases })))
    }

    fn listed_cases(
        &self,
        union: &Instance,
        attributes: &Attributes<'a>,
    ) -> Result<Vec<(u16, CsType, Site<'a>)>> {
        let mut cases = Vec::new();
        for applied in attributes.all("MemoryPackUnion") {
            let tag = self
                .resolver
                .integer_argument(applied, 0, "tag")?
                .ok_or_else(|| applied.site.problem("this case has no tag"))?;
            let syntax = applied.type_argument(1, "type")?;
            let mut ty = self.resolver.resolve(syntax, &applied.site);
            // `typeof(Ok<>)` takes the arguments of the union.
            let is_unbound = matches!(syntax, TypeSyntax::Name(name) if name.arguments().any(|argument| *argument == TypeSyntax::Unbound));
            if let (CsKind::Declared(case), true) = (&mut ty.kind, is_unbound) {
                if case.arguments.len() != union.arguments.len() {
                    return Err(applied.site.problem(format_args!(
                        "`{syntax}` has other type parameters than its union"
                    )));
                }
                case.arguments.clone_from(&union.arguments);
            }
            cases.push((tag, ty, applied.site.clone()));
        }
        Ok(cases)
    }
}

/// Whether the `typeof` of a formatter class means this instance, or every instance of its type.
fn is_formatter_for(named: &Instance, union: &Instance) -> bool {
    let mut arguments = named.arguments.iter().zip(&union.arguments);
    named.symbol == union.symbol
        && arguments.all(|(named, own)| {
            named.kind == own.kind
                || matches!(&named.kind, CsKind::Unknown(written, _) if written.is_empty())
        })
}

/// Gives each case the shortest name that no other has: its class's, then with arguments, then in full.
fn shorten_names(cases: &mut [Case]) {
    let spellings = |full: &str| {
        let short = names::short(full);
        [short.split('<').next().unwrap_or_default().to_owned(), short, full.to_owned()]
    };
    let all: Vec<[String; 3]> = cases.iter().map(|case| spellings(&case.name)).collect();
    for (case, own) in cases.iter_mut().zip(&all) {
        let is_unique =
            |&length: &usize| all.iter().filter(|other| other[length] == own[length]).count() == 1;
        case.name = own[(0..2).find(is_unique).unwrap_or(2)].clone();
    }
}
