//! Finds the fields that an expression names. A macro cannot resolve names, so it judges each
//! identifier by the tokens around it.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;

/// Replaces each identifier that could be a variable, where `replace` gives something for it.
pub(crate) fn replace_variables(
    tokens: TokenStream,
    replace: &mut dyn FnMut(&Ident) -> Option<TokenStream>,
) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let is_mark = |index: usize, mark: char| matches!(tokens.get(index), Some(TokenTree::Punct(punct)) if punct.as_char() == mark);
    let is_variable = |index: usize| {
        let (before, after) = (index.wrapping_sub(1), index + 1);
        let is_member = is_mark(before, '.') && !is_mark(index.wrapping_sub(2), '.');
        let is_in_path =
            is_mark(before, ':') && is_mark(index.wrapping_sub(2), ':') || is_mark(after, ':');
        let is_called = matches!(tokens.get(after), Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis);
        !is_member && !is_in_path && !is_called
    };
    let replaced = tokens.iter().enumerate().map(|(index, token)| match token {
        TokenTree::Group(group) => {
            let mut inner =
                Group::new(group.delimiter(), replace_variables(group.stream(), replace));
            inner.set_span(group.span());
            inner.into_token_stream()
        }
        TokenTree::Ident(name) if is_variable(index) => {
            replace(name).unwrap_or_else(|| token.to_token_stream())
        }
        _ => token.to_token_stream(),
    });
    replaced.collect()
}

/// Lists each identifier in `tokens` that could be a variable.
pub(crate) fn variables(tokens: impl ToTokens) -> Vec<Ident> {
    let mut found = Vec::new();
    replace_variables(tokens.into_token_stream(), &mut |name| {
        found.push(name.clone());
        None
    });
    found
}
