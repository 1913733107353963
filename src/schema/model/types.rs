//! The type of a member, and its spelling in a schema file, such as
//! `map<string, list<game.Item?>>`.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Scalar;

/// How deep types may lie inside one another with no object between them.
pub const MAX_NESTING: usize = 64;

/// The type of a member, an element or a payload.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Type {
    /// A number, a string, a time or the like.
    Scalar(Scalar),
    /// One of the model's definitions.
    Named(String),
    /// `T?`: null, or a value. How null is spelt depends on the shape of `T`.
    Nullable(Box<Type>),
    /// `safe_nullable<T>`: MemoryPack's `SafeNullable`.
    SafeNullable(Box<Type>),
    /// `list<T>`: a count, and the elements.
    List(Box<Type>),
    /// `set<T>`: the bytes of a list.
    Set(Box<Type>),
    /// `map<K, V>`: the bytes of a list of pairs, in which no key is there twice.
    Map(Box<[Type; 2]>),
    /// `array<T, N>`: exactly `N` elements, with no count before them.
    Array(Box<Type>, usize),
    /// `grid<T, N>`: an array of `N` dimensions.
    Grid(Box<Type>, usize),
    /// `pair<K, V>`: a `KeyValuePair`.
    Pair(Box<[Type; 2]>),
    /// `tuple<A, B>`: a `ValueTuple` on CoreCLR.
    Tuple(Vec<Type>),
    /// `tuple_class<A, B>`: a `Tuple`, `Lazy` or `IGrouping`, whose header counts all the items.
    TupleClass(Vec<Type>),
    /// `brotli<T>`: a Brotli stream of the bytes of `T`.
    Brotli(Box<Type>),
    /// `managed<T>`: the bytes of `T`, in the shape of a struct that holds references.
    Managed(Box<Type>),
}

impl From<Scalar> for Type {
    fn from(scalar: Scalar) -> Self {
        Self::Scalar(scalar)
    }
}

const CONTAINERS: [&str; 11] = [
    "safe_nullable",
    "list",
    "set",
    "map",
    "array",
    "grid",
    "pair",
    "tuple",
    "tuple_class",
    "brotli",
    "managed",
];

impl Type {
    /// Whether `word` is the name of a built-in scalar or container, which no definition may use.
    pub fn is_keyword(word: &str) -> bool {
        CONTAINERS.contains(&word) || Scalar::named(word).is_some()
    }

    /// Builds a tuple of any number of items with `make`. As in C#, the items after the seventh go
    /// into a nested tuple, which becomes the eighth item.
    pub fn nested_tuple(mut items: Vec<Self>, make: fn(Vec<Self>) -> Self) -> Self {
        if items.len() > 7 {
            let rest = items.split_off(7);
            items.push(Self::nested_tuple(rest, make));
        }
        make(items)
    }

    /// The types directly inside this one, such as the element type of a list.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Scalar(_) | Self::Named(_) => &[],
            Self::Map(parts) | Self::Pair(parts) => &parts[..],
            Self::Tuple(parts) | Self::TupleClass(parts) => parts,
            Self::Nullable(part)
            | Self::SafeNullable(part)
            | Self::List(part)
            | Self::Set(part)
            | Self::Array(part, _)
            | Self::Grid(part, _)
            | Self::Brotli(part)
            | Self::Managed(part) => core::slice::from_ref(part),
        }
    }

    /// Like `parts`, but mutable.
    pub fn parts_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Scalar(_) | Self::Named(_) => &mut [],
            Self::Map(parts) | Self::Pair(parts) => &mut parts[..],
            Self::Tuple(parts) | Self::TupleClass(parts) => parts,
            Self::Nullable(part)
            | Self::SafeNullable(part)
            | Self::List(part)
            | Self::Set(part)
            | Self::Array(part, _)
            | Self::Grid(part, _)
            | Self::Brotli(part)
            | Self::Managed(part) => core::slice::from_mut(part),
        }
    }

    /// Builds the container named `word` from its type arguments. `number` is an array's length or
    /// a grid's rank. Returns `None` if `word` is unknown or the arguments do not suit it.
    pub fn container(word: &str, parts: &[Self], number: Option<usize>) -> Option<Self> {
        Some(match (word, parts, number) {
            ("safe_nullable", [part], None) => Self::SafeNullable(part.clone().into()),
            ("list", [part], None) => Self::List(part.clone().into()),
            ("set", [part], None) => Self::Set(part.clone().into()),
            ("brotli", [part], None) => Self::Brotli(part.clone().into()),
            ("managed", [part], None) => Self::Managed(part.clone().into()),
            ("map", [key, value], None) => Self::Map([key.clone(), value.clone()].into()),
            ("pair", [key, value], None) => Self::Pair([key.clone(), value.clone()].into()),
            ("array", [part], Some(len)) => Self::Array(part.clone().into(), len),
            ("grid", [part], Some(rank)) => Self::Grid(part.clone().into(), rank),
            ("tuple", [_, ..], None) => Self::Tuple(parts.into()),
            ("tuple_class", [_, ..], None) => Self::TupleClass(parts.into()),
            _ => return None,
        })
    }

    /// The nesting depth of the type as it is written: 1 for `u8`, and 2 for `list<u8>`.
    pub fn nesting(&self) -> usize {
        1 + self.parts().iter().map(Self::nesting).max().unwrap_or(0)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (word, number) = match self {
            Self::Scalar(scalar) => return f.write_str(scalar.name()),
            Self::Named(name) => return f.write_str(name),
            Self::Nullable(inner) => return write!(f, "{inner}?"),
            Self::SafeNullable(_) => ("safe_nullable", None),
            Self::List(_) => ("list", None),
            Self::Set(_) => ("set", None),
            Self::Map(_) => ("map", None),
            Self::Array(_, len) => ("array", Some(len)),
            Self::Grid(_, rank) => ("grid", Some(rank)),
            Self::Pair(_) => ("pair", None),
            Self::Tuple(_) => ("tuple", None),
            Self::TupleClass(_) => ("tuple_class", None),
            Self::Brotli(_) => ("brotli", None),
            Self::Managed(_) => ("managed", None),
        };
        write!(f, "{word}<")?;
        for (index, part) in self.parts().iter().enumerate() {
            write!(f, "{}{part}", if index > 0 { ", " } else { "" })?;
        }
        number.map_or(Ok(()), |number| write!(f, ", {number}"))?;
        f.write_str(">")
    }
}

impl FromStr for Type {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut rest = text;
        match parse(&mut rest, MAX_NESTING) {
            Some(ty) if rest.trim().is_empty() => Ok(ty),
            _ => Err(format!(
                "`{text:.200}` is no type, or nests more than {MAX_NESTING}; one looks like `map<string, game.Item?>`"
            )),
        }
    }
}

/// Takes `symbol` from the start of `rest`, if it is there.
fn take(rest: &mut &str, symbol: char) -> bool {
    rest.trim_start().strip_prefix(symbol).map(|after| *rest = after).is_some()
}

fn parse(rest: &mut &str, levels: usize) -> Option<Type> {
    let levels = levels.checked_sub(1)?;
    let text = rest.trim_start();
    let word = text.split(['<', '>', ',', '?', ' ']).next().filter(|word| !word.is_empty())?;
    *rest = &text[word.len()..];
    let mut ty = if let Some(scalar) = Scalar::named(word) {
        scalar.into()
    } else if CONTAINERS.contains(&word) {
        take(rest, '<').then_some(())?;
        parse_container(word, rest, levels)?
    } else {
        // The generic arguments of a definition are part of its name, and are not parsed.
        *rest = &rest[bracketed_len(rest)?..];
        Type::Named(text[..text.len() - rest.len()].into())
    };
    while take(rest, '?') {
        ty = Type::Nullable(ty.into());
        (ty.nesting() <= levels + 1).then_some(())?;
    }
    Some(ty)
}

fn parse_container(word: &str, rest: &mut &str, levels: usize) -> Option<Type> {
    let (mut parts, mut number) = (Vec::new(), None);
    loop {
        let digits = rest.split('>').next().unwrap_or_default();
        match matches!(word, "array" | "grid") && parts.len() == 1 && number.is_none() {
            true => (number, *rest) = (Some(digits.trim().parse().ok()?), &rest[digits.len()..]),
            false => parts.push(parse(rest, levels)?),
        }
        if take(rest, '>') {
            return Type::container(word, &parts, number);
        }
        (parts.len() < 8 && take(rest, ',')).then_some(())?;
    }
}

/// The length of the `<…>` at the start of `text`, which is 0 if there is none.
fn bracketed_len(text: &str) -> Option<usize> {
    if !text.starts_with('<') {
        return Some(0);
    }
    let mut open = 0usize;
    let end = text.find(|symbol| {
        open = open + usize::from(symbol == '<') - usize::from(symbol == '>');
        open == 0
    });
    end.map(|end| end + 1)
}

impl Serialize for Type {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Type {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}
