//! The fields of a struct or of a variant.

use quote::{ToTokens, format_ident};
use syn::ext::IdentExt;
use syn::{Expr, Fields, Ident, Member, Type};

use super::attrs::FieldAttrs;
use super::spelling;
use crate::common::errors::Errors;
use crate::common::names::variables;

#[derive(Default)]
pub(super) struct Record<'a> {
    pub(super) variant: Option<&'a Ident>,
    /// Whether it is the variant that takes unknown tags.
    pub(super) is_other: bool,
    pub(super) fields: Vec<Field<'a>>,
}

pub(super) struct Field<'a> {
    pub(super) index: usize,
    pub(super) member: Member,
    pub(super) name: String,
    /// The field's name in an error's path, such as `len` or `Variant.len`.
    pub(super) label: String,
    /// The variable that holds the field in generated code.
    pub(super) local: Ident,
    pub(super) declared_type: &'a Type,
    /// The type that is read and written. With `when`, it is the type inside the `Option`.
    pub(super) ty: &'a Type,
    /// Whether it holds the tag of an `other` variant, and so has no bytes of its own.
    pub(super) is_tag: bool,
    pub(super) attrs: FieldAttrs,
}

impl<'a> Record<'a> {
    pub(super) fn new(
        variant: Option<&'a Ident>,
        is_other: bool,
        fields: &'a Fields,
        errors: &mut Errors,
    ) -> Self {
        let field = |(index, (field, member)): (usize, (&'a syn::Field, Member))| {
            let name =
                field.ident.as_ref().map_or(index.to_string(), |name| name.unraw().to_string());
            let attrs = FieldAttrs::parse(&field.attrs, errors);
            Field {
                index,
                member,
                label: variant
                    .map_or(name.clone(), |variant| format!("{}.{name}", variant.unraw())),
                name,
                local: format_ident!("__field{index}"),
                declared_type: &field.ty,
                ty: spelling::in_option(&field.ty)
                    .filter(|_| attrs.when.is_set())
                    .unwrap_or(&field.ty),
                is_tag: is_other
                    && index == 0
                    && attrs.given.is_empty()
                    && spelling::may_be_integer(&field.ty),
                attrs,
            }
        };
        Self {
            variant,
            is_other,
            fields: fields.iter().zip(fields.members()).enumerate().map(field).collect(),
        }
    }

    /// The fields that have bytes.
    pub(super) fn stored(&self) -> impl Iterator<Item = &Field<'a>> {
        self.fields.iter().filter(|field| !field.attrs.skip.is_set() && !field.is_tag)
    }

    /// The field with bytes that a key such as `size_of` or `over` names.
    pub(super) fn stored_field(&self, name: &Expr) -> Option<&Field<'a>> {
        let name = name.to_token_stream().to_string();
        self.stored().find(|field| field.name == name.trim_start_matches("r#"))
    }

    /// The field that a variable of an expression stands for. The derive's own expressions use the
    /// locals, since the fields of a tuple have no names.
    pub(super) fn field(&self, name: &Ident) -> Option<&Field<'a>> {
        self.fields.iter().find(|field| name.unraw() == field.name || *name == field.local)
    }

    /// The fields that an expression names, each with the name as it is written there.
    pub(super) fn named_in(&self, expr: &Expr) -> impl Iterator<Item = (Ident, &Field<'a>)> {
        variables(expr).into_iter().filter_map(|name| self.field(&name).map(|field| (name, field)))
    }

    /// Whether an expression names no field.
    pub(super) fn is_constant(&self, expr: &Expr) -> bool {
        self.named_in(expr).next().is_none()
    }

    /// Whether anything has bytes after this field's own.
    pub(super) fn has_bytes_after(&self, field: &Field) -> bool {
        field.attrs.among("after pad_after align_after").next().is_some()
            || self.stored().any(|later| later.index > field.index)
    }
}

impl Field<'_> {
    /// The field's expressions that are evaluated before it is read, and so can name only earlier
    /// fields.
    pub(super) fn early_expressions(&self) -> impl Iterator<Item = &Expr> {
        let FieldAttrs { when, pad_before, align_before, size, count, tag, order, .. } =
            &self.attrs;
        let keys = [when, pad_before, align_before, size, count, tag]
            .into_iter()
            .filter_map(|key| key.get());
        keys.chain(order.get().and_then(|order| order.condition.as_ref()))
    }

    /// The field's expressions that are evaluated after it is read, and so can name the field too.
    pub(super) fn late_expressions(&self) -> impl Iterator<Item = &Expr> {
        let FieldAttrs { assert, pad_after, align_after, .. } = &self.attrs;
        assert.iter().chain(pad_after.get()).chain(align_after.get())
    }
}
