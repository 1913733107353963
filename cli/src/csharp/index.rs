//! Every namespace and type of a set of files, as a tree of symbols.

use std::collections::HashMap;
use std::fmt::Display;
use std::rc::Rc;

use super::file::{File, Provenance};
use super::outline::{Declaration, Keyword};
use super::problem::{Problem, Result};
use super::syntax::TypeDeclaration;
use crate::library_types::LibraryType;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct SymbolId(usize);

impl SymbolId {
    /// The global namespace.
    pub(super) const ROOT: Self = Self(0);
}

pub(super) struct Symbol<'a> {
    pub(super) name: &'a str,
    pub(super) parent: SymbolId,
    /// How many type parameters it has of its own.
    pub(super) arity: usize,
    /// Its declarations, in the order of the compiler. A namespace has none.
    pub(super) parts: Vec<Part<'a>>,
    /// The .NET library type that this symbol stands for, if it has no declarations and is not a
    /// namespace.
    pub(super) library: Option<LibraryType>,
}

/// One declaration of a type.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub(super) file: &'a File,
    pub(super) declaration: &'a Declaration,
    /// The namespace that contains this declaration.
    pub(super) namespace: SymbolId,
}

impl<'a> Part<'a> {
    pub(super) fn syntax(self) -> Result<&'a TypeDeclaration> {
        self.file.syntax(self.declaration)
    }

    /// Returns the declaration of the type that this one is nested in.
    pub(super) fn outer(self) -> Option<Self> {
        self.declaration
            .outer
            .map(|outer| Self { declaration: &self.file.outline.declarations[outer], ..self })
    }

    pub(super) fn place(self) -> String {
        self.file.place(self.declaration.name_offset)
    }

    pub(super) fn problem(self, message: impl Display) -> Problem {
        self.file.problem(self.declaration.name_offset, message)
    }

    /// The text of its attributes and modifiers, for a cheap look before it is parsed.
    pub(super) fn prelude(self) -> &'a str {
        &self.file.text()[self.declaration.prelude.clone()]
    }

    /// The text from its name to its body.
    pub(super) fn heading(self) -> &'a str {
        &self.file.text()[self.declaration.heading.clone()]
    }
}

pub(super) struct Index<'a> {
    symbols: Vec<Symbol<'a>>,
    children: HashMap<(SymbolId, &'a str, usize), SymbolId>,
}

impl<'a> Index<'a> {
    pub(super) fn new(files: &'a [Rc<File>]) -> Self {
        let root =
            Symbol { name: "", parent: SymbolId::ROOT, arity: 0, parts: Vec::new(), library: None };
        let mut index = Self { symbols: vec![root], children: HashMap::new() };
        for (namespace, name, library) in LibraryType::all() {
            let namespace = namespace
                .split('.')
                .fold(SymbolId::ROOT, |parent, name| index.add(parent, name, 0));
            for arity in library.arities() {
                let id = index.add(namespace, name, arity);
                index.symbols[id.0].library = Some(library);
            }
        }
        files.iter().for_each(|file| index.add_file(file));
        index
    }

    fn add(&mut self, parent: SymbolId, name: &'a str, arity: usize) -> SymbolId {
        *self.children.entry((parent, name, arity)).or_insert_with(|| {
            self.symbols.push(Symbol { name, parent, arity, parts: Vec::new(), library: None });
            SymbolId(self.symbols.len() - 1)
        })
    }

    fn add_file(&mut self, file: &'a File) {
        let mut namespaces: Vec<SymbolId> = Vec::new();
        for scope in &file.outline.scopes {
            let parent = scope.parent.map_or(SymbolId::ROOT, |parent| namespaces[parent]);
            namespaces
                .push(scope.names.iter().fold(parent, |parent, name| self.add(parent, name, 0)));
        }
        let mut types: Vec<SymbolId> = Vec::new();
        for declaration in &file.outline.declarations {
            let namespace = namespaces[declaration.scope];
            let id = self.add(
                declaration.outer.map_or(namespace, |outer| types[outer]),
                &declaration.name,
                declaration.arity,
            );
            types.push(id);
            let (symbol, provenance) = (&mut self.symbols[id.0], file.original.provenance);
            // Unity projects often include MemoryPack's own source. Keep the known library type
            // rather than replacing it with that declaration.
            let is_memory_pack = symbol.library.is_some()
                && file.outline.scopes[declaration.scope].names == ["MemoryPack"];
            symbol.parts.retain(|part| part.file.original.provenance >= provenance);
            if !is_memory_pack
                && symbol.parts.iter().all(|part| part.file.original.provenance == provenance)
            {
                symbol.parts.push(Part { file, declaration, namespace });
                symbol.library = None;
            }
        }
    }

    pub(super) fn get(&self, id: SymbolId) -> &Symbol<'a> {
        &self.symbols[id.0]
    }

    pub(super) fn child(&self, parent: SymbolId, name: &str, arity: usize) -> Option<SymbolId> {
        let children: &HashMap<(SymbolId, &str, usize), SymbolId> = &self.children;
        children.get(&(parent, name, arity)).copied()
    }

    pub(super) fn is_type(&self, id: SymbolId) -> bool {
        self.get(id).library.is_some() || !self.get(id).parts.is_empty()
    }

    /// Returns the keyword, such as `class`, that declares a type, or `None` if it has no
    /// declaration.
    pub(super) fn keyword(&self, id: SymbolId) -> Option<Keyword> {
        self.get(id).parts.first().map(|part| part.declaration.keyword)
    }

    /// Every type that the user's files declare.
    pub(super) fn declared(&self) -> impl Iterator<Item = (SymbolId, &Symbol<'a>)> {
        self.types()
            .filter(|(_, symbol)| symbol.parts[0].file.original.provenance != Provenance::BuiltIn)
    }

    /// Every declared type, including those in the command's built-in declarations.
    pub(super) fn types(&self) -> impl Iterator<Item = (SymbolId, &Symbol<'a>)> {
        self.symbols
            .iter()
            .enumerate()
            .map(|(id, symbol)| (SymbolId(id), symbol))
            .filter(|(_, symbol)| !symbol.parts.is_empty())
    }

    /// A symbol, and then each one that it lies in, up to the global namespace.
    pub(super) fn outwards(&self, id: SymbolId) -> impl Iterator<Item = SymbolId> {
        std::iter::successors(Some(id), |&id| Some(self.get(id).parent))
            .take_while(|&id| id != SymbolId::ROOT)
    }

    /// How many type parameters it has, with those of the types that it lies in.
    pub(super) fn total_arity(&self, id: SymbolId) -> usize {
        self.outwards(id).map(|id| self.get(id).arity).sum()
    }

    /// Its full name, with no arguments.
    pub(super) fn path(&self, id: SymbolId) -> String {
        let mut names: Vec<&str> = self.outwards(id).map(|id| self.get(id).name).collect();
        names.reverse();
        names.join(".")
    }
}
