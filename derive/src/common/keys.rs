//! Declares the keys of an attribute, each in one place.

use syn::meta::ParseNestedMeta;

use super::attrs::Setting;

/// A field of a [`keys!`] struct, which keeps the parsed value of a key.
pub(crate) trait Slot<T> {
    fn put(&mut self, meta: &ParseNestedMeta, value: T) -> syn::Result<()>;
}

impl<T> Slot<T> for Setting<T> {
    fn put(&mut self, meta: &ParseNestedMeta, value: T) -> syn::Result<()> {
        self.set(meta, value)
    }
}

/// A key that may be given more than once.
impl<T> Slot<T> for Vec<T> {
    fn put(&mut self, _: &ParseNestedMeta, value: T) -> syn::Result<()> {
        self.push(value);
        Ok(())
    }
}

/// Parses a key that takes no value.
pub(crate) fn flag(_: &ParseNestedMeta) -> syn::Result<()> {
    Ok(())
}

/// Declares a struct that holds the keys of an attribute, and its `parse(attrs, errors)`.
///
/// Each line is `field: Type = parser`. The parser reads the key's value, and the type is the
/// [`Slot`] that keeps it. A line with no parser leaves both jobs to the type's `parse_key` method.
///
/// The key is the field's name, unless brackets follow the name. They hold either the keys, as in
/// `["a", "b"]`, or the name of an array of `(key, meaning)` pairs, as in `[in TABLE]`. The error
/// for an unknown key lists the keys in the order of the lines.
///
/// The struct also gets the field `given`, which lists the keys that the user wrote.
macro_rules! keys {
    (
        $(#[$struct_attr:meta])*
        struct $name:ident in $attribute:literal on $place:literal {
            $($(#[$doc:meta])* $field:ident $([$($key:tt)*])?: $slot:ty $(= $parse:expr)?,)*
        }
    ) => {
        $(#[$struct_attr])*
        #[derive(Default)]
        pub(crate) struct $name {
            $($(#[$doc])* pub(crate) $field: $slot,)*
            #[allow(dead_code, reason = "only some checks ask which keys were written")]
            pub(crate) given: Vec<syn::Path>,
        }

        impl $name {
            pub(crate) fn parse(attrs: &[syn::Attribute], errors: &mut $crate::common::errors::Errors) -> Self {
                use $crate::common::{attrs, keys::Slot};
                let (mut parsed, mut known) = (Self::default(), Vec::new());
                $(known.extend($crate::common::keys::keys!(@names $field $($($key)*)?));)*
                attrs::each_key(attrs, $attribute, errors, |key, meta| {
                    $(if $crate::common::keys::keys!(@names $field $($($key)*)?).contains(&key) {
                        $crate::common::keys::keys!(@store parsed.$field, meta $(, $parse)?);
                        parsed.given.push(meta.path.clone());
                        return Ok(());
                    })*
                    Err(attrs::unknown_key(meta, $place, &known))
                });
                parsed
            }
        }
    };
    (@names $field:ident) => { [stringify!($field)] };
    (@names $field:ident in $table:ident) => { $table.map(|(key, _)| key) };
    (@names $field:ident $($key:literal),+) => { [$($key),+] };
    (@store $slot:expr, $meta:ident) => { $slot.parse_key($meta)? };
    (@store $slot:expr, $meta:ident, $parse:expr) => { $slot.put($meta, $parse($meta)?)? };
}
pub(crate) use keys;
