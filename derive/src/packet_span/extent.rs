//! The values of `size = ...`, `count = ...` and `at = ...`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, Ident};

use crate::common::attrs::ungrouped;
use crate::common::names::variables;

/// A number of bytes, or of elements.
pub(super) enum Extent {
    Constant(TokenStream),
    /// Called with the bytes and the position.
    Function(TokenStream),
    /// An expression of earlier fields.
    Formula(Box<Expr>),
}

impl Extent {
    /// `names` are those of all the fields, of which the first `earlier` can be used.
    pub(super) fn new(expr: &Expr, names: &[&Ident], earlier: usize) -> syn::Result<Self> {
        let variables = variables(expr);
        let first_of =
            |names: &[&Ident]| variables.iter().find(|variable| names.contains(variable));
        if matches!(ungrouped(expr), Expr::Closure(_)) {
            Ok(Self::Function(quote!(#expr)))
        } else if let Some(later) = first_of(&names[earlier..]) {
            Err(syn::Error::new_spanned(
                later,
                "only an earlier field can be used here; move it up, or use a function",
            ))
        } else if first_of(names).is_some() {
            Ok(Self::Formula(expr.clone().into()))
        } else if names_function(expr) {
            Ok(Self::Function(quote!(#expr)))
        } else {
            Ok(Self::Constant(quote!(::core::convert::identity::<usize>(#expr))))
        }
    }
}

/// A macro cannot see what a path names, so this goes by Rust's convention for case.
fn names_function(expr: &Expr) -> bool {
    match ungrouped(expr) {
        Expr::Path(path) => (path.path.segments.last())
            .is_some_and(|last| last.ident.to_string().contains(char::is_lowercase)),
        _ => false,
    }
}
