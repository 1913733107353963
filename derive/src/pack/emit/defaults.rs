//! The values of skipped fields, and of members that the data lacks.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Index;
use syn::spanned::Spanned;

use super::parts::Emitter;
use crate::pack::attrs::DefaultValue;
use crate::pack::model::{Body, Field};

fn evaluate(value: &DefaultValue, ty: TokenStream) -> TokenStream {
    match value {
        DefaultValue::Usual => quote!(<#ty as __p::Default>::default()),
        DefaultValue::Function(function) => quote_spanned!(function.span()=> #function()),
        DefaultValue::Named(path) => {
            let value = quote_spanned!(path.span()=> __p::NamedDefault(#path).value());
            quote!({ #[allow(unused_imports)] use __p::NamedValue as _; #value })
        }
        // The type is named so that the value is coerced to it, as `&[1, 2]` must be to a slice.
        DefaultValue::Expression(expr) => quote!({ let __default: #ty = #expr; __default }),
    }
}

impl Emitter<'_> {
    /// Whether an attribute, on the field or on its type, says what a missing member is.
    pub(super) fn has_default(&self, field: &Field) -> bool {
        field.attrs.default.is_set() || self.model.attrs.default.is_set()
    }

    /// The value of a skipped field, or of a missing member that [has a
    /// default](Self::has_default).
    pub(super) fn default(&self, field: &Field) -> TokenStream {
        let ty = &field.syntax.ty;
        match field.attrs.default.get() {
            Some(value) => evaluate(value, quote!(#ty)),
            None if self.model.attrs.default.is_set() => {
                let index = Index::from(field.index);
                quote!(__p::take_field(&mut __defaults.fields().#index))
            }
            None => evaluate(&DefaultValue::Usual, quote!(#ty)),
        }
    }

    /// Declares `__defaults`, if the type has the `default` key. Fields with no `default` of their
    /// own take their values from it.
    pub(super) fn declare_defaults(&self) -> Option<TokenStream> {
        let (Some(value), Body::Struct(record)) =
            (self.model.attrs.default.get(), &self.model.body)
        else {
            return None;
        };
        let name = &self.model.input.ident;
        let whole = evaluate(value, quote_spanned!(name.span()=> Self));
        let mut fields: Vec<&Field> = record.fields().collect();
        fields.sort_by_key(|field| field.index);
        let members = fields.iter().map(|field| &field.member);
        Some(quote! {
            #[allow(unused_mut)]
            let mut __defaults = __p::TypeDefault::new(|| {
                let __whole: Self = #whole;
                (#(__p::Some(__whole.#members),)*)
            });
        })
    }
}
