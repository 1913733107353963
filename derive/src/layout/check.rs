//! Checks that a layout's keys fit together, and that its expressions name only fields already
//! read.

use quote::ToTokens;
use syn::{Expr, Path};

use super::model::{Model, Shape};
use super::record::{Field, Record};
use super::{checksums, spelling};
use crate::common::errors::Errors;

pub(super) fn check(model: &Model, errors: &mut Errors) {
    check_type(model, errors);
    for record in model.records() {
        record.fields.iter().for_each(|field| check_keys(field, errors));
        for field in record.stored() {
            check_names(record, field, errors);
            if field.attrs.rest.is_set() {
                check_trailer(record, field, errors);
            }
        }
        check_bit_fields(record, errors);
        checksums::check(record, errors);
    }
}

fn name(key: &Path) -> String {
    key.to_token_stream().to_string()
}

fn check_type(model: &Model, errors: &mut Errors) {
    let attrs = &model.attrs;
    if !model.is_enum() {
        attrs
            .varint
            .refuse(errors, "on a type, `varint` is for the tag of an enum; put it on the fields");
    }
    if matches!(model.shape, Shape::Custom(_)) {
        attrs.delimiter.refuse(errors, "`with` lays the fields out; remove `delimiter`");
    }
    let expressions =
        attrs.assert.iter().chain(attrs.order.get().and_then(|order| order.condition.as_ref()));
    for expr in expressions {
        match &model.shape {
            Shape::Struct(record) => check_is_read(record, expr, usize::MAX, errors),
            _ => errors.at(expr, "only a struct has fields for this to name; put it on a field"),
        }
    }
    for (size, record) in attrs
        .size
        .get()
        .into_iter()
        .flat_map(|size| model.records().iter().map(move |record| (size, record)))
    {
        check_is_read(record, size, 0, errors);
    }
    for (number, other) in model.records().iter().filter(|record| record.is_other).enumerate() {
        if number > 0 {
            errors.at(
                other.variant,
                "only one variant can be `other`; remove the mark from this one",
            );
        } else if other.stored().next().is_none() {
            errors.at(other.variant, "an unknown variant's bytes must go somewhere; after its tag, add a field such as `#[layout(rest)] Vec<u8>`");
        }
    }
    if model.borrowed_lifetime().is_none() {
        model.fields().for_each(|field| {
            field.attrs.borrow.refuse(errors, "the type has no lifetime to borrow for")
        });
    }
}

fn check_keys(field: &Field, errors: &mut Errors) {
    let attrs = &field.attrs;
    if attrs.skip.is_set() {
        for key in attrs.given.iter().filter(|key| !key.is_ident("skip")) {
            errors
                .at(key, format!("a skipped field has no bytes; remove `{}` or `skip`", name(key)));
        }
        return;
    }
    let filled_by = || attrs.among("size_of count_of checksum");
    let mut not_for_tags = attrs.among("count terminator fill varint repr bits with checksum");
    let clashes = [
        (attrs.forms().next(), attrs.forms().nth(1), "is stored"),
        (attrs.among("tag").next(), not_for_tags.next(), "is stored"),
        (filled_by().next(), filled_by().nth(1), "is filled in"),
    ];
    for (first, second, what) in clashes {
        let (Some(first), Some(second)) = (first, second) else { continue };
        let (first, later) = (name(first), name(second));
        errors.at(
            second,
            format!("`{first}` and `{later}` both say how this field {what}; keep one"),
        );
    }
    if !attrs.size.is_set() {
        attrs.fill.refuse(errors, "`fill` pads text to a size; add `size = ...`");
    }
    if !attrs.checksum.is_set() {
        attrs.over.refuse(errors, "`over` is what a checksum covers; add `checksum = ...`");
    }
    if spelling::in_option(field.declared_type).is_none() {
        attrs.when.refuse(errors, "a field that may be absent is an `Option`; make it one");
    }
    if spelling::size(field.ty).is_some() {
        for key in attrs.among("prefix size rest") {
            errors.at(
                key,
                format!(
                    "this type has a size of its own; remove `{}`, or choose a width with `repr`",
                    name(key)
                ),
            );
        }
    }
}

/// Reports each field that `expr` names and that has not been read by then. Only the first `read`
/// fields have been, and a skipped field never is.
fn check_is_read(record: &Record, expr: &Expr, read: usize, errors: &mut Errors) {
    for (name, named) in record.named_in(expr) {
        if named.index >= read || named.attrs.skip.is_set() {
            errors.at(name, "an expression can only name a field that is read before it");
        }
    }
}

fn check_names(record: &Record, field: &Field, errors: &mut Errors) {
    field.early_expressions().for_each(|expr| check_is_read(record, expr, field.index, errors));
    field.late_expressions().for_each(|expr| check_is_read(record, expr, field.index + 1, errors));
    for target in field.attrs.size_of.get().into_iter().chain(field.attrs.count_of.get()) {
        let is_measurable =
            |target: &Field| target.attrs.among("size_of count_of bits").next().is_none();
        if !record.stored_field(target).is_some_and(is_measurable) {
            errors.at(
                target,
                "name another field that has bytes of its own, and is no length itself",
            );
        }
    }
}

/// What follows a `rest` must have a size that is known before it is read.
fn check_trailer(record: &Record, rest: &Field, errors: &mut Errors) {
    let message = "`rest` must know how many bytes follow it";
    for field in record.stored().filter(|field| field.index >= rest.index) {
        let (attrs, is_later) = (&field.attrs, field.index > rest.index);
        let unsized_keys = match is_later {
            true => "prefix byte_prefix count terminator rest varint with align_before align_after",
            false => "align_after",
        };
        for key in attrs.among(unsized_keys) {
            errors.at(
                key,
                format!(
                    "{message}, which `{}` does not tell; give the `rest` field a length instead",
                    name(key)
                ),
            );
        }
        let sizes = [&attrs.when, &attrs.size, &attrs.pad_before].into_iter().filter(|_| is_later);
        for expr in sizes.chain([&attrs.pad_after]).filter_map(|key| key.get()) {
            for (name, _) in record.named_in(expr).filter(|(_, named)| named.index >= rest.index) {
                errors.at(name, format!("{message}, so this can only name a field before it"));
            }
        }
    }
}

/// Neighbouring bit fields must fill whole bytes, with nothing else inside a byte.
fn check_bit_fields(record: &Record, errors: &mut Errors) {
    let (mut offset, mut last) = (0, None::<&Field>);
    for field in record.stored().map(Some).chain([None]) {
        let Some((field, width)) = field.and_then(|field| Some((field, field.attrs.bits.get()?)))
        else {
            if let Some(Field { attrs, .. }) = last.take().filter(|_| offset % 8 != 0) {
                let missing = 8 - offset % 8;
                attrs.bits.refuse(
                    errors,
                    &format!("the bit fields end inside a byte; add one with `bits = {missing}`"),
                );
            }
            offset = 0;
            continue;
        };
        let attrs = &field.attrs;
        attrs.when.refuse(
            errors,
            "bits cannot be absent from their byte; put them in a struct, and give that the `when`",
        );
        attrs.order.refuse(
            errors,
            "bit fields have no byte order; put `lsb_first` on the type, or remove this",
        );
        let before = attrs.among("before pad_before align_before").filter(|_| offset % 8 != 0);
        let after =
            attrs.among("after pad_after align_after").filter(|_| (offset + width) % 8 != 0);
        for key in before.chain(after) {
            errors.at(
                key,
                format!("`{}` would fall inside a byte here; move it to where one ends", name(key)),
            );
        }
        (offset, last) = (offset + width, Some(field));
    }
}
