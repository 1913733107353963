//! The bounds of a generic implementation.
//!
//! Bounds go on the type parameters that the fields use, not on the fields' types. For a recursive
//! type, a bound on a field's type would depend on the implementation that it guards.

use std::collections::HashSet;

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit::{self, Visit};
use syn::{GenericParam, Generics, Lifetime, Type, TypePath, parse_quote};

use super::Side;
use super::attrs::{DefaultValue, Form};
use super::model::{Field, Model, layers_around_cow, named_type};

/// The type's generics, with the bounds that the implementation needs, and for `Unpack` with `'de`.
pub(super) fn generics(model: &Model, side: Side, de: &Lifetime) -> Generics {
    let mut generics = model.input.generics.clone();
    let given = match side {
        Side::Pack => model.attrs.bound.pack.get(),
        Side::Unpack => model.attrs.bound.unpack.get(),
    };
    let mut inference = Inference::new(model, side, de);
    if !generics.params.is_empty() {
        inference.infer();
    }
    let predicates = &mut generics.make_where_clause().predicates;
    match given {
        Some(bounds) => predicates.extend(bounds.iter().cloned()),
        None => predicates.extend(
            inference.bounds.iter().map(|bound| -> syn::WherePredicate { parse_quote!(#bound) }),
        ),
    }
    predicates.extend(
        inference.essential.iter().map(|bound| -> syn::WherePredicate { parse_quote!(#bound) }),
    );
    if side == Side::Unpack {
        generics.params.insert(0, GenericParam::Lifetime(parse_quote!(#de)));
    }
    generics
}

/// The generics of an implementation of `Describe`.
pub(super) struct Described {
    pub(super) generics: Generics,
    /// The generic types that are on the wire, whose descriptions decide this type's. It is `None`
    /// if the type has bounds of its own, since those types may then have no description.
    pub(super) arguments: Option<Vec<TokenStream>>,
}

/// Works out the generics for `Describe`: the bounds of `Pack`, and a `Describe` bound on each
/// generic type that is written.
pub(super) fn described(model: &Model, de: &Lifetime) -> Described {
    let (krate, attrs) = (&model.crate_path, &model.attrs);
    let mut generics = generics(model, Side::Pack, de);
    let mut inference = Inference::new(model, Side::Pack, de);
    if !generics.params.is_empty() {
        inference.infer();
    }
    let inferred = std::mem::take(&mut inference.on_the_wire);
    let on_the_wire = match (attrs.bound.describe.get(), attrs.bound.pack.get()) {
        (Some(_), _) => Vec::new(),
        (None, Some(_)) => inference.generic_members(),
        (None, None) => inferred.clone(),
    };
    inference.bounds = on_the_wire.iter().map(|ty| quote!(#ty: #krate::Describe)).collect();
    if !generics.params.is_empty() {
        inference.member_defaults();
    }
    let predicates = &mut generics.make_where_clause().predicates;
    predicates.extend(attrs.bound.describe.get().into_iter().flatten().cloned());
    predicates.extend(
        inference.bounds.iter().map(|bound| -> syn::WherePredicate { parse_quote!(#bound) }),
    );
    let has_own_bounds = attrs.bound.describe.is_set() || attrs.bound.pack.is_set();
    Described { generics, arguments: (!has_own_bounds).then_some(inferred) }
}

/// Walks the fields' types and collects the bounds that they need.
struct Inference<'m> {
    model: &'m Model<'m>,
    side: Side,
    de: &'m Lifetime,
    parameters: HashSet<String>,
    /// The inferred bounds that the user's `bound` key replaces.
    bounds: Vec<TokenStream>,
    /// The bounds that are added even if the user gives `bound`.
    essential: Vec<TokenStream>,
    /// The type parameters and projections that are written, and the generic members that have a
    /// formatter.
    on_the_wire: Vec<TokenStream>,
    /// Whether the field that is being visited has the `borrow` key.
    borrows: bool,
}

impl<'m> Inference<'m> {
    fn new(model: &'m Model, side: Side, de: &'m Lifetime) -> Self {
        let generics = &model.input.generics;
        let names = generics
            .type_params()
            .map(|ty| &ty.ident)
            .chain(generics.const_params().map(|c| &c.ident));
        let parameters = names.map(ToString::to_string).collect();
        Self {
            model,
            side,
            de,
            parameters,
            bounds: Vec::new(),
            essential: Vec::new(),
            on_the_wire: Vec::new(),
            borrows: false,
        }
    }

    fn infer(&mut self) {
        let krate = &self.model.crate_path;
        match (self.model.form(), self.side) {
            (Some(Form::Pod), _) => self.essential.push(quote!(Self: #krate::__private::Pod)),
            (Some(Form::Circular), Side::Pack) => self.essential.push(quote!(Self: 'static)),
            (Some(Form::Circular), Side::Unpack) => {
                self.essential.push(quote!(Self: ::core::default::Default + 'static))
            }
            _ => {}
        }
        for record in self.model.records() {
            record.members.iter().for_each(|field| self.member(field));
        }
        if self.side == Side::Unpack && self.model.form() != Some(Form::Circular) {
            self.defaults();
        }
    }

    /// Adds a `Default` bound for each type whose default `Unpack` uses.
    fn defaults(&mut self) {
        let of_type = self.model.attrs.default.get();
        if matches!(of_type, Some(DefaultValue::Usual)) {
            self.essential.push(quote!(Self: ::core::default::Default));
        }
        for record in self.model.records() {
            let implied = record
                .skipped
                .iter()
                .filter(|field| of_type.is_none() && !field.attrs.default.is_set());
            let asked = record
                .fields()
                .filter(|field| matches!(field.attrs.default.get(), Some(DefaultValue::Usual)));
            for field in implied.chain(asked) {
                self.bound_if_generic(&field.syntax.ty, quote!(::core::default::Default));
            }
        }
    }

    /// Adds a `Default` bound for each type whose default `Describe` records in the schema.
    fn member_defaults(&mut self) {
        let of_type = self.model.attrs.default.get();
        if matches!(of_type, Some(DefaultValue::Usual)) || self.model.form() == Some(Form::Circular)
        {
            self.bounds.push(quote!(Self: ::core::default::Default));
        }
        for field in self.model.records().into_iter().flat_map(|record| &record.members) {
            if matches!(field.attrs.default.get(), Some(DefaultValue::Usual)) {
                self.bound_if_generic(&field.syntax.ty, quote!(::core::default::Default));
            }
        }
    }

    /// The types of the members that mention a generic parameter. Those that contain the type being
    /// derived are left out, since a bound on them would be circular.
    fn generic_members(&self) -> Vec<TokenStream> {
        let own_names = HashSet::from([self.model.input.ident.to_string(), "Self".into()]);
        let members = self.model.records().into_iter().flat_map(|record| &record.members);
        let types = members.map(|field| self.written_type(field));
        types
            .filter(|ty| self.mentions_parameter(ty.clone()) && !mentions(ty.clone(), &own_names))
            .collect()
    }

    fn written_type(&self, field: &Field) -> TokenStream {
        let (krate, ty) = (&self.model.crate_path, &field.syntax.ty);
        match field.attrs.with.get() {
            Some(formatter) => quote!(#krate::__private::With<#formatter, #ty>),
            None => quote!(#ty),
        }
    }

    fn note_on_the_wire(&mut self, ty: TokenStream) {
        if !self.on_the_wire.iter().any(|noted| noted.to_string() == ty.to_string()) {
            self.on_the_wire.push(ty);
        }
    }

    fn member(&mut self, field: &Field) {
        let (krate, de, ty) = (&self.model.crate_path, self.de, &field.syntax.ty);
        let Some(formatter) = field.attrs.with.get() else {
            self.borrows = field.attrs.borrow.is_set();
            if self.borrows && self.side == Side::Unpack && layers_around_cow(ty).is_some() {
                self.cloned_elements(ty);
            }
            return self.visit_type(ty);
        };
        let tokens = quote!(#formatter #ty);
        if self.mentions_parameter(tokens.clone()) {
            self.note_on_the_wire(self.written_type(field));
        }
        // A bound on the formatter could then depend on the implementation that it guards.
        if !self.mentions_parameter(tokens.clone()) && has_nested_borrow(ty) {
            return self.visit_type(ty);
        }
        if self.mentions_parameter(tokens.clone()) || tokens.to_string().contains('\'') {
            self.bounds.push(match self.side {
                Side::Pack => quote!(#formatter: #krate::with::PackWith<#ty>),
                Side::Unpack => quote!(#formatter: #krate::with::UnpackWith<#de, #ty>),
            });
        }
    }

    /// Adds `T: Clone` for a `Cow<[T]>`, which owns its elements when it cannot borrow them.
    fn cloned_elements(&mut self, ty: &Type) {
        match (ty, named_type(ty)) {
            (Type::Slice(slice), _) => {
                self.bound_if_generic(&slice.elem, quote!(::core::clone::Clone))
            }
            (_, Some((_, inner))) => {
                inner.into_iter().for_each(|inner| self.cloned_elements(inner))
            }
            _ => {}
        }
    }

    fn bound_if_generic(&mut self, ty: &Type, bound: TokenStream) {
        if self.mentions_parameter(ty.to_token_stream()) {
            self.bounds.push(quote!(#ty: #bound));
        }
    }

    fn mentions_parameter(&self, tokens: TokenStream) -> bool {
        mentions(tokens, &self.parameters)
    }

    /// Whether `ty` is a type parameter or an associated type of one: `T`, `T::Id` or
    /// `<T as Trait>::Id`.
    fn is_parameter_or_projection(&self, ty: &TypePath) -> bool {
        let first = ty.path.segments.first().filter(|_| ty.path.leading_colon.is_none());
        match &ty.qself {
            Some(qself) => self.mentions_parameter(qself.ty.to_token_stream()),
            None => first.is_some_and(|first| {
                self.model.input.generics.type_params().any(|own| own.ident == first.ident)
            }),
        }
    }

    /// Adds the bounds for a map, a set or a heap. The first `on_the_wire` arguments are written,
    /// and any other is a hasher. To be read, the keys also need `key_bound`.
    fn collection(&mut self, arguments: &[&Type], on_the_wire: usize, key_bound: TokenStream) {
        let (contents, hasher) = arguments.split_at(on_the_wire.min(arguments.len()));
        contents.iter().for_each(|ty| self.visit_type(ty));
        if self.side == Side::Unpack {
            contents.iter().take(1).for_each(|key| self.bound_if_generic(key, key_bound.clone()));
            let hasher_bound = quote!(::core::hash::BuildHasher + ::core::default::Default);
            hasher.iter().for_each(|hasher| self.bound_if_generic(hasher, hasher_bound.clone()));
        }
    }
}

/// The `T` of a `&[T]` or a `&T`.
fn arena_target(ty: &Type) -> Option<&Type> {
    let Type::Reference(reference) = ty else { return None };
    match &*reference.elem {
        Type::Slice(slice) => Some(&slice.elem),
        target => Some(target),
    }
}

/// Whether `ty` has a reference to something that itself borrows, which may be the type being
/// derived.
fn has_nested_borrow(ty: &Type) -> bool {
    let inner = named_type(ty).map(|(_, arguments)| arguments).unwrap_or_default();
    arena_target(ty).is_some_and(|target| target.to_token_stream().to_string().contains('\''))
        || inner.into_iter().any(has_nested_borrow)
}

fn mentions(tokens: TokenStream, names: &HashSet<String>) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(name) => names.contains(&name.to_string()),
        TokenTree::Group(group) => mentions(group.stream(), names),
        _ => false,
    })
}

impl<'ast> Visit<'ast> for Inference<'_> {
    fn visit_type(&mut self, ty: &'ast Type) {
        let (krate, de) = (&self.model.crate_path, self.de);
        if matches!(ty, Type::Path(path) if self.is_parameter_or_projection(path)) {
            self.note_on_the_wire(quote!(#ty));
            return self.bounds.push(match self.side {
                Side::Pack => quote!(#ty: #krate::Pack),
                Side::Unpack => quote!(#ty: #krate::Unpack<#de>),
            });
        }
        if let (Some(target), Side::Unpack) = (arena_target(ty), self.side) {
            self.bound_if_generic(target, quote!(::core::marker::Copy));
        }
        let Some((name, arguments)) = named_type(ty).filter(|_| matches!(ty, Type::Path(_))) else {
            return visit::visit_type(self, ty);
        };
        let (hashed, ordered) =
            (quote!(::core::cmp::Eq + ::core::hash::Hash), quote!(::core::cmp::Ord));
        match name.as_str() {
            // A user's own type may have one of these names.
            _ if arguments.is_empty() => visit::visit_type(self, ty),
            "PhantomData" => {}
            "HashMap" | "IndexMap" => self.collection(&arguments, 2, hashed),
            "HashSet" | "IndexSet" => self.collection(&arguments, 1, hashed),
            "BTreeMap" => self.collection(&arguments, 2, ordered),
            "BTreeSet" | "BinaryHeap" => self.collection(&arguments, 1, ordered),
            "Cell" if self.side == Side::Pack => {
                arguments
                    .iter()
                    .for_each(|ty| self.bound_if_generic(ty, quote!(::core::marker::Copy)));
                visit::visit_type(self, ty);
            }
            // An owned `Cow` does not tie its lifetime to the input.
            "Cow" if !self.borrows => arguments.iter().for_each(|ty| self.visit_type(ty)),
            _ => visit::visit_type(self, ty),
        }
    }

    fn visit_lifetime(&mut self, lifetime: &'ast Lifetime) {
        let de = self.de;
        let is_own = self.model.input.generics.lifetimes().any(|own| own.lifetime == *lifetime);
        if self.side == Side::Unpack && is_own {
            self.bounds.push(quote!(#de: #lifetime));
        }
    }
}
