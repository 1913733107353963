//! The spelling of types, of constants and of doc comments.

use super::File;
use super::declarations::enum_names;
use crate::generate::comments::{self, quoted};
use crate::generate::defaults::Constant;
use crate::model::{Definition, Scalar, Type};

const SYSTEM: &str = "System";
const GENERIC: &str = "System.Collections.Generic";
pub(super) const INTEROP: &str = "System.Runtime.InteropServices";
pub(super) const MEMORY_PACK: &str = "MemoryPack";

/// The `///` lines of a doc comment, which is XML.
pub(super) fn comment(doc: &str) -> String {
    let escaped = doc
        .replace(['\u{FFFE}', '\u{FFFF}'], " ")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    let with_code = |line: &String| match line.matches('`').count() % 2 {
        0 => line
            .split('`')
            .enumerate()
            .map(
                |(index, piece)| {
                    if index % 2 == 1 { format!("<c>{piece}</c>") } else { piece.into() }
                },
            )
            .collect(),
        _ => line.clone(),
    };
    match &comments::lines(&escaped).iter().map(with_code).collect::<Vec<String>>()[..] {
        [] => String::new(),
        [only] => format!("/// <summary>{only}</summary>\n"),
        lines => {
            let lines: String = lines
                .iter()
                .map(|line| format!("/// {line}").trim_end().to_owned() + "\n")
                .collect();
            format!("/// <summary>\n{lines}/// </summary>\n")
        }
    }
}

fn escape(symbol: char) -> String {
    symbol.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04X}")).collect()
}

impl File<'_> {
    /// Returns how to write a library type or attribute: by its short name, adding a `using`, or in
    /// full if a name in the file would hide it.
    pub(super) fn library(&self, namespace: &'static str, name: &str) -> String {
        if self.identifiers.contains(name) || self.identifiers.contains(&format!("{name}Attribute"))
        {
            return format!("global::{namespace}.{name}");
        }
        self.usings.borrow_mut().insert(namespace);
        name.into()
    }

    /// The name of one of the file's types that no member can hide.
    fn full_name(&self, name: &str) -> String {
        self.options
            .existing(self.shapes.model(), name)
            .unwrap_or_else(|| format!("global::{}.{}", self.namespace, self.names[name]))
    }

    pub(super) fn ty(&self, ty: &Type) -> String {
        let listed = ty.parts().iter().map(|part| self.ty(part)).collect::<Vec<_>>().join(", ");
        let generic = |namespace, name| format!("{}<{listed}>", self.library(namespace, name));
        match ty {
            Type::Scalar(scalar) => self.scalar(*scalar),
            // MemoryPack declares a class of such a name inside each type.
            Type::Named(name) => self
                .names
                .get(name)
                .filter(|own| !own.ends_with("Formatter"))
                .cloned()
                .unwrap_or_else(|| self.full_name(name)),
            Type::Nullable(_) => listed + "?",
            Type::SafeNullable(_) => generic(MEMORY_PACK, "SafeNullable"),
            Type::List(element) if **element == Type::Scalar(Scalar::U8) => "byte[]".into(),
            Type::List(_) | Type::Set(_) | Type::Map(_) => self.collection(ty),
            Type::Grid(_, rank) => {
                // The ranks of an array of arrays go from the outermost, but a `?` ends such a run.
                let element = listed.trim_end_matches(['[', ',', ']']);
                format!("{element}[{}]{}", ",".repeat(rank - 1), &listed[element.len()..])
            }
            Type::Pair(_) => generic(GENERIC, "KeyValuePair"),
            Type::Tuple(items) if items.len() == 1 => generic(SYSTEM, "ValueTuple"),
            Type::TupleClass(_) => generic(SYSTEM, "Tuple"),
            _ => format!("({listed})"),
        }
    }

    /// The class of a list, a set or a map.
    pub(super) fn collection(&self, ty: &Type) -> String {
        let name = match ty {
            Type::Set(_) => "HashSet",
            Type::Map(_) => "Dictionary",
            _ => "List",
        };
        let parts: Vec<String> = ty.parts().iter().map(|part| self.ty(part)).collect();
        format!("{}<{}>", self.library(GENERIC, name), parts.join(", "))
    }

    pub(super) fn scalar(&self, scalar: Scalar) -> String {
        let keyword = match scalar {
            Scalar::Guid => return self.library(SYSTEM, "Guid"),
            Scalar::DateTime => return self.library(SYSTEM, "DateTime"),
            Scalar::TimeSpan => return self.library(SYSTEM, "TimeSpan"),
            Scalar::Version => return self.library(SYSTEM, "Version"),
            Scalar::BitArray => return self.library("System.Collections", "BitArray"),
            // A plain `DateTimeOffset` has the layout of whichever runtime it is on.
            Scalar::DateTimeOffset => return self.library(MEMORY_PACK, "Net10DateTimeOffset"),
            Scalar::UnityDateTimeOffset => return self.library(MEMORY_PACK, "UnityDateTimeOffset"),
            Scalar::Bool => "bool",
            Scalar::U8 => "byte",
            Scalar::I8 => "sbyte",
            Scalar::U16 => "ushort",
            Scalar::I16 => "short",
            Scalar::U32 => "uint",
            Scalar::I32 => "int",
            Scalar::U64 => "ulong",
            Scalar::I64 => "long",
            Scalar::F32 => "float",
            Scalar::F64 => "double",
            Scalar::Decimal => "decimal",
            Scalar::Utf16Char => "char",
            Scalar::PackedBools => "bool[]",
            Scalar::BrotliBytes => "byte[]",
            Scalar::BrotliBytesOrNull => "byte[]?",
            _ => "string",
        };
        keyword.into()
    }

    /// An expression of the type `ty`. `is_hidden` tells whether a member has the name of a type.
    pub(super) fn constant(
        &self,
        constant: &Constant,
        ty: &Type,
        is_hidden: &dyn Fn(&str) -> bool,
    ) -> String {
        let definition = if let Type::Named(name) = ty {
            Some((name, &self.shapes.model().types[name]))
        } else {
            None
        };
        match (ty, constant, definition) {
            (_, Constant::Null, _) => "null".into(),
            (Type::Nullable(inner), ..) => self.constant(constant, inner, is_hidden),
            (_, Constant::Integer(number), Some((name, Definition::Enum(own)))) => {
                let spelt = Some(self.ty(ty))
                    .filter(|spelt| !is_hidden(spelt))
                    .unwrap_or_else(|| self.full_name(name));
                match own.values.iter().position(|value| value.value == *number) {
                    Some(index) => format!("{spelt}.{}", enum_names(own)[index]),
                    None => format!("({spelt})({number})"),
                }
            }
            (_, Constant::Bool(value), _) => value.to_string(),
            (Type::Scalar(Scalar::Utf16Char), Constant::Integer(unit), _) => {
                format!("'\\u{unit:04X}'")
            }
            (_, Constant::Integer(number), _) => number.to_string(),
            (_, Constant::Decimal(number), _) => format!("{number}m"),
            (_, Constant::Float(digits), _) => match digits.as_str() {
                "NaN" => format!("{}.NaN", self.ty(ty)),
                "inf" => format!("{}.PositiveInfinity", self.ty(ty)),
                "-inf" => format!("{}.NegativeInfinity", self.ty(ty)),
                _ if *ty == Type::Scalar(Scalar::F32) => format!("{digits}f"),
                _ => digits.clone(),
            },
            (_, Constant::Text(text), _) => quoted(text, escape),
            (_, Constant::List(items), _) => {
                let list = definition.map_or(ty, |(_, alias)| alias.parts()[0]);
                let element = list.parts().first().unwrap_or(list);
                let items: Vec<String> =
                    items.iter().map(|item| self.constant(item, element, is_hidden)).collect();
                match (self.ty(ty).strip_suffix("[]"), items.join(", ").as_str()) {
                    (Some(element), "") if is_hidden("Array") => {
                        format!("global::System.Array.Empty<{element}>()")
                    }
                    (Some(element), "") => {
                        format!("{}.Empty<{element}>()", self.library(SYSTEM, "Array"))
                    }
                    (Some(element), items) => format!("new {element}[] {{ {items} }}"),
                    (None, "") => "new()".into(),
                    (None, items) => format!("new() {{ {items} }}"),
                }
            }
        }
    }
}
