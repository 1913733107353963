//! Reads `#[name(key, key = value)]` attributes.

use proc_macro2::Span;
use quote::ToTokens;
use syn::meta::ParseNestedMeta;
use syn::parse::Parse;
use syn::spanned::Spanned;
use syn::{Attribute, Expr, LitStr, Path, Token, parse_quote};

use super::errors::Errors;

/// Calls `visit` with the name of each key in the attributes called `name`.
pub(crate) fn each_key(
    attrs: &[Attribute],
    name: &str,
    errors: &mut Errors,
    mut visit: impl FnMut(&str, &ParseNestedMeta) -> syn::Result<()>,
) {
    for attr in attrs.iter().filter(|attr| attr.path().is_ident(name)) {
        let parsed =
            attr.parse_nested_meta(|meta| visit(&meta.path.to_token_stream().to_string(), &meta));
        if let Err(error) = parsed {
            errors.push(error);
        }
    }
}

/// The error for a key that `place` ("a field", "a struct") does not take.
pub(crate) fn unknown_key(meta: &ParseNestedMeta, place: &str, known: &[&str]) -> syn::Error {
    let key = meta.path.to_token_stream();
    let known = known.join("`, `");
    syn::Error::new_spanned(&key, format!("{place} takes no `{key}`; use one of `{known}`"))
}

/// Parses `= value`. Quotes around the value are allowed, as serde's users will write them.
pub(crate) fn value<T: Parse>(meta: &ParseNestedMeta) -> syn::Result<T> {
    if !meta.input.peek(Token![=]) {
        let key = meta.path.to_token_stream();
        return Err(meta.error(format!("`{key}` needs a value: write `{key} = ...`")));
    }
    let input = meta.value()?;
    if input.peek(LitStr) { input.parse::<LitStr>()?.parse() } else { input.parse() }
}

/// The value of a key that may be given once, with the key's span so that errors can point at it.
#[derive(Clone)]
pub(crate) struct Setting<T>(Option<(T, Span)>);

impl<T> Default for Setting<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Setting<T> {
    pub(crate) fn set(&mut self, meta: &ParseNestedMeta, value: T) -> syn::Result<()> {
        if self.0.is_some() {
            let key = meta.path.to_token_stream();
            let message = format!("`{key}` repeats or contradicts an earlier setting; keep one");
            return Err(syn::Error::new_spanned(key, message));
        }
        self.0 = Some((value, meta.path.span()));
        Ok(())
    }

    pub(crate) fn get(&self) -> Option<&T> {
        self.0.as_ref().map(|(value, _)| value)
    }

    pub(crate) fn is_set(&self) -> bool {
        self.0.is_some()
    }

    /// Reports `message` at the key, if the key was given.
    pub(crate) fn refuse(&self, errors: &mut Errors, message: &str) {
        if let Some((_, span)) = &self.0 {
            errors.push(syn::Error::new(*span, message));
        }
    }
}

/// The path by which generated code names spanpack: that of `crate = path`, or else `::spanpack`.
pub(crate) fn crate_path(setting: &Setting<Path>) -> Path {
    setting.get().cloned().unwrap_or_else(|| parse_quote!(::spanpack))
}

/// Removes parentheses, and the invisible ones that a `macro_rules!` puts around its arguments.
pub(crate) fn ungrouped(expr: &Expr) -> &Expr {
    match expr {
        Expr::Group(group) => ungrouped(&group.expr),
        Expr::Paren(paren) => ungrouped(&paren.expr),
        _ => expr,
    }
}
