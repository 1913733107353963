//! In a field's `size` or `count`, a cast after parentheses has no effect: `(width * height) as u16`
//! is the whole product. Stored bytes depend on that, so it holds although the same cast drops
//! bits in any other key.

use quote::ToTokens;
use syn::meta::ParseNestedMeta;
use syn::spanned::Spanned;
use syn::{Expr, parse_quote, parse_quote_spanned};

use crate::common::attrs::{ungrouped, value};
use crate::common::expression::casts_arithmetic;

/// Parses the value of a `size` or a `count`.
pub(super) fn length(meta: &ParseNestedMeta) -> syn::Result<Expr> {
    let mut expr = value(meta)?;
    widen_casts(&mut expr);
    Ok(expr)
}

/// Makes each such cast one to `i128`, the type that the arithmetic is done in. It looks through
/// operators only; inside a call or an `if`, a cast means what it does in Rust.
fn widen_casts(expr: &mut Expr) {
    match expr {
        Expr::Paren(inner) => widen_casts(&mut inner.expr),
        Expr::Group(inner) => widen_casts(&mut inner.expr),
        Expr::Binary(binary) => {
            widen_casts(&mut binary.left);
            widen_casts(&mut binary.right);
        }
        Expr::Cast(cast) if casts_arithmetic(cast) => {
            widen_casts(&mut cast.expr);
            let is_shifted = matches!(ungrouped(&cast.expr),
                Expr::Binary(binary) if matches!(binary.op, syn::BinOp::Shr(_)));
            let name = cast.ty.to_token_stream().to_string();
            // `(word >> 8) as u8` is meant to drop bits, so its author gets a warning.
            *cast.ty = if is_shifted && ["u8", "i8", "u16", "i16"].contains(&&*name) {
                parse_quote_spanned!(cast.ty.span()=> __support::CastInLength)
            } else {
                parse_quote!(i128)
            };
        }
        _ => {}
    }
}
