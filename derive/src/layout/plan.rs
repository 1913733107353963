//! The order of a layout's parts, which reading and writing share.

use syn::Expr;

use super::attrs::Order;
use super::checksums::{self, Checksum, Mark, Side};
use super::lengths::{self, LengthField, Unit};
use super::model::Model;
use super::record::{Field, Record};
use super::spelling;

/// The most bytes in one [run](Action::Run). Writing builds a run on the stack, so it must be
/// small.
const LONGEST_RUN: usize = 256;

/// One action, and the field that it belongs to. The action is skipped if that field's `when` is
/// false.
pub(super) struct Step<'a> {
    pub(super) action: Action<'a>,
    pub(super) owner: Option<&'a Field<'a>>,
}

pub(super) enum Action<'a> {
    Constant(&'a Expr),
    Pad(&'a Expr),
    Align(&'a Expr),
    /// Saves the cursor's position in a variable, for a later step.
    Mark(Mark),
    /// Works out whether a field is present.
    Condition(&'a Field<'a>, &'a Expr),
    /// Changes the byte order for the rest of the type.
    Order(&'a Order),
    Field(&'a Field<'a>),
    /// Neighbouring fields of known sizes, which one bounds check covers.
    Run(Vec<Piece<'a>>),
    Assert(&'a Expr),
    /// On writing, saves the byte order of a checksum's field, which is filled in later.
    NoteOrder(&'a Field<'a>),
    /// Verifies a checksum on reading, or fills it in on writing.
    Settle(Checksum),
    /// On reading, checks a length field against the field that it measures.
    Verify(LengthField<'a>),
}

/// A part of a run that fills whole bytes: one plain field, or bit fields that share those bytes.
pub(super) struct Piece<'a> {
    pub(super) fields: Vec<&'a Field<'a>>,
    pub(super) size: usize,
}

pub(super) fn run_len(run: &[Piece]) -> usize {
    run.iter().map(|piece| piece.size).sum()
}

/// The steps that come before a struct's fields, or before an enum's discriminant.
pub(super) fn head<'a>(model: &'a Model) -> Vec<Step<'a>> {
    let attrs = &model.attrs;
    let delimiter = attrs.delimiter.get().filter(|_| model.is_enum() && attrs.start.is_set());
    let constants = attrs.start.get().into_iter().chain(delimiter).map(Action::Constant);
    [Action::Mark(Mark::Start)]
        .into_iter()
        .chain(constants)
        .map(|action| Step { action, owner: None })
        .collect()
}

/// The steps that follow the [`head`] and any discriminant: the record's fields, and then the
/// type's assertions and `end`.
pub(super) fn body<'a>(model: &'a Model, record: &'a Record<'a>) -> Vec<Step<'a>> {
    let attrs = &model.attrs;
    let lengths =
        lengths::length_fields(record).into_iter().filter(|length| length.solved.is_none());
    let mut planner = Planner {
        steps: Vec::new(),
        record,
        checksums: checksums::of(record),
        unverified: lengths.collect(),
        delimiter: attrs.delimiter.get(),
        is_first: !model.is_enum() && !attrs.start.is_set(),
    };
    // A byte order that names fields applies once they have been read.
    let mut order = attrs.order.get().and_then(|order| {
        let named = record.named_in(order.condition.as_ref()?).map(|(_, field)| field.index + 1);
        Some((order, named.max().unwrap_or(0)))
    });
    for group in groups(record) {
        if let Some((order, _)) = order.take_if(|(_, from)| *from <= group[0].index) {
            planner.push(Action::Order(order), None);
        }
        planner.group(group);
    }
    order.into_iter().for_each(|(order, _)| planner.push(Action::Order(order), None));
    attrs.assert.iter().for_each(|expr| planner.push(Action::Assert(expr), None));
    if let Some(end) = attrs.end.get() {
        planner.delimit(None);
        planner.push(Action::Constant(end), None);
    }
    planner.steps
}

/// Splits the stored fields into groups that fill whole bytes. Only bit fields share a group.
fn groups<'a>(record: &'a Record<'a>) -> Vec<Vec<&'a Field<'a>>> {
    let (mut groups, mut bits) = (Vec::<Vec<_>>::new(), 0);
    for field in record.stored() {
        match groups.last_mut() {
            Some(group) if bits % 8 != 0 => group.push(field),
            _ => groups.push(vec![field]),
        }
        bits += field.attrs.bits.get().unwrap_or(&0);
    }
    groups
}

struct Planner<'a> {
    steps: Vec<Step<'a>>,
    record: &'a Record<'a>,
    checksums: Vec<Checksum>,
    /// The length fields that do not decide how much of their target is read, and so must be
    /// checked against it afterwards.
    unverified: Vec<LengthField<'a>>,
    delimiter: Option<&'a Expr>,
    is_first: bool,
}

impl<'a> Planner<'a> {
    fn push(&mut self, action: Action<'a>, owner: Option<&'a Field<'a>>) {
        self.steps.push(Step { action, owner });
    }

    fn delimit(&mut self, owner: Option<&'a Field<'a>>) {
        if let (Some(delimiter), false) = (self.delimiter, std::mem::take(&mut self.is_first)) {
            self.push(Action::Constant(delimiter), owner);
        }
    }

    fn group(&mut self, group: Vec<&'a Field<'a>>) {
        let (first, last) = (group[0], group[group.len() - 1]);
        if let Some(condition) = first.attrs.when.get() {
            self.push(Action::Condition(first, condition), None);
        }
        self.delimit(Some(first));
        let before = [
            first.attrs.align_before.get().map(Action::Align),
            first.attrs.pad_before.get().map(Action::Pad),
            first.attrs.before.get().map(Action::Constant),
        ];
        before.into_iter().flatten().for_each(|action| self.push(action, Some(first)));
        group.iter().for_each(|field| self.mark(field, Side::Before));
        if first.attrs.checksum.is_set() {
            self.push(Action::NoteOrder(first), None);
        }
        self.values(group.clone());
        group.iter().for_each(|field| self.mark(field, Side::After));
        group.iter().for_each(|field| self.checks(field));
        let after = [
            last.attrs.after.get().map(Action::Constant),
            last.attrs.pad_after.get().map(Action::Pad),
            last.attrs.align_after.get().map(Action::Align),
        ];
        after.into_iter().flatten().for_each(|action| self.push(action, Some(last)));
    }

    /// Adds the steps at one side of a field: saving the position, and settling any checksum that
    /// is due there. The position is saved only if something needs it, since that step ends a run.
    fn mark(&mut self, field: &Field, side: Side) {
        let mark = Mark::Field(field.index, side);
        let for_checksum = |checksum: &Checksum| {
            [checksum.over.start, checksum.over.end, Mark::Field(checksum.field, Side::Before)]
                .contains(&mark)
        };
        let for_length = |length: &LengthField| {
            mark == Mark::Field(length.field.index, Side::Before)
                || length.unit == Unit::Bytes && length.target.index == field.index
        };
        let for_assertion = side == Side::Before && !field.attrs.assert.is_empty();
        if for_assertion
            || self.checksums.iter().any(for_checksum)
            || self.unverified.iter().any(for_length)
        {
            self.push(Action::Mark(mark), None);
        }
        for checksum in
            self.checksums.clone().into_iter().filter(|checksum| checksum.settles_at() == mark)
        {
            let owner = &self.record.fields[checksum.field];
            self.push(Action::Settle(checksum), Some(owner));
        }
    }

    fn values(&mut self, fields: Vec<&'a Field<'a>>) {
        let bits: usize = fields.iter().filter_map(|field| field.attrs.bits.get()).sum();
        let Some(size) = Some(bits / 8).filter(|&size| size > 0).or(plain_size(fields[0])) else {
            return self.push(Action::Field(fields[0]), Some(fields[0]));
        };
        let piece = Piece { fields, size };
        match self.steps.last_mut().map(|step| &mut step.action) {
            Some(Action::Run(run)) if run_len(run) + size <= LONGEST_RUN => run.push(piece),
            _ => self.push(Action::Run(vec![piece]), None),
        }
    }

    /// Adds the assertions and the checks of lengths that can run once this field is read.
    fn checks(&mut self, field: &'a Field<'a>) {
        field.attrs.assert.iter().for_each(|expr| self.push(Action::Assert(expr), Some(field)));
        for length in self.unverified.clone() {
            if length.field.index.max(length.target.index) == field.index {
                let owner = length.field;
                self.push(Action::Verify(length), Some(owner));
            }
        }
    }
}

/// The size of a field that can join a run: its type is spelt as a primitive or an array of them,
/// and no key changes how it is stored.
fn plain_size(field: &Field) -> Option<usize> {
    let attrs = &field.attrs;
    let is_plain = attrs.forms().chain(attrs.among("when tag")).next().is_none()
        && attrs.order.get().is_none_or(|order| order.condition.is_none());
    spelling::size(field.ty).filter(|size| is_plain && (1..=LONGEST_RUN).contains(size))
}
