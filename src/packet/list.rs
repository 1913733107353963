//! A list of numbers, or of other fields of one size, in a span.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::Error;
use super::Field;
use super::support::{Site, same_size};

/// A view of a list field, as a span's getter returns it. Elements are decoded on access, because
/// the bytes may be unaligned or not in the machine's byte order.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// use spanpack::packet::PacketSpan;
///
/// #[derive(PacketSpan)]
/// struct Samples<'a> {
///     count: u8,
///     #[span(count = count)]
///     values: &'a [u16],
/// }
///
/// let values = SamplesSpan::new(&[2, 1, 0, 0, 7]).unwrap().values();
/// assert_eq!((values.len(), values.get(0)), (2, Some(256)));
/// assert_eq!(values.iter().sum::<u16>(), 263);
/// # }
/// ```
pub struct FieldList<'a, T> {
    bytes: &'a [u8],
    is_little_endian: bool,
    element: PhantomData<fn() -> T>,
}

impl<'a, T: Field> FieldList<'a, T> {
    /// How many elements it has.
    #[inline]
    pub fn len(&self) -> usize {
        self.bytes.len() / T::SIZE
    }

    /// Whether it has none.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// The element at `index`, if there is one.
    #[inline]
    pub fn get(&self, index: usize) -> Option<T> {
        self.bytes.chunks_exact(T::SIZE).nth(index).map(|bytes| self.decode(bytes))
    }

    /// The elements in order.
    #[inline]
    pub fn iter(
        &self,
    ) -> impl DoubleEndedIterator<Item = T> + ExactSizeIterator + FusedIterator + Clone + use<'a, T>
    {
        let list = *self;
        self.bytes.chunks_exact(T::SIZE).map(move |bytes| list.decode(bytes))
    }

    #[inline(always)]
    fn decode(&self, bytes: &[u8]) -> T {
        if self.is_little_endian { T::read_le(bytes) } else { T::read(bytes) }
    }
}

impl<T> Clone for FieldList<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for FieldList<'_, T> {}

impl<T: Field + fmt::Debug> fmt::Debug for FieldList<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl<T: Field + PartialEq, const N: usize> PartialEq<[T; N]> for FieldList<'_, T> {
    fn eq(&self, other: &[T; N]) -> bool {
        self.len() == N && self.iter().zip(other).all(|(own, other)| own == *other)
    }
}

/// Views `bytes` as a list. They must hold a whole number of elements.
#[inline(always)]
pub fn list<T: Field>(bytes: &[u8], is_little_endian: bool) -> FieldList<'_, T> {
    const { assert!(T::SIZE > 0, "an element of a list must take at least one byte") };
    FieldList { bytes, is_little_endian, element: PhantomData }
}

/// The size in bytes of `count` elements, or `None` if `count` is `None` or the size overflows.
#[inline(always)]
pub fn size_of_elements<T: Field>(count: Option<usize>) -> Option<usize> {
    count?.checked_mul(T::SIZE)
}

/// Returns `size` if it is a multiple of the element size, and `None` otherwise.
#[inline(always)]
pub fn whole_elements<T: Field>(size: Option<usize>) -> Option<usize> {
    size.filter(|size| size.checked_rem(T::SIZE) == Some(0))
}

/// Writes `elements` to a field. It fails unless they fill the field exactly.
#[inline]
pub fn write_list<T: Field>(
    field: &mut [u8],
    elements: &[T],
    is_little_endian: bool,
    site: &'static Site,
    offset: usize,
) -> Result<(), Error> {
    same_size(field.len(), elements.len().saturating_mul(T::SIZE), site, offset)?;
    for (element, bytes) in elements.iter().zip(field.chunks_exact_mut(T::SIZE)) {
        if is_little_endian { element.write_le(bytes) } else { element.write(bytes) }
    }
    Ok(())
}
