//! An iterator as a collection.

use bytes::BufMut;

use super::PackWith;
use crate::{Pack, Result, Shape, Writer};

/// Writes a clone of an iterator as a list, with no `Vec` in between. It cannot read.
///
/// Items that are tuples are `ValueTuple`s, whose layout may differ from a dictionary's entries.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// #[derive(spanpack::Pack)]
/// struct Nearby<I>(#[pack(with = spanpack::with::Iterated)] I);
///
/// let odd = Nearby([1u8, 2, 3].iter().filter(|&id| id % 2 == 1));
/// assert_eq!(spanpack::serialize(&odd).unwrap(), [1, 2, 0, 0, 0, 1, 3]);
/// # }
/// ```
#[derive(Debug)]
pub enum Iterated {}

impl<I: Iterator<Item: Pack> + Clone> PackWith<I> for Iterated {
    const SHAPE: Shape = Shape::COLLECTION;

    fn pack<B: BufMut>(items: &I, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write_iter(items.clone())
    }
}
