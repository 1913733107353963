//! Parses `#[pack(...)]` on types, variants and fields.

use syn::meta::ParseNestedMeta;
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Expr, ExprLit, ExprPath, Lit, LitInt, LitStr, Path, Token, Type, WherePredicate,
};

use crate::common::attrs::{Setting, each_key, ungrouped, unknown_key, value};
use crate::common::errors::Errors;

/// The keys that choose a type's twin. A type takes at most one, and some go with `version_tolerant`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Unmanaged,
    Pod,
    Struct,
    Circular,
    ValueType,
    Transparent,
    Union,
}

const FORMS: [(&str, Form); 7] = [
    ("struct", Form::Struct),
    ("unmanaged", Form::Unmanaged),
    ("pod", Form::Pod),
    ("circular", Form::Circular),
    ("value_type", Form::ValueType),
    ("transparent", Form::Transparent),
    ("union", Form::Union),
];

const OTHER_TYPE_KEYS: [&str; 10] = [
    "version_tolerant",
    "default",
    "packing",
    "size",
    "before_pack",
    "after_pack",
    "before_unpack",
    "after_unpack",
    "bound",
    "crate",
];

pub(super) type Bounds = Vec<WherePredicate>;

#[derive(Default)]
pub(super) struct TypeAttrs {
    pub(super) form: Setting<Form>,
    pub(super) version_tolerant: Setting<()>,
    pub(super) default: Setting<DefaultValue>,
    pub(super) packing: Setting<usize>,
    pub(super) size: Setting<usize>,
    pub(super) before_pack: Setting<ExprPath>,
    pub(super) after_pack: Setting<ExprPath>,
    pub(super) before_unpack: Setting<ExprPath>,
    pub(super) after_unpack: Setting<ExprPath>,
    pub(super) pack_bounds: Setting<Bounds>,
    pub(super) unpack_bounds: Setting<Bounds>,
    pub(super) describe_bounds: Setting<Bounds>,
    pub(super) crate_path: Setting<Path>,
}

impl TypeAttrs {
    pub(super) fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut parsed = Self::default();
        each_key(attrs, "pack", errors, |key, meta| match key {
            "version_tolerant" => parsed.version_tolerant.set(meta, ()),
            "default" => parsed.default.set(meta, default_value(meta)?),
            "packing" => parsed.packing.set(meta, number(meta, 128)?),
            "size" => parsed.size.set(meta, number(meta, i32::MAX as usize)?),
            "before_pack" => parsed.before_pack.parse(meta),
            "after_pack" => parsed.after_pack.parse(meta),
            "before_unpack" => parsed.before_unpack.parse(meta),
            "after_unpack" => parsed.after_unpack.parse(meta),
            "bound" => parsed.parse_bounds(meta),
            "crate" => parsed.crate_path.parse(meta),
            _ => match FORMS.iter().find(|(name, _)| *name == key) {
                Some(&(_, form)) => parsed.form.set(meta, form),
                None => {
                    let known = [&FORMS.map(|(name, _)| name)[..], &OTHER_TYPE_KEYS].concat();
                    Err(unknown_key(meta, "a type", &known))
                }
            },
        });
        parsed
    }

    fn parse_bounds(&mut self, meta: &ParseNestedMeta) -> syn::Result<()> {
        if meta.input.peek(Token![=]) {
            let bounds = predicates(meta)?;
            self.pack_bounds.set(meta, bounds.clone())?;
            return self.unpack_bounds.set(meta, bounds);
        }
        meta.parse_nested_meta(|side| match () {
            () if side.path.is_ident("pack") => self.pack_bounds.set(&side, predicates(&side)?),
            () if side.path.is_ident("unpack") => self.unpack_bounds.set(&side, predicates(&side)?),
            () if side.path.is_ident("describe") => {
                self.describe_bounds.set(&side, predicates(&side)?)
            }
            () => Err(unknown_key(&side, "`bound`", &["pack", "unpack", "describe"])),
        })
    }

    pub(super) fn hooks(&self) -> [&Setting<ExprPath>; 4] {
        [&self.before_pack, &self.after_pack, &self.before_unpack, &self.after_unpack]
    }
}

#[derive(Clone)]
pub(super) enum Tag {
    Number(u16),
    /// A `u16` that only the compiler can work out.
    Constant(Box<Expr>),
}

#[derive(Default)]
pub(super) struct VariantAttrs {
    pub(super) tag: Setting<Tag>,
    pub(super) other: Setting<()>,
    pub(super) transparent: Setting<()>,
    pub(super) version_tolerant: Setting<()>,
}

impl VariantAttrs {
    pub(super) fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut parsed = Self::default();
        each_key(attrs, "pack", errors, |key, meta| match key {
            "tag" => parsed.tag.set(meta, tag(meta)?),
            "other" => parsed.other.set(meta, ()),
            "transparent" => parsed.transparent.set(meta, ()),
            "version_tolerant" => parsed.version_tolerant.set(meta, ()),
            _ => Err(unknown_key(
                meta,
                "a variant",
                &["tag", "other", "transparent", "version_tolerant"],
            )),
        });
        parsed
    }
}

/// What `default` says.
#[derive(Clone)]
pub(super) enum DefaultValue {
    /// The type's `Default`.
    Usual,
    Function(ExprPath),
    /// A path with a capital letter, such as `Team::Blue`. It is a value, or else a function.
    Named(ExprPath),
    Expression(Box<Expr>),
}

#[derive(Clone, Default)]
pub(super) struct FieldAttrs {
    pub(super) order: Setting<usize>,
    pub(super) offset: Setting<usize>,
    pub(super) skip: Setting<()>,
    pub(super) default: Setting<DefaultValue>,
    pub(super) with: Setting<Type>,
    pub(super) borrow: Setting<()>,
}

impl FieldAttrs {
    pub(super) fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut parsed = Self::default();
        each_key(attrs, "pack", errors, |key, meta| match key {
            "order" => parsed.order.set(meta, number(meta, i32::MAX as usize)?),
            "offset" => parsed.offset.set(meta, number(meta, i32::MAX as usize)?),
            "skip" => parsed.skip.set(meta, ()),
            "default" => parsed.default.set(meta, default_value(meta)?),
            "with" => parsed.with.parse(meta),
            "borrow" => parsed.borrow.set(meta, ()),
            _ => Err(unknown_key(
                meta,
                "a field",
                &["order", "skip", "default", "with", "borrow", "offset"],
            )),
        });
        parsed
    }
}

fn default_value(meta: &ParseNestedMeta) -> syn::Result<DefaultValue> {
    if !meta.input.peek(Token![=]) {
        return Ok(DefaultValue::Usual);
    }
    let expr: Expr = meta.value()?.parse()?;
    let path: ExprPath = match ungrouped(&expr) {
        Expr::Path(path) => path.clone(),
        Expr::Lit(ExprLit { lit: Lit::Str(quoted), .. }) => quoted.parse().map_err(|_| {
            let message = "quotes name a function here, as in serde; for text, write `default = \"...\".into()`";
            syn::Error::new(quoted.span(), message)
        })?,
        _ => return Ok(DefaultValue::Expression(expr.into())),
    };
    let name = path.path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default();
    let is_capitalised = name.starts_with(char::is_uppercase);
    Ok(if is_capitalised { DefaultValue::Named(path) } else { DefaultValue::Function(path) })
}

fn tag(meta: &ParseNestedMeta) -> syn::Result<Tag> {
    let expr = value(meta)?;
    match ungrouped(&expr) {
        Expr::Lit(ExprLit { lit: Lit::Int(literal), .. }) => {
            Ok(Tag::Number(at_most(literal, u16::MAX.into())? as u16))
        }
        _ => Ok(Tag::Constant(expr.into())),
    }
}

fn number(meta: &ParseNestedMeta, most: usize) -> syn::Result<usize> {
    at_most(&value(meta)?, most)
}

fn at_most(literal: &LitInt, most: usize) -> syn::Result<usize> {
    let number = literal.base10_parse().ok().filter(|&number| number <= most);
    number.ok_or_else(|| syn::Error::new(literal.span(), format!("use a number from 0 to {most}")))
}

fn predicates(meta: &ParseNestedMeta) -> syn::Result<Bounds> {
    let text: LitStr = meta.value()?.parse().map_err(|error| {
        syn::Error::new(error.span(), "put the bounds in quotes: `bound(pack = \"T: Pack\")`")
    })?;
    Ok(text.parse_with(Punctuated::<_, Token![,]>::parse_terminated)?.into_iter().collect())
}
