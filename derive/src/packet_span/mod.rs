//! The packet_span derive.

pub(crate) fn expand(input: &syn::DeriveInput) -> syn::Result<proc_macro2::TokenStream> {
    Err(syn::Error::new_spanned(&input.ident, "this derive takes no type yet"))
}
