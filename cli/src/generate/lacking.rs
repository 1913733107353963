//! Warnings about members that the generated code cannot fill in as the source's program does,
//! when a payload lacks them.

use std::collections::BTreeSet;

use super::defaults::{Fallback, fallback};
use super::recursion::{always_holds, having, named_in};
use crate::model::{Definition, Member, Missing, Shapes, Type};

/// What the generated code does with a payload that lacks a member, if it has no value for it.
pub(super) const READS_AS_ZERO: &str = "reads as zero, null or empty";
pub(super) const IS_AN_ERROR: &str = "is an error";

/// Returns a warning for each member whose default only the source's program can compute.
/// `outcome` is one of the constants above.
pub(super) fn computed_defaults(shapes: &Shapes<'_>, outcome: &str) -> Vec<String> {
    let computed =
        members(shapes).filter(|(_, member)| fallback(shapes, member) == Fallback::Computed);
    let warning = |(name, member): (&str, &Member)| {
        format!(
            "{name}.{}: only the source's program can work out its default, so here a payload that lacks it {outcome}; give it a constant default",
            member.name
        )
    };
    computed.map(warning).collect()
}

/// Returns a warning for each version-tolerant member that C# leaves null against its annotation,
/// and that needs a union, which has no empty value to use in place of that null.
pub(super) fn unions_left_null(shapes: &Shapes<'_>) -> Vec<String> {
    let with_union = having(shapes.model(), false, |_, definition, known| {
        matches!(definition, Definition::Union(_))
            || definition.parts().into_iter().any(|part| needs_any(part, known))
    });
    let left_null = members(shapes).filter(|(_, member)| {
        matches!(&member.missing, Missing::Literal(value) if value.is_null())
            && member.slot.is_some()
            && needs_any(&member.ty, &with_union)
    });
    let warning = |(name, member): (&str, &Member)| {
        format!(
            "{name}.{}: a union has no empty value, so here a payload that lacks this member is an error, where C# leaves it null; if older payloads may lack it, give its type a `?`",
            member.name
        )
    };
    left_null.map(warning).collect()
}

/// Whether every value of `ty` holds a value of one of these definitions.
fn needs_any(ty: &Type, definitions: &BTreeSet<String>) -> bool {
    named_in(ty, always_holds).into_iter().any(|name| definitions.contains(name))
}

/// Every member of every definition, with the name of the definition.
fn members<'m>(shapes: &Shapes<'m>) -> impl Iterator<Item = (&'m str, &'m Member)> {
    shapes.model().types.iter().flat_map(|(name, definition)| {
        definition.members().iter().map(move |member| (name.as_str(), member))
    })
}
