//! The value of a member that a payload lacks.

use super::types::{integer, property_names, string, value_names};
use super::{File, braced};
use crate::generate::defaults::{Constant, Fallback, fallback, past_aliases};
use crate::model::{Definition, Form, Member, Missing, Object, Scalar, Type};

impl File<'_> {
    /// An expression that makes a member's default anew, or throws if it has none.
    pub(super) fn default(&self, member: &Member) -> String {
        let value = match fallback(&self.shapes, member) {
            Fallback::Zero => self.zero(&member.ty).or_else(|| self.in_place_of_null(member)),
            Fallback::Constant(constant) => Some(self.constant(&constant, &member.ty)),
            Fallback::Bytes(bytes) => {
                Some(format!("r.fallback({bytes:?}, (r) => {})", self.read(&member.ty)))
            }
            Fallback::Computed => {
                return "r.lacking(\"whose default only the source's program can work out\")"
                    .into();
            }
            Fallback::None => None,
        };
        value.unwrap_or_else(|| "r.lacking(\"which has no default\")".into())
    }

    /// C# leaves an absent class null even if its type has no `?`. The generated type has no null,
    /// so it gets what an object with no members decodes to, as it gets its `Default` in Rust.
    fn in_place_of_null(&self, member: &Member) -> Option<String> {
        let Type::Named(name) = past_aliases(&self.shapes, &member.ty) else { return None };
        let is_class = matches!(self.definition(name), Definition::Class(class) if class.form != Form::Circular);
        (is_class && matches!(member.missing, Missing::Literal(_)))
            .then(|| format!("r.fallback([0], (r) => {})", self.read(&member.ty)))
    }

    /// About how many bytes the defaults of all an object's members take.
    pub(super) fn memory_of_defaults(&self, object: &Object) -> usize {
        const PER_PROPERTY: usize = 16;
        const PER_OBJECT: usize = 128;
        let memory = |member: &Member| match &member.missing {
            Missing::Bytes(bytes) if !self.is_plain_key(&member.ty) => PER_OBJECT + 8 * bytes.len(),
            _ if self.is_plain_key(&member.ty)
                || matches!(
                    member.ty,
                    Type::Nullable(_) | Type::Scalar(Scalar::F32 | Scalar::F64)
                ) =>
            {
                PER_PROPERTY
            }
            _ => {
                PER_OBJECT
                    + 8 * self
                        .size(&member.ty)
                        .or_else(|| Some(self.shapes.zero_bytes(&member.ty)?.len()))
                        .unwrap_or(0)
            }
        };
        object.members.iter().map(memory).sum()
    }

    fn constant(&self, constant: &Constant, ty: &Type) -> String {
        match (past_aliases(&self.shapes, ty), constant) {
            (_, Constant::Null) => "null".into(),
            (Type::Nullable(inner), _) => self.constant(constant, inner),
            (Type::Named(name), &Constant::Integer(number)) => {
                self.enum_value(name, number).unwrap_or_default()
            }
            (Type::Scalar(Scalar::Utf16Char), Constant::Integer(unit)) => {
                format!("\"\\u{unit:04x}\"")
            }
            (Type::Scalar(scalar), &Constant::Integer(number)) => integer(number, *scalar),
            (_, Constant::Integer(number)) => number.to_string(),
            (_, Constant::Bool(value)) => value.to_string(),
            // A payload's float has the digits of its 32 bits, so a default has them too.
            (Type::Scalar(Scalar::F32), Constant::Float(digits))
                if digits != "NaN"
                    && digits.parse().map(|number: f32| f64::from(number)).ok()
                        != digits.parse().ok() =>
            {
                format!("Math.fround({digits})")
            }
            (_, Constant::Float(digits)) => digits.replace("inf", "Infinity"),
            (_, Constant::Decimal(number)) => string(&number.to_string()),
            (_, Constant::Text(text)) => string(text),
            (ty, Constant::List(items)) => {
                let items: Vec<String> = items
                    .iter()
                    .map(|item| self.constant(item, ty.parts().first().unwrap_or(ty)))
                    .collect();
                self.list_literal(ty, &items.join(", "))
            }
        }
    }

    /// A list, a set or a map of these items.
    fn list_literal(&self, ty: &Type, items: &str) -> String {
        let class = match ty {
            Type::Set(element) if self.is_plain_key(element) => return "new Set()".into(),
            Type::Map(both) if self.is_plain_key(&both[0]) => return "new Map()".into(),
            Type::List(element) | Type::Set(element) => self.typed_array(element),
            Type::Scalar(Scalar::BrotliBytes) => Some("Uint8Array"),
            _ => None,
        };
        class.map_or_else(|| format!("[{items}]"), |class| format!("{class}.of({items})"))
    }

    /// Returns the expression for an enum's value, or `None` if the enum cannot hold this number.
    fn enum_value(&self, name: &str, number: i128) -> Option<String> {
        let Definition::Enum(own) = self.definition(name) else { return None };
        match own.values.iter().position(|value| value.value == number) {
            Some(index) => Some(format!("{}.{}", self.local_name(name), value_names(own)[index])),
            None => own.open.then(|| integer(number, own.integer)),
        }
    }

    /// Zero, null or empty, if the type has such a value.
    fn zero(&self, ty: &Type) -> Option<String> {
        let ty = past_aliases(&self.shapes, ty);
        Some(match ty {
            Type::Nullable(_) | Type::SafeNullable(_) | Type::Scalar(Scalar::BrotliBytesOrNull) => {
                "null".into()
            }
            Type::List(_)
            | Type::Set(_)
            | Type::Map(_)
            | Type::Scalar(Scalar::PackedBools | Scalar::BrotliBytes) => self.list_literal(ty, ""),
            Type::Scalar(scalar) => self.scalar_zero(*scalar)?.into(),
            Type::Array(element, len) => match self.typed_array(element) {
                Some(class) => format!("new {class}({len})"),
                None if *len == 0 => "[]".into(),
                None => format!(
                    "Array.from({{ length: {len} }}, (): {} => ({}))",
                    self.ty(element),
                    self.zero(element)?
                ),
            },
            Type::Tuple(_) | Type::Pair(_) => format!(
                "[{}]",
                ty.parts()
                    .iter()
                    .map(|part| self.zero(part))
                    .collect::<Option<Vec<_>>>()?
                    .join(", ")
            ),
            Type::Managed(inner) => self.zero(inner)?,
            Type::Named(name) => match self.definition(name) {
                Definition::Enum(_) => self.enum_value(name, 0)?,
                Definition::Struct(_) | Definition::Unmanaged(_) => self.struct_zero(name)?,
                _ => return None,
            },
            Type::Grid(..) | Type::TupleClass(_) | Type::Brotli(_) => return None,
        })
    }

    fn scalar_zero(&self, scalar: Scalar) -> Option<&'static str> {
        Some(match (scalar, self.scalar(scalar)) {
            (Scalar::Version | Scalar::BitArray, _) => return None,
            (Scalar::Utf16Char | Scalar::Rune, _) => "\"\\0\"",
            (Scalar::Decimal, _) => "\"0\"",
            (Scalar::Guid, _) => "\"00000000-0000-0000-0000-000000000000\"",
            (Scalar::DateTime, _) => "{ ticks: 0n, kind: \"unspecified\" }",
            (Scalar::DateTimeOffset | Scalar::UnityDateTimeOffset, _) => {
                "{ ticks: 0n, offsetMinutes: 0 }"
            }
            (_, "boolean") => "false",
            (_, "number") => "0",
            (_, "bigint") => "0n",
            _ => "\"\"",
        })
    }

    /// A call of the function that makes a struct's zero. As in C#, that ignores the defaults of its members.
    fn struct_zero(&self, name: &str) -> Option<String> {
        let call = format!("zero{}()", self.names[name]);
        if let Some(known) = self.needs.borrow().zeros.get(name) {
            return known.as_ref().map(|_| call);
        }
        // Record `None` first, so that a struct that contains itself finds that it has no zero
        // value.
        self.needs.borrow_mut().zeros.insert(name.into(), None);
        let definition = self.definition(name);
        let properties = property_names(definition).into_iter().zip(definition.parts());
        let body = properties
            .map(|(name, ty)| Some(format!("{name}: {},\n", self.zero(ty)?)))
            .collect::<Option<String>>()?;
        let function = braced(
            &format!("function {call}: {}", self.local_name(name)),
            &format!("{};\n", braced("return", &body).trim_end()),
        );
        self.needs.borrow_mut().zeros.insert(name.into(), Some(function));
        Some(call)
    }
}
