//! The `big_endian` and `little_endian` keys of spans and layouts.

use syn::meta::ParseNestedMeta;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ByteOrder {
    Big,
    Little,
}

/// Tells which byte order the key, `big_endian` or `little_endian`, names.
pub(crate) fn byte_order(meta: &ParseNestedMeta) -> syn::Result<ByteOrder> {
    Ok(if meta.path.is_ident("big_endian") { ByteOrder::Big } else { ByteOrder::Little })
}
