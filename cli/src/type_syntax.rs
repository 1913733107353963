//! A type as it is written, in C# source or on the command line, before its names mean anything.

use std::fmt;

use crate::model::MAX_NESTING;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum TypeSyntax {
    Name(Name),
    /// An array, with its element type and its rank.
    Array(Box<TypeSyntax>, usize),
    Nullable(Box<TypeSyntax>),
    Tuple(Vec<TypeSyntax>),
    Pointer,
    /// An argument that is left out, as in `typeof(List<>)`.
    Unbound,
    /// A form that no member on the wire can have, such as one that nests too deep.
    Other(String),
}

/// A name such as `global::Game.Page<int>.Row`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Name {
    /// What stands before `::`.
    pub(crate) alias: Option<String>,
    /// The dot-separated parts of the name. There is at least one.
    pub(crate) segments: Vec<Segment>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Segment {
    pub(crate) name: String,
    pub(crate) arguments: Vec<TypeSyntax>,
}

/// C#'s words for types of the namespace `System`.
const KEYWORDS: [(&str, &str); 18] = [
    ("bool", "Boolean"),
    ("byte", "Byte"),
    ("sbyte", "SByte"),
    ("short", "Int16"),
    ("ushort", "UInt16"),
    ("int", "Int32"),
    ("uint", "UInt32"),
    ("long", "Int64"),
    ("ulong", "UInt64"),
    ("nint", "IntPtr"),
    ("nuint", "UIntPtr"),
    ("float", "Single"),
    ("double", "Double"),
    ("decimal", "Decimal"),
    ("char", "Char"),
    ("string", "String"),
    ("object", "Object"),
    ("dynamic", "Object"),
];

impl Name {
    /// A name with dots and no arguments.
    pub(crate) fn dotted(path: &str) -> Self {
        let segments =
            path.split('.').map(|name| Segment { name: name.trim().into(), arguments: Vec::new() });
        Self { alias: None, segments: segments.collect() }
    }

    /// The type that a word such as `int` stands for.
    pub(crate) fn of_keyword(word: &str) -> Option<Self> {
        let (_, name) = KEYWORDS.iter().find(|(keyword, _)| *keyword == word)?;
        Some(Self { alias: Some("global".into()), ..Self::dotted(&format!("System.{name}")) })
    }

    pub(crate) fn last(&self) -> &Segment {
        self.segments.last().expect("a name has a segment")
    }

    /// Its segments with dots between, and no arguments.
    pub(crate) fn path(&self) -> String {
        self.segments.iter().map(|segment| segment.name.as_str()).collect::<Vec<_>>().join(".")
    }

    /// Returns the generic arguments of all the name's segments, in order.
    pub(crate) fn arguments(&self) -> impl Iterator<Item = &TypeSyntax> {
        self.segments.iter().flat_map(|segment| &segment.arguments)
    }

    /// Whether its path is all of `full_path`, or an end of it.
    pub(crate) fn is_end_of(&self, full_path: &str) -> bool {
        let before = full_path.strip_suffix(&self.path());
        before.is_some_and(|before| before.is_empty() || before.ends_with('.'))
    }
}

impl TypeSyntax {
    /// Reads a type from the command line, in the syntax of C#, of Rust or of a schema file.
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        let dotted =
            text.trim().trim_start_matches("global::").replace("::", ".").replace('+', ".");
        let mut rest = dotted.as_str();
        let parsed = parse(&mut rest, MAX_NESTING).filter(|_| rest.trim().is_empty());
        parsed.ok_or_else(|| {
            format!("`{text}` is no type; one looks like Save, Game.Save, 'Page<int>' or 'Item[]'")
        })
    }

    /// An array with these ranks, as C# writes them: `int[,][]` is a grid of arrays.
    pub(crate) fn array(element: Self, ranks: impl DoubleEndedIterator<Item = usize>) -> Self {
        ranks.rfold(element, |element, rank| Self::Array(element.into(), rank))
    }
}

fn take(rest: &mut &str, symbol: char) -> bool {
    rest.trim_start().strip_prefix(symbol).map(|after| *rest = after).is_some()
}

fn parse(rest: &mut &str, levels: usize) -> Option<TypeSyntax> {
    let mut levels = levels.checked_sub(1)?;
    let mut ty = match take(rest, '(') {
        true => TypeSyntax::Tuple(parse_list(rest, ')', levels)?),
        false => TypeSyntax::Name(parse_name(rest, levels)?),
    };
    loop {
        let mut ranks = Vec::new();
        while take(rest, '[') {
            levels = levels.checked_sub(1)?;
            ranks.push(1 + std::iter::from_fn(|| take(rest, ',').then_some(())).count());
            take(rest, ']').then_some(())?;
        }
        ty = TypeSyntax::array(ty, ranks.into_iter());
        if !take(rest, '?') {
            return Some(ty);
        }
        (ty, levels) = (TypeSyntax::Nullable(ty.into()), levels.checked_sub(1)?);
    }
}

fn parse_name(rest: &mut &str, levels: usize) -> Option<Name> {
    let mut segments = Vec::new();
    while segments.is_empty() || take(rest, '.') {
        let text = rest.trim_start().trim_start_matches('@');
        let word = text
            .split(|symbol: char| !symbol.is_alphanumeric() && !matches!(symbol, '_' | '-'))
            .next();
        let name = word.filter(|word| !word.is_empty())?;
        *rest = &text[name.len()..];
        let arguments = if take(rest, '<') { parse_list(rest, '>', levels)? } else { Vec::new() };
        segments.push(Segment { name: name.into(), arguments });
    }
    let keyword = if let [only] = &segments[..] { Name::of_keyword(&only.name) } else { None };
    Some(keyword.unwrap_or(Name { alias: None, segments }))
}

fn parse_list(rest: &mut &str, end: char, levels: usize) -> Option<Vec<TypeSyntax>> {
    let mut items = vec![parse(rest, levels)?];
    while take(rest, ',') {
        items.push(parse(rest, levels)?);
    }
    take(rest, end).then_some(items)
}

fn joined(types: &[TypeSyntax]) -> String {
    types.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_of_system =
            self.alias.is_some() && self.segments.len() == 2 && self.segments[0].name == "System";
        if let Some((keyword, _)) =
            KEYWORDS.iter().find(|(_, name)| is_of_system && *name == self.last().name)
        {
            return f.write_str(keyword);
        }
        for (index, Segment { name, arguments }) in self.segments.iter().enumerate() {
            write!(f, "{}{name}", if index > 0 { "." } else { "" })?;
            if !arguments.is_empty() {
                write!(f, "<{}>", joined(arguments))?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for TypeSyntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => name.fmt(f),
            Self::Array(element, rank) => write!(f, "{element}[{}]", ",".repeat(rank - 1)),
            Self::Nullable(inner) => write!(f, "{inner}?"),
            Self::Tuple(items) => write!(f, "({})", joined(items)),
            Self::Pointer => f.write_str("void*"),
            Self::Unbound => Ok(()),
            Self::Other(text) => f.write_str(text),
        }
    }
}
