//! Which bytes a checksum covers, and when it can be worked out.

use std::cmp::Reverse;
use std::ops::Range;

use quote::ToTokens;
use syn::{Expr, RangeLimits};

use super::model::{Field, Record};
use crate::common::attrs::ungrouped;
use crate::common::errors::Errors;

/// A place between a record's bytes. They are ordered as they come.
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

pub(super) struct Checksum {
    pub(super) field: usize,
    pub(super) function: Expr,
    pub(super) over: Range<Mark>,
}

impl Checksum {
    /// Where both it and the bytes that it covers have passed.
    pub(super) fn settles(&self) -> Mark {
        self.over.end.max(Mark::Field(self.field, Side::After))
    }

    /// The order in which checksums are settled. Of two in one place, one that comes before its
    /// bytes goes last, since it may cover the other.
    pub(super) fn turn(&self) -> (Mark, Reverse<usize>) {
        (self.settles(), Reverse(self.field))
    }

    fn covers(&self, field: usize) -> bool {
        self.over.contains(&Mark::Field(field, Side::Before))
    }
}

impl Record<'_> {
    /// What the checksum in this field covers.
    pub(super) fn range(&self, checksum: usize) -> syn::Result<Range<Mark>> {
        let default_end = Mark::Field(checksum, Side::Before);
        let mark = |name: &Expr, side| {
            let wanted = name.to_token_stream().to_string();
            let named = |field: &Field| {
                field.name == wanted.trim_start_matches("r#") && !field.attrs.skip.is_set()
            };
            let index = self.fields.iter().position(named).ok_or_else(|| {
                syn::Error::new_spanned(
                    name,
                    "name a field that is not skipped, or a range of them such as `first..=last`",
                )
            })?;
            syn::Result::Ok(Mark::Field(index, side))
        };
        Ok(match self.fields[checksum].attrs.over.get().map(ungrouped) {
            None => Mark::Start..default_end,
            Some(Expr::Range(range)) => {
                let closed = matches!(range.limits, RangeLimits::Closed(_));
                let side = if closed { Side::After } else { Side::Before };
                let start = range
                    .start
                    .as_ref()
                    .map_or(Ok(Mark::Start), |first| mark(first, Side::Before))?;
                start..range.end.as_ref().map_or(Ok(default_end), |last| mark(last, side))?
            }
            Some(field) => mark(field, Side::Before)?..mark(field, Side::After)?,
        })
    }

    pub(super) fn check_checksums(&self, errors: &mut Errors) {
        for checksum in &self.checksums {
            let unsettled =
                |other: &Checksum| checksum.covers(other.field) && other.turn() > checksum.turn();
            let message = if checksum.over.is_empty() {
                "this checksum covers nothing; write `over = first..=last`, in the fields' order"
            } else if checksum.covers(checksum.field) {
                "a checksum cannot cover itself; leave its field out of `over`"
            } else if self.checksums.iter().any(unsettled) {
                "this checksum covers another that is not known by then; narrow its `over`"
            } else {
                continue;
            };
            self.fields[checksum.field].attrs.checksum.refuse(errors, message);
        }
    }
}
