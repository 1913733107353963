//! Rewrites the expression of a key such as `size` or `when` with checked arithmetic and indexing,
//! so that numbers from untrusted input cannot make those panic.
//!
//! Each part of an expression is treated in one of three ways. In a *number*, the operands are
//! widened to one integer type, so that fields of different types mix and a `u8` can be multiplied.
//! In a *condition*, only the numbers that are compared are widened. Anywhere else, such as in a
//! function's arguments, the types stay *as written*, and the operators are checked in those types.
//! If any check fails, the whole expression gives `None`.

mod forms;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::visit::Visit;
use syn::{BinOp, Expr, ExprBinary, ExprCast, ExprIf, ExprLit, ExprMethodCall, Lit, UnOp};

use super::attrs::ungrouped;
use super::names::{replace_variables, variables};
pub(crate) use forms::casts_arithmetic;
use forms::{
    has_float, is_bitwise, is_comparison, is_untyped, may_overflow, never_returns, only_expression,
};

/// The integer type that numbers are widened to.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Width {
    /// Layouts compute in `i128`.
    I128,
    /// Spans compute in `usize`, so a step that goes below zero fails.
    Usize,
}

/// Tells a [`Checker`] which names in an expression are fields, and how to get their values.
pub(crate) trait Fields {
    /// The value of the field with this name, if there is one.
    fn value(&self, name: &Ident) -> Option<TokenStream>;

    /// Whether this field is a nested span. If so, `name.member` becomes a call of the getter.
    fn is_span(&self, _name: &Ident) -> bool {
        false
    }
}

/// Rewrites a user's expression into code that gives `None` when an operation in it fails.
#[derive(Clone)]
pub(crate) struct Checker<'a> {
    width: Width,
    /// The path of `spanpack::__private`.
    private: TokenStream,
    fields: &'a dyn Fields,
    /// The names bound by the patterns around this part of the expression. They shadow any fields
    /// of the same names.
    bound: Vec<Ident>,
}

impl<'a> Checker<'a> {
    pub(crate) fn new(width: Width, private: TokenStream, fields: &'a dyn Fields) -> Self {
        Self { width, private, fields, bound: Vec::new() }
    }

    /// Emits `expr` as an `Option` of the integer type that [`Width`] names.
    pub(crate) fn checked_number(&self, expr: &Expr) -> TokenStream {
        some_or_none(self.number(expr))
    }

    /// Emits `expr` as an `Option<bool>`.
    pub(crate) fn checked_condition(&self, expr: &Expr) -> TokenStream {
        some_or_none(self.condition(expr))
    }

    fn number(&self, expr: &Expr) -> TokenStream {
        let integer = if self.width == Width::I128 { quote!(i128) } else { quote!(usize) };
        let structured = match ungrouped(expr) {
            Expr::Lit(ExprLit { lit: Lit::Int(literal), .. }) if literal.suffix().is_empty() => {
                Some(quote!(::core::convert::identity::<::core::primitive::#integer>(#literal)))
            }
            Expr::Binary(binary) => Some(self.operation(binary)),
            Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => {
                let operand = self.number(&unary.expr);
                Some(or_fail(quote!(#operand.checked_neg())))
            }
            // Left as written, a mask such as `!3` would be a negative `i32`, which no `usize` holds.
            Expr::Unary(unary) if matches!(unary.op, UnOp::Not(_)) && is_untyped(&unary.expr) => {
                let operand = self.number(&unary.expr);
                Some(quote!((!#operand)))
            }
            Expr::Cast(cast) => self.cast(cast),
            Expr::MethodCall(call)
                if (call.method == "min" || call.method == "max") && call.args.len() == 1 =>
            {
                let (left, method, right) =
                    (self.number(&call.receiver), &call.method, self.number(&call.args[0]));
                Some(quote!(::core::cmp::#method(#left, #right)))
            }
            Expr::If(choice) => self.choice(choice),
            Expr::Block(block) if block.label.is_none() => {
                only_expression(&block.block).map(|only| self.number(only))
            }
            Expr::Match(choice) => {
                let value = self.as_written(&choice.expr);
                let arms = choice.arms.iter().map(|arm| {
                    let inside = self.inside(&arm.pat);
                    let (pattern, body) = (inside.with_fields(&arm.pat), inside.number(&arm.body));
                    quote!(#pattern => #body,)
                });
                Some(quote!((match #value { #(#arms)* })))
            }
            diverging if never_returns(diverging) => Some(self.as_written(diverging)),
            _ => None,
        };
        structured.unwrap_or_else(|| self.widened(self.as_written(expr)))
    }

    /// Emits a cast whose operand is a number to be widened, or gives `None` if the cast must stay
    /// as written.
    fn cast(&self, cast: &ExprCast) -> Option<TokenStream> {
        let (ty, name) = (&cast.ty, cast.ty.to_token_stream().to_string());
        let is_widened = match self.width {
            Width::I128 => casts_arithmetic(cast),
            Width::Usize => name == "usize",
        };
        let operand = is_widened.then(|| self.number(&cast.expr))?;
        // These casts only give a length the type that Rust asks for. Leaving them out keeps a
        // negative number an error. Any other cast may be there to drop the high bits.
        let is_formality = ["usize", "isize", "u128", "i128", "_"].contains(&&*name);
        Some(if is_formality { operand } else { self.widened(quote!(#operand as #ty)) })
    }

    fn widened(&self, value: TokenStream) -> TokenStream {
        let private = &self.private;
        or_fail(match self.width {
            Width::I128 => quote!(#private::binary::Operand::number(&(#value))),
            Width::Usize => quote!(#private::packet::Count::count(#value)),
        })
    }

    fn operation(&self, binary: &ExprBinary) -> TokenStream {
        let sides = || (self.number(&binary.left), self.number(&binary.right));
        match (self.checked_operator(binary.op, quote!(scale)), binary.op) {
            (Some(function), _) => {
                let (left, right) = sides();
                or_fail(quote!(#function(#left, #right)))
            }
            (None, operator) if is_bitwise(operator) => {
                let (left, right) = sides();
                quote!((#left #operator #right))
            }
            _ => self.widened(self.condition(&Expr::Binary(binary.clone()))),
        }
    }

    /// The checked function that replaces an operator, if the operator can fail. `shift_left` is
    /// the name of the method to use for `<<`.
    fn checked_operator(&self, operator: BinOp, shift_left: TokenStream) -> Option<TokenStream> {
        let private = &self.private;
        let function = match operator {
            BinOp::Add(_) => quote!(Checked::add),
            BinOp::Sub(_) => quote!(Checked::sub),
            BinOp::Mul(_) => quote!(Checked::mul),
            BinOp::Div(_) => quote!(Checked::div),
            BinOp::Rem(_) => quote!(Checked::rem),
            BinOp::Shl(_) => quote!(Shift::#shift_left),
            BinOp::Shr(_) => quote!(Shift::shr),
            _ => return None,
        };
        Some(quote!(#private::arithmetic::#function))
    }

    fn choice(&self, choice: &ExprIf) -> Option<TokenStream> {
        let (then, (_, otherwise)) =
            (only_expression(&choice.then_branch)?, choice.else_branch.as_ref()?);
        let (condition, then) = match &*choice.cond {
            Expr::Let(binding) => {
                let (pattern, value) = (&binding.pat, self.as_written(&binding.expr));
                (quote!(let #pattern = #value), self.inside(pattern).number(then))
            }
            condition => (self.condition(condition), self.number(then)),
        };
        let otherwise = self.number(otherwise);
        Some(quote!((if #condition { #then } else { #otherwise })))
    }

    fn condition(&self, expr: &Expr) -> TokenStream {
        match expr {
            Expr::Paren(_) | Expr::Group(_) => {
                let inner = self.condition(ungrouped(expr));
                quote!((#inner))
            }
            Expr::Unary(unary) if matches!(unary.op, UnOp::Not(_)) => {
                let operand = self.condition(&unary.expr);
                quote!(!#operand)
            }
            Expr::Binary(ExprBinary { left, op, right, .. }) => {
                let (left, right) = match op {
                    BinOp::And(_) | BinOp::Or(_) => (self.condition(left), self.condition(right)),
                    _ if is_comparison(*op)
                        && !has_float(expr)
                        && (self.is_number(left) || self.is_number(right)) =>
                    {
                        (self.number(left), self.number(right))
                    }
                    _ => return self.as_written(expr),
                };
                quote!(#left #op #right)
            }
            _ => self.as_written(expr),
        }
    }

    /// Whether `expr`, one side of a comparison, shows that both sides are numbers to be widened.
    /// In a span a literal is not enough, since the field that it is compared with may be negative,
    /// or wider than a `usize`.
    fn is_number(&self, expr: &Expr) -> bool {
        match ungrouped(expr) {
            Expr::Binary(binary) if is_bitwise(binary.op) => {
                self.is_number(&binary.left) || self.is_number(&binary.right)
            }
            Expr::Binary(binary) => self.checked_operator(binary.op, quote!(scale)).is_some(),
            Expr::Lit(ExprLit { lit: Lit::Int(_), .. }) => self.width == Width::I128,
            Expr::MethodCall(call) => call.method == "len",
            _ => false,
        }
    }

    fn as_written(&self, expr: &Expr) -> TokenStream {
        if variables(expr)
            .iter()
            .all(|name| self.field(name).is_none() && !self.bound.contains(name))
        {
            return expr.to_token_stream();
        }
        let mut expr = expr.clone();
        let parts: Vec<&mut Expr> = match &mut expr {
            Expr::Binary(binary) => match self.checked_operator(binary.op, quote!(shl)) {
                Some(function) => {
                    let (left, right) =
                        (self.as_written(&binary.left), self.as_written(&binary.right));
                    return or_fail(quote!(#function(#left, #right)));
                }
                None => vec![&mut binary.left, &mut binary.right],
            },
            Expr::Index(index) => {
                let (list, at) = (self.as_written(&index.expr), self.as_written(&index.index));
                let element = or_fail(quote!(#list.get(#at)));
                return quote!((*#element));
            }
            Expr::Field(member) if self.is_in_span(&member.base) => {
                let (span, getter) = (self.as_written(&member.base), &member.member);
                return quote!(#span.#getter());
            }
            Expr::Field(member) => vec![&mut member.base],
            Expr::Paren(inner) => vec![&mut inner.expr],
            Expr::Group(inner) => vec![&mut inner.expr],
            Expr::Cast(cast) => vec![&mut cast.expr],
            Expr::Unary(unary) => vec![&mut unary.expr],
            Expr::Reference(reference) => vec![&mut reference.expr],
            Expr::Call(call) => call.args.iter_mut().collect(),
            Expr::MethodCall(call) => {
                [&mut *call.receiver].into_iter().chain(&mut call.args).collect()
            }
            Expr::Range(range) => {
                range.start.iter_mut().chain(&mut range.end).map(|end| &mut **end).collect()
            }
            other => return self.with_fields(&*other),
        };
        for part in parts {
            *part = Expr::Verbatim(self.as_written(part));
        }
        match &expr {
            Expr::MethodCall(call) if may_overflow(call) => self.guarded(call),
            _ => expr.into_token_stream(),
        }
    }

    /// Emits `call` after a check that it will not overflow or panic.
    fn guarded(&self, call: &ExprMethodCall) -> TokenStream {
        let (private, ExprMethodCall { receiver, method, args, .. }) = (&self.private, call);
        let check = or_fail(quote!({
            #[allow(unused_imports)]
            use #private::method_guards::{AnyReceiver as _, Guard as __Guard};
            __Guard(&#receiver).#method(#args).then_some(())
        }));
        quote!(({ #check; #call }))
    }

    fn is_in_span(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Field(member) => self.is_in_span(&member.base),
            Expr::Path(path) => path.path.get_ident().is_some_and(|name| self.fields.is_span(name)),
            _ => false,
        }
    }

    fn field(&self, name: &Ident) -> Option<TokenStream> {
        self.fields.value(name).filter(|_| !self.bound.contains(name))
    }

    /// The tokens as they are, with each field's name replaced by its value.
    fn with_fields(&self, tokens: impl ToTokens) -> TokenStream {
        replace_variables(tokens.into_token_stream(), &mut |name| self.field(name))
    }

    /// A checker for code in the scope of `pattern`, where the pattern's bindings shadow fields.
    fn inside(&self, pattern: &syn::Pat) -> Self {
        struct Bindings(Vec<Ident>);
        impl Visit<'_> for Bindings {
            fn visit_pat_ident(&mut self, binding: &syn::PatIdent) {
                self.0.push(binding.ident.clone());
            }
        }
        let mut bindings = Bindings(self.bound.clone());
        bindings.visit_pat(pattern);
        Self { bound: bindings.0, ..self.clone() }
    }
}

/// Wraps `value` in `Some`, inside a labelled block that [`or_fail`] can leave with `None`.
fn some_or_none(value: TokenStream) -> TokenStream {
    quote!('__checked: { ::core::option::Option::Some(#value) })
}

/// Emits code that unwraps an `Option`, or leaves the block of [`some_or_none`] with `None`. A `?`
/// would return from the whole generated function instead.
fn or_fail(option: TokenStream) -> TokenStream {
    let path = quote!(::core::option::Option);
    quote!((match #option { #path::Some(__value) => __value, #path::None => break '__checked #path::None }))
}
