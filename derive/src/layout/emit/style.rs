//! The byte order, the encoding and the prefix that a type or a field chooses.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::super::attrs::Order;
use super::super::plan::Action;
use super::super::record::Field;
use super::context::{Context, Direction};
use crate::common::byte_order::ByteOrder;

fn spell(order: ByteOrder) -> TokenStream {
    match order {
        ByteOrder::Big => quote!(__binary::ByteOrder::Big),
        ByteOrder::Little => quote!(__binary::ByteOrder::Little),
    }
}

/// Repeats `code` for each byte order as `__order`, so that a run branches once and not per field.
pub(super) fn for_each_order(order: TokenStream, code: TokenStream) -> TokenStream {
    let [big, little] = [ByteOrder::Big, ByteOrder::Little].map(spell);
    quote!(if #order == #big { let __order = #big; #code } else { let __order = #little; #code })
}

impl Context<'_> {
    /// Emits an expression of type `ByteOrder`. The generated function returns an error if the
    /// order's condition cannot be evaluated.
    pub(super) fn order(&self, order: &Order, owner: Option<&Field>) -> TokenStream {
        let named = spell(order.named);
        let Some(condition) = &order.condition else { return named };
        let other =
            spell(if order.named == ByteOrder::Big { ByteOrder::Little } else { ByteOrder::Big });
        let holds = self.in_field(owner, self.condition(condition));
        quote!(if #holds { #named } else { #other })
    }

    /// A field's own byte order, or else `inherited`.
    pub(super) fn order_of(&self, field: &Field, inherited: TokenStream) -> TokenStream {
        field.attrs.order.get().map_or(inherited, |order| self.order(order, Some(field)))
    }

    /// Wraps `body`, which gives a `Result`, so that it runs with the field's byte order and
    /// encoding.
    ///
    /// The field's `prefix` is not set here, because the field's elements must not inherit it.
    pub(super) fn styled_field(&self, field: &Field, body: TokenStream) -> TokenStream {
        let order = field.attrs.order.get().map(|order| self.order(order, Some(field)));
        self.styled(order, field.attrs.encoding.get(), None, body)
    }

    /// Wraps the `body` of a whole type in the support functions that its checksums, `size`, byte
    /// order, encoding and prefix need.
    pub(super) fn styled_type(&self, mut body: TokenStream) -> TokenStream {
        let attrs = &self.model.attrs;
        if self.model.fields().any(|field| field.attrs.checksum.is_set()) {
            let hold = self.support_function("held");
            body = quote!(#hold(__cursor, |__cursor| { #body }));
        }
        if let Some(size) = attrs.size.get() {
            let (within, size) = (self.support_function("within"), self.length(size));
            body = quote!({ let __size = #size?; #within(__cursor, __size, |__cursor| { #body }) });
        }
        // A byte order with a condition is set by a later step. Passing the current order here
        // makes the support function restore it when the type ends.
        let order = (attrs.order.get()).map(|order| {
            if order.condition.is_some() {
                quote!(__cursor.byte_order())
            } else {
                spell(order.named)
            }
        });
        if order.is_some() || attrs.encoding.is_set() || attrs.prefix.is_set() {
            body = self.styled(order, attrs.encoding.get(), attrs.prefix.get(), body);
        }
        body
    }

    fn styled(
        &self,
        order: Option<TokenStream>,
        encoding: Option<&Ident>,
        prefix: Option<&Ident>,
        body: TokenStream,
    ) -> TokenStream {
        let choices = [
            order,
            encoding.map(|encoding| quote!(__binary::Encoding::#encoding)),
            prefix.map(|prefix| quote!(__binary::Prefix::#prefix)),
        ];
        let choices = choices.map(|choice| match choice {
            Some(choice) => quote!(::core::option::Option::Some(#choice)),
            None => quote!(::core::option::Option::None),
        });
        let apply = self.support_function("styled");
        quote!(({
            let __choices = __support::Choices(#(#choices),*);
            #apply(__cursor, __choices, |__cursor| { #body })
        }))
    }

    /// The code of a step that only sets a variable or the byte order, which is the same in both
    /// directions.
    pub(super) fn shared_step(&self, action: &Action) -> TokenStream {
        match action {
            Action::Mark(mark) => {
                let local = mark.local();
                quote!(let #local = __cursor.position();)
            }
            Action::Condition(field, expr) => {
                let (is_present, holds) =
                    (field.presence(), self.in_field(Some(field), self.condition(expr)));
                quote!(let #is_present = #holds;)
            }
            Action::Order(order) => {
                let order = self.order(order, None);
                quote!(let __order = #order; __cursor.set_byte_order(__order);)
            }
            _ => TokenStream::new(),
        }
    }

    /// The path of the support function `read_<name>` or `write_<name>`, according to the
    /// direction.
    fn support_function(&self, name: &str) -> TokenStream {
        let function = format_ident!(
            "{}_{name}",
            if self.direction == Direction::Read { "read" } else { "write" }
        );
        quote!(__support::#function)
    }
}
