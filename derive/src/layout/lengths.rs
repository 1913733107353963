//! How the end of each field is known, and the fields that hold another's length.

use quote::format_ident;
use syn::{BinOp, Expr, Ident, parse_quote};

use super::record::{Field, Record};
use super::spelling;
use crate::common::attrs::ungrouped;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unit {
    Bytes,
    Elements,
}

/// A field with a `size_of` or a `count_of`, which holds the length of another field, its target.
#[derive(Clone)]
pub(super) struct LengthField<'r> {
    pub(super) field: &'r Field<'r>,
    pub(super) target: &'r Field<'r>,
    pub(super) unit: Unit,
    /// The value to write in this field, as an expression of the target's [`measured`] length. It
    /// is `None` if no such expression can be derived from the way that the target is read. The
    /// field then holds the plain length, and reading checks it against the target.
    pub(super) solved: Option<Expr>,
}

/// The variable that stands for the target's length in [`LengthField::solved`].
pub(super) fn measured() -> Ident {
    format_ident!("__measured")
}

/// The record's length fields, sorted by their targets, so that each can use the values that were
/// filled in for earlier targets.
pub(super) fn length_fields<'r>(record: &'r Record<'r>) -> Vec<LengthField<'r>> {
    let length_field = |field: &'r Field<'r>| {
        let (target, unit) = target_of(record, field)?;
        let measured = measured();
        let solved = length(record, target, unit)
            .filter(|_| !field.attrs.when.is_set())
            .and_then(|expr| solve(record, &expr, field, parse_quote!(#measured)));
        Some(LengthField { field, target, unit, solved })
    };
    let mut all: Vec<_> = record.stored().filter_map(length_field).collect();
    all.sort_by_key(|length| length.target.index);
    all
}

fn target_of<'r>(record: &'r Record<'r>, field: &Field) -> Option<(&'r Field<'r>, Unit)> {
    match (field.attrs.size_of.get(), field.attrs.count_of.get()) {
        (Some(name), _) => Some((record.stored_field(name)?, Unit::Bytes)),
        (_, name) => Some((record.stored_field(name?)?, Unit::Elements)),
    }
}

/// The expression for a field's length in `unit`, which is its `size` or its `count`. If neither a
/// key nor its type says how long it is, the first earlier field that measures it gives the length.
pub(super) fn length(record: &Record, target: &Field, unit: Unit) -> Option<Expr> {
    if target.attrs.forms().next().is_some() || spelling::size(target.ty).is_some() {
        return if unit == Unit::Bytes {
            target.attrs.size.get()
        } else {
            target.attrs.count.get()
        }
        .cloned();
    }
    let mut earlier = record.stored().filter(|field| field.index < target.index);
    let (field, its_unit) = earlier.find_map(|field| {
        target_of(record, field)
            .filter(|(own, _)| own.index == target.index)
            .map(|(_, unit)| (field, unit))
    })?;
    let local = &field.local;
    (its_unit == unit).then(|| parse_quote!(#local))
}

/// Solves `expr == value` for the field `unknown`, by undoing one operator at a time. It gives
/// `None` if an operator cannot be undone, or if the field does not occur exactly once.
fn solve(record: &Record, expr: &Expr, unknown: &Field, value: Expr) -> Option<Expr> {
    let has_unknown =
        |expr: &Expr| record.named_in(expr).any(|(_, named)| named.index == unknown.index);
    match ungrouped(expr) {
        Expr::Path(_) => has_unknown(expr).then_some(value),
        Expr::Cast(cast) => solve(record, &cast.expr, unknown, value),
        Expr::Binary(binary) => {
            let is_left = has_unknown(&binary.left);
            let (inner, known) =
                if is_left { (&binary.left, &binary.right) } else { (&binary.right, &binary.left) };
            let value = match (binary.op, is_left) {
                _ if has_unknown(known) => return None,
                (BinOp::Add(_), _) => parse_quote!((#value) - (#known)),
                (BinOp::Sub(_), true) => parse_quote!((#value) + (#known)),
                (BinOp::Sub(_), false) => parse_quote!((#known) - (#value)),
                (BinOp::Mul(_), _) => parse_quote!((#value) / (#known)),
                (BinOp::Div(_), true) => parse_quote!((#value) * (#known)),
                (BinOp::Shl(_), true) => parse_quote!((#value) >> (#known)),
                (BinOp::Shr(_), true) => parse_quote!((#value) << (#known)),
                _ => return None,
            };
            solve(record, inner, unknown, value)
        }
        _ => None,
    }
}
