//! Reads a model from C# source, with no compiler.
//!
//! Every file is cut into tokens and outlined (`lexer`, `outline`), which gives an `index` of the types.
//! Only a declaration that is needed is parsed (`syntax`). The `resolver` gives its names and constants
//! their meaning, and the `importer` applies MemoryPack's rules to it.

mod built_in;
mod conditions;
mod directives;
mod file;
mod folder;
mod importer;
mod index;
mod lexer;
mod outline;
mod problem;
mod project;
mod resolver;
mod syntax;
mod types;
mod unset_symbols;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use encoding_rs::Encoding;
use glob::Pattern;

pub(crate) use folder::is_csharp;

use crate::source::Loaded;
use crate::text::SourceText;
use crate::type_syntax::{Name, TypeSyntax};
use file::{File, Original, Provenance};
use importer::{Importer, Outcome};

/// The choices that the command's flags make about reading C#.
#[derive(Debug, Default)]
pub(crate) struct Settings {
    pub(crate) symbols: conditions::Symbols,
    pub(crate) excluded: Vec<Pattern>,
    pub(crate) stand_ins: Vec<PathBuf>,
    /// The `--as` rules. Each named type is serialized like the type that it is paired with.
    pub(crate) same_as: Vec<(Name, TypeSyntax)>,
    pub(crate) is_unity: bool,
    pub(crate) is_all_nullable: bool,
    /// The encoding of source files that are not Unicode, if the user named one.
    pub(crate) encoding: Option<&'static Encoding>,
}

/// Imports the `wanted` types, or if there are none, all that can be.
pub(crate) fn import(
    path: &Path,
    settings: &Settings,
    wanted: &[TypeSyntax],
) -> Result<Loaded, String> {
    let mut finder = folder::Finder::new(settings);
    let source = SourceText { text: built_in::source(), guessed: None };
    let project = finder.no_project.clone();
    let mut originals =
        vec![Original::new("(built in)".into(), source, project, Provenance::BuiltIn)];
    originals.extend(finder.read(path, Provenance::Source)?);
    if originals.len() == 1 {
        return Err(format!("{} has no .cs file that is not excluded", path.display()));
    }
    for stand_in in &settings.stand_ins {
        originals.extend(finder.read(stand_in, Provenance::StandIn)?);
    }
    // A stand-in file may lie inside the source folder. It must not also count as ordinary source.
    let stand_ins = originals.iter().filter(|original| original.provenance == Provenance::StandIn);
    let stand_ins: Vec<PathBuf> =
        stand_ins.filter_map(|original| original.path.canonicalize().ok()).collect();
    originals.retain(|original| {
        let is_also_stand_in =
            || original.path.canonicalize().is_ok_and(|path| stand_ins.contains(&path));
        original.provenance != Provenance::Source || stand_ins.is_empty() || !is_also_stand_in()
    });
    let files: Vec<Rc<File>> = originals
        .into_iter()
        .map(|original| Rc::new(File::new(original.into(), &settings.symbols)))
        .collect();

    let outcome = run(&files, settings, wanted);
    let mut warnings = finder.warnings;
    warnings.extend(unset_symbols::warnings(&files, settings, wanted, &outcome));
    warnings.extend(outcome.warnings);
    let (mut roots, mut left_out) = (Vec::new(), Vec::new());
    for (name, root) in outcome.roots {
        match root {
            Ok(root) => roots.push(root),
            Err(problem) => left_out.push((name, problem.to_string())),
        }
    }
    Ok(Loaded {
        model: outcome.model,
        wanted: if wanted.is_empty() { Vec::new() } else { roots },
        left_out,
        warnings,
        guessed_comments: outcome.guessed_comments,
    })
}

fn run(files: &[Rc<File>], settings: &Settings, wanted: &[TypeSyntax]) -> Outcome {
    Importer::new(&resolver::Resolver::new(files, settings)).run(wanted)
}
