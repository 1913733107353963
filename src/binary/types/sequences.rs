//! Text, lists, sets and maps.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::string::String;
use alloc::vec::Vec;
#[cfg(feature = "std")]
use core::hash::{BuildHasher, Hash};
#[cfg(feature = "std")]
use std::collections::{HashMap, HashSet};

use bytes::Bytes;

use crate::Result;
use crate::binary::{Layout, Length, Reader, Sink, Source, WriteLayout, Writer};

/// The text types, which are the only ones that the `terminator` and `fill` keys apply to.
#[diagnostic::on_unimplemented(message = "`terminator` and `fill` are for text, not for `{Self}`")]
pub trait Text {
    /// Returns `length` unchanged. Derived code calls this so that the compiler checks that the
    /// field is text.
    fn length(length: Length) -> Length {
        length
    }
}

/// The collections, which are the only types that the `count` key applies to.
#[diagnostic::on_unimplemented(
    message = "`count` is for lists, sets and maps, not for `{Self}`",
    note = "give it `size = ...`, in bytes"
)]
pub trait List {
    /// Returns the `Length` for exactly `count` elements.
    fn length(count: usize) -> Length {
        Length::Exact(count)
    }
}

impl Text for String {}
impl Text for Box<str> {}
impl Text for &str {}

impl<T> List for &[T] {}
impl<T> List for Box<[T]> {}
impl<T> List for Vec<T> {}
impl List for Bytes {}
impl<T> List for VecDeque<T> {}
impl<T> List for BTreeSet<T> {}
impl<K, V> List for BTreeMap<K, V> {}
#[cfg(feature = "std")]
impl<T, H> List for HashSet<T, H> {}
#[cfg(feature = "std")]
impl<K, V, H> List for HashMap<K, V, H> {}

/// Implements `Layout`, with the current prefix unless a field's key gives another length.
macro_rules! readable {
    ([$($bounds:tt)*] $type:ty, |$reader:ident, $length:ident| $read:expr) => {
        impl<$($bounds)*> Layout for $type {
            #[inline(always)]
            fn read_from<S: Source>(reader: &mut Reader<S>) -> Result<Self> {
                Self::read_delimited(reader, reader.prefix().into())
            }

            #[inline(always)]
            fn read_delimited<S: Source>($reader: &mut Reader<S>, $length: Length) -> Result<Self> {
                $read
            }
        }
    };
}

/// Implements `WriteLayout` as `readable!` implements `Layout`. The bounds are looser than for
/// reading, so that a `Vec<&str>` can be written.
macro_rules! writable {
    (
        $([$($bounds:tt)*] $type:ty),*
        => |$this:ident, $writer:ident, $length:ident| $write:expr, $length_of_size:expr
    ) => {$(
        impl<$($bounds)*> WriteLayout for $type {
            const NESTS: bool = false;

            #[inline(always)]
            fn write_to<S: Sink>(&self, writer: &mut Writer<S>) -> Result<()> {
                self.write_delimited(writer, writer.prefix().into())
            }

            #[inline(always)]
            fn length_of_size(size: usize, is_constant: bool) -> Option<Length> {
                $length_of_size(size, is_constant)
            }

            #[inline(always)]
            fn write_delimited<S: Sink>(&self, $writer: &mut Writer<S>, $length: Length) -> Result<()> {
                let $this = self;
                $write.map(drop)
            }
        }
    )*};
}

/// The `Length` of text with a `size` key. A constant size pads the text with zeros. A size from an
/// earlier field must match the text exactly, because padding would hide a mistake.
#[inline(always)]
fn of_text(size: usize, is_constant: bool) -> Option<Length> {
    Some(if is_constant { Length::Padded(size, 0) } else { Length::Exact(size) })
}

/// The `Length` of a list with a `size` key. If each element is one byte, the size is the count.
#[inline(always)]
fn of_list<T: WriteLayout>(size: usize, _: bool) -> Option<Length> {
    (T::FIXED_SIZE == Some(1)).then_some(Length::Exact(size))
}

writable!([] str, [] String => |text, writer, length| writer.write_text(text, length), of_text);
writable!([] Bytes => |list, writer, length| writer.write_list(list, length), of_list::<u8>);
writable!(
    [T: WriteLayout] [T], [T: WriteLayout] Vec<T>
    => |list, writer, length| writer.write_list(list, length), of_list::<T>
);
writable!(
    [T: WriteLayout] VecDeque<T>,
    [T: WriteLayout] BTreeSet<T>,
    [K: WriteLayout, V: WriteLayout] BTreeMap<K, V>
    => |all, writer, length| write_all(writer, all.iter(), length), |_, _| None
);
#[cfg(feature = "std")]
writable!(
    [T: WriteLayout, H] HashSet<T, H>, [K: WriteLayout, V: WriteLayout, H] HashMap<K, V, H>
    => |all, writer, length| write_all(writer, all.iter(), length), |_, _| None
);

readable!([] String, |reader, length| reader.text(length));
readable!([] Box<str>, |reader, length| reader.text(length).map(Self::from));
readable!([T: Layout] Vec<T>, |reader, length| reader.list(length));
readable!([T: Layout] Box<[T]>, |reader, length| reader.list(length).map(Self::from));
readable!([T: Layout] VecDeque<T>, |reader, length| reader.list(length).map(Self::from));
readable!([] Bytes, |reader, length| reader.list::<u8>(length).map(Self::from));

macro_rules! keyed {
    ([$($bounds:tt)*] $type:ty, $insert:expr) => {
        readable!([$($bounds)*] $type, |reader, length| read_keyed(reader, length, $insert));
    };
}
keyed!([T: Layout + Ord] BTreeSet<T>, Self::insert);
keyed!(
    [K: Layout + Ord, V: Layout] BTreeMap<K, V>,
    |map: &mut Self, (k, v)| map.insert(k, v).is_none()
);
#[cfg(feature = "std")]
keyed!([T: Layout + Hash + Eq, H: BuildHasher + Default] HashSet<T, H>, Self::insert);
#[cfg(feature = "std")]
keyed!(
    [K: Layout + Hash + Eq, V: Layout, H: BuildHasher + Default] HashMap<K, V, H>,
    |map: &mut Self, (k, v)| map.insert(k, v).is_none()
);

fn read_keyed<C: Default, T: Layout>(
    reader: &mut Reader<impl Source>,
    length: Length,
    insert: impl Fn(&mut C, T) -> bool,
) -> Result<C> {
    let count = reader.count(length)?;
    // The memory charge is an estimate. A B-tree's first node has room for eleven entries, so nine
    // are charged up front. Trees and hash tables run about half full, so each entry is charged
    // twice its size.
    if count != Some(0) {
        reader.charge(size_of::<T>().saturating_mul(9))?;
    }
    let mut all = C::default();
    reader.each(count, 2 * size_of::<T>(), |entry| insert(&mut all, entry))?;
    Ok(all)
}

#[inline]
fn write_all(
    writer: &mut Writer<impl Sink>,
    all: impl ExactSizeIterator<Item: WriteLayout>,
    length: Length,
) -> Result<()> {
    writer.count(all.len(), length)?;
    writer.each(all)
}
