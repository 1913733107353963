//! One item with its attributes, printed so that rustfmt and clippy have nothing to say.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::types::Place;
use super::{File, docs};
use crate::generate::indented;
use crate::model::{Definition, Type};

/// The longest line that rustfmt leaves whole.
const WIDTH: usize = 100;
/// Rustfmt breaks bracketed text before a line reaches `WIDTH`. The exact point depends on its
/// settings, but is never below this width.
const BRACKETED_WIDTH: usize = 60;
/// A little below the score at which clippy calls a type complex.
const COMPLEX: usize = 220;

#[derive(Default)]
pub(super) struct Item {
    doc: String,
    derives: Vec<String>,
    pub(super) repr: Option<&'static str>,
    /// The keys of its `#[pack(...)]`.
    pub(super) keys: Vec<String>,
    /// The lints of clippy that it cannot help tripping.
    pub(super) allowed: BTreeSet<&'static str>,
    body: String,
}

impl File<'_> {
    /// The item of a definition, with all its derives. `Default` is among them if `derives_default`.
    pub(super) fn item(&self, name: &str, doc: &str, derives_default: bool) -> Item {
        let (ty, definition) = (Type::Named(name.into()), &self.shapes.model().types[name]);
        let is_enum = matches!(definition, Definition::Enum(_));
        let is_unmanaged = self.shapes.of(&ty).ok().and_then(crate::wire::unmanaged_size).is_some();
        let is_key = is_enum || self.traits.keys.contains(name);
        let standard = [
            ("Clone", true),
            ("Copy", is_unmanaged || self.borrowing.is_copy(name)),
            ("Debug", true),
            ("Default", derives_default && self.traits.has_default(&ty)),
            ("PartialEq", true),
            ("Eq", is_key),
            ("Hash", is_key),
        ];
        let mut derives: Vec<String> =
            standard.iter().filter(|(_, has)| *has).map(|&(name, _)| name.into()).collect();
        // Import both traits or neither, because editions of rustfmt sort an import of only one
        // differently.
        let is_hidden = self.identifiers.contains("Pack") || self.identifiers.contains("Unpack");
        derives.extend(["Pack", "Unpack"].map(|name| match is_hidden {
            true => format!("spanpack::{name}"),
            false => self.import("spanpack", name),
        }));
        for extra in self.options.derives {
            if !derives.contains(extra) {
                derives.push(extra.clone());
            }
        }
        let mut item = Item { doc: docs::comment(doc), derives, ..Item::default() };
        item.note_name(&self.names[name]);
        item
    }

    /// A name for a root that has none, such as a list.
    pub(super) fn root_alias(&self, identifier: &str, root: &Type) -> String {
        let mut item = Item::default();
        let place = Place { holder: None, borrows: self.options.is_borrowed };
        let ty = self.ty(root, place);
        let generics = if place.borrows && self.borrowing.has_lifetime(root) { "<'a>" } else { "" };
        match self.with_key(root, place) {
            None => item.print(&format!("pub type {identifier}{generics} = {ty};\n")),
            Some(with) => {
                item.derives =
                    ["Clone", "Debug", "PartialEq", "spanpack::Pack", "spanpack::Unpack"]
                        .map(String::from)
                        .into();
                if place.borrows && self.borrowing.is_copy_type(root) {
                    item.derives.insert(1, "Copy".into());
                }
                item.keys.push("transparent".into());
                item.note_type(&ty);
                item.print(&format!(
                    "pub struct {identifier}{generics}(#[pack({with})] pub {ty});\n"
                ))
            }
        }
    }
}

impl Item {
    /// Allows clippy's acronym lint if this name of the item or of a variant is all capitals.
    pub(super) fn note_name(&mut self, identifier: &str) {
        if identifier.len() > 2 && identifier.chars().all(|symbol| symbol.is_ascii_uppercase()) {
            self.allowed.insert("upper_case_acronyms");
        }
    }

    /// Allows clippy's type complexity lint if a field's type might trip it. Clippy scores each
    /// nested type, and deeper ones score more.
    pub(super) fn note_type(&mut self, spelling: &str) {
        let (mut depth, mut score) = (1, 10);
        for symbol in spelling.chars() {
            depth =
                depth + usize::from("<([".contains(symbol)) - usize::from(">)]".contains(symbol));
            score += if "<([,".contains(symbol) { 10 * depth } else { 0 };
        }
        if score > COMPLEX {
            self.allowed.insert("type_complexity");
        }
    }

    /// Adds a field or a variant.
    pub(super) fn push(&mut self, doc: &str, keys: &[String], line: &str) {
        self.body += &docs::comment(doc);
        if !keys.is_empty() {
            _ = writeln!(self.body, "#[pack({})]", keys.join(", "));
        }
        _ = writeln!(self.body, "{line},");
    }

    /// The item, with what was pushed between braces after `heading`.
    pub(super) fn braced(self, heading: &str) -> String {
        let declaration = braced(heading, &self.body);
        self.print(&declaration)
    }

    pub(super) fn print(self, declaration: &str) -> String {
        let mut code = String::new();
        let allowed: Vec<String> =
            self.allowed.iter().map(|lint| format!("clippy::{lint}")).collect();
        let repr = Vec::from_iter(self.repr.map(String::from));
        for (attribute, arguments) in
            [("derive", &self.derives), ("repr", &repr), ("pack", &self.keys)]
        {
            if !arguments.is_empty() {
                _ = writeln!(code, "#[{attribute}({})]", arguments.join(", "));
            }
        }
        allowed.iter().for_each(|lint| _ = writeln!(code, "#[allow({lint})]"));
        self.doc + &as_it_is(code + declaration)
    }
}

pub(super) fn braced(heading: &str, body: &str) -> String {
    match body {
        "" => format!("{heading} {{}}\n"),
        _ => format!("{heading} {{\n{}}}\n", indented(body, "    ")),
    }
}

/// Returns `code`, marked `#[rustfmt::skip]` if rustfmt might lay it out differently. The output
/// must be the same whether or not rustfmt is installed.
pub(super) fn as_it_is(code: String) -> String {
    let may_change = |line: &str| {
        let bracketed = line.find(['(', '[']).map_or(0, |start| line.len() - start);
        match line.trim_start() {
            doc if doc.starts_with("///") => false,
            derive if derive.starts_with("#[derive(") => line.len() > WIDTH - 4,
            other => line.len() >= WIDTH || bracketed > BRACKETED_WIDTH || other == "Self {",
        }
    };
    if code.lines().any(may_change) { format!("#[rustfmt::skip]\n{code}") } else { code }
}
