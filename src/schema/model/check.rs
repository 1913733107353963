//! Checks that a model describes a valid encoding. The model may come from an untrusted file.

use alloc::collections::BTreeSet;
use alloc::string::ToString;
use core::fmt::Display;

use serde_json::Value;

use super::{Definition, Enum, Form, MAX_NESTING, Missing, Model, Object, Shapes, Type};
use crate::error::error;
use crate::wire::header::MAX_SMALL;
use crate::{Error, Result};

/// The longest name, in bytes. Names are printed for each value, so they must not be huge.
const MAX_NAME_LEN: usize = 4096;

macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err(error!(InvalidValue, $($message)+));
        }
    };
}

impl Model {
    /// Checks every type, and gives their shapes.
    pub fn check(&self) -> Result<Shapes<'_>> {
        let shapes = Shapes::new(self);
        for name in self.types.keys() {
            shapes.check_definition(name).map_err(|error| within(name, &error))?;
        }
        for root in &self.roots {
            shapes.check_type(root).map_err(|error| within(root, &error))?;
        }
        Ok(shapes)
    }
}

fn within(name: impl Display, error: &Error) -> Error {
    Error::new(error.kind(), format_args!("in `{:.200}`: {error}", name.to_string()))
}

impl Shapes<'_> {
    /// Checks a type that is made of the model's definitions.
    pub fn check_type(&self, ty: &Type) -> Result<()> {
        require!(
            ty.nesting() <= MAX_NESTING,
            "more than {MAX_NESTING} types lie inside one another"
        );
        self.of(ty)?;
        match ty {
            Type::Grid(_, rank) => require!((2..=4).contains(rank), "a grid has 2 to 4 dimensions"),
            Type::Map(_) => drop(self.placement(ty)?),
            _ => {}
        }
        ty.parts().iter().try_for_each(|part| self.check_type(part))
    }

    /// Checks one of the model's definitions.
    pub fn check_definition(&self, name: &str) -> Result<()> {
        let named = Type::Named(name.into());
        check_name(name)?;
        require!(name.parse().as_ref() == Ok(&named), "this cannot be the name of a type");
        self.of(&named)?;
        let Some(definition) = self.model().types.get(name) else { return Ok(()) };
        definition.parts().into_iter().try_for_each(|part| self.check_type(part))?;
        match definition {
            Definition::Class(object) => check_object(object),
            Definition::Struct(object) => {
                require!(object.form != Form::Circular, "a struct cannot be circular");
                check_object(object)
            }
            Definition::Unmanaged(unmanaged) => {
                check_names(unmanaged.fields.iter().map(|f| &*f.name))
            }
            Definition::Enum(definition) => check_enum(definition),
            Definition::Union(union) => {
                let mut tags = BTreeSet::new();
                for case in &union.cases {
                    require!(tags.insert(case.tag), "two cases have the tag {}", case.tag);
                }
                check_names(union.cases.iter().map(|case| &*case.name))
            }
            Definition::Alias(_) => Ok(()),
        }
    }
}

/// Checks a single name. It must not start with `$`, because the JSON form of a payload uses that
/// prefix for its own keys, next to the members' names.
fn check_name(name: &str) -> Result<()> {
    require!(name.len() <= MAX_NAME_LEN, "a name is longer than {MAX_NAME_LEN} bytes");
    let is_odd = name.is_empty() || name.starts_with('$') || name.contains(char::is_control);
    require!(!is_odd, "{name:?} cannot be a name");
    Ok(())
}

fn check_names<'a>(names: impl Iterator<Item = &'a str>) -> Result<()> {
    let mut seen = BTreeSet::new();
    for name in names {
        check_name(name)?;
        require!(seen.insert(name), "the name `{name}` is there twice");
    }
    Ok(())
}

fn check_object(object: &Object) -> Result<()> {
    require!(object.members.len() <= MAX_SMALL.into(), "an object has at most {MAX_SMALL} members");
    let mut last_slot = None;
    for member in &object.members {
        let name = &member.name;
        if object.form == Form::Plain {
            require!(
                member.slot.is_none(),
                "`{name}` has a slot, which a plain object does not use"
            );
        } else {
            require!(
                member.slot > last_slot && member.slot < Some(MAX_SMALL),
                "`{name}` needs a slot below {MAX_SMALL}, and above that of the member before it"
            );
            last_slot = member.slot;
        }
        if let Missing::Literal(value) = &member.missing {
            require!(
                !holds_object(value),
                "the default of `{name}` holds an object; use `default_bytes`"
            );
        }
    }
    check_names(object.members.iter().map(|member| &*member.name))
}

fn holds_object(value: &Value) -> bool {
    value.is_object() || value.as_array().is_some_and(|items| items.iter().any(holds_object))
}

fn check_enum(definition: &Enum) -> Result<()> {
    let integer = definition.integer.name();
    let range = definition.integer.integer_range();
    let range = range.ok_or_else(|| error!(InvalidValue, "an enum cannot be a `{integer}`"))?;
    require!(definition.open || !definition.flags, "an enum of flags must be open");
    for known in &definition.values {
        require!(
            range.contains(&known.value),
            "the value of `{}` does not fit `{integer}`",
            known.name
        );
        // The JSON form of a payload joins flag names and numbers with `|`, so a name must not
        // contain a separator or look like a number.
        let is_odd = known.name.contains(['|', ' ']) || known.name.parse::<i128>().is_ok();
        require!(!is_odd, "{:?} cannot be the name of an enum's value", known.name);
    }
    check_names(definition.values.iter().map(|known| &*known.name))
}
