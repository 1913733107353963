//! The values of `size = ...`, `count = ...` and `at = ...`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, Ident};

use crate::common::attrs::ungrouped;
use crate::common::names::variables;

/// A number of bytes, or of elements.
pub(super) enum Extent {
    Constant(TokenStream),
    /// A function or a closure, which is called with the packet's bytes and the current position.
    Function(TokenStream),
    /// An expression of earlier fields.
    Formula(Box<Expr>),
}

impl Extent {
    /// Classifies `expr`. `names` has the names of all the fields, of which the expression may use
    /// only the first `earlier`.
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

/// Whether `expr` names a function rather than a constant. A macro cannot resolve a path, so a name
/// with a lowercase letter is taken for a function.
fn names_function(expr: &Expr) -> bool {
    match ungrouped(expr) {
        Expr::Path(path) => (path.path.segments.last())
            .is_some_and(|last| last.ident.to_string().contains(char::is_lowercase)),
        _ => false,
    }
}
