//! Imports some types and all that they need, and leaves out those that need one that fails.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::{Access, Importer};
use crate::csharp::index::SymbolId;
use crate::csharp::problem::{Problem, Result};
use crate::csharp::resolver::Site;
use crate::csharp::types::{CsKind, CsType, Instance};
use crate::model::{Model, Shapes, Type};
use crate::type_syntax::TypeSyntax;

pub(in crate::csharp) struct Outcome {
    pub(in crate::csharp) model: Model,
    /// Each type that was asked for, by the name that it was asked by.
    pub(in crate::csharp) roots: Vec<(String, Result<Type>)>,
    pub(in crate::csharp) warnings: BTreeSet<String>,
    /// Each file whose doc comments were read in a guessed code page, with that code page.
    pub(in crate::csharp) guessed_comments: BTreeSet<String>,
}

impl<'a> Importer<'_, 'a> {
    /// Imports the `wanted` types, or if there are none, every one that is `[MemoryPackable]` and not generic.
    pub(in crate::csharp) fn run(mut self, wanted: &[TypeSyntax]) -> Outcome {
        let resolver = self.resolver;
        let asked: Vec<(String, Result<CsType>)> = match wanted {
            [] => self.packable_types(),
            _ => wanted
                .iter()
                .map(|syntax| (syntax.to_string(), resolver.named_by_user(syntax)))
                .collect(),
        };
        let mut roots: Vec<_> = asked
            .into_iter()
            .map(|(name, ty)| (name, ty.and_then(|ty| self.lower_root(&ty))))
            .collect();
        while let Some(name) = self.pending.pop() {
            self.define(&name);
        }
        self.spread_failures();
        self.check_definitions();
        self.spread_failures();
        for (_, root) in &mut roots {
            let named = root.iter().flat_map(named_in).find_map(|name| self.failures.get(name));
            *root = named.map_or(root.clone(), |problem| Err(problem.clone()));
        }
        self.model.drop_unreachable(
            &roots.iter().filter_map(|(_, root)| root.clone().ok()).collect::<Vec<_>>(),
        );
        let unresolved =
            self.formatters.get().into_iter().flat_map(|known| known.unresolved.clone());
        self.warnings.extend(unresolved.map(|warning| (None, warning)).collect::<Vec<_>>());
        if wanted.is_empty() {
            self.warn_of_what_is_unused();
        }
        let is_kept = |name: &String| self.model.types.contains_key(name);
        let warnings = self
            .warnings
            .iter()
            .filter(|(name, _)| name.as_ref().is_none_or(is_kept))
            .map(|(_, warning)| warning.clone())
            .collect();
        Outcome { model: self.model, roots, warnings, guessed_comments: self.guessed_comments }
    }

    /// Warns about declarations and options that had no effect anywhere in the source.
    fn warn_of_what_is_unused(&mut self) {
        let (resolver, index) = (self.resolver, &self.resolver.index);
        let mut warnings = Vec::new();
        for (name, _) in &resolver.settings.same_as {
            if !resolver.met_names.borrow().contains(&name.to_string()) {
                warnings
                    .push(format!("--as {name} matches no type or attribute that a member has"));
            }
        }
        let lineages =
            self.entries.values().filter_map(|entry| resolver.lineage(&entry.instance).ok());
        let mut used: BTreeSet<SymbolId> = lineages.flatten().map(|class| class.symbol).collect();
        // A collection has no lineage, since its base is one of .NET's.
        used.extend(self.entries.values().map(|entry| entry.instance.symbol));
        let is_unused = |&id: &SymbolId| {
            index.total_arity(id) > 0 && !used.contains(&id) && resolver.may_be_packable(id)
        };
        let unused: BTreeSet<String> =
            index.declared().map(|(id, _)| id).filter(is_unused).map(|id| index.path(id)).collect();
        if !unused.is_empty() {
            warnings.push(format!(
                "no member has these generic types, so they are left out: {}; name an instance with --type, as in 'Page<int>'",
                crate::names::listed(unused.iter().map(String::as_str))
            ));
        }
        self.warnings.extend(warnings.into_iter().map(|warning| (None, warning)));
    }

    fn packable_types(&self) -> Vec<(String, Result<CsType>)> {
        let index = &self.resolver.index;
        let mut symbols: BTreeSet<SymbolId> = index
            .declared()
            .map(|(id, _)| id)
            .filter(|&id| self.resolver.may_be_packable(id))
            .collect();
        // The quick text search can be fooled by a comment, so check the parsed attributes. A type
        // that does not parse is kept so that its error is reported.
        symbols.retain(|&symbol| {
            let attributes =
                || self.resolver.type_attributes(&Instance { symbol, arguments: Vec::new() });
            index.total_arity(symbol) == 0
                && attributes().ok().is_none_or(|attributes| attributes.has("MemoryPackable"))
        });
        symbols.extend(
            self.formatters()
                .unions
                .iter()
                .map(|formatter| &formatter.union)
                .filter(|union| union.arguments.is_empty())
                .map(|union| union.symbol),
        );
        let by_path: BTreeMap<String, SymbolId> =
            symbols.into_iter().map(|symbol| (index.path(symbol), symbol)).collect();
        let ty = |symbol| {
            self.resolver.with_given_bytes(Instance { symbol, arguments: Vec::new() }.into())
        };
        by_path.into_iter().map(|(path, symbol)| (path, Ok(ty(symbol)))).collect()
    }

    fn lower_root(&mut self, ty: &CsType) -> Result<Type> {
        // A type named on the command line is in no file, so it borrows the location of the first
        // declaration.
        let site: Site<'a> = match &ty.kind {
            CsKind::Declared(instance) => self.site_of(instance),
            _ => {
                let (symbol, _) = self
                    .resolver
                    .index
                    .types()
                    .next()
                    .expect("the command declares some types itself");
                self.site_of(&Instance { symbol, arguments: Vec::new() })
            }
        };
        self.lower_not_null(ty, Access::Memory, &site)
    }

    /// Notes what no compiler would have accepted, such as two members in one slot.
    fn check_definitions(&mut self) {
        let shapes = Shapes::new(&self.model);
        for (name, entry) in
            self.entries.iter().filter(|(name, _)| self.model.types.contains_key(*name))
        {
            if let Err(error) = shapes.check_definition(name) {
                let problem: Problem = self
                    .site_of(&entry.instance)
                    .problem(format_args!("in `{name:.200}`, {error}"));
                self.failures.insert(name.clone(), problem);
            }
        }
    }

    /// Marks every type that holds a failed type as failed, with the same cause.
    fn spread_failures(&mut self) {
        let mut holders: HashMap<&str, Vec<&String>> = HashMap::new();
        for (holder, definition) in &self.model.types {
            definition
                .parts()
                .into_iter()
                .flat_map(named_in)
                .for_each(|held| holders.entry(held).or_default().push(holder));
        }
        let mut failed: Vec<(String, Problem)> = self.failures.clone().into_iter().rev().collect();
        while let Some((name, problem)) = failed.pop() {
            for &holder in holders.get(&*name).into_iter().flatten() {
                if !self.failures.contains_key(holder) {
                    self.failures.insert(holder.clone(), problem.clone());
                    failed.push((holder.clone(), problem.clone()));
                }
            }
        }
        self.model.types.retain(|name, _| !self.failures.contains_key(name));
    }
}

/// The definitions that a type is or holds itself.
fn named_in(ty: &Type) -> Vec<&str> {
    match ty {
        Type::Named(name) => vec![name],
        _ => ty.parts().iter().flat_map(named_in).collect(),
    }
}
