//! Finds the C# files under a path, and the project file of each.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use glob::Pattern;
use walkdir::{DirEntry, WalkDir};

use super::Settings;
use super::file::{Original, Provenance};
use super::project::Project;
use crate::text;

pub(super) struct Finder<'a> {
    settings: &'a Settings,
    /// The nearest project files of each folder that has been looked at.
    projects: HashMap<PathBuf, Rc<[Rc<Project>]>>,
    pub(super) no_project: Rc<Project>,
    pub(super) warnings: Vec<String>,
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

pub(crate) fn is_csharp(path: &Path) -> bool {
    path.is_dir() || has_extension(path, "cs") || has_extension(path, "csproj")
}

fn project_files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut files: Vec<PathBuf> = entries.filter(|path| has_extension(path, "csproj")).collect();
    // Put `Assembly-CSharp.csproj` first, because Unity assigns to it any file that no project
    // lists.
    files.sort_by_key(|file| (!file.ends_with("Assembly-CSharp.csproj"), file.clone()));
    files
}

impl<'a> Finder<'a> {
    pub(super) fn new(settings: &'a Settings) -> Self {
        Self { settings, projects: HashMap::new(), no_project: Rc::default(), warnings: Vec::new() }
    }

    /// Reads a file, or all those in a folder, in the order that MSBuild gives them to the compiler.
    pub(super) fn read(
        &mut self,
        root: &Path,
        provenance: Provenance,
    ) -> Result<Vec<Original>, String> {
        let folder = root.parent().filter(|_| has_extension(root, "csproj"));
        let root = folder.map_or(root, |folder| {
            if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
        });
        let absolute_root = fs::canonicalize(root)
            .map_err(|cause| format!("cannot read {}: {cause}", root.display()))?;
        let (settings, mut used) = (self.settings, HashSet::new());
        let is_wanted = |entry: &DirEntry| {
            let is_hit = |pattern: &&Pattern| excludes(pattern, entry.path(), root, &absolute_root);
            entry.depth() == 0
                || !(is_not_source(entry)
                    || settings
                        .excluded
                        .iter()
                        .filter(is_hit)
                        .map(|pattern| used.insert(pattern))
                        .count()
                        > 0)
        };
        let mut originals = Vec::new();
        for entry in WalkDir::new(root).follow_links(true).into_iter().filter_entry(is_wanted) {
            let path = match entry {
                Ok(entry)
                    if entry.file_type().is_dir()
                        || (entry.depth() > 0 && !has_extension(entry.path(), "cs")) =>
                {
                    continue;
                }
                Ok(entry) => entry.into_path(),
                Err(cause) => {
                    self.warnings.push(format!("{cause}; it is left out"));
                    continue;
                }
            };
            let below_root = path.strip_prefix(root).unwrap_or(&path);
            let absolute: PathBuf =
                absolute_root.components().chain(below_root.components()).collect();
            let project = self.project_of(&absolute);
            if path == root || provenance == Provenance::StandIn || !project.removes(&absolute) {
                let bytes = fs::read(&path)
                    .map_err(|cause| format!("cannot read {}: {cause}", path.display()))?;
                originals.push(Original::new(
                    path,
                    text::source(&bytes, settings.encoding),
                    project,
                    provenance,
                ));
            }
        }
        for pattern in settings.excluded.iter().filter(|_| provenance == Provenance::Source) {
            if !used.contains(pattern) {
                self.warnings
                    .push(format!("--exclude '{pattern}' matches nothing in {}", root.display()));
            }
        }
        originals.sort_by_cached_key(|original| {
            (original.path.to_string_lossy().to_uppercase(), original.path.clone())
        });
        Ok(originals)
    }

    fn project_of(&mut self, file: &Path) -> Rc<Project> {
        let nearest = self.projects_around(file.parent());
        let chosen = nearest.iter().find(|project| project.lists(file)).or(nearest.first());
        chosen.unwrap_or(&self.no_project).clone()
    }

    fn projects_around(&mut self, folder: Option<&Path>) -> Rc<[Rc<Project>]> {
        let Some(folder) = folder else { return Rc::new([]) };
        if let Some(known) = self.projects.get(folder) {
            return known.clone();
        }
        let mut own = Vec::new();
        for file in project_files(folder) {
            let project = Project::read(&file).unwrap_or_else(|cause| {
                self.warnings.push(format!("{cause}; its usings and symbols are left out"));
                Project::default()
            });
            own.push(Rc::new(project));
        }
        let nearest =
            if own.is_empty() { self.projects_around(folder.parent()) } else { own.into() };
        self.projects.insert(folder.into(), nearest.clone());
        nearest
    }
}

/// Whether to skip a directory entry: it is hidden (by a leading dot or, as in Unity, a trailing
/// `~`), or it is a folder of output from a build or from Unity.
fn is_not_source(entry: &DirEntry) -> bool {
    let (name, parent) =
        (entry.file_name().to_string_lossy(), entry.path().parent().unwrap_or(Path::new(".")));
    match &*name {
        "bin" | "obj" => !project_files(parent).is_empty(),
        "Library" | "Temp" => parent.join("Assets").is_dir(),
        _ => name.starts_with('.') || name.ends_with('~'),
    }
}

/// Whether a pattern matches the path as the user would type it, in full, or any end of it below `root`.
fn excludes(pattern: &Pattern, path: &Path, root: &Path, absolute_root: &Path) -> bool {
    let below_root = path.strip_prefix(root).unwrap_or(path);
    let parts: Vec<_> = below_root.components().collect();
    let ends = (0..parts.len()).map(|first| parts[first..].iter().collect::<PathBuf>());
    let typed = path.strip_prefix(".").unwrap_or(path);
    ends.chain([typed.into(), absolute_root.join(below_root)]).any(|end| pattern.matches_path(&end))
}
