//! Turns the model into an implementation of `Pack` or `Unpack`. Each form of type has a file that
//! emits the bodies of its methods, and `methods` puts the signatures around them.

mod by_fields;
mod circular;
mod defaults;
mod describe;
mod enumeration;
mod envelope;
mod members;
mod methods;
mod object;
mod parts;
mod slots;
mod transparent;
mod union;
mod unmanaged;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Generics, parse_quote};

use super::attrs::Form;
use super::model::{Body, Model};
use super::{Side, bounds};
pub(super) use describe::description;
use envelope::Enveloped;
use parts::Emitter;
use unmanaged::Unmanaged;

/// The bodies of the methods of `Pack`. Each can use `self`.
struct PackBodies {
    /// Statements that write to `__writer` on the general path. They may use `?`.
    general: TokenStream,
    /// Statements that write to `__out` on the fast path. They may use `?` to give up.
    fast: TokenStream,
    /// The body of `packed_size`, which can use `__levels` and gives an `Option<usize>`. It is
    /// `None` if the trait's default, which goes by `FAST`, is enough.
    size: Option<TokenStream>,
}

/// The bodies of the methods of `Unpack`. Each may use `?`.
struct UnpackBodies {
    /// An expression that reads a `Self` from `__reader` on the general path.
    general: TokenStream,
    /// An expression that reads a `Self` from `__input` on the fast path.
    fast: TokenStream,
    /// Statements that read into an existing `self`, for the general path and for the fast one. It
    /// is `None` if the old value has nothing to reuse.
    in_place: Option<(TokenStream, TokenStream)>,
    /// An expression for the value to use when the data lacks a member of this type, if the type
    /// has an obvious default.
    missing: Option<TokenStream>,
}

/// Emits the parts of the implementation for one form of type, such as a union or an unmanaged
/// struct. The emitter says whether that is of `Pack` or of `Unpack`.
trait Emit {
    /// The value of the `SHAPE` constant.
    fn shape(&self, e: &Emitter) -> TokenStream;
    /// The value of the `FAST` constant, or `None` if the type has no fast path.
    fn fast(&self, e: &Emitter) -> Option<TokenStream>;
    fn pack(&self, e: &Emitter) -> PackBodies;
    fn unpack(&self, e: &Emitter) -> UnpackBodies;

    /// Any further constants and methods that go inside the `impl` block.
    fn items(&self, _e: &Emitter) -> TokenStream {
        TokenStream::new()
    }

    /// Any items that go outside the `impl` block, in the same scope.
    fn outer_items(&self, _e: &Emitter) -> TokenStream {
        TokenStream::new()
    }
}

pub(super) fn implementation(model: &Model, side: Side) -> TokenStream {
    // The input's lifetime is called `'de` so that users can name it in `bound`, unless the type
    // has a lifetime of that name already.
    let is_taken = model.input.generics.lifetimes().any(|own| own.lifetime.ident == "de");
    let e =
        Emitter { model, side, de: if is_taken { parse_quote!('__de) } else { parse_quote!('de) } };
    let items = match (&model.body, model.form()) {
        (Body::Enum(backed), _) => main_impl(&e, backed),
        (Body::Union(cases), _) => main_impl(&e, &union::Union(cases)),
        (Body::Struct(record), Some(Form::Unmanaged | Form::Pod)) => {
            main_impl(&e, &Unmanaged(&record.in_memory_order()))
        }
        (Body::Struct(record), Some(Form::Struct)) => {
            let fields = record.in_memory_order();
            let raw = Unmanaged(&fields);
            let form = by_fields::ByFields { raw, object: Enveloped(record) };
            [main_impl(&e, &form), as_object_impl(&e, &form.object)].into_iter().collect()
        }
        (Body::Struct(record), Some(Form::Circular)) => main_impl(&e, &circular::Circular(record)),
        (Body::Struct(record), _) => main_impl(&e, &Enveloped(record)),
    };
    in_own_scope(model, items)
}

/// Puts `items` where they can name the crate, and where nothing that they declare can clash.
fn in_own_scope(model: &Model, items: TokenStream) -> TokenStream {
    let krate = &model.crate_path;
    quote! {
        const _: () = {
            use #krate as __spanpack;
            use __spanpack::__private as __p;

            #items
        };
    }
}

/// The implementation of `Pack` or `Unpack`.
fn main_impl(e: &Emitter, form: &dyn Emit) -> TokenStream {
    let ((fast, methods), the_trait) = (fast_and_methods(e, form), e.the_trait());
    let fast = match fast {
        Some(fast) if e.has_hooks() => quote! {
            const FAST: __p::FastPath = #fast;
            const FAST_BEHIND_POINTER: __p::FastPath = __p::FastPath::of_pointer_to_hooked(<Self as #the_trait>::SHAPE);
        },
        Some(fast) => quote!(const FAST: __p::FastPath = #fast;),
        None => quote!(
            const FAST_BEHIND_POINTER: __p::FastPath = __p::FastPath::NONE;
        ),
    };
    let (shape, items, outer_items) = (form.shape(e), form.items(e), form.outer_items(e));
    let heading = heading(e, the_trait);
    quote! {
        #outer_items

        #heading {
            const SHAPE: __spanpack::Shape = #shape;
            #fast
            #items
            #methods
        }
    }
}

/// The implementation that the `AsObject` formatter calls, to treat a `#[pack(struct)]` type as an
/// object even if it could be raw memory.
fn as_object_impl(e: &Emitter, object: &dyn Emit) -> TokenStream {
    let ((fast, methods), de) = (fast_and_methods(e, object), &e.de);
    let heading = heading(
        e,
        match e.side {
            Side::Pack => quote!(__p::PackAsObject),
            Side::Unpack => quote!(__p::UnpackAsObject<#de>),
        },
    );
    let fast = fast.into_iter();
    quote!(#heading { #(const FAST: __p::FastPath = #fast;)* #methods })
}

fn fast_and_methods(e: &Emitter, form: &dyn Emit) -> (Option<TokenStream>, TokenStream) {
    let hooked = e.has_hooks().then(|| quote!(.hooked()));
    let unless_huge = (e.side == Side::Unpack).then(|| quote!(.unless_huge::<Self>()));
    let fast = form.fast(e).map(|fast| quote!((#fast) #hooked #unless_huge));
    let methods = match e.side {
        Side::Pack => methods::pack(e, form.pack(e), fast.is_some()),
        Side::Unpack => methods::unpack(e, form.unpack(e), fast.is_some()),
    };
    (fast, methods)
}

fn heading(e: &Emitter, the_trait: TokenStream) -> TokenStream {
    heading_with(e, &bounds::generics(e.model, e.side, &e.de), the_trait)
}

fn heading_with(e: &Emitter, generics: &Generics, the_trait: TokenStream) -> TokenStream {
    let (impl_generics, _, where_clause) = generics.split_for_impl();
    let (name, (_, type_generics, _)) =
        (&e.model.input.ident, e.model.input.generics.split_for_impl());
    quote! {
        #[automatically_derived]
        #[allow(deprecated, unreachable_code, clippy::all, clippy::pedantic)]
        impl #impl_generics #the_trait for #name #type_generics #where_clause
    }
}
