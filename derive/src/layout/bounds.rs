//! The bounds that a generic type's layout needs.

use syn::visit::{self, Visit};
use syn::{Generics, Ident, Type, TypePath, parse_quote};

use super::model::Model;

/// The type's generics, with a bound on each parameter that a field uses. The bound is `Layout`,
/// unless the field's keys call for another trait.
///
/// A bound on a field's whole type would send the compiler into a cycle if the type is recursive.
pub(super) fn generics(model: &Model) -> Generics {
    let declared = &model.input.generics;
    let mut generics = declared.clone();
    let predicates = &mut generics.make_where_clause().predicates;
    for field in model.fields().filter(|field| !field.attrs.with.is_set()) {
        let mut uses = Uses {
            parameters: declared.type_params().map(|p| &p.ident).collect(),
            found: Vec::new(),
        };
        uses.visit_type(field.ty);
        let (ty, attrs) = (field.ty, &field.attrs);
        for used in uses.found {
            predicates.push(if attrs.skip.is_set() {
                parse_quote!(#ty: ::core::default::Default)
            } else if attrs.varint.is_set() {
                parse_quote!(#used: __binary::Varint)
            } else if attrs.tag.is_set() && std::ptr::eq(used, ty) {
                parse_quote!(#used: __binary::Layout + __support::Tagged)
            } else if attrs.repr.is_set() || attrs.bits.is_set() {
                parse_quote!(#used: __support::Integer)
            } else {
                parse_quote!(#used: __binary::Layout)
            });
        }
    }
    generics
}

/// Finds `T` and `T::Item` in a type.
struct Uses<'a> {
    parameters: Vec<&'a Ident>,
    found: Vec<&'a Type>,
}

impl<'a> Visit<'a> for Uses<'a> {
    fn visit_type(&mut self, ty: &'a Type) {
        if let Type::Path(TypePath { path, qself, .. }) = ty {
            let is_parameter = |path: &syn::Path| {
                path.segments.first().is_some_and(|first| self.parameters.contains(&&first.ident))
            };
            let qualified = qself
                .as_ref()
                .is_some_and(|q| matches!(&*q.ty, Type::Path(inner) if is_parameter(&inner.path)));
            if qualified || is_parameter(path) {
                return self.found.push(ty);
            }
            if path.segments.last().is_some_and(|last| last.ident == "PhantomData") {
                return;
            }
        }
        visit::visit_type(self, ty);
    }
}
