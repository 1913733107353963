//! A plain object: a member count, and then the members. A union's cases are these too.

use proc_macro2::TokenStream;
use quote::quote;

use super::parts::{Emitter, binding, construct, each, reset_skipped};
use super::{Emit, PackBodies, UnpackBodies};
use crate::pack::attrs::Form;
use crate::pack::model::Record;

pub(super) struct Object<'a>(pub(super) &'a Record<'a>);

impl Object<'_> {
    fn count(&self) -> u8 {
        self.0.members.len() as u8
    }

    /// Declares `__runs`, and gives the run that follows the header.
    fn runs(&self, e: &Emitter) -> (TokenStream, TokenStream) {
        let flats = e.items(self.0, "FLAT");
        if flats.is_empty() {
            return (TokenStream::new(), quote!(0));
        }
        (quote!(let __runs = const { __p::Flat::runs([#(#flats),*]) };), quote!(__runs[0]))
    }

    pub(super) fn flat_constant(&self, e: &Emitter) -> TokenStream {
        let flats = e.items(self.0, "FLAT");
        quote!(__p::Flat::object(&[#(#flats),*]))
    }

    /// The bodies over members that have been bound.
    pub(super) fn pack_bound(&self, e: &Emitter) -> PackBodies {
        let (record, count, name) = (self.0, self.count(), e.record_name(self.0));
        let (runs, first_run) = self.runs(e);
        let careful = each(record, |position, field| e.write(record, position, field));
        let flat = each(record, |position, field| {
            let write = e.write_flat(position, field);
            quote!(__span.expect(__runs[#position])?; #write)
        });
        let sizes =
            record.members.iter().enumerate().map(|(position, field)| e.size(position, field));
        PackBodies {
            careful: quote!(__p::begin_write(__writer, #count, #name)?; #careful __p::end_write(__writer);),
            flat: quote!(#runs __p::put_header(__span, #count, #first_run)?; #flat),
            size: Some(quote! {
                let __levels = __levels.checked_sub(1)?;
                __p::Some(1usize #(.wrapping_add(#sizes))*)
            }),
        }
    }

    /// The bodies, with those in place over members that have been bound.
    pub(super) fn unpack_bound(&self, e: &Emitter) -> UnpackBodies {
        let (record, count, name) = (self.0, self.count(), e.record_name(self.0));
        let (runs, first_run) = self.runs(e);
        let begin = match e.model.form() {
            Some(Form::ValueType) => {
                quote!(let __count = __p::begin_read_value(__reader, #count, #name)?;)
            }
            _ => quote!(let __count = __p::begin_read(__reader, #count, #name)?;),
        };
        let begin_flat = quote!(#runs __p::take_header(__input, #count, #first_run)?;);
        let careful = construct(record, |position, field| {
            let (position, read, missing) =
                (position as u8, e.read(record, field), e.missing(record, field));
            quote!(if __count > #position { #read } else { #missing })
        });
        let flat = construct(record, |position, field| {
            let read = e.read_flat(field);
            quote!({ __input.expect(__runs[#position])?; #read })
        });
        let in_place = each(record, |position, field| {
            let (read, missing) =
                (e.read_in_place(record, position, field), e.missing(record, field));
            let (binding, position) = (binding(position), position as u8);
            quote!(if __count > #position { #read } else { *#binding = #missing; })
        });
        let flat_in_place = each(record, |position, field| {
            let read = e.read_flat_in_place(position, field);
            quote!(__input.expect(__runs[#position])?; #read)
        });
        let reset = reset_skipped(record);
        UnpackBodies {
            careful: quote!({ #begin let __object = #careful; __p::end_read(__reader); __object }),
            flat: quote!({ #begin_flat #flat }),
            in_place: Some((
                quote!(#begin #in_place #reset __p::end_read(__reader);),
                quote!(#begin_flat #flat_in_place #reset),
            )),
            missing: None,
        }
    }
}

impl Emit for Object<'_> {
    fn shape(&self, e: &Emitter) -> TokenStream {
        match e.model.form() {
            Some(Form::ValueType) => quote!(__spanpack::Shape::VALUE),
            _ => quote!(__spanpack::Shape::OBJECT),
        }
    }

    fn flat(&self, e: &Emitter) -> Option<TokenStream> {
        Some(self.flat_constant(e))
    }

    fn pack(&self, e: &Emitter) -> PackBodies {
        self.pack_bound(e).of_struct(e, self.0)
    }

    fn unpack(&self, e: &Emitter) -> UnpackBodies {
        let missing = (e.model.form() == Some(Form::ValueType)).then(|| e.all_missing(self.0));
        UnpackBodies { missing, ..self.unpack_bound(e).of_struct(e, self.0) }
    }
}

impl PackBodies {
    /// Binds a struct's members before each body.
    pub(super) fn of_struct(self, e: &Emitter, record: &Record) -> Self {
        let (Self { careful, flat, size }, rare, bind) = (self, e.declare_rare(), e.bind(record));
        Self {
            careful: quote!(#rare #bind #careful),
            flat: quote!(#bind #flat),
            size: size.map(|size| quote!(#bind #size)),
        }
    }
}

impl UnpackBodies {
    /// Binds a struct's members before each body that works in place.
    pub(super) fn of_struct(self, e: &Emitter, record: &Record) -> Self {
        let (careful, rare, bind) = (self.careful, e.declare_rare(), e.bind(record));
        let in_place = self
            .in_place
            .map(|(careful, flat)| (quote!(#rare #bind #careful), quote!(#bind #flat)));
        Self { careful: quote!({ #rare #careful }), in_place, ..self }
    }
}
