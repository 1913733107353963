//! Rust twins, with the attributes that give them the bytes of the source.

mod borrowing;
mod docs;
mod enums;
mod item;
mod simplify;
mod structs;
mod traits;
mod types;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use clap::ValueEnum;

use super::naming::{self, Scope};
use super::recursion::{Cycles, holds_in_place, is_circular};
use super::{Generated, Result, engine_types, lacking, layouts, notice};
use crate::model::{Definition, Model, Shapes, Type};
use borrowing::Borrowing;
use traits::Traits;

/// Another crate whose types can stand in for spanpack's own.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Crate {
    /// Uuid, for a Guid
    Uuid,
    /// Its dates and times; a DateTime must then be UTC
    Chrono,
    /// Its vectors, quaternions and matrices
    Glam,
    /// Maps and sets that keep their order
    Indexmap,
    /// f16, for a Half
    Half,
}

pub(crate) struct Options<'a> {
    pub(crate) crates: &'a [Crate],
    /// The paths of more traits to derive on every type.
    pub(crate) derives: &'a [String],
    /// Whether text, lists and boxes are references wherever they can be.
    pub(crate) is_borrowed: bool,
}

impl Options<'_> {
    /// If a crate already provides this definition, returns the module and the name of that type.
    fn existing(&self, model: &Model, name: &str) -> Option<(&'static str, &'static str)> {
        let known = engine_types::find(model, name)?;
        let twins = [("glam", known.glam), ("dotnet", known.dotnet)];
        twins
            .into_iter()
            .skip(usize::from(!self.crates.contains(&Crate::Glam)))
            .find(|(_, twin)| !twin.is_empty())
    }
}

/// What is known about the whole file while its items are printed.
struct File<'m> {
    options: &'m Options<'m>,
    shapes: Shapes<'m>,
    /// The identifier of each definition that the file declares.
    names: BTreeMap<String, String>,
    identifiers: BTreeSet<String>,
    traits: Traits,
    borrowing: Borrowing,
    /// The types that would have no end to their size without a `Box`.
    unboxed_cycles: Cycles<'m>,
    all_cycles: Cycles<'m>,
    aligned_in_others: BTreeSet<&'m str>,
    /// The names to import from each module.
    imports: RefCell<BTreeMap<&'static str, BTreeSet<&'static str>>>,
    /// The features of spanpack that it needs.
    features: RefCell<BTreeSet<&'static str>>,
}

pub(crate) fn generate(model: &Model, options: &Options<'_>) -> Result<Generated> {
    let model = &simplify::simplify(model, options)?;
    let shapes = model.check().map_err(|cause| cause.to_string())?;
    let mut declared = model.clone();
    declared.types.retain(|name, _| options.existing(model, name).is_none());
    let mut scope = Scope::default();
    let names = naming::type_names(&declared, &mut scope, |name| name == "Self");
    let unboxed_cycles = Cycles::find(model, |definition| !is_circular(definition), holds_in_place);
    let file = File {
        options,
        identifiers: names.values().cloned().collect(),
        names,
        traits: Traits::of(&shapes),
        borrowing: match options.is_borrowed {
            true => Borrowing::of(&shapes, &unboxed_cycles),
            false => Borrowing::default(),
        },
        unboxed_cycles,
        all_cycles: Cycles::find(model, |_| true, |_| true),
        aligned_in_others: layouts::aligned_in_others(&shapes),
        shapes,
        imports: RefCell::default(),
        features: RefCell::default(),
    };
    let mut items = Vec::new();
    for (name, identifier) in &file.names {
        items.push((
            identifier.clone(),
            file.definition(name).map_err(|why| format!("{name}: {why}"))?,
        ));
    }
    for root in model.roots.iter().filter(|root| !matches!(root, Type::Named(_))) {
        let identifier = scope.claim(&naming::of_unnamed(root, &file.names));
        items.push((identifier.clone(), file.root_alias(&identifier, root)));
    }
    items.sort();
    let text = items.into_iter().fold(file.heading(), |text, (_, item)| text + "\n" + &item);
    let mut warnings = lacking::computed_defaults(&file.shapes, lacking::READS_AS_ZERO);
    warnings.extend(lacking::unions_left_null(&file.shapes));
    if options.is_borrowed {
        warnings.extend(file.borrowing.warnings(&file.shapes, &file.unboxed_cycles));
    }
    Ok(Generated { text, warnings })
}

impl File<'_> {
    fn definition(&self, name: &str) -> Result<String> {
        Ok(match &self.shapes.model().types[name] {
            Definition::Class(object) => self.object(name, object, false),
            Definition::Struct(object) => self.object(name, object, true),
            Definition::Unmanaged(own) => self.unmanaged(name, own)?,
            Definition::Alias(alias) => self.newtype(name, alias),
            Definition::Enum(own) if own.flags => self.flags(name, own),
            Definition::Enum(own) => self.enumeration(name, own),
            Definition::Union(union) => self.union(name, union),
        })
    }

    /// The comment and the imports. They are in an order that every edition of rustfmt keeps.
    fn heading(&self) -> String {
        let mut text = format!("// {}\n", notice("rust"));
        let features = Vec::from_iter(self.features.take());
        if !features.is_empty() {
            _ = writeln!(text, "// It needs these features of spanpack: {}.", features.join(", "));
        }
        let (mut standard, mut own) = (String::new(), String::new());
        for (module, names) in self.imports.take() {
            let group = if module.starts_with("std") { &mut standard } else { &mut own };
            _ = match Vec::from_iter(names)[..] {
                [] => Ok(()),
                [only] => writeln!(group, "use {module}::{only};"),
                ref several if module == "spanpack" => {
                    let (modules, traits): (Vec<&str>, Vec<&str>) =
                        several.iter().partition(|name| name.starts_with(char::is_lowercase));
                    modules.iter().for_each(|name| _ = writeln!(group, "use spanpack::{name};"));
                    if traits.is_empty() {
                        Ok(())
                    } else {
                        writeln!(group, "use spanpack::{{{}}};", traits.join(", "))
                    }
                }
                ref several => writeln!(group, "use {module}::{{{}}};", several.join(", ")),
            };
        }
        [standard, own]
            .iter()
            .filter(|group| !group.is_empty())
            .fold(text, |text, group| text + "\n" + group)
    }

    /// Returns how to write another crate's item: by its short name, adding an import, or by its
    /// path if one of the file's own types has that name.
    fn import(&self, module: &'static str, name: &'static str) -> String {
        if self.identifiers.contains(name) {
            return format!("{module}::{name}");
        }
        self.imports.borrow_mut().entry(module).or_default().insert(name);
        name.into()
    }

    /// Like `import`, for an item of the standard prelude, which needs no `use`.
    fn prelude(&self, name: &str) -> String {
        let module = match name {
            _ if !self.identifiers.contains(name) => return name.into(),
            "Some" | "None" => "option::Option".into(),
            "Box" => "boxed".into(),
            _ => name.to_lowercase(),
        };
        format!("std::{module}::{name}")
    }
}
