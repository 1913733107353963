//! Enums: a name, names joined by bars for flags, or a number that has no name.

use spanpack::Result;

use super::numbers::{parse_integer, print_integer};
use super::{expected, print_text};
use crate::names::suggestion;
use crate::payload::fault::error;
use crate::payload::tape::{Json, View};
use crate::plan::EnumNode;

pub(in crate::payload) fn print_enum(
    node: &EnumNode<'_>,
    bytes: &[u8],
    json: &mut String,
) -> Result<()> {
    let number = node.definition.integer.read_integer(bytes).unwrap_or_default();
    match node.names.get(&number) {
        Some(name) => print_text(name, json),
        None if !node.definition.open => {
            return Err(error!(UnknownVariant, "the enum has no value {number}"));
        }
        None => match flag_names(node, number) {
            Some(names) => print_text(&names, json),
            None => print_integer(number, json),
        },
    }
    Ok(())
}

/// The names of the single bits that are set, and then the other bits as a number.
fn flag_names(node: &EnumNode<'_>, number: i128) -> Option<String> {
    let integer = Some(node.definition.integer).filter(|_| node.definition.flags)?;
    let (mut names, mut rest) = (Vec::new(), number);
    for flag in (0..u64::BITS).filter_map(|bit| integer.wrap_integer(1 << bit)) {
        if let Some(name) = node.names.get(&flag).filter(|_| flag != 0 && rest & flag == flag) {
            names.push(name.to_string());
            rest = integer.wrap_integer(rest & !flag)?;
        }
    }
    let has_names = !names.is_empty();
    names.extend((rest != 0).then(|| rest.to_string()));
    has_names.then(|| names.join(" | "))
}

pub(in crate::payload) fn parse_enum(node: &EnumNode<'_>, json: Json<'_>) -> Result<i128> {
    let (definition, range) = (node.definition, node.definition.integer.integer_range());
    let part = |name: &str| {
        let number = || {
            name.parse()
                .ok()
                .filter(|number| range.as_ref().is_some_and(|range| range.contains(number)))
        };
        node.values.get(name).copied().or_else(number).ok_or_else(|| {
            let advice =
                suggestion(name, definition.values.iter().map(|known| known.name.as_str()));
            error!(UnknownVariant, "the enum has no value {:?}{advice}", format!("{name:.60}"))
        })
    };
    let number = match json.view() {
        View::Text(text) if definition.flags => text
            .split(['|', ','])
            .try_fold(0, |all, name| part(name.trim()).map(|flag| all | flag))?,
        View::Text(text) => part(text)?,
        View::Number(_) => parse_integer(definition.integer, json)?,
        _ => return Err(expected("the name of one of the enum's values", json)),
    };
    match definition.open || node.names.contains_key(&number) {
        true => Ok(number),
        false => Err(error!(UnknownVariant, "the enum has no value {number}")),
    }
}
