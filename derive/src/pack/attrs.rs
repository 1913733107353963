//! Parses `#[pack(...)]` on types, variants and fields.

use syn::meta::ParseNestedMeta;
use syn::punctuated::Punctuated;
use syn::{Expr, ExprLit, ExprPath, Lit, LitInt, LitStr, Path, Token, Type, WherePredicate};

use crate::common::attrs::{Setting, ungrouped, unknown_key, value};
use crate::common::keys::{flag, keys};

/// The keys that choose which kind of C# type this is. A type takes at most one of them, and some
/// can be combined with `version_tolerant`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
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

keys! {
    struct TypeAttrs in "pack" on "a type" {
        form [in FORMS]: Setting<Form> = form,
        version_tolerant: Setting<()> = flag,
        default: Setting<DefaultValue> = default_value,
        packing: Setting<usize> = packing,
        size: Setting<usize> = non_negative_i32,
        before_pack: Setting<ExprPath> = value,
        after_pack: Setting<ExprPath> = value,
        before_unpack: Setting<ExprPath> = value,
        after_unpack: Setting<ExprPath> = value,
        bound: GivenBounds,
        krate ["crate"]: Setting<Path> = value,
    }
}

keys! {
    struct VariantAttrs in "pack" on "a variant" {
        tag: Setting<Tag> = tag,
        other: Setting<()> = flag,
        transparent: Setting<()> = flag,
        version_tolerant: Setting<()> = flag,
    }
}

keys! {
    #[derive(Clone)]
    struct FieldAttrs in "pack" on "a field" {
        order: Setting<usize> = non_negative_i32,
        skip: Setting<()> = flag,
        default: Setting<DefaultValue> = default_value,
        with: Setting<Type> = value,
        borrow: Setting<()> = flag,
        offset: Setting<usize> = non_negative_i32,
    }
}

impl TypeAttrs {
    pub(super) fn hooks(&self) -> [&Setting<ExprPath>; 4] {
        [&self.before_pack, &self.after_pack, &self.before_unpack, &self.after_unpack]
    }
}

type Bounds = Vec<WherePredicate>;

/// The bounds that `bound` gives for each trait, in place of those that the derive would infer.
#[derive(Default)]
pub(crate) struct GivenBounds {
    pub(super) pack: Setting<Bounds>,
    pub(super) unpack: Setting<Bounds>,
    pub(super) describe: Setting<Bounds>,
}

impl GivenBounds {
    /// Parses `bound = "..."`, which is for both `Pack` and `Unpack`, or `bound(pack = "...", ..)`.
    fn parse_key(&mut self, meta: &ParseNestedMeta) -> syn::Result<()> {
        let Self { pack, unpack, describe } = self;
        if meta.input.peek(Token![=]) {
            let bounds = predicates(meta)?;
            pack.set(meta, bounds.clone())?;
            return unpack.set(meta, bounds);
        }
        let mut traits = [("pack", pack), ("unpack", unpack), ("describe", describe)];
        let known = traits.each_ref().map(|(key, _)| *key);
        meta.parse_nested_meta(|inner| {
            match traits.iter_mut().find(|(key, _)| inner.path.is_ident(key)) {
                Some((_, bounds)) => bounds.set(&inner, predicates(&inner)?),
                None => Err(unknown_key(&inner, "`bound`", &known)),
            }
        })
    }
}

/// The number that identifies a union's variant on the wire.
#[derive(Clone)]
pub(crate) enum Tag {
    Number(u16),
    /// An expression of type `u16`, such as a named constant, which only the compiler can evaluate.
    Constant(Box<Expr>),
}

/// The value that the `default` key gives.
#[derive(Clone)]
pub(crate) enum DefaultValue {
    /// A bare `default`, which uses the type's `Default`.
    Usual,
    Function(ExprPath),
    /// A path whose last name is capitalised, such as `Team::Blue`. It may name a value or a
    /// function, so the generated code lets the compiler decide.
    Named(ExprPath),
    Expression(Box<Expr>),
}

fn form(meta: &ParseNestedMeta) -> syn::Result<Form> {
    let found = FORMS.into_iter().find(|(key, _)| meta.path.is_ident(key));
    Ok(found.expect("`keys!` calls this only for a key in `FORMS`").1)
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

fn packing(meta: &ParseNestedMeta) -> syn::Result<usize> {
    at_most(&value(meta)?, 128)
}

fn non_negative_i32(meta: &ParseNestedMeta) -> syn::Result<usize> {
    at_most(&value(meta)?, i32::MAX as usize)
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
