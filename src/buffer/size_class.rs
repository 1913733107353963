//! The sizes that chunks come in: the powers of two from 256 bytes to 1 MiB.

const SMALLEST_CHUNK: usize = 256;
pub(super) const LARGEST_CHUNK: usize = 1 << 20;
pub(super) const CLASSES: usize = (LARGEST_CHUNK / SMALLEST_CHUNK).ilog2() as usize + 1;

#[derive(Clone, Copy)]
pub(super) struct SizeClass(usize);

impl SizeClass {
    /// From the smallest to the largest.
    pub(super) fn all() -> impl DoubleEndedIterator<Item = Self> {
        (0..CLASSES).map(Self)
    }

    /// The smallest class that has room for `len` bytes.
    #[inline(always)]
    pub(super) fn holding(len: usize) -> Option<Self> {
        (len <= LARGEST_CHUNK).then(|| {
            Self((len.max(SMALLEST_CHUNK).next_power_of_two() / SMALLEST_CHUNK).ilog2() as usize)
        })
    }

    /// The class of exactly this size.
    #[inline(always)]
    pub(super) fn of(size: usize) -> Option<Self> {
        let class = Self((size / SMALLEST_CHUNK).trailing_zeros() as usize);
        (class.0 < CLASSES && class.size() == size).then_some(class)
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0
    }

    #[inline(always)]
    pub(super) fn size(self) -> usize {
        SMALLEST_CHUNK << self.0
    }
}
