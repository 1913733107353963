//! Which bytes a checksum covers, and when it can be worked out.

use std::cmp::Reverse;
use std::ops::Range;

use syn::{Expr, RangeLimits};

use super::record::{Field, Record};
use crate::common::attrs::ungrouped;
use crate::common::errors::Errors;

/// A position in a record's bytes: its start, or one side of the field with this index. Marks
/// compare in the order in which they occur.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    Start,
    Field(usize, Side),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Side {
    Before,
    After,
}

#[derive(Clone)]
pub(super) struct Checksum {
    pub(super) field: usize,
    pub(super) function: Expr,
    pub(super) over: Range<Mark>,
}

impl Checksum {
    /// The first mark that is past both the checksum's field and the bytes that it covers. There
    /// the checksum is *settled*: verified on reading, or filled in on writing.
    pub(super) fn settles_at(&self) -> Mark {
        self.over.end.max(Mark::Field(self.field, Side::After))
    }

    /// The key that sorts checksums into the order in which they are settled. If two settle at the
    /// same mark, the one in the earlier field goes last, since it may cover the other.
    pub(super) fn settling_order(&self) -> (Mark, Reverse<usize>) {
        (self.settles_at(), Reverse(self.field))
    }

    fn covers(&self, field: usize) -> bool {
        self.over.contains(&Mark::Field(field, Side::Before))
    }
}

/// The checksums of a record, in the order in which they are settled.
pub(super) fn of(record: &Record) -> Vec<Checksum> {
    let checksum = |field: &Field| {
        let function = field.attrs.checksum.get()?.clone();
        Some(Checksum { field: field.index, function, over: range(record, field).ok()? })
    };
    let mut all: Vec<Checksum> = record.stored().filter_map(checksum).collect();
    all.sort_by_key(Checksum::settling_order);
    all
}

/// The range of bytes that the checksum in this field covers. Without `over`, that is everything
/// before the field.
fn range(record: &Record, checksum: &Field) -> syn::Result<Range<Mark>> {
    let default_end = Mark::Field(checksum.index, Side::Before);
    let mark = |name: &Expr, side| match record.stored_field(name) {
        Some(field) => Ok(Mark::Field(field.index, side)),
        None => Err(syn::Error::new_spanned(
            name,
            "name a field that is not skipped, or a range of them such as `first..=last`",
        )),
    };
    Ok(match checksum.attrs.over.get().map(ungrouped) {
        None => Mark::Start..default_end,
        Some(Expr::Range(range)) => {
            let closed = matches!(range.limits, RangeLimits::Closed(_));
            let side = if closed { Side::After } else { Side::Before };
            let start =
                range.start.as_ref().map_or(Ok(Mark::Start), |first| mark(first, Side::Before))?;
            start..range.end.as_ref().map_or(Ok(default_end), |last| mark(last, side))?
        }
        Some(field) => mark(field, Side::Before)?..mark(field, Side::After)?,
    })
}

pub(super) fn check(record: &Record, errors: &mut Errors) {
    let ranges = record
        .stored()
        .filter(|field| field.attrs.checksum.is_set())
        .map(|field| range(record, field));
    ranges.filter_map(Result::err).for_each(|error| errors.push(error));
    let all = of(record);
    for checksum in &all {
        let unsettled = |other: &Checksum| {
            checksum.covers(other.field) && other.settling_order() > checksum.settling_order()
        };
        let message = if checksum.over.is_empty() {
            "this checksum covers nothing; write `over = first..=last`, in the fields' order"
        } else if checksum.covers(checksum.field) {
            "a checksum cannot cover itself; leave its field out of `over`"
        } else if all.iter().any(unsettled) {
            "this checksum covers another that is not known by then; narrow its `over`"
        } else {
            continue;
        };
        record.fields[checksum.field].attrs.checksum.refuse(errors, message);
    }
}
