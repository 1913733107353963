//! `Describe`: code that tells a schema what the other two derives write and read.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Attribute, GenericParam, Meta, parse_quote};

use super::parts::Emitter;
use super::unmanaged::Unmanaged;
use super::{heading_with, in_own_scope};
use crate::common::backed_enum::BackedEnum;
use crate::pack::attrs::{Form, Tag};
use crate::pack::model::{Body, Case, Envelope, Field, Model, Record};
use crate::pack::{Side, bounds};

pub(crate) fn description(model: &Model) -> TokenStream {
    let e = &Emitter { model, side: Side::Pack, de: parse_quote!('__de) };
    let bounds::Described { generics, arguments } = bounds::described(model, &e.de);
    let (instance, docs) = (instance(e, arguments), docs(&model.input.attrs));
    let define = |definition| quote!(__instance.define::<Self>(__schema, |__schema| #definition));
    let method = |body| {
        quote! {
            fn describe(__schema: &mut __spanpack::Schema) -> __spanpack::schema::Description {
                let __instance = #instance;
                #body
            }
        }
    };
    let mut as_object = None;
    let body = match (&model.body, model.form()) {
        (Body::Enum(backed), _) => define(enumeration(backed, &docs)),
        (Body::Union(cases), _) => {
            let cases = cases.iter().map(|one| case(e, one));
            define(quote!(__d::union(#docs, &[#(#cases),*])))
        }
        (Body::Struct(record), Some(Form::Transparent)) => {
            let ty = e.wire_type(&record.members[0]);
            quote!(__instance.define_alias::<Self, #ty>(__schema, #docs))
        }
        (Body::Struct(record), Some(Form::Unmanaged | Form::Pod)) => {
            define(unmanaged(e, record, &docs))
        }
        (Body::Struct(record), Some(Form::Struct)) => {
            let (raw, object) =
                (define(unmanaged(e, record, &docs)), define(object(e, record, &docs)));
            let is_raw = quote!(__p::is_unmanaged(<Self as __spanpack::Pack>::SHAPE));
            let heading = heading_with(e, &generics, quote!(__d::DescribeAsObject));
            let method = method(quote! {
                let __instance = if #is_raw { __instance.as_object() } else { __instance };
                #object
            });
            as_object = Some(quote!(#heading { #method }));
            quote!(if #is_raw { #raw } else { #object })
        }
        (Body::Struct(record), _) => define(object(e, record, &docs)),
    };
    let (heading, method) =
        (heading_with(e, &generics, quote!(__spanpack::Describe)), method(body));
    let name = model.input.ident.unraw().to_string();
    in_own_scope(
        model,
        quote! {
            use __p::schema as __d;

            static __PATH: &::core::primitive::str = ::core::concat!(::core::module_path!(), "::", #name);

            #heading { #method }
            #as_object
        },
    )
}

/// Emits the `Instance` that identifies this type and its generic arguments in a schema. The types
/// in `on_the_wire` are described in full. If it is `None`, every type argument is only named.
fn instance(e: &Emitter, on_the_wire: Option<Vec<TokenStream>>) -> TokenStream {
    let described = |ty: &TokenStream| quote!(__d::argument::<#ty>(__schema));
    let (mut arguments, mut others) = (Vec::new(), on_the_wire.clone().unwrap_or_default());
    for parameter in &e.model.input.generics.params {
        match parameter {
            GenericParam::Lifetime(_) => {}
            GenericParam::Const(constant) => {
                let name = &constant.ident;
                arguments.push(quote!(__d::constant(#name)));
            }
            GenericParam::Type(parameter) => {
                let name = &parameter.ident;
                match others.iter().position(|ty| *name == ty.to_string()) {
                    Some(index) => arguments.push(described(&others.remove(index))),
                    None if on_the_wire.is_none() => {
                        arguments.push(quote!(__d::argument_by_name::<#name>()))
                    }
                    None => {}
                }
            }
        }
    }
    arguments.extend(others.iter().map(described));
    let by_name = on_the_wire.is_none().then(|| quote!(.told_by_name::<Self>()));
    quote!(__d::Instance::new(&__PATH, &[#(#arguments),*])#by_name)
}

/// Emits a slice of the lines of the doc comment in `attrs`.
fn docs(attrs: &[Attribute]) -> TokenStream {
    let lines = attrs.iter().filter_map(|attr| match &attr.meta {
        Meta::NameValue(line) if line.path.is_ident("doc") => Some(&line.value),
        _ => None,
    });
    quote!(&[#(#lines),*])
}

fn enumeration(backed: &BackedEnum, type_docs: &TokenStream) -> TokenStream {
    let (constants, integer, is_open) =
        (backed.constants(), &backed.backing, backed.other.is_some());
    let values = backed.known_variants().map(|(variant, constant)| {
        let (name, docs) = (variant.ident.unraw().to_string(), docs(&variant.attrs));
        quote!((#name, #constant as i128, #docs))
    });
    quote!({
        #constants
        __d::enumeration::<#integer>(__schema, #is_open, #type_docs, &[#(#values),*])
    })
}

fn unmanaged(e: &Emitter, record: &Record, type_docs: &TokenStream) -> TokenStream {
    let in_memory = record.in_memory_order();
    let layout = Unmanaged(&in_memory).declare_layout(e);
    let mut fields: Vec<(usize, &Field)> = in_memory.members.iter().enumerate().collect();
    fields.sort_by_key(|(_, field)| field.index);
    let fields = fields.into_iter().map(|(position, field)| {
        let (ty, name, docs) = (e.wire_type(field), field.name(), docs(&field.syntax.attrs));
        quote!(__d::field::<#ty>(__schema, #name, __layout.offsets[#position], #docs))
    });
    quote!({
        #layout
        __d::unmanaged(__layout.shape, #type_docs, &[#(#fields),*])
    })
}

fn object(e: &Emitter, record: &Record, type_docs: &TokenStream) -> TokenStream {
    let form = match (e.model.form(), record.envelope) {
        (Some(Form::Circular), _) => quote!(Circular),
        (_, Envelope::Slots) => quote!(VersionTolerant),
        _ => quote!(Plain),
    };
    let members = record.members.iter().map(|field| {
        let (ty, name, docs) = (e.wire_type(field), field.name(), docs(&field.syntax.attrs));
        let slot = match (record.envelope, field.slot as u8) {
            (Envelope::Slots, slot) => quote!(__p::Some(#slot)),
            _ => quote!(__p::None),
        };
        let missing = missing(e, field);
        quote!(__d::member::<#ty>(__schema, #name, #slot, #missing, #docs))
    });
    let is_class = !e.model.is_value_type();
    quote!(__d::object(#is_class, __d::Form::#form, #type_docs, &[#(#members),*]))
}

/// Emits the description of the value that a member takes when the data lacks it.
fn missing(e: &Emitter, field: &Field) -> TokenStream {
    let (ty, wire_type, member) = (&field.syntax.ty, e.wire_type(field), &field.member);
    let value = if field.attrs.default.is_set() {
        let default = e.default(field);
        quote!(let __made: #ty = #default; let __value = &__made;)
    } else if e.model.form() == Some(Form::Circular) {
        let whole = quote_spanned!(e.model.input.ident.span()=> <Self as __p::Default>::default());
        quote!(let __whole = #whole; let __value = &__whole.#member;)
    } else if e.has_default(field) {
        let (defaults, default) = (e.declare_defaults(), e.default(field));
        quote!(#defaults let __made: #ty = #default; let __value = &__made;)
    } else {
        return quote!({
            #[allow(unused_imports)]
            use __d::{ByType as _, ByUnpack as _};
            (&__d::Unasked::<#wire_type>::NEW).missing()
        });
    };
    let written = match field.attrs.with.is_set() {
        true => quote!(<#wire_type>::from_ref(__value)),
        false => quote!(__value),
    };
    quote!(__d::default(|| { #value __d::bytes(#written) }))
}

fn case(e: &Emitter, case: &Case) -> TokenStream {
    let (record, name) = (&case.record, case.syntax.ident.unraw().to_string());
    let bytes_of = |field: &Field| {
        let ty = e.wire_type(field);
        quote_spanned!(ty.span()=> __spanpack::Schema::bytes_of::<#ty>)
    };
    let object = || {
        let object = object(e, record, &quote!(&[]));
        quote!(__instance.define_variant(__schema, #name, |__schema| #object))
    };
    let value = match (record.envelope, record.newtype_field()) {
        (Envelope::Transparent, _) => {
            let bytes_of = bytes_of(&record.members[0]);
            quote!(#bytes_of(__schema))
        }
        (_, Some(field)) => {
            let (shape, bytes_of, object) = (e.item(field, "SHAPE"), bytes_of(field), object());
            quote!(if __p::is_case(#shape) { #bytes_of(__schema) } else { #object })
        }
        (_, None) => object(),
    };
    let tag = match &case.tag {
        Tag::Number(number) => number.to_token_stream(),
        Tag::Constant(expr) => expr.to_token_stream(),
    };
    let docs = docs(&case.syntax.attrs);
    quote!(__d::case(#name, #tag, #value, #docs))
}
