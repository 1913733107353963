//! The order of a layout's parts, which reading and writing share.

use proc_macro2::Ident;
use quote::format_ident;
use syn::Expr;

use super::attrs::TypeAttrs;
use super::checksums::{Checksum, Mark, Side};
use super::model::{Field, Record};
use super::primitives;

/// The most bytes that a run builds on the stack.
const LONGEST_RUN: usize = 256;

pub(super) enum Step<'a> {
    /// A constant, and the label of the field that it belongs to, if any.
    Constant(&'a Expr, &'a str),
    Pad(&'a Expr, &'a str),
    /// Notes the position.
    Mark(Mark),
    Field(&'a Field<'a>),
    /// Neighbouring fields of known sizes, which one bounds check covers.
    Run(Vec<(&'a Field<'a>, usize)>),
    /// Verifies a checksum, or fills it in.
    Settle(&'a Checksum),
}

impl Mark {
    /// The variable that holds its position.
    pub(super) fn local(self) -> Ident {
        match self {
            Self::Start => format_ident!("__start"),
            Self::Field(index, Side::Before) => format_ident!("__before{index}"),
            Self::Field(index, Side::After) => format_ident!("__after{index}"),
        }
    }
}

/// What comes before a struct's fields, or before an enum's discriminant.
pub(super) fn head<'a>(attrs: &'a TypeAttrs, is_enum: bool) -> Vec<Step<'a>> {
    let delimiter = attrs.delimiter.get().filter(|_| is_enum && attrs.start.is_set());
    let constants = attrs.start.get().into_iter().chain(delimiter);
    [Step::Mark(Mark::Start)].into_iter().chain(constants.map(|c| Step::Constant(c, ""))).collect()
}

/// All that comes after that.
pub(super) fn body<'a>(
    attrs: &'a TypeAttrs,
    record: &'a Record<'a>,
    is_enum: bool,
) -> Vec<Step<'a>> {
    let mut steps = Vec::new();
    let mut first = !is_enum && !attrs.start.is_set();
    let mut delimiter = |label| {
        let due = !std::mem::take(&mut first);
        attrs.delimiter.get().filter(|_| due).map(|constant| Step::Constant(constant, label))
    };
    for (index, field) in record.fields.iter().enumerate() {
        let Field { attrs, label, .. } = field;
        if attrs.skip.is_set() {
            continue;
        }
        steps.extend(delimiter(label));
        steps.extend(attrs.pad_before.get().map(|len| Step::Pad(len, label)));
        steps.extend(attrs.before.get().map(|constant| Step::Constant(constant, label)));
        push_mark(&mut steps, record, Mark::Field(index, Side::Before));
        push_field(&mut steps, field);
        push_mark(&mut steps, record, Mark::Field(index, Side::After));
        steps.extend(attrs.after.get().map(|constant| Step::Constant(constant, label)));
        steps.extend(attrs.pad_after.get().map(|len| Step::Pad(len, label)));
    }
    if let Some(end) = attrs.end.get() {
        steps.extend(delimiter(""));
        steps.push(Step::Constant(end, ""));
    }
    steps
}

fn push_mark<'a>(steps: &mut Vec<Step<'a>>, record: &'a Record, mark: Mark) {
    let needs = |c: &Checksum| {
        [c.over.start, c.over.end, Mark::Field(c.field, Side::Before)].contains(&mark)
    };
    if record.checksums.iter().any(needs) {
        steps.push(Step::Mark(mark));
    }
    steps.extend(record.checksums.iter().filter(|c| c.settles() == mark).map(Step::Settle));
}

fn push_field<'a>(steps: &mut Vec<Step<'a>>, field: &'a Field<'a>) {
    let Some(size) = plain_size(field) else { return steps.push(Step::Field(field)) };
    match steps.last_mut() {
        Some(Step::Run(run)) if run_len(run) + size <= LONGEST_RUN => run.push((field, size)),
        _ => steps.push(Step::Run(vec![(field, size)])),
    }
}

pub(super) fn run_len(run: &[(&Field, usize)]) -> usize {
    run.iter().map(|(_, size)| size).sum()
}

/// The size of a field that is stored as its type alone says, if that is spelt out in primitives.
fn plain_size(field: &Field) -> Option<usize> {
    const AROUND: [&str; 6] =
        ["big_endian", "little_endian", "before", "after", "pad_before", "pad_after"];
    let plain = field.attrs.keys.iter().all(|key| AROUND.iter().any(|name| key.is_ident(name)));
    primitives::size(field.ty).filter(|size| plain && (1..=LONGEST_RUN).contains(size))
}
