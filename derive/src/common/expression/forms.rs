//! Questions about the form of an expression, which decide how it is rewritten.

use proc_macro2::Ident;
use syn::visit::Visit;
use syn::{BinOp, Block, Expr, ExprCast, ExprLit, ExprMethodCall, Lit, Stmt};

use crate::common::attrs::ungrouped;

pub(super) fn is_bitwise(operator: BinOp) -> bool {
    matches!(operator, BinOp::BitAnd(_) | BinOp::BitOr(_) | BinOp::BitXor(_))
}

pub(super) fn is_comparison(operator: BinOp) -> bool {
    matches!(
        operator,
        BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_)
    )
}

pub(super) fn only_expression(block: &Block) -> Option<&Expr> {
    match &block.stmts[..] {
        [Stmt::Expr(only, None)] => Some(only),
        _ => None,
    }
}

pub(super) fn never_returns(expr: &Expr) -> bool {
    match expr {
        Expr::Macro(call) => ["panic", "todo", "unimplemented", "unreachable"]
            .iter()
            .any(|name| call.mac.path.is_ident(name)),
        other => matches!(other, Expr::Return(_)),
    }
}

/// Whether `cast` follows parentheses that hold integer arithmetic, as in `(a * b) as u16`.
pub(crate) fn casts_arithmetic(cast: &ExprCast) -> bool {
    matches!(*cast.expr, Expr::Paren(_)) && !has_float(&cast.expr)
}

pub(super) fn has_float(expr: &Expr) -> bool {
    struct Search(bool);
    impl Visit<'_> for Search {
        fn visit_lit_float(&mut self, _: &syn::LitFloat) {
            self.0 = true;
        }

        fn visit_ident(&mut self, name: &Ident) {
            self.0 |= name == "f32" || name == "f64";
        }
    }
    let mut search = Search(false);
    search.visit_expr(expr);
    search.0
}

/// Whether `expr` gets its type from literals with no suffix, so that it can take any integer type.
pub(super) fn is_untyped(expr: &Expr) -> bool {
    match ungrouped(expr) {
        Expr::Lit(ExprLit { lit: Lit::Int(literal), .. }) => literal.suffix().is_empty(),
        Expr::Binary(binary) if !is_comparison(binary.op) => {
            let is_shift = matches!(binary.op, BinOp::Shl(_) | BinOp::Shr(_));
            is_untyped(&binary.left) && (is_shift || is_untyped(&binary.right))
        }
        _ => false,
    }
}

/// Whether `call` looks like one of the integers' methods that spanpack's `method_guards` covers.
pub(super) fn may_overflow(call: &ExprMethodCall) -> bool {
    let names: &[&str] = match call.args.len() {
        0 => &["abs", "ilog2", "ilog10", "isqrt", "next_power_of_two"],
        1 => &["pow", "ilog", "div_ceil", "div_euclid", "rem_euclid", "next_multiple_of"],
        2 => &["clamp"],
        _ => &[],
    };
    names.iter().any(|name| call.method == name)
}
