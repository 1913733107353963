//! One C# file: its text, its outline, and the parts of it that have been parsed.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeSet, HashMap};
use std::fmt::Display;
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use super::conditions::Symbols;
use super::directives::Doubt;
use super::lexer::{self, is_word_byte};
use super::outline::{Declaration, Outline, Usings, outline};
use super::problem::{Problem, Result};
use super::project::Project;
use super::syntax::{self, TypeDeclaration, Using};
use crate::text::SourceText;

/// Where a file comes from. If two files declare the same type, the file whose variant is listed
/// later here wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Provenance {
    /// The command's own declarations of .NET's and Unity's structs.
    BuiltIn,
    Source,
    StandIn,
}

/// A declaration, or the offset at which it does not parse.
type Parsed = std::result::Result<Rc<TypeDeclaration>, usize>;

/// A file as it is on disk.
pub(super) struct Original {
    pub(super) path: PathBuf,
    pub(super) source: SourceText,
    pub(super) project: Rc<Project>,
    pub(super) provenance: Provenance,
    /// A cache of parsed declarations, keyed by offset and code, so that trying other `#if` symbols
    /// does not parse the same code again.
    parsed: RefCell<HashMap<(usize, String), Parsed>>,
}

impl Original {
    pub(super) fn new(
        path: PathBuf,
        source: SourceText,
        project: Rc<Project>,
        provenance: Provenance,
    ) -> Self {
        Self { path, source, project, provenance, parsed: RefCell::default() }
    }

    /// Whether it lies under the `Assets` or the `Packages` of a Unity project.
    pub(super) fn is_in_unity_project(&self) -> bool {
        let path = std::path::absolute(&self.path).unwrap_or_default();
        path.ancestors().any(|folder| {
            folder.ends_with("Assets")
                || (folder.ends_with("Packages") && folder.with_file_name("Assets").is_dir())
        })
    }
}

/// A file as it is with certain symbols set.
pub(super) struct File {
    pub(super) original: Rc<Original>,
    pub(super) outline: Outline,
    /// The uncertain `#if` conditions that could change more than the body of a method.
    pub(super) doubts: Vec<Doubt>,
    skipped: Vec<Range<usize>>,
    skipped_types: OnceCell<BTreeSet<String>>,
    annotations: Vec<(usize, Option<bool>)>,
}

impl File {
    /// Lexes and outlines a file. `symbols` come from the command line, and override the project's.
    pub(super) fn new(original: Rc<Original>, symbols: &Symbols) -> Self {
        let is_set =
            |symbol: &str| symbols.get(symbol).copied().or_else(|| original.project.is_set(symbol));
        let lexed = lexer::lex(&original.source.text, &is_set);
        let mut outline = outline(&original.source.text, &lexed.tokens);
        outline.fault = lexed.fault.or(outline.fault);
        let mut doubts = lexed.doubts;
        doubts.retain(|doubt| {
            let innermost = outline
                .declarations
                .iter()
                .rfind(|declaration| declaration.range.contains(&doubt.offset));
            !innermost.is_some_and(|declaration| {
                declaration.ignored.iter().any(|body| body.contains(&doubt.offset))
            })
        });
        Self {
            original,
            outline,
            doubts,
            skipped: lexed.skipped,
            skipped_types: OnceCell::new(),
            annotations: lexed.annotations,
        }
    }

    pub(super) fn text(&self) -> &str {
        &self.original.source.text
    }

    /// Formats the location of `offset` as `path:line`.
    pub(super) fn place(&self, offset: usize) -> String {
        let before = self.text().as_bytes().get(..offset).unwrap_or_default();
        format!(
            "{}:{}",
            self.original.path.display(),
            1 + memchr::memchr_iter(b'\n', before).count()
        )
    }

    pub(super) fn problem(&self, offset: usize, message: impl Display) -> Problem {
        Problem::new(format_args!("{}: {message}", self.place(offset)))
    }

    /// Whether a reference with no `?` at `offset` is declared never to be null.
    pub(super) fn is_annotated(&self, offset: usize) -> bool {
        let last = self.annotations.iter().rfind(|(from, _)| *from < offset);
        last.and_then(|&(_, setting)| setting).unwrap_or(self.original.project.is_annotated)
    }

    /// The names of the types that seem to be declared in the code that `#if` skips.
    pub(super) fn skipped_types(&self) -> &BTreeSet<String> {
        self.skipped_types.get_or_init(|| {
            let lines = self.skipped.iter().map(|range| &self.text()[range.clone()]);
            let pairs = lines.flat_map(|line| words(line).zip(words(line).skip(1)));
            let declared = pairs.filter(|(before, _)| {
                matches!(*before, "class" | "struct" | "record" | "enum" | "interface")
            });
            declared.map(|(_, name)| name.into()).collect()
        })
    }

    pub(super) fn syntax<'a>(&self, declaration: &'a Declaration) -> Result<&'a TypeDeclaration> {
        let parsed = declaration.parsed.get_or_init(|| {
            let key =
                (declaration.range.start, self.compiled(&declaration.range, &declaration.ignored)?);
            let parse = |(start, code): &(usize, String)| {
                syntax::parse_declaration(code, self.text(), *start).map(Rc::new)
            };
            let parsed =
                self.original.parsed.borrow_mut().entry(key).or_insert_with_key(parse).clone();
            parsed.map_err(|offset| {
                self.unparsed(offset, "this is not C#, or is newer C# than the parser knows")
            })
        });
        parsed.as_deref().map_err(Clone::clone)
    }

    pub(super) fn usings<'a>(&self, usings: &'a Usings) -> Result<&'a [Using]> {
        let parse = |range: &Range<usize>| {
            let using = syntax::parse_using(&self.compiled(range, &[])?, range.start);
            using.ok_or_else(|| self.unparsed(range.start, "this using is malformed"))
        };
        usings
            .parsed
            .get_or_init(|| usings.ranges.iter().map(parse).collect())
            .as_deref()
            .map_err(Clone::clone)
    }

    fn unparsed(&self, offset: usize, cause: &str) -> Problem {
        let path = self.original.path.display();
        self.problem(
            offset,
            format_args!(
                "the file does not parse: {cause}; mend it, declare its types again with --stand-in, or leave it out with --exclude '{path}'"
            ),
        )
    }

    /// Returns a range of the text, with spaces in place of the `ignored` ranges and of the code
    /// that `#if` skips.
    fn compiled(&self, range: &Range<usize>, ignored: &[Range<usize>]) -> Result<String> {
        let is_global_using = self.outline.global_usings.ranges.contains(range);
        if let Some((offset, cause)) = self.outline.fault.filter(|_| !is_global_using) {
            return Err(self.unparsed(offset, cause));
        }
        let mut bytes = self.text().as_bytes()[range.clone()].to_vec();
        let first = self.skipped.partition_point(|skipped| skipped.start < range.start);
        let skipped = self.skipped[first..].iter().take_while(|skipped| skipped.end <= range.end);
        for blank in skipped.chain(ignored) {
            bytes[blank.start - range.start..blank.end - range.start].fill(b' ');
        }
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}

/// The words in a piece of code, with those in its comments and strings.
pub(super) fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|symbol: char| symbol.is_ascii() && !is_word_byte(symbol as u8))
        .filter(|word| !word.is_empty())
}
