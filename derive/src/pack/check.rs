//! Checks that a type's attributes fit together. Each mistake is reported at its own token, with
//! its remedy.

use std::collections::HashMap;

use quote::ToTokens;
use syn::Variant;

use super::attrs::{Form, Tag, VariantAttrs};
use super::model::{Body, Envelope, Field, Model, Record, layers_around_cow};
use crate::common::attrs::Setting;
use crate::common::errors::Errors;

const MAX_MEMBERS: usize = 249;
const CANNOT_BE_MISSING: &str = "only an object's members can be missing; remove `default`";

pub(super) fn model(model: &Model, errors: &mut Errors) {
    let (attrs, form) = (&model.attrs, model.form());
    match &model.body {
        Body::Struct(record) => struct_keys(model, record, errors),
        Body::Enum(_) | Body::Union(_) => enum_keys(model, errors),
    }
    if !may_be_raw(form) {
        attrs.packing.refuse(errors, "`packing` lays out an unmanaged struct; add `unmanaged`");
        attrs.size.refuse(errors, "`size` lays out an unmanaged struct; add `unmanaged`");
    } else if attrs.packing.get().is_some_and(|packing| !packing.is_power_of_two()) {
        attrs
            .packing
            .refuse(errors, "`packing` is a power of two, as C#'s `Pack` is; use 1, 2, 4, 8 or 16");
    }
    if form == Some(Form::Pod) {
        for hook in attrs.hooks() {
            hook.refuse(
                errors,
                "a slice of `pod` values is one copy, which runs no hook; use `unmanaged`",
            );
        }
    }
    if form == Some(Form::Circular) {
        if let Some(lifetime) = model.input.generics.lifetimes().next() {
            errors
                .at(lifetime, "a `circular` type is `'static`; own the data, as `String` or `Vec`");
        }
    }
    for record in model.records() {
        record.skipped.iter().for_each(|field| skipped_field(field, errors));
        record.members.iter().for_each(|field| member(record, field, form, errors));
        members(model, record, errors);
    }
}

fn is_raw(form: Option<Form>) -> bool {
    matches!(form, Some(Form::Unmanaged | Form::Pod))
}

fn may_be_raw(form: Option<Form>) -> bool {
    is_raw(form) || form == Some(Form::Struct)
}

fn struct_keys(model: &Model, record: &Record, errors: &mut Errors) {
    let (attrs, form) = (&model.attrs, model.form());
    match form {
        Some(Form::Union) => {
            attrs.form.refuse(errors, "`union` is for enums; remove it, and a struct is an object");
        }
        Some(Form::Unmanaged | Form::Pod | Form::Transparent) => {
            attrs.version_tolerant.refuse(errors, "only an object is version-tolerant; keep this alone for a class, or with `struct` for a struct");
            attrs.default.refuse(errors, CANNOT_BE_MISSING);
        }
        Some(Form::Circular) => {
            attrs
                .version_tolerant
                .refuse(errors, "a `circular` type is version-tolerant already; remove this");
            attrs
                .default
                .refuse(errors, "a `circular` type starts from its `Default` already; remove this");
        }
        Some(Form::Struct | Form::ValueType) | None => {}
    }
    transparent(record, &attrs.form, errors);
}

fn enum_keys(model: &Model, errors: &mut Errors) {
    const FOR_VARIANTS: &str = "an enum does not take this; put it on a variant";
    const FOR_STRUCTS: &str = "this is for structs; put it on a struct that a variant holds";
    let attrs = &model.attrs;
    match model.form() {
        Some(Form::Union) => {}
        Some(Form::Transparent) => attrs.form.refuse(errors, FOR_VARIANTS),
        _ => attrs.form.refuse(errors, FOR_STRUCTS),
    }
    attrs.version_tolerant.refuse(errors, FOR_VARIANTS);
    attrs.default.refuse(errors, "this is for structs; put it on a variant's fields");
}

/// Checks that a transparent record has exactly one member. `key` is the setting that made it
/// transparent, where the error points.
pub(super) fn transparent<T>(record: &Record, key: &Setting<T>, errors: &mut Errors) {
    if record.envelope == Envelope::Transparent && record.members.len() != 1 {
        let kind = if record.variant.is_some() { "variant" } else { "struct" };
        let message =
            format!("a `transparent` {kind} has exactly one field on the wire; `skip` the others");
        key.refuse(errors, &message);
    }
}

fn skipped_field(field: &Field, errors: &mut Errors) {
    const MESSAGE: &str = "a skipped field is not on the wire; remove this, or `skip`";
    field.attrs.order.refuse(errors, MESSAGE);
    field.attrs.offset.refuse(errors, MESSAGE);
    field.attrs.with.refuse(errors, MESSAGE);
    field.attrs.borrow.refuse(errors, MESSAGE);
}

fn member(record: &Record, field: &Field, form: Option<Form>, errors: &mut Errors) {
    let attrs = &field.attrs;
    if is_raw(form) || record.envelope == Envelope::Transparent {
        attrs.order.refuse(
            errors,
            "only an object's members have an `order`; declare the fields in C#'s order",
        );
        attrs.default.refuse(errors, CANNOT_BE_MISSING);
    }
    if !may_be_raw(form) {
        attrs.offset.refuse(
            errors,
            "`offset` places a field of an unmanaged struct; add `unmanaged`, or use `order`",
        );
    }
    if form == Some(Form::Pod) {
        attrs.with.refuse(errors, "a `pod` struct is copied as it lies in memory; use `unmanaged`");
    }
    let written = field.syntax.ty.to_token_stream().to_string();
    let hides_cow = written.split(|c: char| !c.is_alphanumeric()).any(|word| word == "Cow");
    if attrs.with.is_set() {
        attrs
            .borrow
            .refuse(errors, "the formatter decides whether to borrow; remove `borrow`, or `with`");
    } else if hides_cow && layers_around_cow(&field.syntax.ty).is_none() {
        let message = "`borrow` reaches a `Cow` through `Option` and `Vec` only; put this one in a struct of its own";
        attrs.borrow.refuse(errors, message);
    } else if !written.contains('\'') {
        attrs.borrow.refuse(
            errors,
            "this type has no lifetime to borrow for; use `Cow<'a, _>`, or remove `borrow`",
        );
    }
}

fn members(model: &Model, record: &Record, errors: &mut Errors) {
    let form = model.form();
    if may_be_raw(form) {
        all_or_none(&record.members, "offset", |field| field.attrs.offset.is_set(), errors);
    }
    for field in record.skipped.iter().filter(|_| form == Some(Form::Pod)) {
        let message = "a `pod` struct is copied whole; use `unmanaged` to skip a field";
        field.attrs.skip.refuse(errors, message);
    }
    if !is_raw(form) && record.envelope != Envelope::Transparent {
        object_members(record, errors);
    }
}

fn object_members(record: &Record, errors: &mut Errors) {
    let members = &record.members;
    if all_or_none(members, "order", |field| field.attrs.order.is_set(), errors) {
        for pair in members.windows(2).filter(|pair| pair[0].slot == pair[1].slot) {
            let message =
                format!("`{}` has this order too; give each member its own", pair[0].name());
            pair[1].attrs.order.refuse(errors, &message);
        }
    }
    if let Some(field) = members.get(MAX_MEMBERS) {
        let message = "an object has at most 249 members; move some into a struct of their own";
        errors.at(field.syntax, message);
    } else if record.envelope == Envelope::Slots {
        for field in members.iter().filter(|field| field.slot >= MAX_MEMBERS) {
            let message = "an object has at most 249 slots; use an order from 0 to 248";
            field.attrs.order.refuse(errors, message);
        }
    }
}

/// Checks that either all members have `key` or none does, and returns whether that is so.
fn all_or_none(
    members: &[Field],
    key: &str,
    has_key: impl Fn(&Field) -> bool,
    errors: &mut Errors,
) -> bool {
    let lacking: Vec<_> = members.iter().filter(|field| !has_key(field)).collect();
    if lacking.len() == members.len() {
        return true;
    }
    for field in &lacking {
        let message =
            format!("other fields have an `{key}`, so this one needs `#[pack({key} = N)]` too");
        match &field.syntax.ident {
            Some(name) => errors.at(name, message),
            None => errors.at(&field.syntax.ty, message),
        }
    }
    lacking.is_empty()
}

pub(super) fn variants(variants: &[(&Variant, VariantAttrs)], is_union: bool, errors: &mut Errors) {
    let mut tags = HashMap::new();
    for (position, (variant, attrs)) in variants.iter().enumerate() {
        if !is_union {
            let message = "an enum without fields is written as its discriminant: write `= N`, or add `#[pack(union)]`";
            attrs.tag.refuse(errors, message);
            attrs.transparent.refuse(errors, message);
            attrs.version_tolerant.refuse(errors, message);
            continue;
        }
        if attrs.transparent.is_set() {
            let message =
                "a `transparent` variant has no slots of its own; keep one of the two keys";
            attrs.version_tolerant.refuse(errors, message);
        }
        attrs.other.refuse(
            errors,
            "a union's case has no length, so an unknown one cannot be kept; remove `other`",
        );
        if let (Some((_, value)), false) = (&variant.discriminant, attrs.tag.is_set()) {
            errors.at(
                value,
                "a union writes tags, not discriminants; add `#[pack(tag = N)]` to this variant",
            );
        }
        let Tag::Number(tag) = attrs.tag.get().cloned().unwrap_or(Tag::Number(position as u16))
        else {
            continue;
        };
        if let Some(first) = tags.insert(tag, &variant.ident) {
            let message = format!(
                "`{first}` has the tag {tag} too; give each variant its own `#[pack(tag = N)]`"
            );
            match attrs.tag.is_set() {
                true => attrs.tag.refuse(errors, &message),
                false => errors.at(&variant.ident, message),
            }
        }
    }
}
