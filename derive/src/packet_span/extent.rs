//! The values of `size = ...` and `at = ...`.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{BinOp, Expr, Ident};

use crate::common::attrs::ungrouped;

/// A number of bytes.
pub(super) enum Extent {
    Constant(TokenStream),
    /// Called with the bytes and the position.
    Function(TokenStream),
    Formula(Formula),
}

/// Arithmetic on earlier fields.
pub(super) enum Formula {
    Constant(TokenStream),
    /// The index of a field.
    Field(usize),
    /// The name of a checked method of `usize`, and its operands.
    Checked(&'static str, Box<Formula>, Box<Formula>),
}

impl Extent {
    /// `names` are those of all the fields, of which the first `earlier` can be used.
    pub(super) fn new(expr: &Expr, names: &[&Ident], earlier: usize) -> syn::Result<Self> {
        if matches!(ungrouped(expr), Expr::Closure(_)) {
            Ok(Self::Function(quote!(#expr)))
        } else if mentions_field(expr, names) {
            Formula::new(expr, names, earlier).map(Self::Formula)
        } else if names_function(expr) {
            Ok(Self::Function(quote!(#expr)))
        } else {
            Ok(Self::Constant(quote!(::core::convert::identity::<usize>(#expr))))
        }
    }
}

impl Formula {
    fn new(expr: &Expr, names: &[&Ident], earlier: usize) -> syn::Result<Self> {
        if !mentions_field(expr, names) {
            return Ok(Self::Constant(quote!(#expr)));
        }
        let refuse = |message| Err(syn::Error::new_spanned(expr, message));
        let unsupported = "fields can be combined with `+`, `-`, `*`, `/` and `%`; for more, \
                           name a `fn(bytes: &[u8], position: usize) -> Option<usize>`";
        match ungrouped(expr) {
            Expr::Paren(inner) => Self::new(&inner.expr, names, earlier),
            // Fields are widened anyway, so the cast that Rust would need changes nothing.
            Expr::Cast(cast) if cast.ty.to_token_stream().to_string() == "usize" => {
                Self::new(&cast.expr, names, earlier)
            }
            Expr::Path(path) => match names.iter().position(|name| path.path.is_ident(*name)) {
                Some(index) if index < earlier => Ok(Self::Field(index)),
                _ => {
                    refuse("only an earlier field can be used here; move it up, or use a function")
                }
            },
            Expr::Binary(binary) => {
                let method = match binary.op {
                    BinOp::Add(_) => "checked_add",
                    BinOp::Sub(_) => "checked_sub",
                    BinOp::Mul(_) => "checked_mul",
                    BinOp::Div(_) => "checked_div",
                    BinOp::Rem(_) => "checked_rem",
                    _ => return refuse(unsupported),
                };
                let operand = |expr| Self::new(expr, names, earlier).map(Box::new);
                Ok(Self::Checked(method, operand(&binary.left)?, operand(&binary.right)?))
            }
            _ => refuse(unsupported),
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

fn mentions_field(expr: &Expr, names: &[&Ident]) -> bool {
    fn search(tokens: TokenStream, names: &[&Ident]) -> bool {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let joins = |index: usize| matches!(tokens.get(index), Some(TokenTree::Punct(p)) if p.as_char() == ':');
        tokens.iter().enumerate().any(|(index, token)| match token {
            TokenTree::Group(group) => search(group.stream(), names),
            TokenTree::Ident(ident) => {
                names.contains(&ident) && !joins(index + 1) && !joins(index.wrapping_sub(1))
            }
            _ => false,
        })
    }
    search(expr.to_token_stream(), names)
}
