//! Every case of `csharp/`, whose bytes and values real C# wrote, with only its `types/` as the schema.

use serde_json::{Map, Value, json};
use spanpack_cli::model::{Definition, Model, Scalar, Type};

use crate::support::{Codec, Folder, hex};

pub const TYPES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../csharp/types");

/// The type, the check, the value and the bytes of each case.
pub fn cases() -> Vec<[&'static str; 4]> {
    let rows = include_str!("../../../csharp/cases.tsv").lines().skip(1);
    rows.map(|row| row.split('\t').collect::<Vec<_>>().try_into().unwrap()).collect()
}

/// The JSON of `decode`, in the spelling of the cases' values.
pub fn as_in_cases(model: &Model, ty: &Type, value: &Value) -> Value {
    let each = |types: &mut dyn Iterator<Item = &Type>, items: &Value| -> Value {
        items
            .as_array()
            .unwrap()
            .iter()
            .zip(types)
            .map(|(item, ty)| as_in_cases(model, ty, item))
            .collect()
    };
    match (ty, value) {
        (_, Value::Null) => Value::Null,
        (
            Type::Scalar(Scalar::I64 | Scalar::U64 | Scalar::I128 | Scalar::Decimal),
            Value::String(digits),
        ) => serde_json::from_str(digits).unwrap(),
        // C#'s JSON drops the zeros at the end of a fraction.
        (Type::Scalar(Scalar::DateTime), Value::String(time)) => time.replace("0Z", "Z").into(),
        (Type::Scalar(_), _) => value.clone(),
        (Type::Nullable(inner) | Type::Managed(inner), _) => as_in_cases(model, inner, value),
        (Type::Grid(element, _), _) => {
            json!({"$sizes": value["$sizes"], "$items": each(&mut std::iter::repeat(&**element), &value["$items"])})
        }
        (Type::Map(both), Value::Object(entries)) => entries
            .iter()
            .map(|(key, item)| json!([key, as_in_cases(model, &both[1], item)]))
            .collect(),
        (Type::Map(both), _) => each(&mut std::iter::repeat(&Type::Pair(both.clone())), value),
        (Type::Named(name), _) => defined_as_in_cases(model, &model.types[name], value),
        _ => each(&mut ty.parts().iter().cycle(), value),
    }
}

fn defined_as_in_cases(model: &Model, definition: &Definition, value: &Value) -> Value {
    let object = |parts: Vec<(&String, &Type)>| -> Value {
        let entries = value
            .as_object()
            .unwrap()
            .iter()
            .filter(|(key, _)| !matches!(key.as_str(), "$id" | "$absent"));
        let ty = |key: &String| {
            parts
                .iter()
                .find(|(name, _)| *name == key)
                .map_or(&Type::Scalar(Scalar::U32), |&(_, ty)| ty)
        };
        entries
            .map(|(key, item)| (key.clone(), as_in_cases(model, ty(key), item)))
            .collect::<Map<_, _>>()
            .into()
    };
    match definition {
        Definition::Alias(alias) => as_in_cases(model, &alias.ty, value),
        Definition::Enum(own) => serde_json::to_value(
            own.values.iter().find(|known| known.name == *value).unwrap().value,
        )
        .unwrap(),
        Definition::Union(union) => {
            let (name, inner) = value.as_object().unwrap().iter().next().unwrap();
            let case = union.cases.iter().find(|case| case.name == *name).unwrap();
            json!({"$case": name, "$value": as_in_cases(model, &case.ty, inner)})
        }
        Definition::Unmanaged(own) => {
            object(own.fields.iter().map(|field| (&field.name, &field.ty)).collect())
        }
        _ => object(definition.members().iter().map(|member| (&member.name, &member.ty)).collect()),
    }
}

#[test]
fn every_case_decodes_to_its_value_and_comes_back() {
    let model = Folder::with(&[]).run_words(&["schema", TYPES]).model();
    assert_eq!(cases().len(), 167);
    for [name, _, value, bytes] in cases() {
        let ty = Type::Named(name.into());
        let codec = Codec::new(&model, &ty);
        let json = codec
            .decode(&hex(&bytes.replace("..", "AA")))
            .unwrap_or_else(|fault| panic!("{name}: {fault}"));
        // As text, so that the order of the members counts.
        let expected = serde_json::from_str::<Value>(value).unwrap().to_string();
        assert_eq!(
            as_in_cases(&model, &ty, &serde_json::from_str(&json).unwrap()).to_string(),
            expected,
            "{name}"
        );
        assert_eq!(codec.encode(&json).unwrap(), hex(bytes), "{name}");
    }
}

/// A type that is asked for alone has only its own declarations parsed.
#[test]
fn a_type_is_the_same_alone_as_among_all() {
    let folder = Folder::with(&[]);
    let all = folder.run_words(&["schema", TYPES]).model();
    for name in [
        "Names.Aliased",
        "Parts.Hero",
        "Unions.Turn",
        "Generics.StampedByFormatter",
        "Orders.ByConstants",
        "Text.SplitHeader",
        "Forms.Player",
    ] {
        let alone = folder.run_words(&["schema", TYPES, "--type", name]).model();
        assert!(
            alone.types.contains_key(name)
                && alone.types.iter().all(|(name, definition)| all.types[name] == *definition),
            "{name}"
        );
    }
}

#[test]
fn it_warns_of_the_unset_symbol_and_of_the_partial_class_and_nothing_else() {
    let ran = Folder::with(&[]).run_words(&["schema", TYPES]);
    ran.assert_says(
        0,
        &[
            "Text.cs:15: the bytes of ",
            "depend on UNITY_EDITOR",
            "Hero.cs:4: `InHero` is taken to come before `InHeroItems`",
        ],
    );
    assert_eq!(ran.err.lines().count(), 2, "{}", ran.err);
}
