//! `T[,]`, `T[,,]` and `T[,,,]`.

use alloc::vec::Vec;
use core::mem;
use core::ops::{Index, IndexMut};

use bytes::BufMut;

use crate::error::{Counted, error};
use crate::{Pack, Reader, Result, Shape, Unpack, Writer};

/// An array of 2, 3 or 4 dimensions: `T[,]` is `MultiArray<T, 2>`. The last index runs fastest.
///
/// ```
/// use spanpack::dotnet::MultiArray;
///
/// let mut grid = MultiArray::new([2, 3], vec![1u8, 2, 3, 4, 5, 6])?;
/// grid[[0, 2]] = 9;
/// assert_eq!((grid[[1, 0]], grid.get([0, 3])), (4, None));
/// assert_eq!(grid.as_slice(), [1, 2, 9, 4, 5, 6]);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MultiArray<T, const RANK: usize> {
    /// The length of each dimension. Their product equals the number of elements.
    dimensions: [usize; RANK],
    elements: Vec<T>,
}

const fn header(rank: usize) -> u8 {
    assert!(2 <= rank && rank <= 4, "MemoryPack has arrays of 2, 3 and 4 dimensions");
    rank as u8 + 1
}

pub(crate) fn check_size(dimensions: &[usize], len: usize) -> Result<()> {
    let times = |product: i32, &dimension: &usize| product.checked_mul(dimension.try_into().ok()?);
    match dimensions.iter().try_fold(1, times) {
        Some(product) if product as usize == len => Ok(()),
        Some(product) => Err(error!(
            InvalidLength,
            "the dimensions {dimensions:?} hold {}, not {len}",
            Counted(product, "element")
        )),
        None => Err(error!(InvalidLength, "the dimensions {dimensions:?} overflow a 32-bit count")),
    }
}

impl<T, const RANK: usize> MultiArray<T, RANK> {
    /// An array of these elements. It is an error unless their number is the product of the
    /// dimensions, and fits an `i32`.
    pub fn new(dimensions: [usize; RANK], elements: Vec<T>) -> Result<Self> {
        const { header(RANK) };
        check_size(&dimensions, elements.len()).map(|()| Self { dimensions, elements })
    }

    /// The length of each dimension.
    pub fn dimensions(&self) -> [usize; RANK] {
        self.dimensions
    }

    /// The element at `index`, or `None` if that is outside any dimension.
    #[inline]
    pub fn get(&self, index: [usize; RANK]) -> Option<&T> {
        self.elements.get(self.offset(index)?)
    }

    /// The element at `index`, or `None` if that is outside any dimension.
    #[inline]
    pub fn get_mut(&mut self, index: [usize; RANK]) -> Option<&mut T> {
        let offset = self.offset(index)?;
        self.elements.get_mut(offset)
    }

    /// All the elements.
    pub fn as_slice(&self) -> &[T] {
        &self.elements
    }

    /// All the elements.
    pub fn as_mut_slice(&mut self) -> &mut [T] {
        &mut self.elements
    }

    /// All the elements.
    pub fn into_vec(self) -> Vec<T> {
        self.elements
    }

    #[inline]
    fn offset(&self, index: [usize; RANK]) -> Option<usize> {
        let mut axes = index.into_iter().zip(self.dimensions);
        axes.try_fold(0, |offset, (at, len)| (at < len).then(|| offset * len + at))
    }
}

#[cold]
#[track_caller]
fn out_of_bounds(index: &[usize], dimensions: &[usize]) -> ! {
    panic!("the index {index:?} is outside the dimensions {dimensions:?}")
}

impl<T, const RANK: usize> Index<[usize; RANK]> for MultiArray<T, RANK> {
    type Output = T;

    #[inline]
    fn index(&self, index: [usize; RANK]) -> &T {
        let Some(element) = self.get(index) else { out_of_bounds(&index, &self.dimensions) };
        element
    }
}

impl<T, const RANK: usize> IndexMut<[usize; RANK]> for MultiArray<T, RANK> {
    #[inline]
    fn index_mut(&mut self, index: [usize; RANK]) -> &mut T {
        let Some(offset) = self.offset(index) else { out_of_bounds(&index, &self.dimensions) };
        &mut self.elements[offset]
    }
}

/// Every dimension is 0.
impl<T, const RANK: usize> Default for MultiArray<T, RANK> {
    fn default() -> Self {
        const { header(RANK) };
        Self { dimensions: [0; RANK], elements: Vec::new() }
    }
}

impl<T: Pack, const RANK: usize> Pack for MultiArray<T, RANK> {
    const SHAPE: Shape = Shape::BUILT_IN;

    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write_object_header(const { header(RANK) })?;
        self.dimensions.iter().try_for_each(|&len| writer.write_collection_header(len))?;
        writer.write(&self.elements)
    }

    fn packed_size(&self, levels: usize) -> Option<usize> {
        Some(self.elements.packed_size(levels)?.wrapping_add(1 + 4 * RANK))
    }
}

impl<'de, T: Unpack<'de>, const RANK: usize> Unpack<'de> for MultiArray<T, RANK> {
    const SHAPE: Shape = Shape::BUILT_IN;

    crate::format::reuse::unpack_over_default!('de);

    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        let Self { mut dimensions, mut elements } = mem::take(self);
        let start = reader.position() as u64;
        reader.read_exact_header(const { header(RANK) })?;
        for dimension in &mut dimensions {
            *dimension = reader.read_length()?;
        }
        let count = reader.read_list_count::<T>()?;
        check_size(&dimensions, count).map_err(|error| error.at(start))?;
        reader.read_elements(count, &mut elements)?;
        *self = Self { dimensions, elements };
        Ok(())
    }
}
