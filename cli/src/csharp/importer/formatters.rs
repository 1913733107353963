//! Formatters: those that attributes give to members, and the classes that give one to a type.

use std::collections::HashMap;

use super::members::Found;
use super::{Access, Importer};
use crate::csharp::index::SymbolId;
use crate::csharp::problem::Result;
use crate::csharp::resolver::{Attributes, Site};
use crate::csharp::types::{CsKind, CsType, Instance};
use crate::model::{Scalar, Type};
use crate::type_syntax::TypeSyntax;

/// The classes that say how other types are written.
#[derive(Default)]
pub(super) struct Formatters<'a> {
    /// For each type `T` with a hand-written `MemoryPackFormatter<T>`, where that class is
    /// declared.
    hand_written: HashMap<SymbolId, String>,
    pub(super) unions: Vec<UnionFormatter<'a>>,
    /// A warning for each union formatter whose union is not known.
    pub(super) unresolved: Vec<String>,
}

/// A `[MemoryPackUnionFormatter]` class, whose attributes list the cases of another type.
pub(super) struct UnionFormatter<'a> {
    pub(super) union: Instance,
    pub(super) attributes: Attributes<'a>,
    /// Where it is declared. There are several if the class is declared twice.
    pub(super) places: Vec<String>,
}

impl Formatters<'_> {
    pub(super) fn hand_written(&self, symbol: SymbolId) -> Option<String> {
        self.hand_written.get(&symbol).cloned()
    }
}

/// The member attributes of MemoryPack's that change no byte.
const SAME_BYTES: [&str; 5] = [
    "Utf8StringFormatter",
    "InternStringFormatter",
    "OrdinalIgnoreCaseStringDictionaryFormatter",
    "MemoryPoolFormatter",
    "ReadOnlyMemoryPoolFormatter",
];

impl<'a> Importer<'_, 'a> {
    pub(super) fn formatters(&self) -> &Formatters<'a> {
        self.formatters.get_or_init(|| {
            let mut formatters = Formatters::default();
            for (symbol, _) in self.resolver.index.declared() {
                // Ignore a formatter class that does not parse. The type that it is for will report
                // that it has no formatter.
                _ = self.note_formatter(symbol, &mut formatters);
            }
            formatters
        })
    }

    fn note_formatter(&self, symbol: SymbolId, formatters: &mut Formatters<'a>) -> Result<()> {
        let open = || self.open_instance(&Instance { symbol, arguments: Vec::new() });
        let declared =
            |syntax: &TypeSyntax, site: &Site<'a>| match self.resolver.resolve(syntax, site).kind {
                CsKind::Declared(instance) => Some(instance),
                _ => None,
            };
        let parts = &self.resolver.index.get(symbol).parts;
        if parts
            .iter()
            .any(|&part| self.resolver.may_have_attribute(part, "MemoryPackUnionFormatter"))
        {
            let attributes = self.resolver.type_attributes(&open()?)?;
            let places: Vec<String> = attributes
                .all("MemoryPackUnionFormatter")
                .map(|applied| applied.site.file.place(applied.site.offset))
                .collect();
            if let Some(applied) = attributes.get("MemoryPackUnionFormatter") {
                let named = applied.type_argument(0, "type")?;
                let union = declared(named, &applied.site);
                if union.is_none() {
                    let why = format!(
                        "no type `{named}` is seen from here, so these cases are not used; add its `using`"
                    );
                    formatters.unresolved.push(applied.site.problem(why).to_string());
                }
                formatters.unions.extend(union.map(|union| UnionFormatter {
                    union,
                    attributes,
                    places,
                }));
            }
        }
        for &part in parts {
            if part.heading().contains("MemoryPackFormatter") {
                let site = Site::new(part, &open()?, part.declaration.name_offset);
                let formatted = part.syntax()?.bases.iter().filter_map(|base| match base {
                    TypeSyntax::Name(name) if name.last().name.ends_with("MemoryPackFormatter") => {
                        declared(name.last().arguments.first()?, &site)
                    }
                    _ => None,
                });
                formatters
                    .hand_written
                    .extend(formatted.map(|formatted| (formatted.symbol, part.place())));
            }
        }
        Ok(())
    }

    /// Returns the model's type for a member whose C# type is `ty`, applying any formatter
    /// attribute.
    pub(super) fn member_type(
        &mut self,
        member: &Found<'a>,
        ty: &CsType,
        access: Access,
    ) -> Result<Type> {
        let nullable = |scalar: Scalar| {
            if ty.may_be_null { Type::Nullable(Box::new(scalar.into())) } else { scalar.into() }
        };
        for applied in &member.attributes.0 {
            let (name, site) = (applied.name.as_str(), &applied.site);
            if let Some(given) = self.resolver.given_formatter(name) {
                let may_be_null = ty.may_be_null && self.resolver.is_reference(ty);
                return self.lower(&CsType { may_be_null, ..given? }, Access::Memory, site);
            }
            let is_hand_written = match &applied.declared {
                Some(declared) => self
                    .resolver
                    .ancestors(declared)
                    .iter()
                    .any(|ancestor| self.is_formatter_attribute(ancestor)),
                None => {
                    name.ends_with("Formatter")
                        && !name.starts_with("MessagePack")
                        && !SAME_BYTES.contains(&name)
                }
            };
            return match (name, &applied.declared) {
                ("Utf16StringFormatter", None) => Ok(nullable(Scalar::Utf16String)),
                ("BitPackFormatter", None) => Ok(nullable(Scalar::PackedBools)),
                ("BrotliStringFormatter", None) => Ok(nullable(Scalar::BrotliString)),
                ("BrotliFormatter", None) if applied.syntax.name.last().arguments.is_empty() => {
                    Ok(if ty.may_be_null { Scalar::BrotliBytesOrNull } else { Scalar::BrotliBytes }.into())
                }
                ("BrotliFormatter", None) => Ok(Type::Brotli(self.lower(ty, Access::Formatter, &member.site)?.into())),
                _ if is_hand_written => Err(site.problem(format_args!(
                    "[{name}] gives `{}` a hand-written formatter; name a type with the same bytes with --as '{name}=TYPE'",
                    member.syntax.name
                ))),
                _ => continue,
            };
        }
        self.lower(ty, access, &member.site)
    }

    fn is_formatter_attribute(&self, ancestor: &CsType) -> bool {
        const BASE: &str = "MemoryPackCustomFormatterAttribute";
        match &ancestor.kind {
            CsKind::Unknown(written, _) => written.contains(BASE),
            CsKind::Declared(instance) => self.resolver.index.get(instance.symbol).name == BASE,
            _ => false,
        }
    }
}
