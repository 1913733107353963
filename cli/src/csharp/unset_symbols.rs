//! Finds `#if` symbols that were never set or unset but would change the serialized bytes, by
//! repeating the import with them defined.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::file::File;
use super::importer::Outcome;
use super::{Settings, run};
use crate::model::{Definition, Missing};
use crate::names;
use crate::type_syntax::TypeSyntax;

/// One warning for each set of symbols with which some type of `outcome` would have other bytes.
pub(super) fn warnings(
    files: &[Rc<File>],
    settings: &Settings,
    wanted: &[TypeSyntax],
    outcome: &Outcome,
) -> Vec<String> {
    // The files that each trial can change.
    let mut trials: BTreeMap<&BTreeSet<String>, BTreeSet<usize>> = BTreeMap::new();
    let used = parsed_names(files);
    for (index, file) in
        files.iter().enumerate().filter(|(_, file)| !file.doubts.is_empty() && matters(file, &used))
    {
        file.doubts
            .iter()
            .flat_map(|doubt| &doubt.trials)
            .for_each(|trial| _ = trials.entry(trial).or_default().insert(index));
    }
    let mut trials: Vec<_> = trials.into_iter().collect();
    trials.sort_by_key(|(symbols, _)| symbols.len());
    let (mut warnings, mut reported) = (Vec::new(), Vec::<&BTreeSet<String>>::new());
    for (symbols, changed_files) in trials {
        if reported.iter().any(|earlier| earlier.is_subset(symbols)) {
            continue;
        }
        let mut all_symbols = settings.symbols.clone();
        all_symbols.extend(symbols.iter().map(|symbol| (symbol.clone(), true)));
        let mut tried = files.to_vec();
        changed_files.iter().for_each(|&index| {
            tried[index] = Rc::new(File::new(files[index].original.clone(), &all_symbols))
        });
        let changed = changed_types(outcome, &run(&tried, settings, wanted), &tried);
        if let Some(place) =
            place_of(symbols, &changed, changed_files.iter().map(|&index| &*files[index]))
        {
            let (types, all) = (
                names::listed(changed.iter().map(String::as_str)),
                names::listed(symbols.iter().map(String::as_str)),
            );
            warnings.push(format!(
                "{place}: the bytes of {types} depend on {all}, which nobody set, and is taken as unset; say which with --define or --undefine"
            ));
            reported.push(symbols);
        }
    }
    warnings
}

/// The names of the declarations that the import needed, since it parses no others.
fn parsed_names(files: &[Rc<File>]) -> BTreeSet<&str> {
    let declarations = files.iter().flat_map(|file| &file.outline.declarations);
    declarations
        .filter(|declaration| declaration.parsed.get().is_some())
        .map(|declaration| declaration.name.as_str())
        .collect()
}

/// Whether a file declares, perhaps in skipped code, a name that the import has used, or a global using.
fn matters(file: &File, used: &BTreeSet<&str>) -> bool {
    let mut names = file
        .outline
        .declarations
        .iter()
        .map(|declaration| declaration.name.as_str())
        .chain(file.skipped_types().iter().map(String::as_str));
    names.any(|name| used.contains(name)) || file.text().contains("global using")
}

/// The types that have other bytes in the trial, or that cannot be read there.
fn changed_types(outcome: &Outcome, trial: &Outcome, tried: &[Rc<File>]) -> BTreeSet<String> {
    let differs = |name: &String, own: &Definition| {
        trial.model.types.get(name).is_some_and(|other| without_docs(own) != without_docs(other))
    };
    let differing = outcome
        .model
        .types
        .iter()
        .filter(|(name, own)| differs(name, own))
        .map(|(name, _)| name.clone());
    // A type that the trial does not declare at all does not count as changed.
    let is_declared = |name: &str| {
        let own = names::short(name);
        tried
            .iter()
            .flat_map(|file| &file.outline.declarations)
            .any(|declaration| Some(&*declaration.name) == own.split('<').next())
    };
    let was_read: BTreeSet<&String> =
        outcome.roots.iter().filter(|(_, root)| root.is_ok()).map(|(name, _)| name).collect();
    let failed = trial
        .roots
        .iter()
        .filter(|(name, root)| root.is_err() && was_read.contains(name) && is_declared(name));
    differing.chain(failed.map(|(name, _)| name.clone())).collect()
}

fn without_docs(definition: &Definition) -> Definition {
    let mut definition = definition.clone();
    match &mut definition {
        Definition::Class(object) | Definition::Struct(object) => {
            object.doc.clear();
            object
                .members
                .iter_mut()
                .for_each(|member| (member.doc, member.missing) = (String::new(), Missing::Zero));
        }
        Definition::Unmanaged(unmanaged) => unmanaged
            .fields
            .iter_mut()
            .map(|field| &mut field.doc)
            .chain([&mut unmanaged.doc])
            .for_each(String::clear),
        Definition::Enum(definition) => definition
            .values
            .iter_mut()
            .map(|value| &mut value.doc)
            .chain([&mut definition.doc])
            .for_each(String::clear),
        Definition::Union(union) => union.doc.clear(),
        Definition::Alias(alias) => alias.doc.clear(),
    }
    definition
}

/// Returns the location of an `#if` on these symbols, preferring one inside a changed type. Returns
/// `None` if no type changed.
fn place_of<'a>(
    symbols: &BTreeSet<String>,
    changed: &BTreeSet<String>,
    files: impl Iterator<Item = &'a File>,
) -> Option<String> {
    let changed: BTreeSet<String> = changed
        .iter()
        .filter_map(|name| names::short(name).split('<').next().map(String::from))
        .collect();
    let doubts = files.flat_map(|file| {
        file.doubts
            .iter()
            .filter(|doubt| doubt.trials.contains(symbols))
            .map(move |doubt| (file, doubt.offset))
    });
    let nearest = doubts.filter(|_| !changed.is_empty()).min_by_key(|&(file, offset)| {
        let declared = || {
            file.outline
                .declarations
                .iter()
                .filter(|declaration| changed.contains(&declaration.name))
        };
        (
            !declared().any(|declaration| declaration.range.contains(&offset)),
            declared().next().is_none(),
        )
    });
    nearest.map(|(file, offset)| file.place(offset))
}
