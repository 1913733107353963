//! The spelling of types, of their formatters and of constants.

use super::simplify::has_formatter;
use super::{Crate, File};
use crate::generate::comments::{braced_escape, quoted};
use crate::generate::defaults::Constant;
use crate::generate::recursion::{always_holds, holds_in_place, is_circular, named_in};
use crate::model::{Definition, Scalar, Type};

/// Where a type is spelt.
#[derive(Clone, Copy)]
pub(super) struct Place<'m> {
    /// The definition that stores it inline, if any, which decides whether it needs a box.
    pub(super) holder: Option<&'m str>,
    /// Whether it may mention `'a`.
    pub(super) borrows: bool,
}

impl File<'_> {
    /// The place of a type that this definition stores inline.
    pub(super) fn inside<'n>(&self, name: &'n str) -> Place<'n> {
        Place { holder: Some(name), borrows: self.borrowing.may_borrow(name) }
    }

    /// The identifier of a definition, with its lifetime if it has one.
    pub(super) fn with_generics(&self, name: &str) -> String {
        format!("{}{}", self.names[name], self.borrowing.generics(name))
    }

    fn is_reference(&self, ty: &Type, place: Place<'_>) -> bool {
        place.borrows && self.borrowing.is_reference(ty)
    }

    fn uses(&self, other: Crate) -> bool {
        self.options.crates.contains(&other)
    }

    /// A path into another crate, which needs this feature of spanpack.
    fn foreign(&self, feature: &'static str, path: &str) -> String {
        self.features.borrow_mut().insert(feature);
        path.into()
    }

    fn dotnet(&self, name: &str) -> String {
        format!("{}::{name}", self.import("spanpack", "dotnet"))
    }

    fn generic(&self, name: &str, argument: &str) -> String {
        format!("{}<{argument}>", self.prelude(name))
    }

    /// `HashMap` or `HashSet`, or its twin that keeps the order.
    fn keyed(&self, ty: &Type) -> String {
        let is_map = matches!(ty, Type::Map(_));
        match self.uses(Crate::Indexmap) {
            true => self.foreign(
                "indexmap-2",
                if is_map { "indexmap::IndexMap" } else { "indexmap::IndexSet" },
            ),
            false => self.import("std::collections", if is_map { "HashMap" } else { "HashSet" }),
        }
    }

    /// Returns the Rust spelling of a type.
    pub(super) fn ty(&self, ty: &Type, place: Place<'_>) -> String {
        let inner = Place {
            holder: place.holder.filter(|_| holds_in_place(ty)),
            borrows: place.borrows && !matches!(ty, Type::Brotli(_)),
        };
        let parts: Vec<String> = ty.parts().iter().map(|part| self.ty(part, inner)).collect();
        let listed = parts.join(", ");
        let tuple =
            || if parts.len() == 1 { format!("({listed},)") } else { format!("({listed})") };
        let pair = || self.dotnet(&format!("KeyValuePair<{listed}>"));
        match ty {
            Type::Scalar(_) if self.is_reference(ty, place) => "&'a str".into(),
            Type::Map(_) if self.is_reference(ty, place) => format!("&'a [{}]", pair()),
            _ if self.is_reference(ty, place) => format!("&'a [{listed}]"),
            Type::Scalar(scalar) => self.scalar(*scalar),
            Type::Named(name) => self.named(name, place.holder),
            Type::Nullable(_) => self.generic("Option", &listed),
            Type::SafeNullable(_) => self.dotnet(&format!("SafeNullable<{listed}>")),
            Type::List(_) => self.generic("Vec", &listed),
            Type::Set(_) | Type::Map(_) => format!("{}<{listed}>", self.keyed(ty)),
            Type::Array(_, len) => format!("[{listed}; {len}]"),
            Type::Grid(_, rank) => self.dotnet(&format!("MultiArray<{listed}, {rank}>")),
            Type::Tuple(_) => tuple(),
            Type::Pair(_) => pair(),
            Type::TupleClass(_) => self.dotnet(&format!("Tuple<{}>", tuple())),
            Type::Brotli(_) | Type::Managed(_) => listed,
        }
    }

    fn named(&self, name: &str, holder: Option<&str>) -> String {
        let model = self.shapes.model();
        let identifier = match self.options.existing(model, name) {
            Some(("glam", twin)) => {
                return self.foreign("glam-0_30 or a later one", &format!("glam::{twin}"));
            }
            Some((_, twin)) => return self.dotnet(twin),
            None => self.with_generics(name),
        };
        match is_circular(&model.types[name]) {
            true if self.all_cycles.holds_itself(name) => {
                format!(
                    "{}<{}<{identifier}>>",
                    self.import("std::rc", "Rc"),
                    self.import("std::cell", "RefCell")
                )
            }
            true => format!("{}<{identifier}>", self.import("std::sync", "Arc")),
            false if !self.is_boxed(name, holder) => identifier,
            false if self.borrowing.is_copy(name) => format!("&'a {identifier}"),
            false => self.generic("Box", &identifier),
        }
    }

    pub(super) fn is_boxed(&self, name: &str, holder: Option<&str>) -> bool {
        holder.is_some_and(|holder| {
            self.unboxed_cycles.hold_each_other(holder, name) && !self.stays_inline(name, holder)
        })
    }

    /// A reference has no default, so a type whose default its holder needs is not put behind one.
    /// That default is finite, so the cycle has a box elsewhere, in an `Option` or around a union.
    fn stays_inline(&self, name: &str, holder: &str) -> bool {
        let is_needed = |part: &Type| named_in(part, always_holds).contains(&name);
        self.borrowing.is_copy(name)
            && self.traits.has_default(&Type::Named(name.into()))
            && self.shapes.model().types[holder].parts().into_iter().any(is_needed)
    }

    fn scalar(&self, scalar: Scalar) -> String {
        let time = |own: &str, chrono: &str| match self.uses(Crate::Chrono) {
            true => self.foreign("chrono-0_4", &format!("chrono::{chrono}")),
            false => self.dotnet(own),
        };
        match scalar {
            Scalar::F16 => self.foreign("half-2", "half::f16"),
            Scalar::Utf16Char => "u16".into(),
            Scalar::Rune => "char".into(),
            Scalar::Decimal => self.dotnet("Decimal"),
            Scalar::BigInteger => {
                self.foreign("num-bigint-0_4 or a later one", "num_bigint::BigInt")
            }
            Scalar::Guid if self.uses(Crate::Uuid) => self.foreign("uuid-1", "uuid::Uuid"),
            Scalar::Guid => self.dotnet("Guid"),
            Scalar::DateTime => time("DateTime", "DateTime<chrono::Utc>"),
            Scalar::DateTimeOffset => time("DateTimeOffset", "DateTime<chrono::FixedOffset>"),
            Scalar::UnityDateTimeOffset => self.dotnet("UnityDateTimeOffset"),
            Scalar::TimeSpan => time("TimeSpan", "TimeDelta"),
            Scalar::DateOnly => time("DateOnly", "NaiveDate"),
            Scalar::TimeOnly => time("TimeOnly", "NaiveTime"),
            Scalar::Version => self.dotnet("Version"),
            Scalar::BitArray => self.dotnet("BitArray"),
            Scalar::String | Scalar::Utf16String | Scalar::LossyString | Scalar::BrotliString => {
                self.prelude("String")
            }
            Scalar::PackedBools => self.generic("Vec", "bool"),
            Scalar::BrotliBytes => self.generic("Vec", "u8"),
            Scalar::BrotliBytesOrNull => self.generic("Option", &self.generic("Vec", "u8")),
            _ => scalar.name().into(),
        }
    }

    /// The key that gives a field of this type its bytes, if it needs one.
    pub(super) fn with_key(&self, ty: &Type, place: Place<'_>) -> Option<String> {
        has_formatter(ty).then(|| format!("with = {}", self.formatter(ty, place)))
    }

    fn formatter(&self, ty: &Type, place: Place<'_>) -> String {
        let with = |name: &str| format!("{}::{name}", self.import("spanpack", "with"));
        let brotli = |name: &str| self.foreign("brotli", &with(name));
        let listed = || {
            ty.parts().iter().map(|part| self.formatter(part, place)).collect::<Vec<_>>().join(", ")
        };
        match ty {
            _ if !has_formatter(ty) => with("Plain"),
            Type::Scalar(Scalar::Utf16String) => with("Utf16"),
            Type::Scalar(Scalar::LossyString) => with("LossyText"),
            Type::Scalar(Scalar::PackedBools) => with("BitPacked"),
            Type::Scalar(Scalar::BrotliString) => brotli("BrotliText"),
            Type::Scalar(_) => brotli("BrotliBytes"),
            Type::Nullable(_) => self.generic("Option", &listed()),
            _ if self.is_reference(ty, place) => format!("&'a [{}]", listed()),
            Type::List(_) => self.generic("Vec", &listed()),
            Type::Set(_) | Type::Map(_) => format!("{}<{}>", self.keyed(ty), listed()),
            Type::Array(_, len) => format!("[{}; {len}]", listed()),
            _ => brotli("Brotli"),
        }
    }

    /// An expression of the type `ty`.
    pub(super) fn constant(&self, constant: &Constant, ty: &Type, place: Place<'_>) -> String {
        let is_reference = self.is_reference(ty, place);
        match (ty, constant) {
            (Type::Named(name), _) => match (&self.shapes.model().types[name], constant) {
                (Definition::Enum(own), Constant::Integer(number)) => {
                    self.enum_value(name, own, *number)
                }
                (definition, _) => {
                    let inner = self.constant(constant, definition.parts()[0], self.inside(name));
                    let value = format!("{}({inner})", self.names[name]);
                    if self.is_boxed(name, place.holder) {
                        format!("{}::new({value})", self.prelude("Box"))
                    } else {
                        value
                    }
                }
            },
            (_, Constant::Null) => self.prelude("None"),
            (Type::Nullable(inner), _) => {
                format!("{}({})", self.prelude("Some"), self.constant(constant, inner, place))
            }
            (Type::Set(_) | Type::Map(_), _) if !is_reference => {
                format!("{}::default()", self.keyed(ty))
            }
            (_, Constant::Bool(value)) => value.to_string(),
            (_, Constant::Integer(number)) => number.to_string(),
            (_, Constant::Float(digits)) => match digits.as_str() {
                "NaN" => format!("{ty}::NAN"),
                "inf" => format!("{ty}::INFINITY"),
                "-inf" => format!("{ty}::NEG_INFINITY"),
                _ => digits.clone(),
            },
            (_, Constant::Decimal(number)) => {
                format!(
                    "{}::new({}, {}).unwrap_or_default()",
                    self.dotnet("Decimal"),
                    number.mantissa(),
                    number.scale()
                )
            }
            (_, Constant::Text(text)) if is_reference => quoted(text, braced_escape),
            (_, Constant::Text(text)) if text.is_empty() => {
                format!("{}::new()", self.prelude("String"))
            }
            (_, Constant::Text(text)) => format!("{}.into()", quoted(text, braced_escape)),
            (_, Constant::List(items)) => {
                let element = ty.parts().first().unwrap_or(ty);
                let inner = Place { holder: None, ..place };
                let items: Vec<String> =
                    items.iter().map(|item| self.constant(item, element, inner)).collect();
                format!("{}[{}]", if is_reference { "&" } else { "vec!" }, items.join(", "))
            }
        }
    }
}
