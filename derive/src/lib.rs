//! The derive macros of spanpack. Use them through that crate, which documents their attributes.
//!
//! Each derive has its own folder, and works in four steps: it parses the attributes, builds a
//! model of the type, checks the model, and emits code from it.

mod common;
mod layout;
mod pack;
mod packet_span;

use proc_macro::TokenStream;
use syn::DeriveInput;

/// Runs a derive, and turns the mistakes that it finds into compile errors.
fn run(
    input: TokenStream,
    expand: fn(&DeriveInput) -> syn::Result<proc_macro2::TokenStream>,
) -> TokenStream {
    syn::parse(input)
        .and_then(|input| expand(&input))
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

/// Writes a type as MemoryPack. Its attributes are in `spanpack::guide::attributes`.
#[proc_macro_derive(Pack, attributes(pack))]
pub fn derive_pack(input: TokenStream) -> TokenStream {
    run(input, pack::expand_pack)
}

/// Reads a type from MemoryPack. Its attributes are in `spanpack::guide::attributes`.
#[proc_macro_derive(Unpack, attributes(pack))]
pub fn derive_unpack(input: TokenStream) -> TokenStream {
    run(input, pack::expand_unpack)
}

/// Describes a type's bytes for a schema. It reads the attributes of `Pack`.
#[proc_macro_derive(Describe, attributes(pack))]
pub fn derive_describe(input: TokenStream) -> TokenStream {
    run(input, pack::expand_describe)
}

/// Emits a read-only and a mutable span over the bytes of a packet.
#[proc_macro_derive(PacketSpan, attributes(span))]
pub fn derive_packet_span(input: TokenStream) -> TokenStream {
    run(input, packet_span::expand)
}

/// Reads and writes a type as a hand-laid binary layout.
#[proc_macro_derive(Layout, attributes(layout))]
pub fn derive_layout(input: TokenStream) -> TokenStream {
    run(input, layout::expand)
}
