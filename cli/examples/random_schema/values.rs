//! Random values of any type, as the JSON that `spanpack encode` takes.

use fastrand::Rng;
use serde_json::{Map, Value, json};
use spanpack_cli::model::{Definition, Form, Member, Missing, Model, Object, Scalar, Type};
use spanpack_cli::payload::{self, Settings, Tape};
use spanpack_cli::plan::Plan;

pub struct Values<'m> {
    model: &'m Model,
    random: Rng,
    /// Whether objects may lack members.
    is_older: bool,
    /// The type of each circular object so far. Its id is its index.
    shared: Vec<&'m str>,
}

impl<'m> Values<'m> {
    pub fn new(model: &'m Model, random: Rng, is_older: bool) -> Self {
        Self { model, random, is_older, shared: Vec::new() }
    }

    pub fn encode(&self, ty: &Type, json: &Value) -> Vec<u8> {
        let (mut plan, text) = (Plan::new(self.model).unwrap(), json.to_string());
        let (root, tape) = (plan.add(ty).unwrap(), Tape::parse(&text).unwrap());
        payload::encode(
            &plan,
            root,
            tape.values().next().unwrap(),
            text.len(),
            &Settings::default(),
        )
        .unwrap_or_else(|fault| panic!("{fault}: {text}"))
    }

    /// A value of the root, in which only this member's list has elements.
    pub fn root_with(&mut self, filled: &'m Member) -> Value {
        let members = self.model.types[super::types::ROOT].members().iter();
        let mut root: Map<String, Value> =
            members.map(|member| (member.name.clone(), json!([]))).collect();
        root[&filled.name] = (0..2).map(|_| self.of(&filled.ty.parts()[0], 3)).collect();
        root.into()
    }

    /// With no `depth` left, nullables are null and collections are empty.
    pub fn of(&mut self, ty: &'m Type, depth: usize) -> Value {
        let (below, count) =
            (depth.saturating_sub(1), if depth == 0 { 0 } else { self.random.usize(..4) });
        match ty {
            Type::Scalar(scalar) => self.scalar(*scalar),
            Type::Named(name) => self.defined(name, depth),
            Type::Nullable(_) | Type::SafeNullable(_) if count == 0 => Value::Null,
            Type::Nullable(inner) | Type::SafeNullable(inner) => match self.of(inner, below) {
                value if value.is_null() || value.get("$value").is_some() => {
                    json!({ "$value": value })
                }
                value => value,
            },
            // Some lists of numbers are long enough to be copied whole, and to need a wide length in a slot.
            Type::List(element) if count == 3 && matches!(**element, Type::Scalar(_)) => {
                self.each(element, 40, 0)
            }
            Type::List(element) => self.each(element, count, below),
            Type::Set(element) => self.keys(element, count).into(),
            Type::Map(both) => self
                .keys(&both[0], count)
                .into_iter()
                .map(|key| json!([key, self.of(&both[1], below)]))
                .collect(),
            Type::Array(element, len) => self.each(element, *len, below),
            Type::Grid(element, rank) => {
                let sizes: Vec<usize> =
                    (0..*rank).map(|dimension| if dimension == 1 { count } else { 1 }).collect();
                json!({ "$sizes": sizes, "$items": self.each(element, count, below) })
            }
            Type::Pair(_) | Type::Tuple(_) | Type::TupleClass(_) => {
                ty.parts().iter().map(|part| self.of(part, depth)).collect()
            }
            Type::Brotli(inner) | Type::Managed(inner) => self.of(inner, depth),
        }
    }

    fn each(&mut self, element: &'m Type, count: usize, depth: usize) -> Value {
        (0..count).map(|_| self.of(element, depth)).collect()
    }

    fn keys(&mut self, key: &'m Type, count: usize) -> Vec<Value> {
        // An absent member could make a key equal to another.
        let was_older = std::mem::replace(&mut self.is_older, false);
        let (mut keys, mut seen) = (Vec::new(), Vec::new());
        for _ in 0..count {
            let value = self.of(key, 1);
            let bytes = self.encode(key, &value);
            if !seen.contains(&bytes) {
                keys.push(value);
                seen.push(bytes);
            }
        }
        self.is_older = was_older;
        keys
    }

    fn defined(&mut self, name: &'m str, depth: usize) -> Value {
        match &self.model.types[name] {
            Definition::Alias(alias) => self.of(&alias.ty, depth),
            Definition::Enum(own) if own.open && self.random.bool() => self.random.u8(..100).into(),
            Definition::Enum(own) => self.random.choice(&own.values).unwrap().name.as_str().into(),
            Definition::Union(union) => {
                let case = &union.cases
                    [if depth == 0 { 0 } else { self.random.usize(..union.cases.len()) }];
                json!({ &case.name: self.of(&case.ty, depth.saturating_sub(1)) })
            }
            Definition::Unmanaged(own) => own
                .fields
                .iter()
                .map(|field| (field.name.clone(), self.of(&field.ty, depth)))
                .collect(),
            Definition::Class(object) | Definition::Struct(object) => {
                self.object(name, object, depth)
            }
        }
    }

    fn object(&mut self, name: &'m str, object: &'m Object, depth: usize) -> Value {
        let mut json = Map::new();
        if object.form == Form::Circular {
            if let Some(id) = self
                .shared
                .iter()
                .rposition(|&earlier| earlier == name)
                .filter(|_| self.random.bool())
            {
                return json!({ "$ref": id });
            }
            json.insert("$id".into(), self.shared.len().into());
            self.shared.push(name);
        }
        let required = object
            .members
            .iter()
            .rposition(|member| member.missing == Missing::Error)
            .map_or(0, |last| last + 1);
        let count = if self.is_older {
            self.random.usize(required..=object.members.len())
        } else {
            object.members.len()
        };
        let (present, absent) = object.members.split_at(count);
        json.extend(present.iter().map(|member| (member.name.clone(), self.of(&member.ty, depth))));
        json.insert("$absent".into(), absent.iter().map(|member| member.name.as_str()).collect());
        json.into()
    }

    fn scalar(&mut self, scalar: Scalar) -> Value {
        let random = &mut self.random;
        if let Some(range) = scalar.integer_range() {
            let choices =
                [*range.start(), *range.end(), 1, random.i128(range.clone()), random.i128(range)];
            return random.choice(choices).unwrap().to_string().into();
        }
        let (count, digit) = (random.choice([0, 1, 2, 3, 33, 70]).unwrap(), random.u8(1..=9));
        match scalar {
            Scalar::Bool => random.bool().into(),
            Scalar::U128 => random.u128(..).to_string().into(),
            Scalar::I128 | Scalar::BigInteger => {
                (random.i128(..) >> random.u8(..128)).to_string().into()
            }
            Scalar::F16 => (f64::from(random.i8(..)) / 4.0).into(),
            Scalar::F32 | Scalar::F64 if count == 0 => "-Infinity".into(),
            Scalar::F32 | Scalar::F64 => (f64::from(random.i16(..)) / 100.0).into(),
            Scalar::Utf16Char => random.choice(["a", "é", "体"]).unwrap().into(),
            Scalar::Rune => random.choice(["a", "体", "😀"]).unwrap().into(),
            Scalar::Decimal => format!("{}.{digit}0", random.i64(..)).into(),
            Scalar::Guid => spanpack::dotnet::Guid::from_u128(random.u128(..)).to_string().into(),
            Scalar::DateTime => format!("202{digit}-05-17T09:30:00.123456{digit}Z").into(),
            Scalar::DateTimeOffset | Scalar::UnityDateTimeOffset => {
                format!("2024-05-1{digit}T09:30:00-0{digit}:30").into()
            }
            Scalar::TimeSpan => format!("-{digit}.09:30:00").into(),
            Scalar::DateOnly => format!("2024-0{digit}-17").into(),
            Scalar::TimeOnly => format!("0{digit}:30:00").into(),
            Scalar::Version => format!("1.{digit}{}", ".7".repeat(count % 3)).into(),
            Scalar::BitArray | Scalar::PackedBools => (0..count).map(|_| random.bool()).collect(),
            Scalar::BrotliBytesOrNull if count == 1 => Value::Null,
            Scalar::BrotliBytes | Scalar::BrotliBytesOrNull => {
                (0..count).map(|_| random.u8(..4)).collect()
            }
            _ => {
                let symbols = &['a', '"', '\\', '\n', '$', '\u{FEFF}', 'é', '体', '😀', '\u{2028}']
                    [..random.usize(1..=10)];
                (0..count).map(|_| random.choice(symbols).unwrap()).collect::<String>().into()
            }
        }
    }
}
