//! The fragments that every form of type is emitted from.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Ident, Lifetime, Type};

use crate::pack::Side;
use crate::pack::model::{Envelope, Field, Model, Record, layers_around_cow, named_type};

/// The type and the trait being derived. Its methods emit the code for single members.
pub(super) struct Emitter<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) side: Side,
    /// The lifetime of the input, in `Unpack<'de>`.
    pub(super) de: Lifetime,
}

/// The path that reads a member. The fast one needs an expression for the member's `Step`.
pub(super) enum Path {
    General,
    Fast(TokenStream),
}

/// The name of the generated variable that refers to the member at this position.
pub(super) fn binding(position: usize) -> Ident {
    format_ident!("__member{position}")
}

impl Emitter<'_> {
    pub(super) fn the_trait(&self) -> TokenStream {
        let de = &self.de;
        match self.side {
            Side::Pack => quote!(__spanpack::Pack),
            Side::Unpack => quote!(__spanpack::Unpack<#de>),
        }
    }

    pub(super) fn has_hooks(&self) -> bool {
        let attrs = &self.model.attrs;
        match self.side {
            Side::Pack => attrs.before_pack.is_set() || attrs.after_pack.is_set(),
            Side::Unpack => attrs.before_unpack.is_set() || attrs.after_unpack.is_set(),
        }
    }

    pub(super) fn type_name(&self) -> TokenStream {
        self.error_step("")
    }

    /// Emits one step of an error's path: this type's name, and `step`, which names a part of it.
    pub(super) fn error_step(&self, step: &str) -> TokenStream {
        let type_name = self.model.input.ident.unraw().to_string();
        quote!(&(#type_name, #step))
    }

    pub(super) fn record_name(&self, record: &Record) -> TokenStream {
        self.error_step(&record.variant.map(|name| name.unraw().to_string()).unwrap_or_default())
    }

    pub(super) fn field_name(&self, record: &Record, field: &Field) -> TokenStream {
        match record.variant {
            Some(_)
                if record.newtype_field().is_some() || record.envelope == Envelope::Transparent =>
            {
                self.record_name(record)
            }
            Some(variant) => self.error_step(&format!("{}.{}", variant.unraw(), field.name())),
            None => self.error_step(&field.name()),
        }
    }

    fn formatter(&self, field: &Field) -> Option<TokenStream> {
        if let Some(formatter) = field.attrs.with.get() {
            return Some(quote!(#formatter));
        }
        let borrows = field.attrs.borrow.is_set() && self.side == Side::Unpack;
        let layers = layers_around_cow(&field.syntax.ty).filter(|_| borrows)?;
        Some(layers.iter().rfold(quote!(__p::Borrow), |inner, layer| {
            let layer = format_ident!("{layer}");
            quote!(__p::#layer<#inner>)
        }))
    }

    /// A field's *wire type*, which is the one whose `Pack` or `Unpack` is called. It is the
    /// field's own type, or `With<Formatter, T>` if the field has a formatter.
    pub(super) fn wire_type(&self, field: &Field) -> TokenStream {
        let ty = &field.syntax.ty;
        match self.formatter(field) {
            Some(formatter) => quote_spanned!(formatter.span()=> __p::With<#formatter, #ty>),
            None => quote!(#ty),
        }
    }

    /// Emits the path of an item of the trait, such as `SHAPE`, for a field's wire type.
    pub(super) fn item(&self, field: &Field, item: &str) -> TokenStream {
        let (ty, the_trait, item) =
            (self.wire_type(field), self.the_trait(), format_ident!("{item}"));
        quote!(<#ty as #the_trait>::#item)
    }

    pub(super) fn items(&self, record: &Record, item: &str) -> Vec<TokenStream> {
        record.members.iter().map(|field| self.item(field, item)).collect()
    }

    /// Converts `value` from the wire type to the field's own type, by taking it out of any `With`.
    pub(super) fn unwrap_formatter(&self, field: &Field, value: TokenStream) -> TokenStream {
        if self.formatter(field).is_some() { quote!(#value.0) } else { value }
    }

    /// Emits a reference to the bound member at `position`, converted to its wire type.
    pub(super) fn reference(&self, position: usize, field: &Field) -> TokenStream {
        let (binding, ty) = (binding(position), self.wire_type(field));
        match (self.formatter(field), self.side) {
            (None, _) => quote!(#binding),
            (Some(_), Side::Pack) => quote!(<#ty>::from_ref(#binding)),
            (Some(_), Side::Unpack) => quote!(<#ty>::from_mut(#binding)),
        }
    }

    /// Writes the bound member at `position`, on the general path.
    pub(super) fn write(&self, record: &Record, position: usize, field: &Field) -> TokenStream {
        let (ty, value, name) = (
            self.wire_type(field),
            self.reference(position, field),
            self.field_name(record, field),
        );
        quote!(__p::write::<Self, #ty, _>(__writer, #value, #name)?;)
    }

    /// Writes the bound member at `position`, on the fast path. `step` is its `Step`.
    pub(super) fn write_fast(
        &self,
        record: &Record,
        position: usize,
        field: &Field,
        step: TokenStream,
    ) -> TokenStream {
        let (ty, value) = (self.wire_type(field), self.reference(position, field));
        let name = self.field_name(record, field);
        quote!(__p::put::<#ty>(__out, #value, #step, #name)?;)
    }

    /// Emits the `Step` of a member that has no neighbours.
    pub(super) fn only_step(&self, field: &Field) -> TokenStream {
        let fast = self.item(field, "FAST");
        quote!(const { __p::only_step(#fast) })
    }

    /// Declares `__steps`, which has the `Step` of each member.
    pub(super) fn declare_steps(&self, record: &Record) -> TokenStream {
        let fasts = self.items(record, "FAST");
        quote!(let __steps = const { __p::FastPath::steps([#(#fasts),*]) };)
    }

    pub(super) fn size(&self, position: usize, field: &Field) -> TokenStream {
        let (packed_size, value) =
            (self.item(field, "packed_size"), self.reference(position, field));
        quote!(#packed_size(#value, __levels)?)
    }

    /// Reads a member, or gives its default unless `is_present`.
    pub(super) fn read(
        &self,
        path: &Path,
        record: &Record,
        field: &Field,
        is_present: TokenStream,
    ) -> TokenStream {
        let (ty, name) = (self.wire_type(field), self.field_name(record, field));
        let read = |is_present| {
            let read = match path {
                Path::General => quote!(__p::read::<Self, #ty>(__reader, #is_present, #name)?),
                Path::Fast(step) => {
                    quote!(__p::take::<#ty>(__input, #is_present, #step, #name)?)
                }
            };
            self.unwrap_formatter(field, read)
        };
        if !self.has_default(field) {
            return read(is_present);
        }
        let (read, default) = (read(quote!(true)), self.default(field));
        quote!(if #is_present { #read } else { #default })
    }

    /// Like [`Self::read`], but reads into the bound member at `position`.
    pub(super) fn read_in_place(
        &self,
        path: &Path,
        record: &Record,
        position: usize,
        is_present: TokenStream,
    ) -> TokenStream {
        let field = &record.members[position];
        let (ty, value, name) = (
            self.wire_type(field),
            self.reference(position, field),
            self.field_name(record, field),
        );
        let read = |is_present| match path {
            Path::General => {
                quote!(__p::read_in_place::<Self, #ty>(__reader, #value, #is_present, #name)?;)
            }
            Path::Fast(step) => {
                quote!(__p::take_in_place::<#ty>(__input, #value, #is_present, #step, #name)?;)
            }
        };
        if !self.has_default(field) {
            return read(is_present);
        }
        let (read, binding, default) = (read(quote!(true)), binding(position), self.default(field));
        quote!(if #is_present { #read } else { *#binding = #default; })
    }

    /// Emits the value that the member's type takes when it is missing. If the type has no such
    /// value, the generated function returns `None`.
    fn when_missing(&self, field: &Field) -> TokenStream {
        let when_missing = self.item(field, "when_missing");
        self.unwrap_formatter(field, quote!(#when_missing()?))
    }

    /// Emits the value of the record when the data lacks all of it. As in C#, every member is then
    /// zero, whatever its own `default` says, unless the type itself has `default`. If a member has
    /// no such value, the generated function returns `None`.
    pub(super) fn all_missing(&self, record: &Record) -> TokenStream {
        match self.model.attrs.default.is_set() {
            true => self.construct(record, |_, field| self.default(field)),
            false => self.construct(record, |_, field| self.when_missing(field)),
        }
    }

    /// Binds a reference to each member of a struct. The fields of a `#[repr(packed)]` struct
    /// cannot be borrowed, so the references are then to copies.
    pub(super) fn bind(&self, record: &Record) -> TokenStream {
        if self.model.repr_packed.is_none() {
            let pattern = self.pattern(record);
            return quote!(let #pattern = self;);
        }
        each_member(record, |position, field| {
            let (binding, member) = (binding(position), &field.member);
            quote!(let #binding = &{ self.#member };)
        })
    }

    /// A pattern that binds the members, and for `Unpack` the skipped fields after them.
    pub(super) fn pattern(&self, record: &Record) -> TokenStream {
        let skipped = record.skipped.iter().filter(|_| self.side == Side::Unpack);
        let fields = record.members.iter().chain(skipped).enumerate().map(|(position, field)| {
            let (member, binding) = (&field.member, binding(position));
            quote!(#member: #binding)
        });
        let path = path(record);
        quote!(#path { #(#fields,)* .. })
    }

    /// Emits an expression that builds the record, with `value` for each member. Rust evaluates the
    /// fields in the order written, so they are listed in the order of the wire.
    pub(super) fn construct(
        &self,
        record: &Record,
        value: impl Fn(usize, &Field) -> TokenStream,
    ) -> TokenStream {
        let members =
            record.members.iter().enumerate().map(|(position, field)| value(position, field));
        let values = members.chain(record.skipped.iter().map(|field| self.default(field)));
        let (path, names) = (path(record), record.fields().map(|field| &field.member));
        quote!(#path { #(#names: #values),* })
    }

    /// Puts the bound skipped fields back to their defaults, so that nothing old survives.
    pub(super) fn reset_skipped(&self, record: &Record) -> TokenStream {
        let resets = record.skipped.iter().enumerate().map(|(index, field)| {
            let (binding, default) = (binding(record.members.len() + index), self.default(field));
            quote!(*#binding = #default;)
        });
        resets.collect()
    }

    /// Emits statements that require the trait of each member's type. Every method begins with
    /// them, so a type that lacks the trait causes identical errors, which the compiler prints only
    /// once.
    pub(super) fn require_trait(&self) -> TokenStream {
        let members = self.model.records().into_iter().flat_map(|record| &record.members);
        let may_lack_trait =
            members.filter(|field| field.attrs.with.is_set() || !is_built_in(&field.syntax.ty));
        let shapes = may_lack_trait.map(|field| self.item(field, "SHAPE"));
        quote!(#(let _ = #shapes;)*)
    }
}

fn path(record: &Record) -> TokenStream {
    let variant = record.variant.into_iter();
    quote!(Self #(::#variant)*)
}

/// Whether a type is spelt as a number or a `bool`.
pub(super) fn is_primitive(ty: &Type) -> bool {
    const NAMES: [&str; 11] =
        ["bool", "u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64", "f32", "f64"];
    named_type(ty).is_some_and(|(name, _)| NAMES.contains(&name.as_str()))
}

/// Whether a type is spelt as a common standard type, which is sure to have both traits.
fn is_built_in(ty: &Type) -> bool {
    is_primitive(ty)
        || named_type(ty).is_some_and(|(name, arguments)| {
            ["String", "Vec", "Option"].contains(&name.as_str())
                && arguments.into_iter().all(is_built_in)
        })
}

/// The statements that `part` gives for each member, in the order of the wire.
pub(super) fn each_member(
    record: &Record,
    part: impl Fn(usize, &Field) -> TokenStream,
) -> TokenStream {
    record.members.iter().enumerate().map(|(position, field)| part(position, field)).collect()
}
