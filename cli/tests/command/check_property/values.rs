//! Random values of a model's types, as JSON. Numbers use their whole ranges, so that a wrong type shows.

use fastrand::Rng;
use serde_json::{Map, Value, json};
use spanpack_cli::model::{Definition, Model, Scalar, Type};

pub fn random(model: &Model, ty: &Type, random: &mut Rng) -> Value {
    let mut each = |types: &mut dyn Iterator<Item = &Type>| {
        types.map(|ty| self::random(model, ty, random)).collect::<Value>()
    };
    match ty {
        Type::Array(element, len) => each(&mut std::iter::repeat_n(&**element, *len)),
        Type::Tuple(items) => each(&mut items.iter()),
        Type::Nullable(_) if random.u8(..4) == 0 => Value::Null,
        Type::Nullable(inner) => self::random(model, inner, random),
        Type::List(element) | Type::Set(element) => {
            (0..random.usize(..4)).map(|_| self::random(model, element, random)).collect()
        }
        Type::Map(both) => (0..random.u8(..4))
            .map(|key| json!([key, self::random(model, &both[1], random)]))
            .collect(),
        Type::Scalar(Scalar::Bool) => random.bool().into(),
        Type::Scalar(Scalar::F32) => (f64::from(random.i16(..)) + 0.5).into(),
        Type::Scalar(Scalar::String) => "é".repeat(random.usize(..3)).into(),
        Type::Scalar(integer) => random.i128(integer.integer_range().unwrap()).to_string().into(),
        Type::Named(name) => defined(model, &model.types[name], random),
        _ => unreachable!("no random schema has a {ty}"),
    }
}

fn defined(model: &Model, definition: &Definition, random: &mut Rng) -> Value {
    let named: Vec<(&String, &Type)> = match definition {
        Definition::Enum(own) => return random.choice(&own.values).unwrap().name.as_str().into(),
        Definition::Union(own) => {
            random.choice(&own.cases).map(|case| (&case.name, &case.ty)).into_iter().collect()
        }
        Definition::Unmanaged(own) => {
            own.fields.iter().map(|field| (&field.name, &field.ty)).collect()
        }
        _ => definition.members().iter().map(|member| (&member.name, &member.ty)).collect(),
    };
    named
        .into_iter()
        .map(|(name, ty)| (name.clone(), self::random(model, ty, random)))
        .collect::<Map<_, _>>()
        .into()
}
