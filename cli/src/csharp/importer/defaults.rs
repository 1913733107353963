//! What a C# member becomes when the bytes lack it.

use serde_json::{Number, Value};

use super::Importer;
use super::members::Found;
use crate::csharp::problem::Result;
use crate::csharp::resolver::{Constant, Site};
use crate::csharp::syntax::Expression;
use crate::csharp::types::{CsKind, CsType, Instance};
use crate::model::{Definition, Form, Missing, Scalar, Type};

impl<'a> Importer<'_, 'a> {
    /// Works out the value that `member` gets when a payload lacks it. `ty` is the member's type in
    /// C#, and `lowered` is its type in the model.
    pub(super) fn missing(
        &self,
        owner: &Instance,
        form: Form,
        member: &Found<'a>,
        ty: &CsType,
        lowered: &Type,
    ) -> Result<Missing> {
        let is_nullable =
            matches!(lowered, Type::Nullable(_) | Type::Scalar(Scalar::BrotliBytesOrNull));
        let zero = if self.has_bytes_for_null(ty) && !is_nullable {
            Missing::Literal(Value::Null)
        } else {
            Missing::Zero
        };
        if form != Form::Circular && !member.attributes.has("SuppressDefaultInitialization") {
            return Ok(zero);
        }
        let mut is_set_by_code = member.is_set_again;
        for part in self.resolver.lineage(owner)?.iter().flat_map(|class| self.parts(class)) {
            is_set_by_code |= part.syntax()?.constructor_words.contains(&member.syntax.name);
        }
        let is_own_collection =
            matches!(ty.kind, CsKind::Declared(_)) && self.resolver.is_reference(ty);
        Ok(
            match member
                .syntax
                .initializer
                .as_ref()
                .map(|initializer| self.literal(initializer, lowered, &member.site))
            {
                _ if is_set_by_code => Missing::Computed,
                None | Some(Some(Value::Null)) => zero,
                Some(Some(value)) if !is_own_collection => Missing::Literal(value),
                Some(_) => Missing::Computed,
            },
        )
    }

    /// The JSON of an initializer, with null for `default`, or `None` if only the program can work it out.
    fn literal(&self, initializer: &Expression, ty: &Type, site: &Site<'a>) -> Option<Value> {
        let is_empty = matches!(initializer, Expression::New)
            || matches!(initializer, Expression::List(items) if items.is_empty());
        let constant = || self.resolver.constant(initializer, site).ok();
        match (ty, initializer) {
            _ if constant() == Some(Constant::Default) => Some(Value::Null),
            (Type::Nullable(inner), _) => self.literal(initializer, inner, site),
            (
                Type::List(_) | Type::Set(_) | Type::Map(_) | Type::Scalar(Scalar::PackedBools),
                _,
            ) if is_empty => Some(Value::Array(Vec::new())),
            (Type::List(element), Expression::List(items)) => items
                .iter()
                .map(|item| self.literal(item, element, site).filter(|value| !value.is_null()))
                .collect(),
            (
                Type::Scalar(Scalar::Decimal),
                Expression::Real(digits) | Expression::Integer(digits),
            ) => {
                let number: spanpack::dotnet::Decimal =
                    digits.trim_end_matches('m').parse().ok()?;
                Some(number.to_string().into())
            }
            (Type::Scalar(scalar), _) => scalar_literal(constant()?, *scalar),
            (Type::Named(name), _) => {
                let Definition::Enum(definition) = self.model.types.get(name)? else { return None };
                let Constant::Integer(number, _) = constant()?.cast(definition.integer)? else {
                    return None;
                };
                let known = definition.values.iter().find(|known| known.value == number);
                known
                    .map(|known| known.name.as_str().into())
                    .or_else(|| Number::from_i128(number).map(Value::Number))
            }
            _ => None,
        }
    }
}

fn scalar_literal(constant: Constant, scalar: Scalar) -> Option<Value> {
    match (scalar, constant) {
        (Scalar::String | Scalar::Utf16String | Scalar::BrotliString, Constant::Text(text)) => {
            Some(text.into())
        }
        (_, constant) => match constant.cast(scalar)? {
            Constant::Bool(value) => Some(value.into()),
            Constant::Integer(number, _) => Number::from_i128(number).map(Value::Number),
            // JSON has no number for these, so they are text, as `decode` prints them.
            Constant::Real(number) if number.is_nan() => Some("NaN".into()),
            Constant::Real(f64::INFINITY) => Some("Infinity".into()),
            Constant::Real(f64::NEG_INFINITY) => Some("-Infinity".into()),
            // Going through the text keeps `0.1f` from becoming 0.10000000149011612.
            Constant::Real(number) if scalar == Scalar::F32 => {
                Number::from_f64((number as f32).to_string().parse().ok()?).map(Value::Number)
            }
            Constant::Real(number) => Number::from_f64(number).map(Value::Number),
            _ => None,
        },
    }
}
