//! A field's `Length`, and the expressions of `size` and `count`, which may name earlier fields.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{BinOp, Expr};

use super::model::Field;
use crate::common::errors::Errors;

/// Reports the fields that the length of `fields[index]` names, but that are not read by then.
pub(super) fn check(length: &Expr, fields: &[Field], index: usize, errors: &mut Errors) {
    replace_fields(length.to_token_stream(), fields, &mut |name, named| {
        if named >= index || fields[named].attrs.skip.is_set() {
            errors.at(name, "a length can only name a field that is read before it");
        }
        TokenStream::new()
    });
}

/// An expression of type `Length`, if the field has one of its own. `value` spells another field.
pub(super) fn length(
    field: &Field,
    fields: &[Field],
    value: fn(&Field) -> TokenStream,
) -> Option<TokenStream> {
    let Field { attrs, ty, .. } = field;
    let mut constant = true;
    let mut number = |expr| {
        let checked = checked(expr, &mut |term| {
            replace_fields(term, fields, &mut |_, named| {
                constant = false;
                value(&fields[named])
            })
        });
        quote!(__support::length(#checked, __cursor.position())?)
    };
    let length_as =
        |marker: TokenStream| quote_spanned!(ty.span()=> <#ty as __support::#marker>::length);
    Some(if let Some(size) = attrs.size.get() {
        let size = number(size);
        let (text, blob) = (length_as(quote!(Text)), length_as(quote!(Blob)));
        match attrs.fill.get() {
            Some(fill) => quote!(#text(__binary::Length::Padded(#size, #fill))),
            None => quote!(#blob(#size, #constant)),
        }
    } else if let Some(count) = attrs.count.get() {
        let (list, count) = (length_as(quote!(List)), number(count));
        quote!(#list(#count))
    } else if let Some(terminator) = attrs.terminator.get() {
        let text = length_as(quote!(Text));
        quote!(#text(__binary::Length::Terminated(#terminator)))
    } else if let Some(prefix) = attrs.style.prefix.get() {
        quote!(__binary::Length::Prefixed(__binary::Prefix::#prefix))
    } else {
        attrs.rest.get().map(|()| quote!(__binary::Length::Rest))?
    })
}

/// The expression as a `Term`, so that hostile bytes cannot make its arithmetic panic.
fn checked(expr: &Expr, term: &mut dyn FnMut(TokenStream) -> TokenStream) -> TokenStream {
    let operation = |op: &BinOp| match op {
        BinOp::Add(_) => Some(quote!(checked_add)),
        BinOp::Sub(_) => Some(quote!(checked_sub)),
        BinOp::Mul(_) => Some(quote!(checked_mul)),
        BinOp::Div(_) => Some(quote!(checked_div)),
        BinOp::Rem(_) => Some(quote!(checked_rem)),
        BinOp::Shl(_) => Some(quote!(checked_shl)),
        BinOp::Shr(_) => Some(quote!(checked_shr)),
        BinOp::BitAnd(_) => Some(quote!(and)),
        BinOp::BitOr(_) => Some(quote!(or)),
        BinOp::BitXor(_) => Some(quote!(xor)),
        _ => None,
    };
    match expr {
        Expr::Paren(inner) => return checked(&inner.expr, term),
        Expr::Group(inner) => return checked(&inner.expr, term),
        Expr::Binary(binary) => {
            if let Some(operation) = operation(&binary.op) {
                let (left, right) = (checked(&binary.left, term), checked(&binary.right, term));
                return quote!(__support::Term::#operation(#left, #right));
            }
        }
        Expr::Cast(cast) if matches!(*cast.expr, Expr::Paren(_)) => {
            return checked(&cast.expr, term);
        }
        _ => {}
    }
    let value = term(expr.to_token_stream());
    quote!(__support::Term::new(&(#value)))
}

/// Replaces each identifier that names a field with what `replace` makes of it and its index.
fn replace_fields(
    tokens: TokenStream,
    fields: &[Field],
    replace: &mut dyn FnMut(&Ident, usize) -> TokenStream,
) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let is_one_of = |index: Option<usize>, marks: &str| {
        let token = index.and_then(|index| tokens.get(index));
        matches!(token, Some(TokenTree::Punct(mark)) if marks.contains(mark.as_char()))
    };
    let replaced = tokens.iter().enumerate().map(|(index, token)| match token {
        TokenTree::Group(group) => {
            let inner = replace_fields(group.stream(), fields, replace);
            Group::new(group.delimiter(), inner).into_token_stream()
        }
        // After a dot or beside colons, a name is a member or a part of a path.
        TokenTree::Ident(name)
            if !is_one_of(index.checked_sub(1), ".:") && !is_one_of(Some(index + 1), ":") =>
        {
            let named = fields.iter().position(|field| name.unraw() == field.name);
            named.map_or_else(|| token.to_token_stream(), |named| replace(name, named))
        }
        _ => token.to_token_stream(),
    });
    replaced.collect()
}
