//! `KeyValuePair`, the entry of a map.

use crate::format::tuple::{ByRef, Pair};
use crate::format::via::{forward_pack, forward_unpack};
use crate::{Pack, Unpack};

/// `KeyValuePair<K, V>`. A slice or a `Vec` of them has the bytes of a map. It keeps the order of
/// the data, and any key that comes twice.
///
/// A tuple is no substitute: C# reorders the fields of `(u8, u16)`, but never a key and its value.
///
/// ```
/// use spanpack::dotnet::KeyValuePair;
///
/// let bytes = spanpack::serialize(&std::collections::BTreeMap::from([(1u8, 500u16)]))?;
/// let arena = spanpack::Arena::new();
/// let entries: &[KeyValuePair<u8, u16>] = arena.deserialize(&bytes)?;
/// assert_eq!(entries, [KeyValuePair { key: 1, value: 500 }]);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct KeyValuePair<K, V> {
    /// The key.
    pub key: K,
    /// The value for that key.
    pub value: V,
}

impl<K, V> From<(K, V)> for KeyValuePair<K, V> {
    fn from((key, value): (K, V)) -> Self {
        Self { key, value }
    }
}

impl<K: Pack, V: Pack> Pack for KeyValuePair<K, V> {
    forward_pack!(Pair<ByRef<'_, K>, ByRef<'_, V>>, |this| &Pair(
        ByRef(&this.key),
        ByRef(&this.value)
    ));
}

impl<'de, K: Unpack<'de>, V: Unpack<'de>> Unpack<'de> for KeyValuePair<K, V> {
    forward_unpack!(Pair<K, V>, |Pair(key, value)| Self { key, value });
}
