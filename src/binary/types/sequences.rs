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

/// A type whose length a field's attribute can choose.
#[diagnostic::on_unimplemented(message = "`{Self}` has no length: it is no text, list, set or map")]
pub trait Sequence: Sized {
    /// Reads it.
    fn read_sequence<S: Source>(reader: &mut Reader<S>, length: Length) -> Result<Self>;

    /// Writes it.
    fn write_sequence<S: Sink>(&self, writer: &mut Writer<S>, length: Length) -> Result<()>;
}

/// What `terminator` and `fill` apply to.
#[diagnostic::on_unimplemented(message = "`terminator` and `fill` are for text, not for `{Self}`")]
pub trait Text {
    /// Gives `length` back; naming it proves that the type is text.
    fn length(length: Length) -> Length {
        length
    }
}

/// What a `size` in bytes applies to.
#[diagnostic::on_unimplemented(
    message = "`size` is for text and bytes, not for `{Self}`",
    note = "give a list `count = ...`"
)]
pub trait Blob {
    /// What `size` means for it, as a `constant` or as worked out from earlier fields.
    fn length(size: usize, _constant: bool) -> Length {
        Length::Exact(size)
    }
}

/// What a `count` of elements applies to.
#[diagnostic::on_unimplemented(
    message = "`count` is for lists, sets and maps, not for `{Self}`",
    note = "give text `size = ...`"
)]
pub trait List {
    /// What `count` means for it.
    fn length(count: usize) -> Length {
        Length::Exact(count)
    }
}

impl Blob for Vec<u8> {}
impl Blob for Box<[u8]> {}
impl Blob for Bytes {}

/// Implements `Sequence`, and `Layout` with the current prefix.
macro_rules! sequence {
    (
        $marker:ident [$($bounds:tt)*] $type:ty,
        |$reader:ident, $length:ident| $read:expr,
        |$this:ident, $writer:ident| $write:expr
    ) => {
        impl<$($bounds)*> $marker for $type {}

        impl<$($bounds)*> Sequence for $type {
            #[inline(always)]
            fn read_sequence<S: Source>($reader: &mut Reader<S>, $length: Length) -> Result<Self> {
                $read
            }

            #[inline(always)]
            fn write_sequence<S: Sink>(
                &self,
                $writer: &mut Writer<S>,
                $length: Length,
            ) -> Result<()> {
                let $this = self;
                $write.map(drop)
            }
        }

        impl<$($bounds)*> Layout for $type {
            #[inline(always)]
            fn read_from<S: Source>(reader: &mut Reader<S>) -> Result<Self> {
                Self::read_sequence(reader, reader.prefix().into())
            }
        }
    };
}

/// Implements `WriteLayout` with the current prefix. The bounds are looser than for reading, so
/// that a `Vec<&str>` can be written.
macro_rules! prefixed {
    (
        $([$($bounds:tt)*] $type:ty),*
        => |$this:ident, $writer:ident, $length:ident| $write:expr
    ) => {$(
        impl<$($bounds)*> WriteLayout for $type {
            const NESTS: bool = false;

            #[inline(always)]
            fn write_to<S: Sink>(&self, $writer: &mut Writer<S>) -> Result<()> {
                let ($this, $length) = (self, Length::Prefixed($writer.prefix()));
                $write.map(drop)
            }
        }
    )*};
}

prefixed!([] str, [] String => |text, writer, length| writer.write_text(text, length));
prefixed!(
    [T: WriteLayout] [T], [T: WriteLayout] Vec<T>, [] Bytes
    => |list, writer, length| writer.write_list(list, length)
);
prefixed!(
    [T: WriteLayout] VecDeque<T>,
    [T: WriteLayout] BTreeSet<T>,
    [K: WriteLayout, V: WriteLayout] BTreeMap<K, V>
    => |all, writer, length| write_all(writer, all.iter(), length)
);
#[cfg(feature = "std")]
prefixed!(
    [T: WriteLayout, H] HashSet<T, H>, [K: WriteLayout, V: WriteLayout, H] HashMap<K, V, H>
    => |all, writer, length| write_all(writer, all.iter(), length)
);

macro_rules! texts {
    ($($type:ty),*) => {$(
        sequence!(
            Text [] $type,
            |reader, length| reader.text(length).map(Self::from),
            |text, writer| writer.write_text(text, length)
        );

        impl Blob for $type {
            // A size from an earlier field is the text's own, so padding would hide a mistake.
            #[inline]
            fn length(size: usize, constant: bool) -> Length {
                if constant { Length::Padded(size, 0) } else { Length::Exact(size) }
            }
        }
    )*};
}
texts!(String, Box<str>);

macro_rules! lists {
    ($([$($bounds:tt)*] $type:ty),*) => {$(
        sequence!(
            List [$($bounds)*] $type,
            |reader, length| reader.list(length).map(|list: Vec<_>| list.into()),
            |list, writer| writer.write_list(list, length)
        );
    )*};
}
lists!([T: Layout] Vec<T>, [T: Layout] Box<[T]>, [] Bytes);

sequence!(
    List [T: Layout] VecDeque<T>,
    |reader, length| reader.list(length).map(Self::from),
    |all, writer| write_all(writer, all.iter(), length)
);

macro_rules! keyed {
    ([$($bounds:tt)*] $type:ty, $insert:expr) => {
        sequence!(
            List [$($bounds)*] $type,
            |reader, length| read_keyed(reader, length, $insert),
            |all, writer| write_all(writer, all.iter(), length)
        );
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
    // A tree's first node has room for eleven entries, and trees and tables run about half full.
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
