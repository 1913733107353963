//! Puts the defaults of Rust members in the form that is easiest to read.

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde_json::{Number, Value};

use super::model::{Definition, Missing, Model, Scalar, Shapes, Type};
use crate::format::option::take_null;
use crate::{Reader, Result, UnpackOwned, deserialize};

/// Checks the model, and simplifies each default that is stored as bytes to `Missing::Zero` or a
/// JSON literal, where one of those has the same value.
pub(super) fn simplify(model: &mut Model) -> Result<()> {
    let shapes = model.check()?;
    let mut simplified = BTreeMap::new();
    for (name, definition) in &model.types {
        let members = definition.members().iter();
        let all = members.map(|member| simplest(&member.missing, &member.ty, &shapes));
        simplified.insert(name.clone(), all.collect::<Vec<_>>());
    }
    for (definition, all) in model.types.values_mut().zip(simplified.into_values()) {
        if let Definition::Class(object) | Definition::Struct(object) = definition {
            object
                .members
                .iter_mut()
                .zip(all)
                .for_each(|(member, missing)| member.missing = missing);
        }
    }
    Ok(())
}

fn simplest(missing: &Missing, ty: &Type, shapes: &Shapes<'_>) -> Missing {
    match missing {
        Missing::Zero if !shapes.has_zero(ty) => Missing::Error,
        Missing::Bytes(bytes) if shapes.zero_bytes(ty).as_ref() == Some(bytes) => Missing::Zero,
        Missing::Bytes(bytes) => {
            literal(ty, bytes, shapes).map_or(missing.clone(), Missing::Literal)
        }
        _ => missing.clone(),
    }
}

fn literal(ty: &Type, bytes: &[u8], shapes: &Shapes<'_>) -> Option<Value> {
    match ty {
        Type::Scalar(scalar) => scalar_literal(*scalar, bytes),
        Type::Nullable(inner) => {
            let (mut reader, shape) = (Reader::new(bytes), shapes.of(inner).ok()?);
            if take_null(&mut reader, shape).ok()? {
                return Some(Value::Null);
            }
            let rest = &bytes[reader.position()..];
            let value = if shape.is_unmanaged() { rest.get(..shape.size)? } else { rest };
            literal(inner, value, shapes).filter(|value| !value.is_null())
        }
        Type::Named(name) => match shapes.model().types.get(name)? {
            Definition::Alias(alias) => literal(&alias.ty, bytes, shapes),
            Definition::Enum(definition) => {
                let number = definition.integer.read_integer(bytes)?;
                let known = definition.values.iter().find(|known| known.value == number)?;
                Some(known.name.as_str().into())
            }
            _ => None,
        },
        _ => None,
    }
}

fn scalar_literal(scalar: Scalar, bytes: &[u8]) -> Option<Value> {
    /// Converts a float through its decimal text, so that `0.1f32` does not become
    /// 0.10000000149011612.
    fn float<T: UnpackOwned + ToString>(bytes: &[u8]) -> Option<Value> {
        let text = deserialize::<T>(bytes).ok()?.to_string();
        Number::from_f64(text.parse().ok()?).map(Value::Number)
    }
    match scalar {
        Scalar::Bool => deserialize::<bool>(bytes).ok().map(Value::Bool),
        Scalar::F32 => float::<f32>(bytes),
        Scalar::F64 => float::<f64>(bytes),
        Scalar::String | Scalar::Utf16String | Scalar::LossyString => {
            deserialize::<String>(bytes).ok().map(Value::String)
        }
        _ => Number::from_i128(scalar.read_integer(bytes)?).map(Value::Number),
    }
}
