//! What a project file says about its sources: usings, symbols, and whether references may be null.

mod properties;

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};
use std::{fs, mem};

use glob::{MatchOptions, Pattern};
use roxmltree::{Document, Node};

use super::conditions::Symbols;
use super::syntax::Using;
use crate::text;
use crate::type_syntax::{Name, TypeSyntax};
use properties::Properties;

/// What `ImplicitUsings` gives every kind of project.
pub(super) const IMPLICIT_USINGS: [&str; 7] = [
    "System",
    "System.Collections.Generic",
    "System.IO",
    "System.Linq",
    "System.Net.Http",
    "System.Threading",
    "System.Threading.Tasks",
];

/// The settings of some files. The default is that of files with no project file.
#[derive(Debug, Default)]
pub(super) struct Project {
    pub(super) path: Option<PathBuf>,
    pub(super) usings: Vec<Using>,
    pub(super) is_annotated: bool,
    symbols: Symbols,
    /// The target framework, such as `net8.0`, if the project has only one.
    framework: Option<String>,
    /// The files that it lists one by one, as Unity's projects do.
    listed: HashSet<PathBuf>,
    /// Its `Compile` items that have wildcards, in order, and whether each adds files or removes them.
    patterns: Vec<(Pattern, bool)>,
}

impl Project {
    /// Reads a project file, after the nearest `Directory.Build.props`. `path` is absolute.
    pub(super) fn read(path: &Path) -> Result<Self, String> {
        let folder = path.parent().unwrap_or(path);
        let project = Self { path: Some(path.into()), ..Self::default() };
        let mut reader =
            Reader { project, folder, properties: Properties::default(), files: Vec::new() };
        for (name, value) in [
            ("MSBuildProjectFile", path.file_name()),
            ("MSBuildProjectName", path.file_stem()),
            ("MSBuildProjectDirectory", Some(folder.as_os_str())),
        ] {
            reader.properties.set(name, value.unwrap_or_default().to_string_lossy().into());
        }
        let mut shared = folder.ancestors().map(|folder| folder.join("Directory.Build.props"));
        shared.find(|file| file.is_file()).map(|file| reader.read(&file)).transpose()?;
        reader.read(path)?;
        Ok(reader.finish())
    }

    /// `None` if the project does not mention the symbol.
    pub(super) fn is_set(&self, symbol: &str) -> Option<bool> {
        self.symbols
            .get(symbol)
            .copied()
            .or_else(|| framework_sets(self.framework.as_ref()?, symbol))
    }

    pub(super) fn lists(&self, file: &Path) -> bool {
        self.listed.contains(file)
    }

    /// Whether it has `<Compile Remove>` for this file.
    pub(super) fn removes(&self, file: &Path) -> bool {
        let options = MatchOptions { require_literal_separator: true, ..MatchOptions::default() };
        let last =
            self.patterns.iter().rfind(|(pattern, _)| pattern.matches_path_with(file, options));
        !self.lists(file) && last.is_some_and(|(_, adds)| !adds)
    }
}

/// Whether the SDK sets a symbol such as `NET7_0_OR_GREATER` for a framework such as `net8.0`.
fn framework_sets(framework: &str, symbol: &str) -> Option<bool> {
    fn split(name: &str, separator: char) -> Option<(&str, Option<(u32, u32)>)> {
        let (family, version) =
            name.split_at(name.find(|symbol: char| symbol.is_ascii_digit()).unwrap_or(name.len()));
        let numbers =
            |(major, minor): (&str, &str)| Some((major.parse().ok()?, minor.parse().ok()?));
        let version =
            if version.is_empty() { None } else { Some(numbers(version.split_once(separator)?)?) };
        matches!(family, "NET" | "NETCOREAPP" | "NETSTANDARD").then_some((family, version))
    }
    let framework = framework.split('-').next()?.to_uppercase();
    let (family, version) = split(&framework, '.')?;
    let least = symbol.strip_suffix("_OR_GREATER");
    let (asked_family, asked) = split(least.unwrap_or(symbol), '_')?;
    let is_of_family = asked_family == family || (family, asked_family) == ("NET", "NETCOREAPP");
    Some(
        is_of_family
            && (asked.is_none() || asked == version || (least.is_some() && asked < version)),
    )
}

struct Reader<'a> {
    project: Project,
    folder: &'a Path,
    properties: Properties,
    /// The project files already read, so that circular imports end.
    files: Vec<PathBuf>,
}

impl Reader<'_> {
    fn read(&mut self, path: &Path) -> Result<(), String> {
        let unreadable =
            |cause: &dyn std::fmt::Display| format!("cannot read {}: {cause}", path.display());
        let xml = text::source(&fs::read(path).map_err(|cause| unreadable(&cause))?, None).text;
        let document = Document::parse(xml.trim_start()).map_err(|cause| unreadable(&cause))?;
        let own_folder = path.parent().unwrap_or(path);
        self.files.push(path.into());
        for group in document.root_element().children() {
            self.properties.set("MSBuildThisFileDirectory", format!("{}/", own_folder.display()));
            if !self.holds(group) {
                continue;
            }
            let import = group
                .attribute("Project")
                .filter(|_| group.has_tag_name("Import"))
                .and_then(|import| self.imported(import, own_folder));
            if let Some(file) = import.filter(|file| file.is_file() && !self.files.contains(file)) {
                self.read(&file)?;
            }
            for entry in group.children().filter(Node::is_element) {
                match (group.tag_name().name(), entry.tag_name().name()) {
                    _ if !self.holds(entry) => {}
                    ("PropertyGroup", name) => {
                        let (value, _) = self.properties.expand(entry.text().unwrap_or_default());
                        self.properties.set(name, value);
                    }
                    // Ignore a conditional `Remove`: it may not apply, and reading extra files is
                    // safer than missing some.
                    ("ItemGroup", "Compile")
                        if group.has_attribute("Condition") && entry.has_attribute("Remove") => {}
                    ("ItemGroup", "Using") => self.using(entry),
                    ("ItemGroup", "Compile") => self.compile(entry),
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// The file that an `Import` in `folder` names.
    fn imported(&self, import: &str, folder: &Path) -> Option<PathBuf> {
        // This is how one `Directory.Build.props` takes in the next one up.
        if import.contains("FileAbove(") {
            let name = import
                .split(['\'', '\\', '/', ',', ' ', '(', ')'])
                .find(|word| word.ends_with(".props"))?;
            return folder
                .ancestors()
                .skip(1)
                .map(|above| above.join(name))
                .find(|file| file.is_file());
        }
        Some(joined(folder, &self.properties.expand(import).0))
    }

    fn attribute(&self, node: Node<'_, '_>, name: &str) -> Option<String> {
        node.attribute(name).map(|value| self.properties.expand(value).0)
    }

    /// Whether an element's `Condition` holds. If only a build could tell, item groups and usings
    /// are included, since an extra using at worst makes a name ambiguous. Symbols are left out, so
    /// that a warning can still name them.
    fn holds(&self, node: Node<'_, '_>) -> bool {
        let if_unknown = node.has_tag_name("ItemGroup") || node.has_tag_name("Using");
        node.attribute("Condition").is_none_or(|condition| {
            self.properties.holds(condition, self.folder).unwrap_or(if_unknown)
        })
    }

    fn using(&mut self, item: Node<'_, '_>) {
        let detail = |name: &str| {
            let child =
                || item.children().find(|child| child.has_tag_name(name))?.text().map(String::from);
            self.attribute(item, name).or_else(child)
        };
        let (alias, is_static) = (
            detail("Alias"),
            detail("Static").is_some_and(|value| value.eq_ignore_ascii_case("true")),
        );
        let targets = |key: &str| -> Vec<TypeSyntax> {
            let list = self.attribute(item, key).unwrap_or_default();
            list.split(';').filter_map(|target| TypeSyntax::parse(target).ok()).collect()
        };
        let (added, removed) = (targets("Include"), targets("Remove"));
        self.add_implicit_usings();
        self.project.usings.retain(|using| !removed.contains(&using.target));
        let added = added.into_iter().map(|target| Using {
            alias: alias.clone(),
            is_static,
            target,
            offset: 0,
        });
        self.project.usings.extend(added);
    }

    /// Adds the implicit usings if they are enabled. This happens once, before any item that could
    /// remove one.
    fn add_implicit_usings(&mut self) {
        if matches!(&*self.properties.get("ImplicitUsings").to_lowercase(), "enable" | "true") {
            self.properties.set("ImplicitUsings", String::new());
            let using = |path| Using {
                alias: None,
                is_static: false,
                target: TypeSyntax::Name(Name::dotted(path)),
                offset: 0,
            };
            self.project.usings.extend(IMPLICIT_USINGS.map(using));
        }
    }

    fn compile(&mut self, item: Node<'_, '_>) {
        for (key, adds) in [("Include", true), ("Remove", false)] {
            for entry in self
                .attribute(item, key)
                .unwrap_or_default()
                .split(';')
                .map(str::trim)
                .filter(|entry| !entry.is_empty())
            {
                if adds && !entry.contains(['*', '?']) {
                    self.project.listed.insert(joined(self.folder, entry));
                } else {
                    let pattern =
                        joined(Path::new(&Pattern::escape(&self.folder.to_string_lossy())), entry);
                    self.project.patterns.extend(
                        Pattern::new(&pattern.to_string_lossy()).map(|pattern| (pattern, adds)),
                    );
                }
            }
        }
    }

    fn finish(mut self) -> Project {
        self.add_implicit_usings();
        let symbols = self
            .properties
            .get("DefineConstants")
            .split([';', ',', ' ', '\n'])
            .filter(|symbol| !symbol.is_empty());
        let symbols = symbols.map(|symbol| (symbol.into(), true)).collect();
        let framework =
            [self.properties.get("TargetFramework"), self.properties.get("TargetFrameworks")]
                .concat();
        Project {
            symbols,
            framework: Some(framework).filter(|framework| !framework.contains(';')),
            is_annotated: matches!(
                &*self.properties.get("Nullable").to_lowercase(),
                "enable" | "annotations"
            ),
            ..mem::take(&mut self.project)
        }
    }
}

/// A path from a project file, which may have backslashes and `..`, under `folder`.
fn joined(folder: &Path, relative: &str) -> PathBuf {
    let mut path = PathBuf::new();
    for component in folder.join(relative.trim().replace('\\', "/")).components() {
        if component != Component::ParentDir || !path.pop() {
            path.push(component);
        }
    }
    path
}
